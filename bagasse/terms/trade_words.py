"""The words from which data sheets build their longer names, in English, Portuguese and Spanish.

`cases.trade_names` reads a name as a set of these words, in any order. So one phrase here serves
"gas outlet temperature", "exit gas temp" and "temperatura de saída dos gases" alike.
"""

from bagasse.terms.synonyms import by_synonym

LINKS = frozenset("of the in at on for to de do da dos das del la las el los no na nos em en".split())  # noqa: SIM905
"""The words that only join other words."""

ENGLISH = by_synonym(
    {
        "temperature": "temp temperatura",
        "pressure": "press pressao presion",
        "flow": "vazao caudal flujo",
        "outlet": "out exit leaving after saida salida apos",
        "inlet": "entry entering before entrada antes",
        "final": "finais finales",
        "gas": "gases",
        "steam": "vapor",
        "water": "agua",
        "air": "ar aire",
        "feed": "alimentacao alimentacion",
        "bagasse": "bagaco bagazo",
        "fuel": "combustivel combustible",
        "cane": "cana",
        "dry": "seco seca secos",
        "wet": "umido umida humedo humeda",
        "hot": "quente caliente",
        "live": "vivo direto directo",
        "superheated": "superaquecido sobrecalentado",
        "exhaust": "escape exaustao",
        "process": "processo proceso",
        "ambient": "ambiente",
        "combustion": "combustao",
        "chimney": "chamine chimenea",
        "working": "operating trabalho trabajo operacao operacion",
        "surface": "superficie area",
        "heating": "aquecimento calefaccion calentamiento",
        "transfer": "exchange troca transferencia intercambio",
        "heat": "calor termica",
        "content": "teor contenido",
        "ash": "cinza cinzas ceniza cenizas",
        "crushing": "crush crushed grinding ground milling moagem moida molienda molida",
        "rate": "taxa tasa",
        "capacity": "capacidade capacidad",
        "consumption": "consumed demand requirement consumo demanda",
        "specific": "especifico",
        "power": "electricity energy energia potencia",
        "electric": "electrical eletrica electrica",
        "efficiency": "eficiencia rendimento rendimiento",
        "tube": "tubes tubo tubos",
        "diameter": "dia diametro",
        "outside": "outer externo exterior",
        "thickness": "espessura espesor",
        "length": "comprimento longitud",
        "pitch": "passo paso",
        "transverse": "transversal",
        "rows": "fileiras filas",
        "number": "numero",
        "width": "largura ancho",
        "depth": "profundidade profundidad",
        "height": "altura",
        "condensate": "condensado",
    }
)
"""The one English word that is used for each of its synonyms and translations."""

IMPLIED = {
    "fuel": "fuel bagasse final mill content",
    "air": "air ambient inlet",
    "steam": "steam main live superheated final outlet working",
    "feedwater": "feedwater feed water boiler inlet",
    "stack": "stack chimney flue exhaust combustion gas final outlet content",
    "mill": "mill factory cane specific",
    "process": "process exhaust steam cane specific",
    "surface": "total flue feed number",
}
"""The words that add nothing under each table. "surface" is for any unit that has a heating surface."""

PHRASES = {
    "mill": {
        "cane_flow": "crushing, crushing rate, crushing capacity, rate, throughput",
        "power_demand": "power consumption, electric power consumption, electric consumption, captive power, "
        "captive power consumption",
        "process.demand": "steam, steam consumption, process steam, process steam consumption",
    },
    "process": {
        "demand": "steam, consumption",
        "return_temperature": "condensate return temperature",
        "return_share": "condensate return",
    },
    "turbine": {"efficiency": "isentropic efficiency", "generator_efficiency": "alternator efficiency"},
    "furnace": {
        "area": "projected surface, projected heating surface, eprs",
        "gas_out": "gas outlet temperature",
    },
    "surface": {
        "area": "heating surface, heating surface area, heat transfer surface, surface",
        "gas_in": "gas inlet temperature",
        "gas_out": "gas outlet temperature",
        "water_in": "water inlet temperature",
        "water_out": "water outlet temperature",
        "air_in": "air inlet temperature",
        "air_out": "air outlet temperature, hot air temperature",
        "tube_diameter": "tube outside diameter",
        "tube_thickness": "tube wall thickness",
        "rows": "tube rows, rows deep",
        "tubes": "number of tubes, tube count, total tubes",
        "tubes_wide": "tubes per row",
    },
}
"""The phrases, separated by commas, that mean each key of a table. A dotted name is that of another table."""

MILL = "mill"
"""The table whose phrases a mill's daily report has as its headers."""
SURFACES = ("superheater", "bank")
"""The tables that have a heating surface, besides the units of the gas path."""
NAMED_WITHIN_A_KEY = ("fuel", "air", "steam", "feedwater", "stack", "furnace", *SURFACES)
"""The tables that a key may name, as "furnace width" does, besides the units of the gas path."""
BEFORE_THE_PATH = "steam_generator"
"""The table of the boiler itself. The gas that leaves it may be that before the recovery units, or after them."""
LABORATORY_KEYS = ("moisture", "ash", "pol", "brix", "fibre")
"""The keys that a mill's laboratory gives in "% bagasse"."""
WITHOUT_OWN_ANALYSIS = ("", "mill", "steam_generator")
"""The tables under which "moisture % bagasse" means the fuel's moisture."""
PER_CANE_OR_IN_ALL = ("process.demand", "mill.power_demand")
"""The names whose phrases may also mean an amount for the whole mill. Only the unit tells which."""
