"""The words by which a plant's own log names its columns, in English, Portuguese and Spanish.

Each pattern is a regular expression for one word of a header, in lower case and without accents.
A kind in angle brackets, such as <flow>, matches a unit of that kind.
"""

import re
from typing import NamedTuple

_GAS = "stack|flue|fg|exit|exhaust|chimney|chamine|chimenea|gas|gases|fgt|tgas"
_STEAM = "steam|stm|ms|sh|vapor"
_WATER = "feedwater|feed|fw|bfw|agua|alimentacao|alimentacion"
_FUEL = "bagasse|bagaco|bagazo|fuel|combustivel|combustible|coal"
_OXYGEN = "o2|oxygen|oxigenio|oxigeno"
_TEMPERATURE = r"temp\w*|t|tt|te|ti|tgas|fgt|<temperature>"
_FLOW = r"flow\w*|flw|vazao|caudal|flujo|load|generation|producao|produccion|ft|fi|totali[sz]\w*|consum\w*|<flow>"
_PRESSURE = r"press\w*|presion|pr|pt|pi|<pressure>"
_OTHER_PLACE = (
    r"eco\w*|aph|(?:pre|air)?heater|htr|furnace|fornalha|horno|bank|drum|tubulao|domo|spray|attemp\w*|process\w*"
    r"|turbin[ea]s?|tg|hot|deaerator|condenser|scrubber|dryer|prds|drives?|evaporators?|pans?|boiling|distillery"
    r"|refinery|power ?house|previous|yesterday"
)
_OTHER_FUEL = "dryer|previous|yesterday"
_INLET = "in|inlet|entry|entering|before|to|entrada|antes"
_FIRST_UNIT = {"feedwater": r"eco\w*", "air": "aph|(?:pre|air)?heater|htr"}  # the unit that each supply enters
_STEM_LENGTH = 4  # the first letters of a place, which are enough to find it in a table's name

NO_READING = "sp|sv|mv|setpoints?|set|targets?|alarms?|limits?|design|valves?|output|op|demand|consignas?|metas?"
"""The words of a column that holds a set point, a limit or a controller's output, and not a reading."""
ELSEWHERE = f"{NO_READING}|{_OTHER_PLACE}"
"""The same words, and also the words of a reading that is taken at another place."""


class LikelyColumn(NamedTuple):
    """A quantity that a column probably holds if each of the patterns matches one word of its header."""

    name: str
    patterns: tuple[str, ...]
    usual_unit: str


LIKELY = (
    LikelyColumn("stack.oxygen_wet", (_OXYGEN, "wet|umido|humedo"), "%"),
    LikelyColumn("stack.oxygen", (_OXYGEN,), "%"),
    LikelyColumn("stack.co2", ("co2",), "%"),
    LikelyColumn("stack.co", ("co|monoxide",), "ppm"),
    LikelyColumn("air.humidity", ("rh|humidity|relativa",), "%"),
    LikelyColumn("fuel.moisture", (r"moist\w*|umidade|humedad",), "%"),
    LikelyColumn("fuel.ash", ("ash|cinzas?|cenizas?",), "%"),
    LikelyColumn("fuel.pol", ("pol",), "%"),
    LikelyColumn("fuel.hhv", ("gcv|hhv|pcs",), "kJ/kg"),
    LikelyColumn("fuel.lhv", ("ncv|lhv|pci",), "kJ/kg"),
    LikelyColumn("feedwater.temperature", (_WATER, _TEMPERATURE), "°C"),
    LikelyColumn("steam.temperature", (_STEAM, _TEMPERATURE), "°C"),
    LikelyColumn("steam.pressure", (_STEAM, _PRESSURE), "barg"),
    LikelyColumn("steam.flow", (_STEAM, _FLOW), "t/h"),
    LikelyColumn("fuel.flow", (_FUEL, _FLOW), "t/h"),
    LikelyColumn("stack.temperature", (_GAS, _TEMPERATURE), "°C"),
    LikelyColumn("air.temperature", ("ambient|amb|ambiente|outside|outdoor", _TEMPERATURE), "°C"),
)
"""The guesses, in the order in which they are tried. They only fill in a table for the user to check."""


def is_elsewhere(table: str, heading: str) -> bool:
    """Tell whether the heading over a group of columns puts their readings at another place than a table's.

    The inlet of the first unit that the feedwater or the air enters is the same place as that supply.

    >>> is_elsewhere("steam", "turbine"), is_elsewhere("feedwater", "economizer inlet")
    (True, False)
    """
    if table == "fuel":  # it is the same fuel wherever it is sampled, unless it is dried or is another day's
        return bool(_matching_words(_OTHER_FUEL, heading))

    is_at_an_inlet = bool(_matching_words(_INLET, heading))
    for place in _matching_words(_OTHER_PLACE, heading):
        is_own_place = place[:_STEM_LENGTH] in table
        is_first_unit = table in _FIRST_UNIT and re.fullmatch(_FIRST_UNIT[table], place)
        if not is_own_place and not (is_at_an_inlet and is_first_unit):
            return True
    return False


def _matching_words(pattern: str, text: str) -> list[str]:
    """List the whole words of a text that match a pattern."""
    return re.findall(rf"\b(?:{pattern})\b", text)
