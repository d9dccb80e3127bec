"""Logs as plants export them: each shape gives the numbers that were put in."""

import datetime as dt
import random
import re

import openpyxl
import pandas as pd
import pytest
import xlwt
from plant_logs import (
    LOGS,
    NAMES,
    TAGS,
    boiler,
    note_of,
    numbers,
    ods,
    period,
    read,
    refused,
    times,
    workbook,
    written,
)
from pytest import approx

import bagasse
from bagasse.readings import account

pytestmark = pytest.mark.usefixtures("folder")
FLOWS, STACKS = [100, 98, 102], [175, 177, 174]


def evaluated(name):
    (log,) = (path for path in LOGS.glob(f"{name}.*") if path.suffix != ".toml")
    case = log.with_suffix(".toml")
    return bagasse.evaluate_log(bagasse.load(case if case.exists() else LOGS / "boiler.toml"), log)


@pytest.mark.parametrize(
    ("name", "solved", "mean", "value", "tolerance"),
    [
        ("sheet-a-day", 9, "steam.flow", 101 / 3.6, 1e-6),
        ("unit-row-third", 2, "efficiency.lhv", 85.2, 0.05),
        ("literal-percent", 1, "stack.co", 200, 1e-6),
        ("banked-row", 2, "efficiency.lhv", 85.2, 0.05),
        ("burnt-out-sensor", 2, "efficiency.lhv", 85.24, 0.005),
        ("total-row", 2, "steam.flow", 100 / 3.6, 1e-6),
        ("near-headers", 1, "stack.oxygen", 9, 1e-6),
        ("lab-once-a-shift", 24, "fuel.moisture", 51, 0.05),
        ("three-header-rows", 3, "steam.flow", 100 / 3.6, 1e-6),
        ("merged-headers", 1, "stack.temperature", 175, 1e-6),
        ("long-format", 1, "stack.oxygen", 6, 1e-6),
        ("dotted-tag", 1, "stack.temperature", 175, 1e-6),
        ("setpoint-column", 1, "steam.flow", 100 / 3.6, 1e-6),
        ("margin-note", 3, "fuel.moisture", 50, 1e-6),
        ("three-decimals", 2, "stack.temperature", (175.25 + 177.5) / 2, 0.02),
        ("gauge-by-mapping", 2, "steam.pressure", 2.141, 0.0005),
        ("fractions", 3, "cane.share", 245 / 3, 1e-6),
        ("twin-sensors", 2, "stack.oxygen", 3.6, 1e-6),
    ],
)
def test_logs_that_went_wrong(name, solved, mean, value, tolerance):
    period = evaluated(name).attrs["period"]
    assert (period["solved"], period["mean"][mean]) == (solved, approx(value, abs=tolerance))


SHAPES = {
    "tags, descriptions, ranges": "Boiler 3\nExported 05/06/2025 by the DCS\n\n,FT-101,TT-301\n,1A "
    "steam,Stack\n,[t/h],[°C]\n"
    "High,150,400\n08:00,100,175\n09:00,98,177\n10:00,102,174",
    "units first": ",t/h,degC\nTime,FT-101,TT-301\n08:00,100,175\n09:00,98,177\n10:00,102,174",
    "groups": "Time,Steam,,Flue gas\n,Flow,Colour,Temp\n,TPH,,Deg C\n08:00,100,a,175\n09:00,98,b,177\n10:00,102,c,174",
    "trailing units": 'Time,"Steam flow, t/h",Stack temperature °C\n08:00,100,175\n09:00,98,177\n10:00,102,174',
    "portuguese": "Hora;Vapor vazão (t/h);Chaminé temperatura (°C)\n8h;100,0;175\n9h;98,0;177\n10h;102,0;174",
    "long, by tag": "TagName,Timestamp,Value,Quality\n"
    + "".join(f"XX-1,2025-06-01 08:{m % 60:02}:{m // 60:02},5,Good\n" for m in range(200))
    + "".join(f"FT-101,2025-06-01 {8 + i}:00,{v},Good\n" for i, v in enumerate(FLOWS))
    + "".join(f"TT-301,2025-06-01 {8 + i}:00,{v},Good\n" for i, v in enumerate(STACKS)),
    "long, with units": "Date;Time;Tag;Description;Valor;Unit\n"
    + "".join(
        f"01.06.2025;{8 + i}:00;FT-101;a;{f};t/h\n01.06.2025;{8 + i}:00;TT-301;b;{t};°C\n"
        for i, (f, t) in enumerate(zip(FLOWS, STACKS, strict=True))
    ),
    "long, no header": "".join(
        f"2025-06-01 {8 + i}:00,FT-101,{f}\n2025-06-01 {8 + i}:00,TT-301,{t}\n"
        for i, (f, t) in enumerate(zip(FLOWS, STACKS, strict=True))
    ),
    "days in columns": "Daily report\nParameter,Unit,01-Jun-25,02-Jun-25,03-Jun-25,Average\nFT-101,t/h,100,98,102,100\n"
    "Operator,,Ana,Rui,Ana,\nTT-301,°C,175,177,174,175.3",
    "numbered days": "No,Item,1,2,3\n1,steam.flow [t/h],100,98,102\n2,stack.temperature [°C],175,177,174",
    "hours in columns": "Time,08:00,09:00,10:00\nsteam.flow [t/h],100,98,102\nstack.temperature [°C],175,177,174",
    "columns for each day": "Hour,13/06/2025,,14/06/2025,,15/06/2025,\n"
    ",FT-101,TT-301,FT-101,TT-301,FT-101,TT-301\n08:00,100,175,98,177,102,174",
    "notes": "Time,FT-101,TT-301\n08:00,100,175,,soot blown\n09:00,98,177\n10:00,102,174\n\nSigned by the shift chief",
    "header again": "Time,FT-101,TT-301\n08:00,100,175\nTime,FT-101,TT-301\n09:00,98,177\n10:00,102,174",
    "quality beside": "Time,FT-101,FT-101 Quality,TT-301,TT-301 "
    "Quality\n08:00,100,Good,175,Good\n09:00,98,Good,177,Good\n"
    "10:00,102,Good,174,Good\n11:00,100,Good,180,Bad",
    "camel case": "Time,SteamFlow [t/h],stack:temperature [°C]\n08:00,100,175\n09:00,98,177\n10:00,102,174",
    "units under ranges": (
        "Time,steam.flow "
        "[t/h],stack.temperature\nHigh,150,700\nUnit,,°F\n08:00,100,347\n09:00,98,350.6\n10:00,102,345.2"
    ),
    "thousands": (
        "Time,steam.flow [kg/h],stack.temperature\n,,Stack in "
        '°C\n08:00,"100,000",175\n09:00,"98,000",177\n10:00,"102,000",174'
    ),
    "totals among remarks": "FT-101,TT-301,Remark\n100,175,max load\n98,177,\n102,174,\n100,175.3,Daily average",
    "long, seconds apart": "Tag,Time,Value\n"
    + "".join(
        f"FT-101,{8 + i}:00:01,{f}\nTT-301,{8 + i}:00:04,{t}\n"
        for i, (f, t) in enumerate(zip(FLOWS, STACKS, strict=True))
    ),
    "excel's hint": "sep=;\nTime;FT-101;TT-301\n08:00;100;175\n09:00;98;177\n10:00;102;174",
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_same_readings(shape):
    log = read(written(SHAPES[shape]), TAGS.rsplit("\n", 2)[0] if "FT-101" in SHAPES[shape] else "")
    usable = log.verdict(log.series).good
    assert (3.6 * log.series["steam.flow"].numbers[usable]).tolist() == approx(FLOWS)
    assert log.series["stack.temperature"].numbers[usable].tolist() == approx(STACKS)


@pytest.mark.parametrize(("good", "bad"), [("Good", "Bad"), ("192", "0"), ("0", "8"), ("OK", "Comm Fail")])
def test_a_long_logs_bad_reading_is_not_used(good, bad):
    rows = "".join(f"{h}:00,FT-101,100,{good}\n{h}:00,TT-301,{170 + h},{bad if h == 9 else good}\n" for h in (8, 9, 10))
    log = read(written(f"Time,Tag,Value,Status\n{rows}"), TAGS.rsplit("\n", 2)[0])
    assert numbers(log, "stack.temperature") == [178, 180]


def hourly(first, flow=100):
    return [["Time", *NAMES.split(",")], *([dt.time(hour), flow, 175, 6] for hour in range(first, first + 3))]


def test_every_sheet_with_readings_is_read_and_no_summary():
    summary = [["Day", *NAMES.split(",")], [dt.date(2025, 6, 1), 100, 175, 6]]
    sheets = {"Cover": [["Boiler 3"]], "June": summary, "01.06.2025": hourly(8), "02.06.2025": hourly(8, 90)}
    log = read(workbook(sheets | {"Resumo": hourly(8), "Template": hourly(1)}, hidden=["Template"]))
    assert numbers(log, "steam.flow") == approx([100] * 3 + [90] * 3)
    assert times(log)[2:4] == ["2025-06-01 10:00", "2025-06-02 08:00"]
    skipped = [line.fields for line in account.lines(log) if line.code == "sheet-skipped"]
    assert {fields["sheet"]: fields["why"].code for fields in skipped} == {
        "Cover": "sheet-without-readings",
        "June": "sheet-summary-without-hours",
        "Resumo": "sheet-summary-by-name",
        "Template": "sheet-hidden",
    }
    described = account.as_dictionary(log)
    assert described["sheets"][0]["header"] == "The header is in row 1."
    assert {"file": "log.xlsx", "sheet": "Template", "why": "It is hidden."} in described["skipped"]
    assert numbers(read("log.xlsx", sheets=["02.06.2025"]), "steam.flow") == approx([90] * 3)
    with pytest.raises(bagasse.InputError, match="No sheet is named 'July'"):
        read("log.xlsx", sheets=["July"])


def test_two_boilers_are_not_taken_for_one():
    sheets = {f"Boiler {n}": [["Date: 13/06/2025"], *hourly(8, 50 * n)] for n in (1, 2)}
    with refused("log-has-several-boilers"):
        read(workbook(sheets))
    assert numbers(read("log.xlsx", 'boiler = "2"'), "steam.flow") == approx([100] * 3)
    workbook(dict(zip(("Alpha", "Beta"), sheets.values(), strict=True)))
    with refused("sheets-of-two-boilers"):
        read("log.xlsx")
    assert numbers(read("log.xlsx", 'boiler = "alpha"'), "steam.flow") == approx([50] * 3)


def test_files_follow_each_other_and_the_laboratorys_is_joined_by_time():
    first = written("Time,steam.flow [t/h]\n2025-06-01 08:00,100\n2025-06-01 16:00,90", "a.csv")
    second = written("Stamp;steam.flow [kg/h]\n02.06.2025 00:00;80000\n04.06.2025 00:00;70000", "b.csv")
    lab = written("Sampled,fuel.moisture [%]\n2025-06-01 07:30,50\n2025-06-01 23:00,52", "lab.csv")
    log = read([second, lab, first])
    assert (numbers(log, "steam.flow"), numbers(log, "fuel.moisture")) == (approx([80, 70, 100, 90]), [52, 50, 50])
    assert "in the last 24 h" in log.series["fuel.moisture"].why[1].text()
    assert len(numbers(read([second, lab, first], 'hold = "3 days"'), "fuel.moisture")) == 4


@pytest.mark.parametrize("form", ["0.0%", "0%", '0.0" %"', "0.0\\%", "0.0_%"])
def test_only_a_true_percent_format_scales_a_cell(form):
    value, header = 0.5 if form in ("0.0%", "0%") else 50, ["fuel.moisture [%]", "stack.temperature [°C]"]
    book = openpyxl.load_workbook(workbook({"Log": [[], [None, *header], [None, value, 175]]}))
    book.active["B3"].number_format = form
    book.save("log.xlsx")
    old = xlwt.Workbook()
    sheet = old.add_sheet("Log")
    for place, (text, number) in enumerate(zip(header, (value, 175), strict=True), 1):
        sheet.write(1, place, text)
        sheet.write(2, place, number, xlwt.easyxf(num_format_str=form if place == 1 else "0"))
    old.save("log.xls")
    for file in ("log.xlsx", "log.xls", ods([header, [(value,) if value < 1 else value, 175]])):
        assert [numbers(read(file), name.split()[0]) for name in header] == [[50], [175]]


@pytest.mark.parametrize(
    ("header", "mapped", "message"),
    [
        ("A (°F)", "stack.temperature [°C]", "both °C and °F"),
        ("A\n,degF", "stack.temperature [°C]", "both °C and degF"),
        ("A kg/h", "steam.flow [t/h]", "both t/h and kg/h"),
        ("A\n,t", "steam.flow [t/h]", 'write "A" = "steam.flow \\[t\\]"'),
        ("A (m3/h)", "steam.flow [t/h]", "both t/h and m3/h"),
        ("A (barg)", "steam.pressure [bar]", "both bar and barg"),
        ("A (mmWC)", "stack.temperature [°C]", "both °C and mmWC"),
        ("A (% wet)", "stack.oxygen [% dry]", "both % dry and % wet"),
        ("A (ton)", "steam.flow [t/h]", "both t/h and t"),
        ("A\n07:00,175\n,°F", "stack.temperature [°C]", "both °C and °F"),
        ("A (ppm)", "stack.co [%]", "both % and ppm"),
    ],
)
def test_a_unit_that_conflicts_with_the_mapping_is_refused(header, mapped, message):
    with pytest.raises(bagasse.InputError, match=message):
        read(written(f"Time,{header}\n08:00,10"), f'A = "{mapped}"')


def test_twins():
    text, flows = (
        written("Time,A,B,C,D\n08:00,60,40,5,7\n09:00,55,40,-9999,6.5"),
        'A = "{0}steam.flow [t/h]"\nB = "{0}steam.flow [t/h]"\n',
    )
    log = read(text, flows.format("sum ") + 'C = "stack.oxygen [%]"\nD = "stack.oxygen [%]"')
    assert (numbers(log, "steam.flow"), numbers(log, "stack.oxygen")) == (approx([100, 95]), [6, 6.5])
    assert numbers(read(text, flows.format("mean ")), "steam.flow") == approx([50, 47.5])
    with pytest.raises(bagasse.InputError, match=r'"sum steam\.flow \[t/h\]"'):
        read(text, flows.format(""))


def test_a_header_that_only_looks_like_a_name_yields_to_one_that_is():
    log = read(written("Steam flow (t/h),steam.flow [t/h],Air pressure (mmWC),Stack temperature SP\n50,100,220,170"))
    assert (list(log.series), numbers(log, "steam.flow")) == (["steam.flow"], approx([100]))


def test_a_second_table_with_other_columns_is_refused():
    with refused("second-table-in-sheet"):
        read(written("Time,FT-101,TT-301,AT-302\n08:00,100,175,6\nTime,TT-301,FT-101,AT-302\n09:00,175,100,6"), TAGS)


def test_descriptions_under_tags_are_read():
    text = (
        "Tag,FT-1,TT-2,AT-3,TT-4,XX-5\n,Steam to header,Gas exit T,O2,Stack temp "
        "SP,Level\n,TPH,DegF,%,DegF,mm\n08:00,100,347,6,300,1"
    )
    log = read(written(text))
    assert {name: numbers(log, name)[0] for name in log.series} == approx(
        {"steam.flow": 100, "stack.temperature": 175, "stack.oxygen": 6}
    )
    assert log.notes == []


def test_what_was_read_is_a_few_lines_however_wide():
    tags = ",".join(f"TAG-{number}" for number in range(900))
    log = read(written(f"Time,{NAMES},{tags}\n08:00,100,175,6" + ",1" * 900))
    assert sum(len(line.text()) for line in account.lines(log)) < 400
    assert len(account.as_dictionary(log)["sheets"][0]["passed"]) == 900


def test_a_dataframe_may_have_its_times_as_its_index():
    frame = pd.DataFrame({"steam.flow [t/h]": FLOWS}, pd.date_range("2025-06-01", periods=3, freq="2h"))
    assert bagasse.evaluate_log(boiler(), frame).attrs["period"]["totals"]["steam"] == approx(600)


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_any_mix_of_forms_reads_back_what_was_written(seed):
    rng = random.Random(seed)
    start, step = (
        dt.datetime(2025, rng.randint(1, 12), rng.randint(13, 27), rng.randrange(24)),
        rng.choice([1, 15, 60, 480]),
    )
    when = [start + dt.timedelta(minutes=step * row) for row in range(rng.randint(2, 60))]
    rng.choice([list, list.reverse, rng.shuffle])(when)
    day, clock = (
        rng.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d-%b-%Y", "%d.%m.%Y"]),
        rng.choice(["%H:%M", "%I:%M:%S %p"]),
    )
    stamps = rng.choice([{"Stamp": f"{day} {clock}"}, {"Date": day, "Time": clock}])
    unit, scale, offset = rng.choice([("°C", 1, 0), ("°F", 1.8, 32), ("K", 1, 273.15)])
    places = rng.randint(1, 4)
    flows, stacks = (
        [round(rng.uniform(*ends), places) for _ in when]
        for ends in ((80, 110), (160 * scale + offset, 190 * scale + offset))
    )
    columns = [(tag, "", [f"{t:{form}}" for t in when]) for tag, form in stamps.items()]
    columns += rng.sample([("FT-101", "t/h", flows), ("TT-301", unit, stacks), ("LT-7", "mm", flows)], 3)
    tags, units = [tag for tag, *_ in columns], [unit for _, unit, _ in columns]
    header = rng.choice(
        [
            [tags, units],
            [tags, ["words"] * len(tags), units],
            [[f"{t} ({u})" if u else t for t, u in zip(tags, units, strict=True)]],
        ]
    )
    rows = [
        *[["Boiler 3"], []] * rng.randint(0, 1),
        *header,
        *map(list, zip(*(cells for *_, cells in columns), strict=True)),
    ]
    if (delimiter := rng.choice([",", ";", "\t", None])) is None:
        file = workbook({"Log": rows})
    else:
        mark = "." if delimiter == "," else rng.choice(".,")
        lines = ([f"{c:.{places}f}".replace(".", mark) if isinstance(c, float) else c for c in row] for row in rows)
        file = written("\n".join(map(delimiter.join, lines)))
    log = read(file, '"FT-101" = "steam.flow"\n"TT-301" = "stack.temperature"')
    assert numbers(log, "steam.flow") == approx(flows)
    assert numbers(log, "stack.temperature") == approx([(value - offset) / scale for value in stacks])
    assert times(log) == [f"{t:%Y-%m-%d %H:%M}" for t in when]


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.slow
def test_a_mangled_log_is_read_or_refused_and_never_crashes(seed):
    rng = random.Random(seed)
    for text in SHAPES.values():
        cells = re.split(r"([,;\n])", text[-700:] if rng.random() < 0.1 else text)
        for _ in range(rng.randint(1, 6)):
            cells[rng.randrange(len(cells))] = rng.choice(
                ["", "\n", ",", "Total", "1e999", "25:00", "31/02/25", "t", "-0", '"', "FT-101"]
            )
        try:
            log = read(written("".join(cells)), '"FT-101" = "steam.flow [t/h]"' * ("FT-101" in text))
        except bagasse.InputError as error:
            assert error.code != "text"
            continue
        assert sum(map(len, log.blocks(2))) == log.count
        reasons = [why for why in log.verdict(log.series).why if why]
        assert account.lines(log)
        assert all(message.text() for message in (*account.lines(log), *log.notes, *reasons))


def test_a_tag_is_not_a_unit_and_a_questionable_reading_is_not_good():
    log = read(written("Time,F1,F2\n08:00,20,25"), 'F1 = "sum fuel.flow [t/h]"\nF2 = "sum fuel.flow [t/h]"')
    assert numbers(log, "fuel.flow") == approx([45])
    text = "Tag,Time,Value,Questionable\nT,08:00,180,False\nT,09:00,200,True\nT,10:00,181,False"
    assert numbers(
        read(written(text.replace("T,", "TT-1,")), '"TT-1" = "stack.temperature [°C]"'), "stack.temperature"
    ) == [180, 181]


def test_a_name_that_is_merged_over_two_readings_is_neither_ones():
    text = "Time,Steam flow (t/h),Flue gas temp (°C),\n,,Eco outlet,APH outlet\n08:00,100,220,175"
    log = read(written(text))
    assert "stack.temperature" not in log.series
    warning = note_of(log, "columns-doubtful")
    assert (warning.fields["count"], warning.names) == (2, ["stack.temperature"])
    assert numbers(read("log.csv", '"APH outlet" = "stack.temperature [°C]"'), "stack.temperature") == [175]


def test_a_sheet_of_unknown_headers_gets_its_guesses():
    sheets = {"Log": [["Time", "steam.flow [t/h]"], ["08:00", 100]], "Lab": [["Time", "Humedad (%)"], ["08:00", 54]]}
    assert note_of(read(workbook(sheets)), "columns-doubtful").names == ["fuel.moisture", "air.humidity"]


@pytest.mark.parametrize(
    "foot",
    [
        "Remarks\n06:10,Soot blown\n07:20,Ash removed",
        "Bagasse analysis\nTime,Pol %,Moisture %\n08:00,2.1,50.2",
        "Shift,Steam (t),Flue temp,O2\nA,400,172,6",
    ],
)
def test_what_stands_under_the_table_does_not_count(foot):
    rows = "\n".join(f"0{hour}:00,100,175,6,{'Carga média' * (hour == 7)}" for hour in range(6, 10))
    found = period(written(f"Time,{NAMES},Obs\n{rows}\n\n{foot}"))
    assert (found["totals"]["steam"], found["uncounted"]["hours"]) == approx((400, 0))
