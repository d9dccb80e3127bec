"""Write known readings as a log, in a layout, a language, units and bases that are drawn at random."""

import csv
import datetime as dt
import random
from dataclasses import dataclass, field

import openpyxl

ATMOSPHERE = 0.101325  # MPa
POUND = 0.45359237  # kg
PSI = 0.00689475729  # MPa
KGF_PER_CM2 = 0.0980665  # MPa

HEADERS = {  # in English, Portuguese and Spanish
    "steam.flow": ("Steam flow", "Vazão de vapor", "Flujo de vapor"),
    "steam.pressure": ("Steam pressure", "Pressão do vapor", "Presión de vapor"),
    "steam.temperature": ("Main steam temp", "Temp. vapor", "Temperatura del vapor"),
    "stack.temperature": ("Flue gas temp", "Temperatura da chaminé", "Temperatura de chimenea"),
    "stack.oxygen": ("Flue gas O2", "O2 na chaminé", "O2 en chimenea"),
    "fuel.moisture": ("Bagasse moisture", "Umidade do bagaço", "Humedad del bagazo"),
}
TIME = ("Time", "Data", "Fecha")
BOILER = ("Boiler", "Caldeira", "Caldera")
TOTAL = ("Total", "Total", "Total")
DECOYS = ("Steam flow SP (t/h)", "Turbine steam flow (t/h)", "Drum level (%)", "Furnace temp (°C)", "Remarks")
LEVELS = {  # in the results' units: kg/s, MPa, °C and %. Each is far from the case's own value.
    "steam.flow": (16, 20),
    "steam.pressure": (2.0, 2.4),
    "steam.temperature": (380, 400),
    "stack.temperature": (200, 230),
    "stack.oxygen": (7.5, 9),
    "fuel.moisture": (52.5, 55),
}
TEMPERATURES = {"°C": lambda t: t, "deg C": lambda t: t, "K": lambda t: t + 273.15, "°F": lambda t: 1.8 * t + 32}
UNITS = {  # each label, with the number that it shows for a value in the results' unit
    "steam.flow": {
        "t/h": lambda flow: flow * 3.6,
        "kg/s": lambda flow: flow,
        "kg/h": lambda flow: flow * 3600,
        "klb/h": lambda flow: flow * 3.6 / POUND,
    },
    "steam.pressure": {
        "barg": lambda p: 10 * (p - ATMOSPHERE),
        "bar(a)": lambda p: 10 * p,
        "psig": lambda p: (p - ATMOSPHERE) / PSI,
        "kgf/cm2(g)": lambda p: (p - ATMOSPHERE) / KGF_PER_CM2,
        "kg/cm2": lambda p: (p - ATMOSPHERE) / KGF_PER_CM2,  # gauge, as the case's is, and not marked
    },
    "steam.temperature": TEMPERATURES,
    "stack.temperature": TEMPERATURES,
    "stack.oxygen": {"%": lambda share: share, "% dry": lambda share: share, "% wet": lambda share: share},
    "fuel.moisture": {
        "%": lambda share: share,
        "% dry basis": lambda share: 100 * share / (100 - share),
        "fraction": lambda share: share / 100,
    },
}


@dataclass
class Column:
    name: str  # of the quantity that it truly holds
    words: str
    unit: str  # as the file shows it; "" if the file shows none
    numbers: list[float]
    truth: list[float]  # in the results' unit
    line: str  # that says all of this under [log]


@dataclass
class RandomLog:
    path: str
    columns: list[Column]
    hours_a_row: float
    is_totaliser: bool
    choices: dict = field(default_factory=dict)  # for the report of a failure

    @property
    def steam_tonnes(self):
        flows = self.columns[0].truth
        counted = flows[1:] if self.is_totaliser else flows  # a totaliser's first reading only starts the count
        return sum(counted) * 3.6 * self.hours_a_row


def _column(draw, name, language, count):
    truth = [draw.uniform(*LEVELS[name]) for _ in range(count)]
    unit = draw.choice(list(UNITS[name]))
    words = name if draw.random() < 0.15 else HEADERS[name][language]
    numbers = [UNITS[name][unit](value) for value in truth]
    line = f"{name} [{unit}(g)]" if unit == "kg/cm2" else f"{name} [{unit}]"
    true_name = "stack.oxygen_wet" if unit == "% wet" else name
    is_unit_hidden = words != name and unit != "% wet" and draw.random() < 0.08
    return Column(true_name, words, "" if is_unit_hidden else unit, numbers, truth, line)


def _as_tonnes(draw, steam, hours_a_row, form):
    """Turn the column of the steam flow into each row's tonnes, or into a totaliser's."""
    if form == "each" and draw.random() < 0.5:
        steam.truth.sort()  # tonnes that keep rising look like a totaliser's
    tonnes = [flow * 3.6 * hours_a_row for flow in steam.truth]
    if form == "total":
        start = draw.choice([0, 1500, 250_000])
        tonnes = [start + sum(tonnes[1 : row + 1]) for row in range(len(tonnes))]
    steam.numbers = tonnes
    steam.unit = "t"
    steam.line = f"{form} steam.flow [t]"


def _header_rows(style, titles):
    """`titles` are pairs of words and a unit."""
    if style == "own row":
        return [[words for words, _ in titles], [unit for _, unit in titles]]
    return [[style.format(words, unit) if unit else words for words, unit in titles]]


def _time_text(moment, style, is_daily):
    return moment.strftime(style if is_daily else f"{style} %H:%M")


def _save(rows, path, delimiter, decimal, encoding):
    if path.endswith(".xlsx"):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
        return
    with open(path, "w", newline="", encoding=encoding) as file:  # noqa: PTH123
        writer = csv.writer(file, delimiter=delimiter)
        for row in rows:
            writer.writerow([f"{cell:.4f}".replace(".", decimal) if isinstance(cell, float) else cell for cell in row])


def write(seed):
    """Write one log into the working folder."""
    draw = random.Random(seed)
    language = draw.randrange(3)
    count = draw.randint(6, 14)
    hours_a_row = draw.choice([1, 1, 8, 24])
    others = draw.sample(list(HEADERS)[1:], draw.randint(1, 5))
    columns = [_column(draw, name, language, count) for name in ("steam.flow", *others)]
    form = draw.choice(["rate", "rate", "each", "total"])
    if form != "rate":
        _as_tonnes(draw, columns[0], hours_a_row, form)

    layout = draw.choice(["plain", "plain", "titled", "with total", "turned", "long", "two boilers"])
    header_style = draw.choice(["{} ({})", "{} [{}]", "{}, {}", "own row"])
    date_style = draw.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d-%b-%y"])
    start = dt.datetime(2025, draw.choice([6, 12]), draw.randint(13, 28))
    times = [
        _time_text(start + dt.timedelta(hours=row * hours_a_row), date_style, hours_a_row == 24) for row in range(count)
    ]

    shown = draw.sample(columns, len(columns))
    titles = [(column.words, column.unit) for column in shown]
    numbers = [column.numbers for column in shown]
    if layout in ("plain", "titled") and draw.random() < 0.5:
        titles.append((draw.choice(DECOYS), ""))
        numbers.append([draw.uniform(30, 40) for _ in range(count)])

    if layout == "long":
        rows = [[TIME[language], "Tag", "Value", "Unit"]]
        for row, time in enumerate(times):
            rows += [[time, column.words, column.numbers[row], column.unit] for column in shown]
    elif layout == "two boilers":
        blank = [""] * (len(shown) - 1)
        rows = [["", f"{BOILER[language]} 1", *blank, f"{BOILER[language]} 2", *blank]]
        rows += _header_rows(header_style, [(TIME[language], ""), *titles, *titles])
        for row, time in enumerate(times):
            rows.append([time, *(each[row] for each in numbers), *(0.93 * each[row] for each in numbers)])
    else:
        rows = _header_rows(header_style, [(TIME[language], ""), *titles])
        rows += [[time, *(each[row] for each in numbers)] for row, time in enumerate(times)]
    if layout == "with total":
        rows.append([TOTAL[language], *(sum(each) for each in numbers)])
    if layout == "turned":
        rows = [list(cells) for cells in zip(*rows, strict=True)]
    if layout == "titled":
        rows = [["Usina São João"], ["Daily log"], [], *rows]

    path = f"log-{seed}.{draw.choice(['csv', 'csv', 'xlsx'])}"
    delimiter, decimal = draw.choice([(",", "."), (";", ","), ("\t", ".")])
    encoding = draw.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16"])
    _save(rows, path, delimiter, decimal, encoding)
    choices = {"layout": layout, "form": form, "header": header_style, "rows": rows[:5]}
    return RandomLog(path, columns, hours_a_row, form == "total", choices)
