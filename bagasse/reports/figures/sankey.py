"""Sankey and Grassmann diagrams: which branches they have. `bands` draws the branches."""

from matplotlib.figure import Figure

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets import plant
from bagasse.flowsheets.accounts import LOSSES, exergy_lines
from bagasse.flowsheets.outline import CONDENSER, EXIT, PLANT_EFFICIENCY
from bagasse.reports.figures import style
from bagasse.reports.figures.bands import Branch, draw_bands
from bagasse.terms.labels import PLANT_LOSSES, PLANT_PRODUCTS, loss_label

_SMALLEST_SHARE = 5e-4  # %; a smaller branch is not drawn
_TITLES = {"lhv": "Heat on the LHV", "hhv": "Heat on the HHV", "exergy": "Exergy"}

# Exergy is lost when a stream carries it away. All other exergy is destroyed inside a unit.
_LOST_FROM_BOILER = {EXIT: "Lost in the stack gas", "blowdown": "Lost in the blowdown", "ash": "Lost in the refuse"}
_LOST_FROM_PLANT = ("blowdown", "generator", CONDENSER, "vents", "drain")

_LOST = style.ORANGE
_DESTROYED = style.RED
_PRODUCT = style.BLUE


@style.styled
def sankey(result: Result, units: UnitSystem, basis: str) -> Figure:
    """Draw where the fuel's heat or exergy goes in the boiler. `basis` is "lhv", "hhv" or "exergy"."""
    useful_label = "Steam" if "steam.flow" in result else "Useful heat"
    useful = Branch(useful_label, result[f"efficiency.{basis}"], _PRODUCT)
    title = f"{result.case.title}. {_TITLES[basis]}"
    return draw_bands(title, _boiler_branches(result, basis), useful, _fuel_input(result, basis), units.duty)


@style.styled
def grassmann(result: Result, units: UnitSystem) -> Figure:
    """Draw where the fuel's exergy goes in the whole plant, or in the boiler if the case has no plant."""
    if PLANT_EFFICIENCY not in result:
        return sankey(result, units, "exergy")
    branches = _plant_branches(result)
    products = [branch for branch in branches if branch.colour == _PRODUCT and branch.share > 0]
    if products:  # the main band ends as the last product
        end_of_band = products[-1]
        branches.remove(end_of_band)
    else:
        end_of_band = Branch("Products", 0.0, _PRODUCT)
    title = f"{result.case.title}. Exergy of the plant"
    return draw_bands(title, branches, end_of_band, _fuel_input(result, "exergy"), units.duty)


def _fuel_input(result: Result, basis: str) -> float:
    """Return the heat or the exergy that the fuel brings, in kW."""
    return result["fuel.flow"] * result[f"fuel.{basis}"]


def _boiler_branches(result: Result, basis: str) -> list[Branch]:
    """List the boiler's losses, and then the credit that the air and the fuel bring."""
    if f"credit.{basis}" not in result:  # a test by the direct method alone has no account of losses
        return [Branch("All losses, by difference", 100 - result[f"efficiency.{basis}"], _LOST)]

    if basis == "exergy":
        branches = [_exergy_branch(result, line) for line in exergy_lines(definition_of(result.case).layout)]
    else:
        branches = []
        for loss in LOSSES[basis]:
            branches.append(Branch(loss_label(loss), result.values.get(f"loss.{basis}.{loss}", 0.0), _LOST))

    credit = result[f"credit.{basis}"]
    if credit <= 0:
        credit_label = "Air and fuel below 25 °C"
    elif "efficiency.net.lhv" in result:
        credit_label = "Brought by air, fuel and auxiliaries"
    else:
        credit_label = "Brought by air and fuel"
    branches.append(Branch(credit_label, -credit, _LOST))
    return _visible(branches)


def _plant_branches(result: Result) -> list[Branch]:
    """List the exergy that the boiler and the power house lose or destroy, and then the plant's products."""
    branches = [_exergy_branch(result, line) for line in plant.boiler_lines(definition_of(result.case).layout)]
    branches.append(Branch("Brought by air, fuel and water", -result["plant.credit"], _LOST))
    for key, text in PLANT_LOSSES.items():
        colour = _LOST if key in _LOST_FROM_PLANT else _DESTROYED
        branches.append(Branch(text, result.values.get(f"plant.exergy.{key}", 0.0), colour))
    for key, text in PLANT_PRODUCTS.items():
        share = result.values.get(f"plant.product.{key}", 0.0)
        branches.append(Branch(text if share > 0 else "Power bought", share, _PRODUCT))
    return _visible(branches)


def _exergy_branch(result: Result, line: str) -> Branch:
    """Return the branch for one line of the boiler's exergy account."""
    share = result[f"exergy.{line}"]
    if line in _LOST_FROM_BOILER:
        return Branch(_LOST_FROM_BOILER[line], share, _LOST)
    return Branch(f"Destroyed in {line.replace('_', ' ')}", share, _DESTROYED)


def _visible(branches: list[Branch]) -> list[Branch]:
    """Drop the branches that are too small to see."""
    return [branch for branch in branches if abs(branch.share) > _SMALLEST_SHARE]
