"""Other words for the vocabulary's names, as data sheets in English, Portuguese and Spanish have them.

Synonyms are read on input only, and each means exactly what its name means. A word that could mean
two things is never read: `flowsheets.name_advice` has advice on it instead. Synonyms are written without
accents, and with underscores between their words.
"""


def by_synonym(synonyms: dict[str, str]) -> dict[str, str]:
    """Turn a list of each word's synonyms, which are separated by spaces, into a map from each synonym to its word.

    >>> by_synonym({"ash": "cinza ceniza"})
    {'cinza': 'ash', 'ceniza': 'ash'}
    """
    words = {}
    for word, others in synonyms.items():
        for other in others.split():
            words[other] = word
    return words


SPELLINGS = by_synonym(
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
"""Other spellings of a word. They apply everywhere, even in the names that a case gives to its own units."""

TABLES = by_synonym(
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
"""Other words for the tables."""

KEYS = by_synonym(
    {
        "temperature": "temp temperatura",
        "pressure": "press pressao presion",
        "flow": "flow_rate flowrate mass_flow vazao caudal flujo",
        "enthalpy": "entalpia",
        "draught_loss": "draft_loss",
        "tube_diameter": "tube_od",
        "co2": "carbon_dioxide",
        "co": "carbon_monoxide",
        "nox": "nitrogen_oxides",
        "so2": "sox sulfur_dioxide sulphur_dioxide",
        "dust": "spm pm tpm mp particulates particulate particulate_matter material_particulado particulados",
        "reference_oxygen": "reference_o2 o2_reference oxygen_reference ref_o2 o2_ref o2_de_referencia",
        "reference_co2": "co2_reference ref_co2 co2_ref co2_de_referencia",
        "oxygen": "oxigenio oxigeno",
        "oxygen_wet": "o2_wet wet_o2 wet_oxygen",
    }
)
"""Other words for the keys of any table."""

KEYS_IN = {
    "": by_synonym({"title": "name titulo"}),
    "fuel": by_synonym(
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
    "air": by_synonym(
        {
            "temperature": "dry_bulb dry_bulb_temperature dbt",
            "humidity": "relative_humidity rh umidade_relativa humedad_relativa umidade humedad",
            "humidity_ratio": "specific_humidity absolute_humidity",
            "pressure": "barometric_pressure barometer atmospheric_pressure pressao_atmosferica presion_atmosferica",
        }
    ),
    "steam": by_synonym(
        {
            "flow": "generation evaporation output load producao produccion",
            "temperature": "outlet_temperature",
            "pressure": "outlet_pressure",
            "quality": "dryness dryness_fraction titulo calidad",
            "superheat": "degree_of_superheat",
        }
    ),
    "feedwater": by_synonym({"temperature": "inlet_temperature"}),
    "mill": by_synonym(
        {
            "cane_flow": "cane crushing_rate crush_rate moagem molienda",
            "bagasse": "bagasse_on_cane bagaco bagazo",
            "bagasse_surplus": "surplus_bagasse surplus",
        }
    ),
    "process": by_synonym({"steam_flow": "flow", "return_temperature": "condensate_temperature"}),
    "deaerator": by_synonym({"makeup": "make_up", "makeup_temperature": "make_up_temperature"}),
    "optimize": by_synonym({"fuel_price": "bagasse_price"}),
    "blowdown": by_synonym({"rate": "taxa tasa"}),
    "stack": by_synonym(
        {
            "temperature": "exit_temperature outlet_temperature",
            "oxygen": "o2_dry dry_o2 oxygen_dry",
            "excess_air": "excesso_de_ar exceso_de_aire",
        }
    ),
    "losses": by_synonym(
        {
            "radiation_loss": "radiation radiation_and_convection radiacao radiacion radiacao_e_conveccao",
            "unburnt_loss": "unburnt unburned unburnt_carbon unburned_carbon unburnt_fuel inqueimados inquemados "
            "incombustos nao_queimados nao_queimado no_quemados no_quemado carbono_nao_queimado carbono_no_quemado",
            "unaccounted_loss": "unaccounted unmeasured manufacturer's_margin manufacturers_margin nao_contabilizadas",
        }
    ),
}
"""Other words for the keys of one table. The table "" is the top of a file."""

WHOLE_NAMES = by_synonym(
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
"""Keys that name a quantity without its table. They may be written under any of the `GENERAL_TABLES`."""

GENERAL_TABLES = ("", "fuel", "air", "steam", "feedwater", "stack", "combustion", "steam_generator", "losses")
"""The tables that data sheets use loosely. Under them, a key may name a quantity of another table."""

FUELS = by_synonym(
    {
        "bagasse": "bagaco bagazo cane wet-bagasse mill-wet-bagasse cane-bagasse sugarcane-bagasse sugar-cane-bagasse "
        "bagaco-de-cana bagazo-de-cana",
        "natural-gas": "methane gas-natural",
        "fuel-oil": "heavy-fuel-oil hfo furnace-oil oleo-combustivel combustoleo",
    }
)
"""Other names for the named fuels. These are joined by hyphens."""

VALUES = by_synonym(
    {
        "saturated": "sat dry-saturated saturado saturada",
        "as-fired": "wet as-received ar arb umida humeda",
        "daf": "dry-ash-free dry-and-ash-free maf",
        "dry": "db seca",
        "inline": "in-line aligned",
    }
)
"""Other words for the values that are words. These too are joined by hyphens."""
