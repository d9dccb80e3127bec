"""Turbines, condenser and deaerator against two other programs, and the shipped mills against what mills export."""

from bagasse.studies.validate.figure import Evidence, Figure, Section, solved

# CicloGen's design case.
_CONDITIONS: dict[str, object] = {"steam.pressure": "22 bar", "steam.temperature": 320, "mill.cane_flow": "500 t/h"}
_STEAM_FLOW = 250  # t/h
_BACK_PRESSURE_SHARE = 0.886  # of that steam; the rest goes to the condensing turbine


def _within_a_thousandth(name: str, published: float, ours: float) -> Figure:
    """Make a check that our figure is within 0.1 % of another program's."""
    return Figure(name, published, ours, tolerance=published / 1000, evidence=Evidence.FORMULA)


def _turbines() -> Section:
    """Reproduce CicloGen's back-pressure turbine and its condensing turbine, one at a time."""
    back_pressure = solved(
        "mill-old",
        {**_CONDITIONS, "drives.steam_flow": f"{_STEAM_FLOW * _BACK_PRESSURE_SHARE} t/h", "drives.efficiency": 55},
    )
    condensing = solved(
        "steam-conditions",
        {
            **_CONDITIONS,
            "turbine.exhaust_pressure": "0.08 bar",
            "turbine.efficiency": 80,
            "condenser.duty": "free",
            "steam.flow": f"{_STEAM_FLOW * (1 - _BACK_PRESSURE_SHARE)} t/h",
            "fuel.flow": "free",
        },
    )
    power_per_cane = back_pressure["drives.demand"] + condensing["power.export_per_cane"]
    return Section(
        "Turbines",
        "These figures are a design case of CicloGen, a program written as a final project at the university UFRJ. "
        "We took the figures from a source that quotes them.",
        [
            _within_a_thousandth("Back-pressure turbine, kW", 15_262, back_pressure["drives.power"]),
            _within_a_thousandth("Its exhaust, °C", 174.89, back_pressure["drives.exhaust_temperature"]),
            _within_a_thousandth("Condensing turbine, kW", 5947, condensing["turbine.power"]),
            _within_a_thousandth("Condenser, kW", 16_942, condensing["condenser.duty"]),
            _within_a_thousandth("Both, kWh per t of cane", 42.4, power_per_cane),
        ],
        "CicloGen's condensing turbine expands the steam in one step. "
        "To match this, we solve our condensing turbine without a process. "
        "With a process, our turbine would have two sections. "
        "Each section would have the given efficiency, and the turbine would give more power.",
    )


def _deaerator() -> Section:
    """Reproduce MEASUR's deaerator, by giving a shipped mill the same inlets."""
    changes: dict[str, object] = {
        # The steam and the water that enter.
        "process.pressure": "0.4 MPa",
        "header.temperature": "528.65 K",
        "turbine.efficiency": "free",
        "process.return_temperature": "344.55 K",
        "deaerator.makeup_temperature": "344.55 K",
        # The flow, with no condenser to add colder water.
        "feedwater.flow": "40279 kg/h",
        "process.heat_demand": "free",
        "turbine.exhaust_pressure": "0.4 MPa",
        # The deaerator itself.
        "deaerator.pressure": "0.36 MPa",
        "deaerator.vent": "0.2 %",
        "mill.bagasse_surplus": "free",
    }
    steam_taken = solved("mill-modern", changes).to("deaerator.steam_flow", "kg/h")
    return Section(
        "Deaerator",
        "This figure is the first test case of the deaerator in the program MEASUR.",
        [_within_a_thousandth("Steam taken, kg/h", 4430.73, steam_taken)],
        "In MEASUR, the water enters at 0.15 MPa. "
        "Our condensate enters at the pressure of the process, and our make-up water at the pressure of the "
        "deaerator.",
    )


def _mills() -> Section:
    """Set the export of each shipped mill beside what such mills usually export."""
    typical_exports = (("mill-old", 10, "about 10, at 25 to 30 bar"), ("mill-modern", 120, "110 to 130, at 82 bar"))
    figures = []
    for case, typical, as_quoted in typical_exports:
        reason = (
            "This is not a test, because we knew the typical export when we chose the inputs. "
            f"In kWh/t, the typical export is {as_quoted}."
        )
        ours = solved(case)["power.export_per_cane"]
        figures.append(Figure(f"{case}, kWh/t", typical, ours, reason=reason, kind="typical"))
    return Section(
        "Mills",
        "These figures are typical power exports of sugar mills. We took them from a source that quotes them.",
        figures,
    )


def sections() -> list[Section]:
    """Return the sections on the power house."""
    return [_turbines(), _deaerator(), _mills()]
