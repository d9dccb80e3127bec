"""Wienese's typical boiler as a drawing of ours: its coefficients beside Barroso's, and its prediction on coal."""

from statistics import fmean

from bagasse.engine.case_result import Result
from bagasse.studies.validate.coal import ON_COAL, VELOCITIES
from bagasse.studies.validate.figure import Figure, Section, solved

_CASE = "typical-tubes"
_ON_BAGASSE = {"furnace": 950, "bank": 440, "air_heater": 310, "economizer": 190}  # Table 1, °C
_BARROSO = {"superheater": 54, "bank": 41, "air_heater": 14, "economizer": 57}  # Table 1, W/m² K
_SIZED = "The geometry was sized to these, so they show only that whole tubes come near them."
_LEFT = (
    "With steam at 400 °C and gas at 310 °C these follow from the balances. The furnace's radiation does part of the "
    "superheater's work, so its gas is nearer to the table than without it."
)
_RELEASE = (
    "Our furnace must be larger to cool the gas to 950 °C, even with clean walls: its emissivity is of the gas alone, "
    "and leaves out the char and soot that burn in it."
)
_SCRUBBER = "Ours leaves saturated, with no heat brought by its water. The paper says nothing of either."


def _on_coal(load: float) -> Result:
    coal = {"fuel.name": "coal-south-africa", "air.excess": "30 %", "steam.flow": f"{load} t/h"}
    return solved(_CASE, coal | {"air_heater.bypass": "free", "air_heater.air_out": "150 °C"})


def _load_by_velocities() -> float:
    load = 60.0
    for _ in range(5):
        coal = _on_coal(load)
        load /= fmean(coal[f"{unit}.gas_velocity"] / ends[1] for unit, ends in VELOCITIES.items())
    return round(load)


def _beside(name: str, published: float, ours: float, reason: str, places: int = 0) -> Figure:
    return Figure(name, published, ours, None, reason, "differs", places)


def _coefficients(design: Result) -> list[Figure]:
    implied = ", ".join(
        f"{design[f'{unit}.cleanliness'] * u / design[f'{unit}.u']:.0f}" for unit, u in _BARROSO.items()
    )
    reason = (
        f"Ours are at 75 % cleanliness, and would equal his at {implied} %. His are of a 45 t/h boiler whose tubes, "
        "velocities and Ψ he does not give. Slower gas or dirtier tubes would each explain the gap; the "
        "order is the same "
        "but for the bank, whose gas is here faster than the superheater's."
    )
    return [
        _beside(f"u of the {unit} beside Barroso's, W/m² K", u, design[f"{unit}.u"], reason)
        for unit, u in _BARROSO.items()
    ]


def _coal() -> list[Figure]:
    load = _load_by_velocities()
    reason = (
        f"Nothing is fitted to these; the same published figures are counted above. At {load:.0f} t/h our "
        "gas has Table 2's "
        "velocities on coal. There it is nearer to Table 1 than with typical coefficients, as coal's dry gas radiates "
        "less, which those do not know. The furnace lies between the table's 910 °C and the text's 1,050. The gas is "
        "still too cold behind the bank, where the cleanliness is that of bagasse. At 100 t/h all of it is too hot."
    )
    figures = []
    for each, coal in {each: _on_coal(each) for each in (100.0, load)}.items():
        figures += [
            _beside(f"Coal, {each:.0f} t/h: gas after {unit}, °C", t, coal[f"{unit}.gas_out"], reason)
            for unit, t in ON_COAL.items()
        ]
    return [*figures, _beside(f"Coal, {load:.0f} t/h: gas after scrubber, °C", 55, coal["scrubber.gas_out"], _SCRUBBER)]


def sections() -> list[Section]:
    design = solved(_CASE)
    figures = [
        *(_beside(f"Gas after {unit}, °C", t, design[f"{unit}.gas_out"], _SIZED) for unit, t in _ON_BAGASSE.items()),
        *(
            _beside(f"Gas in {unit}, m/s", v, design[f"{unit}.gas_velocity"], _SIZED, 1)
            for unit, (v, _) in VELOCITIES.items()
        ),
        _beside("Gas after superheater, °C", 870, design["superheater.gas_out"], _LEFT),
        _beside("Hot air, °C", 240, design["air_heater.air_out"], _LEFT),
        _beside("Gas after scrubber, °C", 75, design["scrubber.gas_out"], _SCRUBBER),
        _beside("Heat release, kW/m³", 240, design["furnace.heat_release"], _RELEASE),
        *_coefficients(design),
        *_coal(),
    ]
    source = f"The shipped `{_CASE}`, whose geometry is ours, beside Wienese's Tables 1 and 2 and Barroso's Table 1."
    return [Section("Wienese by tubes", source, figures)]
