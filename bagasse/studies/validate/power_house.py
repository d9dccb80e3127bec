"""Turbines, condenser and deaerator against two other programs, and the shipped mills against what mills export."""

from bagasse.studies.validate.figure import Evidence, Figure, Section, counted, solved

_STEAM = {"steam.pressure": "22 bar", "steam.temperature": 320, "mill.cane_flow": "500 t/h"}
_DRIVING = 0.886  # of 250 t/h


def _within_a_thousandth(*figures: tuple[str, float, float]) -> list[Figure]:
    return counted(Evidence.FORMULA, *(Figure(name, theirs, ours, theirs / 1000) for name, theirs, ours in figures))


def _turbines() -> Section:
    driven = solved("mill-old", _STEAM | {"drives.steam_flow": f"{250 * _DRIVING} t/h", "drives.efficiency": 55})
    turbine = {"turbine.exhaust_pressure": "0.08 bar", "turbine.efficiency": 80, "condenser.duty": "free"}
    flows = {"steam.flow": f"{250 * (1 - _DRIVING)} t/h", "fuel.flow": "free"}
    condensed = solved("steam-conditions", _STEAM | turbine | flows)
    return Section(
        "Turbines",
        "A design case of CicloGen, a final project at UFRJ, quoted at second hand.",
        _within_a_thousandth(
            ("Back-pressure turbine, kW", 15_262, driven["drives.power"]),
            ("Its exhaust, °C", 174.89, driven["drives.exhaust_temperature"]),
            ("Condensing turbine, kW", 5947, condensed["turbine.power"]),
            ("Condenser, kW", 16_942, condensed["condenser.duty"]),
            ("Both, kWh per t of cane", 42.4, driven["drives.demand"] + condensed["power.export_per_cane"]),
        ),
        "Its condensing turbine is one expansion, so it is solved with no process. Beside a process it would be two "
        "sections of that efficiency each, which give more.",
    )


def _deaerator() -> Section:
    inlets: dict[str, object] = {
        "process.pressure": "0.4 MPa",
        "header.temperature": "528.65 K",
        "turbine.efficiency": "free",
    }
    inlets |= dict.fromkeys(("process.return_temperature", "deaerator.makeup_temperature"), "344.55 K")
    flows = {"feedwater.flow": "40279 kg/h", "process.heat_demand": "free", "turbine.exhaust_pressure": "0.4 MPa"}
    own = {"deaerator.pressure": "0.36 MPa", "deaerator.vent": "0.2 %", "mill.bagasse_surplus": "free"}
    steam = solved("mill-modern", inlets | flows | own).to("deaerator.steam_flow", "kg/h")
    return Section(
        "Deaerator",
        "The first test case of MEASUR's deaerator.",
        _within_a_thousandth(("Steam taken, kg/h", 4430.73, steam)),
        "Its water comes at 0.15 MPa, and ours at the process's and the deaerator's pressures.",
    )


def _mills() -> Section:
    old, modern = (solved(name)["power.export_per_cane"] for name in ("mill-old", "mill-modern"))
    reason = "The inputs are typical ones that we chose, with the figure known: {}."
    return Section(
        "Mills",
        "Typical exports of sugar mills, quoted at second hand.",
        [
            Figure("mill-old, kWh/t", 10, old, reason=reason.format("about 10, at 25 to 30 bar"), kind="typical"),
            Figure("mill-modern, kWh/t", 120, modern, reason=reason.format("110 to 130, at 82 bar"), kind="typical"),
        ],
    )


def sections() -> list[Section]:
    return [_turbines(), _deaerator(), _mills()]
