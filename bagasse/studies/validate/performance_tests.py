"""The test in São Paulo, and Wienese's worked example."""

from bagasse.engine.case_result import Result, stream_at
from bagasse.properties import gas
from bagasse.properties.constants import ZERO_CELSIUS
from bagasse.properties.fuel import CARBON_HEATING_VALUE
from bagasse.studies.validate.figure import Evidence, Figure, Section, counted, differing, solved

_SAO_PAULO_DEPARTURES = (
    "The paper's Eq. 9 gives unburnt carbon a heating value of 28,300 kJ/kg. "
    f"We use {CARBON_HEATING_VALUE:,.0f} kJ/kg, the value for graphite. "
    "Table 1 lists radiator air at 85.8 °C, but our air enters at the ambient 38 °C. "
    "We assume a radiation loss of 0.45 %, because the paper does not print the value that it read from the ABMA "
    "chart. Eq. 10 leaves out the mass of ash per kg of fuel, and we include that mass. "
    "Eq. 13 has no loss for the humidity of the air, but our `asme` method has this loss. "
    "Eq. 19 begins with 1.042, but we use 1.0412, as Sosa-Arnao and Nebra do. "
    "We ignore the exergy of the ash in Eq. 20. "
    "The paper ignores the nitrogen and the sulfur in the fuel, but we count both. "
    "For the exergy efficiency, we take the fuel flow from our own balance, and not from Eq. 5."
)
_SOUTH_AFRICA_DEPARTURES = (
    "We give carbon a heating value of 33,820 kJ/kg, because that value reproduces Wienese's unburnt loss. "
    "His text says 3,320 kJ/kg, and his Table 7 says 32,778 kJ/kg. "
    "He rounds the moisture of the air to 1 %, but we use the humidity in the case. "
    "We do not correct the heating values to the ambient temperature. "
    "Wienese estimates one unaccounted loss, which covers CO, hot ash and blowdown. "
    "If a case gives CO, hot ash or blowdown, we add these losses to the unaccounted loss."
)
_EVEN_SPLIT = (
    "The paper does not say how the ash is shared among its three collection points. "
    "We assume an equal share at each point."
)
_AS_FRACTIONS = (
    "Table 1's figures for carbon in ash may be fractions, and not percentages. "
    "They would then mean 10.3, 26.5 and 43.9 %. "
    "With these values, our exergy efficiency is nearer to the paper's figure. "
    "But our unburnt loss is much further from the paper's figure."
)
_REAL_GAS = (
    "The specific heats in Wienese's Table 8 are too high. "
    "Our figure in this row uses the true specific heats of the gases."
)
_CARBON_INFERRED = "We chose the heating value of carbon to match Wienese's unburnt loss."
_CARBON_MISPRINT = "The paper's value is a misprint. Wienese's own unburnt loss needs 33,820 kJ/kg."


def _sao_paulo() -> Section:
    """Evaluate the test in São Paulo, with each of the two readings of its carbon in ash."""
    result = solved("test-sao-paulo")
    as_fractions = solved(
        "test-sao-paulo",
        {"refuse.stoker.carbon": 10.3, "refuse.drum_bottom.carbon": 26.5, "refuse.scrubber.carbon": 43.9},
    )
    exergy_efficiency = 27.2  # %, as printed
    unburnt_loss = 0.04682

    figures = counted(
        Evidence.PREDICTED,
        Figure("Exergy efficiency, %", exergy_efficiency, result["efficiency.exergy"], 2),
    )
    figures += counted(
        Evidence.OWN_CHECK,
        Figure("Flue gas loss from 25 °C, % †", 13.2, result["loss.lhv.flue_gas"], 0.1),
        Figure("Flue gas loss from ambient, % †", 12.2, _flue_gas_loss_from_ambient(result), 0.1),
        Figure("CO loss, % †", 1.44, result["loss.lhv.co"], 0.02),
        Figure("Efficiency on LHV, % †", 85, result["efficiency.lhv"], 0.5),
    )
    figures += [
        differing("Unburnt loss, %", unburnt_loss, result["loss.lhv.unburnt"], _EVEN_SPLIT, places=4),
        differing("Unburnt loss, as fractions, %", unburnt_loss, as_fractions["loss.lhv.unburnt"], _AS_FRACTIONS),
        differing(
            "Exergy efficiency, as fractions, %", exergy_efficiency, as_fractions["efficiency.exergy"], _AS_FRACTIONS
        ),
    ]
    source = (
        'Cortes-Rodríguez, Nebra and Sosa-Arnao, "Efficiency analysis of sugarcane bagasse boilers through the '
        'first and second law of thermodynamics", 2013. '
        "The paper's figures are calculated from the readings of a real plant."
    )
    return Section("São Paulo test", source, figures, _SAO_PAULO_DEPARTURES)


def _flue_gas_loss_from_ambient(result: Result) -> float:
    """Return the flue gas loss in %, with the gas's heat counted from the air's temperature instead of from 25 °C."""
    stack = stream_at(result, "to", "chimney", "gas")
    shares = {species: percent / 100 for species, percent in stack["composition"].items()}
    enthalpy_at_ambient = gas.sensible_heat(shares, result["air.temperature"] + ZERO_CELSIUS) / gas.mass(shares)
    return float(result["loss.lhv.flue_gas"] * (1 - enthalpy_at_ambient / stack["enthalpy"]))


def _wienese_loss(result: Result, loss: str) -> float:
    """Return one of the losses of Wienese's method, in kJ for each kg of fuel."""
    return result[f"methods.wienese.loss.hhv.{loss}"] * result["fuel.hhv"] / 100


def _south_africa() -> Section:
    """Evaluate the worked example of Wienese's Appendix I, by his method and from first principles."""
    result = solved("test-south-africa")
    coal = solved("test-south-africa", {"fuel.name": "coal-south-africa"})
    figures = counted(
        Evidence.FORMULA,
        Figure("GCV, kJ/kg", 8956.02, result["fuel.hhv"], 0.5),
        Figure("NCV, kJ/kg", 7116.78, result["fuel.lhv"], 0.5),
        Figure("Air, kg/kg", 3.32, result["methods.wienese.air"], 0.02),
        Figure("Flue gas, kg/kg", 4.27, result["methods.wienese.flue_gas"], 0.02),
        Figure("Latent loss, kJ/kg", 1839.24, _wienese_loss(result, "latent"), 0.01 * 1839.24),
        Figure("Sensible loss, kJ/kg", 853.14, _wienese_loss(result, "sensible"), 0.01 * 853.14),
        Figure("Coal's GCV from its analysis, kJ/kg", 27_791, coal["fuel.hhv"], 2),
    )
    figures += counted(
        Evidence.CONSISTENT,
        Figure("Unburnt loss, kJ/kg", 450.93, _wienese_loss(result, "unburnt"), 0.01 * 450.93, reason=_CARBON_INFERRED),
        Figure("Efficiency on GCV, %", 62.90, result["methods.wienese.efficiency.hhv"], 0.1, reason=_CARBON_INFERRED),
        Figure("Efficiency on NCV, %", 79.15, result["methods.wienese.efficiency.lhv"], 0.1, reason=_CARBON_INFERRED),
    )
    figures += counted(
        Evidence.OWN_CHECK,
        Figure("First principles, on GCV, % †", 63.4, result["efficiency.hhv"], 0.1),
        Figure("First principles, on NCV, % †", 79.8, result["efficiency.lhv"], 0.1),
    )
    real_sensible_loss = result["loss.lhv.flue_gas"] * result["fuel.lhv"] / 100
    figures += [
        Figure("Real sensible loss, kJ/kg", 853.14, real_sensible_loss, reason=_REAL_GAS),
        Figure("Carbon's heating value, kJ/kg", 3320, CARBON_HEATING_VALUE, reason=_CARBON_MISPRINT),
        Figure(
            "Table 6's total, kJ/kg",
            7107,
            result["fuel.hhv"],
            reason="The total in Wienese's Table 6 is not the gross calorific value (GCV).",
        ),
    ]
    source = (
        'Wienese, "Boilers, boiler fuel and boiler efficiency", 2001. '
        "We calculate the example in his Appendix I with `methods.wienese`."
    )
    return Section("Wienese's losses", source, figures, _SOUTH_AFRICA_DEPARTURES)


def sections() -> list[Section]:
    """Return the sections on the two performance tests."""
    return [_sao_paulo(), _south_africa()]
