"""The words by which a plant's own log names its columns, in English, Portuguese and Spanish.

Each pattern is a regular expression for one whole word of a header, in lower case and without accents.
"""

import re
from typing import NamedTuple

# What is measured.
_STEAM = "steam|stm|ms|sh|vapor"
_FEED = "feedwater|feed|fw|bfw|alimentacao|alimentacion|alim"
_WATER = "water|agua"
_GAS = "gas|gases|flue|fg|fluegas|fumos|humos"
_STACK = "stack|chimney|chamine|chimenea|flue|fg|fluegas|fgt|gases|fumos|humos"
_EXHAUST = "exhaust|exaustao|escape"
_AIR = "air|ar|aire"
_AMBIENT = "ambient|amb|ambiente|ambiental|outside|outdoor|atmospheric|externa|exterior"
_FUEL = "bagasse|bagaco|bagazo|fuel|combustivel|combustible|coal"
_CANE = "cane|cana|sugarcane"
_CRUSHED = "crush|crushed|crushing|milled|ground|grinding|moagem|moida|molienda|molida"
_GENERATED = "generation|generated|gen|geracao|gerad[ao]|generacion|generad[ao]|produced|production|produ[cz]\\w+"
_EXPORTED = "exports?|exported|exportacao|exportacion|exportada"
_BURNT = "consum\\w+|fired|burnt|burned|queimado|quemado"

# Which of its properties is measured.
TEMPERATURE = r"temp\w*|t|tt|te|ti|tit|tgas|fgt"
_FLOW = r"flow\w*|flw|rate|vazao|caudal|flujo|fi|ft|fit|fq|fqi|totali[sz]\w+"
_PRESSURE = r"press\w*|presion|pres|pr|pt|pi|pit"
_POWER = "power|energy|electricity|electric|electrical|potencia|energia|eletrica|electrica"
_OXYGEN = "o2|oxygen|oxigenio|oxigeno"
_MOISTURE = r"moist\w*|umidade|humedad"
_HUMIDITY = "humidity|rh|ur|umidade|humedad"
_RELATIVE = "relative|rel|relativa"
_ASH = "ash|cinzas?|cenizas?"
_NOX = "nox"
_SO2 = "so2|sox"
_DUST = r"dust|spm|tpm|mp|particulates?|particulad[oa]s?|particulas|poeira|polvo"
_EMISSION = r"emissions?|emissao|emissoes|emision(?:es)?|cems|conc|concentra\w+"

# Where it is measured.
_BOILER = "boiler|blr|caldeira|caldera"
_ECONOMIZER = r"eco|econ|economi[sz]\w+"
_AIR_HEATER = "aph|ah|(?:pre|air)?heater|htr|preaquecedor|precalentador"
_PROCESS = "process|processo|proceso"
_TURBINE = "turbin[ea]s?|tg|generator|gerador|generador"
_INLET = "in|inlet|entry|entering|before|to|entrada|antes"
_OUTLET = "out|outlet|exit|leaving|after|final|saida|salida|apos|despues"
_MAIN_STEAM = f"main|live|hp|to|header|superheated|superheater|principal|vivo|superaquecido|sobrecalentado|{_OUTLET}"
_OTHER_FUEL = "dryer|secador|previous|yesterday|anterior"
_OTHER_PLACE = (
    f"{_ECONOMIZER}|{_AIR_HEATER}|{_PROCESS}|{_TURBINE}|{_OTHER_FUEL}"
    r"|furnace|fornalha|horno|bank|drum|tubulao|domo|spray|attemp\w*|hot|deaerator|condenser|scrubber|prds"
    r"|drives?|evaporators?|pans?|boiling|distillery|refinery|power ?house"
)
_OTHER_THING = "lp|mp|vegetal|juice|caldo|jugo|sugar|acucar|azucar|cake|torta|cachaza|oil|oleo|bearing|level|nivel"
_FIRST_UNIT = {"feedwater": _ECONOMIZER, "air": _AIR_HEATER}  # the unit that each supply enters
_AFTER_BOILER = f"(?:{_BOILER})(?: \\d+)? (?:{_OUTLET})|(?:{_OUTLET})(?: d[ae]| la| the)* (?:{_BOILER})"
_STEM_LENGTH = 4  # the first letters of a place, which are enough to find it in a table's name

NO_READING = "sp|sv|mv|setpoints?|set|targets?|alarms?|limits?|design|valves?|op|demand|consignas?|metas?|budget"
"""The words of a column that holds a set point, a limit or a controller's output, and not a reading."""

ELECTRICITY = f"{_POWER}|{_GENERATED}|{_EXPORTED}"
"""The words beside which "units" are kWh, as Indian mills write."""

STATUS = "status"
"""The word that ends the header of a reading's quality. In a heading, as in "Boiler status", it changes nothing."""

SIDE = r"[a-d]|\d\d?|left|right|[lr]hs?|north|south|east|west|line|linha|linea|no|meter"
"""The words that tell apart two columns of one reading."""

OUTSIDE_BOILER = ("mill", "power", "turbine", "process")
"""The tables whose readings are of the whole mill, and not of one boiler."""

NEUTRAL = (
    f"{_BOILER}|of|the|at|on|and|from|de|do|da|dos|das|del|la|el|los|na|no|en|em|pv|ai|ait|value|valor|actual|measured"
    "|readings?|parameters?|parametros|data|dados|datos|log|house|side|content|teor|contenido|analysis|analise"
    "|analisis|analy[sz]er|lab|laboratory|laboratorio|average|avg|mean|medi[ao]|promedio|total|daily|diari[ao]|today"
)
"""The words that do not change what a column means."""

DECISIVE = "|".join(
    [
        *(_STEAM, _FEED, _WATER, _GAS, _STACK, _EXHAUST, _AIR, _AMBIENT, _FUEL, _CANE, _OTHER_PLACE, _OTHER_THING),
        *(TEMPERATURE, _FLOW, _PRESSURE, _POWER, _OXYGEN, _MOISTURE, _HUMIDITY, _ASH, NO_READING, STATUS),
    ]
)
"""The words that name a thing, a property or a place. Such a word rules out every wording that has no room for it."""


class Wording(NamedTuple):
    """One way in which a header names a quantity.

    Each pattern of `needs` must match a word of the header. So must `measure`, unless the header has a
    unit, which shows the property by itself. The header may also have words that match `allows`.
    A word that matches `doubts` does not rule the wording out, but the wording is then only proposed.
    A wording that is not `sure` is only proposed, and never read unasked.
    """

    name: str
    needs: tuple[str, ...]
    measure: str = ""
    allows: str = ""
    doubts: str = ""
    sure: bool = True


_AT_STACK = f"{_GAS}|{_STACK}|{_EXHAUST}|{_OUTLET}|combustao|combustion"
_ALONG_GAS_PATH = f"{_ECONOMIZER}|{_AIR_HEATER}|furnace|fornalha|horno|bank"
_UPSTREAM = "in|inlet|entry|entering|before|upstream|entrada|antes"
_AT_AIR_HEATER = f"{_GAS}|{_AIR}|pre"
_EMITTED = f"{_AT_STACK}|{_EMISSION}"
_BEFORE_CHIMNEY = f"{_ALONG_GAS_PATH}|scrubber"
_OF_FUEL = f"{_FUEL}|final"
_OF_AIR = f"{_AIR}|{_AMBIENT}|{_RELATIVE}"

WORDINGS = (
    Wording("steam.flow", (_STEAM,), f"{_FLOW}|{_GENERATED}|load|carga|output", _MAIN_STEAM),
    Wording("steam.pressure", (_STEAM,), _PRESSURE, _MAIN_STEAM),
    Wording("steam.temperature", (_STEAM,), TEMPERATURE, _MAIN_STEAM),
    Wording("feedwater.temperature", (_FEED,), TEMPERATURE, f"{_WATER}|{_INLET}"),
    Wording("feedwater.temperature", (f"{_FEED}|{_WATER}", _ECONOMIZER, _INLET), TEMPERATURE),
    Wording("feedwater.temperature", (_WATER,), TEMPERATURE, _INLET, sure=False),
    Wording("feedwater.flow", (_FEED,), _FLOW, _WATER, sure=False),
    Wording("stack.temperature", (_STACK,), TEMPERATURE, _AT_STACK),
    Wording("stack.temperature", (_GAS, f"exit|final|{_EXHAUST}"), TEMPERATURE, _AT_STACK),
    Wording("stack.temperature", (_BOILER, _EXHAUST), TEMPERATURE, _AT_STACK),
    Wording("stack.temperature", (f"{_GAS}|{_EXHAUST}|tgas",), TEMPERATURE, _AT_STACK, sure=False),
    Wording("stack.temperature", (_GAS, f"{_AIR_HEATER}|{_ECONOMIZER}", _OUTLET), TEMPERATURE, _AIR, sure=False),
    Wording("air_heater.oxygen_in", (_OXYGEN, _AIR_HEATER, _UPSTREAM), allows=_AT_AIR_HEATER),
    Wording("air_heater.oxygen_in", (_OXYGEN, "pre", _AIR, _UPSTREAM), allows=_AT_AIR_HEATER),
    Wording("air_heater.oxygen_in", (_OXYGEN, "prear|aquecedor|calentador", _UPSTREAM), allows=_AT_AIR_HEATER),
    Wording("stack.oxygen", (_OXYGEN, _AIR_HEATER, _OUTLET), allows=_AT_AIR_HEATER),
    Wording("stack.oxygen", (_OXYGEN, "pre", _AIR, _OUTLET), allows=_AT_AIR_HEATER),
    Wording("stack.oxygen", (_OXYGEN,), allows=_AT_STACK, doubts=_ALONG_GAS_PATH),
    Wording("stack.co2", ("co2",), allows=_AT_STACK, doubts=_ALONG_GAS_PATH),
    Wording("stack.co", ("co|monoxide",), allows=f"{_EMITTED}|carbon", doubts=_ALONG_GAS_PATH),
    Wording("stack.nox", (_NOX,), allows=f"{_EMITTED}|as|como|no2", doubts=_BEFORE_CHIMNEY),
    Wording("stack.so2", (_SO2,), allows=_EMITTED, doubts=_BEFORE_CHIMNEY),
    Wording("stack.so2", ("sulfur|sulphur", "dioxide"), allows=_EMITTED, doubts=_BEFORE_CHIMNEY),
    Wording("stack.dust", (_DUST,), allows=f"{_EMITTED}|material|matter|suspended", doubts=_BEFORE_CHIMNEY),
    Wording("stack.dust", ("pm",), _EMISSION, _EMITTED, _BEFORE_CHIMNEY),  # with no unit, PM may be the afternoon
    Wording("air.temperature", (_AMBIENT,), TEMPERATURE, _AIR),
    Wording("air.temperature", (_AIR,), TEMPERATURE, f"{_INLET}|{_AIR_HEATER}", sure=False),
    Wording("fuel.moisture", (_MOISTURE,), allows=_OF_FUEL),
    Wording("air.humidity", (_HUMIDITY,), allows=_OF_AIR),
    Wording("fuel.moisture", ("humidity", _FUEL)),
    Wording("fuel.ash", (_ASH, _FUEL), allows=_OF_FUEL),
    Wording("fuel.ash", (_ASH,), sure=False),
    Wording("fuel.pol", ("pol", _FUEL), allows=_OF_FUEL),
    Wording("fuel.pol", ("pol",), sure=False),
    Wording("fuel.brix", ("brix", _FUEL), allows=_OF_FUEL),
    Wording("fuel.hhv", ("gcv|hhv|pcs",), allows=_OF_FUEL),
    Wording("fuel.lhv", ("ncv|lhv|pci",), allows=_OF_FUEL),
    Wording("fuel.flow", (_FUEL, f"{_FLOW}|{_BURNT}")),
    Wording("fuel.flow", (_FUEL,), f"{_FLOW}|{_BURNT}", f"{_FEED}|feeder", sure=False),
    Wording("economizer.water_out", (f"{_FEED}|{_WATER}", _ECONOMIZER, _OUTLET), TEMPERATURE),
    Wording("economizer.gas_out", (_GAS, _ECONOMIZER, _OUTLET), TEMPERATURE),
    Wording("air_heater.gas_out", (_GAS, _AIR_HEATER, _OUTLET), TEMPERATURE, f"{_AIR}|pre"),
    Wording("air_heater.air_out", (_AIR, "aph|ah", _OUTLET), TEMPERATURE),
    Wording("air_heater.air_out", (_AIR, f"hot|quente|caliente|{_OUTLET}"), TEMPERATURE, _AIR_HEATER, sure=False),
    Wording("mill.cane_flow", (_CRUSHED,), allows=f"{_CANE}|{_FLOW}"),
    Wording("mill.cane_flow", (_CANE,), _FLOW),
    Wording("process.steam_flow", (_STEAM, _PROCESS), _FLOW, f"{_EXHAUST}|{_BURNT}|lp|to|para|ao|al|a"),
    Wording("process.steam_flow", (_STEAM, _EXHAUST), _FLOW, _BURNT, sure=False),
    Wording("process.pressure", (f"{_PROCESS}|{_EXHAUST}", _STEAM), _PRESSURE, sure=False),
    Wording("power.gross", (f"{_GENERATED}|gross|bruta",), _POWER, _TURBINE),
    Wording("power.export", (_EXPORTED,), allows=f"{_POWER}|net|to|grid|rede|red"),
    Wording("power.gross", (f"{_POWER}|{_TURBINE}",), _POWER, "load|output", sure=False),
)
"""Every wording that is known. Of several that fit one header, the likelier stands first."""


def matches(pattern: str, word: str) -> bool:
    """Tell whether a pattern matches the whole of a word."""
    return re.fullmatch(pattern, word) is not None


def is_known(word: str) -> bool:
    """Tell whether a word names a thing, a place, a side or a number, so that it is no part of a unit."""
    return matches(rf"{DECISIVE}|{NEUTRAL}|{_MAIN_STEAM}|{_INLET}|{_RELATIVE}|{_EXPORTED}|{_GENERATED}|{SIDE}", word)


def is_after_boiler(text: str) -> bool:
    """Tell whether a text says "boiler outlet", which to most mills is the place before the economizer."""
    return bool(_matching_words(_AFTER_BOILER, text))


def is_elsewhere(table: str, heading: str) -> bool:
    """Tell whether the heading over a group of columns puts their readings at another place than a table's.

    The inlet of the first unit that the feedwater or the air enters is the same place as that supply.

    >>> is_elsewhere("steam", "turbine"), is_elsewhere("feedwater", "economizer inlet")
    (True, False)
    """
    if table == "fuel":  # it is the same fuel wherever it is sampled, unless it is dried or is another day's
        return bool(_matching_words(_OTHER_FUEL, heading))
    if table in OUTSIDE_BOILER:
        return False

    is_at_an_inlet = bool(_matching_words(_INLET, heading))
    for place in _matching_words(_OTHER_PLACE, heading):
        is_own_place = place[:_STEM_LENGTH] in table
        is_first_unit = table in _FIRST_UNIT and matches(_FIRST_UNIT[table], place)
        if not is_own_place and not (is_at_an_inlet and is_first_unit):
            return True
    return False


def _matching_words(pattern: str, text: str) -> list[str]:
    """List the whole words of a text that match a pattern."""
    return re.findall(rf"\b(?:{pattern})\b", text)
