"""The test in São Paulo, and Wienese's worked example."""

from bagasse.engine.case_result import Result, stream_at
from bagasse.properties import gas
from bagasse.properties.constants import ZERO_CELSIUS
from bagasse.properties.fuel import CARBON_HEATING_VALUE
from bagasse.studies.validate.figure import Evidence, Figure, Section, counted, solved

_SAO_PAULO_DEPARTURES = (
    f"Eq. 9 values unburnt carbon at 28,300 kJ/kg; we use graphite's {CARBON_HEATING_VALUE:,.0f}. "
    "Table 1's radiator air at 85.8 °C is unused: the air enters at the ambient 38 °C. "
    "The radiation loss is an assumed 0.45 %, as the paper does not print its reading of the ABMA chart. "
    "Eq. 10 lacks the ash's mass per kg of fuel, which we put in. "
    "Eq. 13 has no line for the air's humidity; `asme` has one. "
    "Eq. 19 begins with 1.042; we use Sosa-Arnao and Nebra's 1.0412, and neglect the ash's exergy in Eq. 20. "
    "We keep the fuel's nitrogen and sulfur, which the paper drops. "
    "The exergy efficiency takes its fuel flow from our own balance, not from Eq. 5."
)
_SOUTH_AFRICA_DEPARTURES = (
    "Carbon is at the 33,820 kJ/kg that his unburnt loss implies; his text has 3,320 and his Table 7 has 32,778. "
    "The air's moisture is the case's, not his round 1 %. Heating values are not corrected to ambient. "
    "His last line is an estimate that covers CO, hot ash and blowdown; we add those to it where a case gives them."
)


def _sao_paulo() -> Section:
    r = solved("test-sao-paulo")
    points = {"stoker": 10.3, "drum_bottom": 26.5, "scrubber": 43.9}
    other = solved("test-sao-paulo", {f"refuse.{point}.carbon": carbon for point, carbon in points.items()})
    split = "The paper omits the ash's split among its three collection points; the case takes it as even."
    fractions = (
        "The other reading of Table 1, with the carbon figures as fractions: 10.3, 26.5 and 43.9 %. "
        "It fits the printed exergy efficiency better, and the printed unburnt loss far worse."
    )
    return Section(
        "São Paulo test",
        'Cortes-Rodríguez, Nebra and Sosa-Arnao, "Efficiency analysis of sugarcane bagasse boilers through the '
        "first and second law of thermodynamics\", 2013. Its figures are worked out from a plant's readings.",
        [
            Figure("Exergy efficiency, %", 27.2, r["efficiency.exergy"], 2, evidence=Evidence.PREDICTED),
            *counted(
                Evidence.OWN_CHECK,
                Figure("Flue gas loss from 25 °C, % †", 13.2, r["loss.lhv.flue_gas"], 0.1),
                Figure("Flue gas loss from ambient, % †", 12.2, _from_ambient(r), 0.1),
                Figure("CO loss, % †", 1.44, r["loss.lhv.co"], 0.02),
                Figure("Efficiency on LHV, % †", 85, r["efficiency.lhv"], 0.5),
            ),
            Figure("Unburnt loss, %", 0.04682, r["loss.lhv.unburnt"], reason=split, kind="differs", places=4),
            Figure("Unburnt loss, as fractions, %", 0.04682, other["loss.lhv.unburnt"], None, fractions, "differs"),
            Figure("Exergy efficiency, as fractions, %", 27.2, other["efficiency.exergy"], None, fractions, "differs"),
        ],
        _SAO_PAULO_DEPARTURES,
    )


def _from_ambient(result: Result) -> float:
    """The flue gas loss less the same gas's heat at the air's temperature."""
    stack = stream_at(result, "to", "chimney", "gas")
    shares = {species: share / 100 for species, share in stack["composition"].items()}
    ambient = gas.sensible_heat(shares, result["air.temperature"] + ZERO_CELSIUS) / gas.mass(shares)
    return float(result["loss.lhv.flue_gas"] * (1 - ambient / stack["enthalpy"]))


def _south_africa() -> Section:
    r = solved("test-south-africa")
    coal = solved("test-south-africa", {"fuel.name": "coal-south-africa"})
    heat = {k: r[f"methods.wienese.loss.hhv.{k}"] * r["fuel.hhv"] / 100 for k in ("latent", "sensible", "unburnt")}
    real = "Table 8's specific heats run high. This row uses real gas data."
    carbon = "The heating value of carbon is inferred from his unburnt loss."
    return Section(
        "Wienese's losses",
        'Wienese, "Boilers, boiler fuel and boiler efficiency", 2001, Appendix I, by `methods.wienese`.',
        [
            *counted(
                Evidence.FORMULA,
                Figure("GCV, kJ/kg", 8956.02, r["fuel.hhv"], 0.5),
                Figure("NCV, kJ/kg", 7116.78, r["fuel.lhv"], 0.5),
                Figure("Air, kg/kg", 3.32, r["methods.wienese.air"], 0.02),
                Figure("Flue gas, kg/kg", 4.27, r["methods.wienese.flue_gas"], 0.02),
                Figure("Latent loss, kJ/kg", 1839.24, heat["latent"], 0.01 * 1839.24),
                Figure("Sensible loss, kJ/kg", 853.14, heat["sensible"], 0.01 * 853.14),
                Figure("Coal's GCV from its analysis, kJ/kg", 27_791, coal["fuel.hhv"], 2),
            ),
            *counted(
                Evidence.CONSISTENT,
                Figure("Unburnt loss, kJ/kg", 450.93, heat["unburnt"], 0.01 * 450.93, carbon),
                Figure("Efficiency on GCV, %", 62.90, r["methods.wienese.efficiency.hhv"], 0.1, carbon),
                Figure("Efficiency on NCV, %", 79.15, r["methods.wienese.efficiency.lhv"], 0.1, carbon),
            ),
            *counted(
                Evidence.OWN_CHECK,
                Figure("First principles, on GCV, % †", 63.4, r["efficiency.hhv"], 0.1),
                Figure("First principles, on NCV, % †", 79.8, r["efficiency.lhv"], 0.1),
            ),
            Figure("Real sensible loss, kJ/kg", 853.14, r["loss.lhv.flue_gas"] * r["fuel.lhv"] / 100, reason=real),
            Figure(
                "Carbon's heating value, kJ/kg",
                3320,
                CARBON_HEATING_VALUE,
                reason="A misprint; his loss implies 33,820.",
            ),
            Figure("Table 6's total, kJ/kg", 7107, r["fuel.hhv"], reason="That total is not the GCV."),
        ],
        _SOUTH_AFRICA_DEPARTURES,
    )


def sections() -> list[Section]:
    return [_sao_paulo(), _south_africa()]
