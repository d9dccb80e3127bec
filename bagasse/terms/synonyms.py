"""Other words for the vocabulary's, as data sheets in English, Portuguese and Spanish have them.

They are read on input only. Each means just what its name means: a word that could mean two
things is in `HINTS`, and is never read. All are without accents, and joined by underscores.
"""


def _reading(words: dict[str, str]) -> dict[str, str]:
    return {other: name for name, others in words.items() for other in others.split()}


SPELLINGS = _reading(
    {
        "economizer": "economiser",
        "sulfur": "sulphur",
        "optimize": "optimise",
        "minimize": "minimise",
        "maximize": "maximise",
        "air_heater": "airheater air-heater",
        "dryer": "drier",
        "oxygen": "o2",
    }
)
"""These hold everywhere, in the names that a case gives its own units too."""

TABLES = _reading(
    {
        "fuel": "bagasse bagaco bagazo combustivel combustible fuel_analysis ultimate_analysis",
        "air": "ambient ambient_air ambient_conditions site site_conditions atmosphere ambiente ar aire ar_ambiente",
        "steam": "main_steam live_steam superheated_steam vapor",
        "feedwater": "feed_water boiler_feedwater boiler_feed_water bfw fw agua_de_alimentacao agua_de_alimentacion",
        "blowdown": "blow_down purga descarga_continua",
        "stack": "flue_gas flue_gases fluegas flue stack_gas exit_gas exhaust_gas gases gases_de_combustao "
        "gases_de_combustion gases_de_exaustao chamine chimenea",
        "steam_generator": "boiler caldeira caldera",
        "losses": "loss perdas perdidas",
        "furnace": "fornalha horno",
        "superheater": "super_heater superaquecedor sobrecalentador",
        "attemperator": "desuperheater",
        "turbine": "turbina turbo_generator turbogenerator turbo_alternator turbogerador turbogenerador",
        "mill": "factory usina ingenio",
        "process": "processo proceso process_steam",
        "drives": "drive_turbines mill_turbines acionamentos",
        "letdown": "let_down prv prds",
        "condenser": "condensador",
        "deaerator": "de_aerator desaerador desaireador",
        "pump": "feed_pump boiler_feed_pump bfp",
        "scrubber": "wet_scrubber lavador_de_gases",
        "forced_fan": "fd_fan forced_draught_fan forced_draft_fan",
        "induced_fan": "id_fan induced_draught_fan induced_draft_fan exaustor",
        "steam_air_heater": "scaph steam_coil_air_heater",
        "economizer": "economizador",
        "air_heater": "air_preheater air_pre_heater aph pre_ar preaquecedor_de_ar calentador_de_aire",
        "dryer": "bagasse_dryer secador",
    }
)
KEYS = _reading(
    {
        "temperature": "temp temperatura",
        "pressure": "press pressao presion",
        "flow": "flow_rate flowrate mass_flow vazao caudal flujo",
        "enthalpy": "entalpia",
        "draught_loss": "draft_loss",
        "tube_diameter": "tube_od",
        "co2": "carbon_dioxide",
        "co": "carbon_monoxide",
        "oxygen": "oxigenio oxigeno",
        "oxygen_wet": "o2_wet wet_o2 wet_oxygen",
    }
)
"""In any table."""

KEYS_IN = {
    "": _reading({"title": "name titulo"}),
    "fuel": _reading(
        {
            "hhv": "gcv hcv pcs gross_calorific_value higher_calorific_value higher_heating_value gross_heating_value "
            "poder_calorifico_superior",
            "lhv": "ncv lcv pci net_calorific_value lower_calorific_value lower_heating_value net_heating_value "
            "poder_calorifico_inferior",
            "dry_hhv": "dry_gcv dry_hcv gcv_dry hhv_dry pcs_seco",
            "moisture": "moisture_content total_moisture water umidade humedad",
            "carbon": "c carbono",
            "hydrogen": "h h2 hidrogenio hidrogeno",
            "oxygen": "o",
            "nitrogen": "n n2 nitrogenio nitrogeno",
            "sulfur": "s enxofre azufre",
            "ash": "ash_content cinza cinzas ceniza cenizas",
            "fibre": "fiber fibra",
            "flow": "consumption firing_rate consumo",
            "name": "type nome nombre tipo",
        }
    ),
    "air": _reading(
        {
            "temperature": "dry_bulb dry_bulb_temperature dbt",
            "humidity": "relative_humidity rh umidade_relativa humedad_relativa umidade humedad",
            "humidity_ratio": "specific_humidity absolute_humidity",
            "pressure": "barometric_pressure barometer atmospheric_pressure pressao_atmosferica presion_atmosferica",
        }
    ),
    "steam": _reading(
        {
            "flow": "generation evaporation output load producao produccion",
            "temperature": "outlet_temperature",
            "pressure": "outlet_pressure",
            "quality": "dryness dryness_fraction titulo calidad",
            "superheat": "degree_of_superheat",
        }
    ),
    "feedwater": _reading({"temperature": "inlet_temperature"}),
    "mill": _reading(
        {
            "cane_flow": "cane crushing_rate crush_rate moagem molienda",
            "bagasse": "bagasse_on_cane bagaco bagazo",
            "bagasse_surplus": "surplus_bagasse surplus",
        }
    ),
    "process": _reading({"steam_flow": "flow", "return_temperature": "condensate_temperature"}),
    "deaerator": _reading({"makeup": "make_up", "makeup_temperature": "make_up_temperature"}),
    "optimize": _reading({"fuel_price": "bagasse_price"}),
    "blowdown": _reading({"rate": "taxa tasa"}),
    "stack": _reading(
        {
            "temperature": "exit_temperature outlet_temperature",
            "oxygen": "o2_dry dry_o2 oxygen_dry",
            "excess_air": "excesso_de_ar exceso_de_aire",
        }
    ),
    "losses": _reading(
        {
            "radiation_loss": "radiation radiation_and_convection radiacao radiacion radiacao_e_conveccao",
            "unburnt_loss": "unburnt unburned unburnt_carbon unburned_carbon unburnt_fuel inqueimados inquemados "
            "incombustos carbono_nao_queimado carbono_no_quemado",
            "unaccounted_loss": "unaccounted unmeasured manufacturer's_margin manufacturers_margin nao_contabilizadas",
        }
    ),
}
ANYWHERE = _reading(
    {
        "air.excess": "excess_air excesso_de_ar exceso_de_aire",
        "air.altitude": "altitude elevation altitud",
        "blowdown.rate": "blowdown blow_down blowdown_rate purga",
        "steam.per_fuel": "steam_to_bagasse_ratio steam_bagasse_ratio steam_to_fuel_ratio evaporation_ratio",
        "combustion.unburnt_loss": "unburnt_loss unburned_loss unburnt_carbon_loss unburned_carbon_loss",
        "combustion.carbon_in_ash": "carbon_in_ash unburnt_in_ash combustibles_in_ash",
        "steam_generator.radiation_loss": "radiation_loss radiation_and_convection_loss",
        "steam_generator.unaccounted_loss": "unaccounted_loss unmeasured_loss",
        "steam_generator.drum_pressure": "drum_pressure",
        "cost.profit": "profit",
    }
)
"""Keys that say all by themselves, under any of the `GENERAL` tables."""

GENERAL = ("", "fuel", "air", "steam", "feedwater", "stack", "combustion", "steam_generator", "losses")
HINTS = _reading(
    {
        "say which: hhv if it is the gross value (GCV), or lhv if it is the net (NCV)": "cv calorific_value "
        "heating_value heat_value poder_calorifico",
        "give lhv, with sample_moisture = 0 if it is of the dry fuel": "dry_lhv dry_ncv lhv_dry ncv_dry",
        "a proximate analysis is not used: remove it, and give carbon, hydrogen and oxygen or a name": "fixed_carbon "
        "volatile_matter volatiles",
        "if that is the load to calculate, write it as steam.flow": "capacity mcr capacidade capacidad",
        "the blowdown's loss is worked out: give blowdown.rate, as a share of the steam": "blowdown_loss",
        "if that is the last gas temperature, write it as stack.temperature": "aph_outlet_temperature",
        "dust is not used: put # before it": "spm dust particulates",
        "did you mean hhv (GCV)?": "gvc",
        "did you mean co2, with the letter O?": "c02",
        "did you mean O2, with the letter O?": "02",
        "give air.humidity, relative or in kg/kg": "wet_bulb wet_bulb_temperature wbt",
        "losses are of the LHV unless the name ends in _hhv; leave _lhv out": "radiation_loss_lhv "
        "unaccounted_loss_lhv unburnt_loss_lhv",
    }
)
HINTS_IN = {
    "losses": _reading({"that loss is worked out from the other givens: remove it": "co ash moisture hydrogen"}),
    "steam": {"moisture": 'for wet steam, give temperature = "saturated" and its quality'},
    "air": {"moisture": "give air.humidity, relative or in kg/kg"},
    "mill": _reading({"give the bagasse's dry matter, fibre and brix, as mill.dry_bagasse": "fibre fiber"}),
    "power": {"mill": "give it as mill.power"},
    "condenser": {"pressure": "give it as turbine.exhaust_pressure"},
    "feedwater": {"enthalpy": "give the feedwater's temperature"},
    "steam_generator": {"efficiency": "it is a result: remove it, or give it as efficiency.lhv or efficiency.hhv"},
}
"""For keys that another table has, with another meaning."""

FUELS = _reading(
    {
        "bagasse": "bagaco bagazo cane wet-bagasse mill-wet-bagasse cane-bagasse sugarcane-bagasse sugar-cane-bagasse "
        "bagaco-de-cana bagazo-de-cana",
        "natural-gas": "methane gas-natural",
        "fuel-oil": "heavy-fuel-oil hfo furnace-oil oleo-combustivel combustoleo",
    }
)
