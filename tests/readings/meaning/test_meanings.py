"""A column is read only where its words, its unit and its values agree."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from plant_logs import LOGS, boiler, note_of, noted, numbers, read, refused, workbook, written
from pytest import approx

import bagasse
from bagasse.cases.case import definition_of
from bagasse.readings.meaning import proposals
from bagasse.readings.period.log import Log

pytestmark = pytest.mark.usefixtures("folder")


def log_of(header, *values):
    """Write an hourly log. The header's cells are parted by semicolons, and its rows by new lines."""
    rows = [f"2025-06-13 {8 + hour:02}:00;{value}" for hour, value in enumerate(values)]
    return written("\n".join([f"Time;{header}", *rows]))


def proposed(file, case=None):
    return {each.header: each for each in proposals.of_files(definition_of(case or boiler()), [file])}


def only_proposal(header, value, case=None):
    (proposal,) = proposed(log_of(header, value, value), case).values()
    return proposal


@pytest.mark.parametrize(
    ("header", "value", "line"),
    [
        ("Boiler exhaust temp (K)", 443, "stack.temperature [K]"),
        ("Stack temp K", 443, "stack.temperature [K]"),
        ("Stack temp\n;K", 443, "stack.temperature [K]"),
        ("Temp (°F) at chimney", 340, "stack.temperature [°F]"),
        ("Temp °F stack", 340, "stack.temperature [°F]"),
        ("Stack_Temp_degF", 340, "stack.temperature [degF]"),
        ("Temperatura dos gases na chaminé (ºC)", 170, "stack.temperature [ºC]"),
        ("Temperatura de gases de salida [°C]", 170, "stack.temperature [°C]"),
        ("Main steam pressure (boiler side) (MPa)", 4.4, "steam.pressure [MPa(a)]"),
        ("Steam pressure (gauge) (bar)", 44, "steam.pressure [bar(g)]"),
        ("Steam pressure (kg/cm2) (g)", 44, "steam.pressure [kg/cm2(g)]"),
        ("Presión de vapor (psig)", 640, "steam.pressure [psig]"),
        ("Pressão do vapor (kgf/cm² g)", 44, "steam.pressure [kgf/cm² g]"),
        ("Flujo de vapor (ton/h)", 80, "steam.flow [t/h]"),
        ("Produção de vapor (t/h)", 80, "steam.flow [t/h]"),
        ("Main steam FT-1 (TPH)", 80, "steam.flow [TPH]"),
        ("Temp. água de alimentação (°C)", 105, "feedwater.temperature [°C]"),
        ("Economiser inlet water temp (°C)", 105, "feedwater.temperature [°C]"),
        ("O2 wet (%)", 4.5, "stack.oxygen_wet [% wet]"),
        ("O₂ (%) base úmida", 4.5, "stack.oxygen_wet [% wet]"),
        ("% O2", 6, "stack.oxygen [% dry]"),
        ("Oxígeno en gases (% vol)", 6, "stack.oxygen [% vol dry]"),
        ("Flue gas CO (mg/Nm3)", 400, "stack.co [mg/Nm3]"),
        ("CO ppm", 400, "stack.co [ppm]"),
        ("Humedad del bagazo (%)", 51, "fuel.moisture [%]"),
        ("Moisture % bagasse", 51, "fuel.moisture [% bagasse]"),
        ("Umidade relativa (%)", 61, "air.humidity [%]"),
        ("Umidade do ar (%)", 61, "air.humidity [%]"),
        ("Umidade (%)", 88, "air.humidity [%]"),
        ("Ash % bagasse", 2, "fuel.ash [% bagasse]"),
        ("Cinzas % bagaço", 2, "fuel.ash [% wet]"),
        ("Bagasse ash, dry basis (%)", 4, "fuel.ash [% dry]"),
        ("GCV (kcal/kg)", 2270, "fuel.hhv [kcal/kg]"),
        ("GCV dry (kcal/kg)", 4600, "fuel.dry_hhv [kcal/kg dry]"),
        ("Flue gas temp", 170, "stack.temperature"),
    ],
)
def test_a_header_that_leaves_no_doubt_is_read(header, value, line):
    proposal = only_proposal(header, value)
    assert (proposal.standing, proposal.line) == ("read", line)
    unasked = read("log.csv").series[proposal.name].numbers
    mapped = read("log.csv", f"{json.dumps(proposal.header)} = {json.dumps(line)}").series[proposal.name].numbers
    assert mapped == approx(unasked)


@pytest.mark.parametrize(
    ("header", "value", "alternatives"),
    [
        ("Umidade (%)", 61, ["fuel.moisture [%]", "air.humidity [%]"]),
        ("Exhaust temp (°C)", 130, ["stack.temperature [°C]"]),
        ("Boiler outlet gas temp (°C)", 350, ["stack.temperature [°C]"]),
        ("Temp. gases saída da caldeira (°C)", 350, ["stack.temperature [°C]"]),
        ("Temp. vapor (°C)", 130, ["steam.temperature [°C]"]),
        ("Vazão de vapor", 80, ["steam.flow [?]"]),
        ("Temperatura dos gases", 170, ["stack.temperature [?]"]),
        ("Steam flow", 80, ["steam.flow [?]"]),
        ("Steam flow (qtl/hr)", 800, ["steam.flow [?]"]),
        ("Steam flow to neighbour (t/h)", 20, ["steam.flow [t/h]"]),
        ("Air temp (°C)", 180, ["air.temperature [°C]"]),
        ("Bagasse moisture (%)", 0.51, ["fuel.moisture [%]", "fuel.moisture [fraction]"]),
        ("STEAM_FLOW_KG_H", 80000, ["steam.flow [?]"]),
        ("Bagasse ash (%)", 3, ["fuel.ash [% dry]", "fuel.ash [% wet]"]),
        ("Steam pressure (kg/cm2)", 44, ["steam.pressure [kg/cm2(a)]", "steam.pressure [kg/cm2(g)]"]),
        ("Flue gas temp", 340, ["stack.temperature [?]"]),
    ],
)
def test_a_doubtful_header_gets_every_reading(header, value, alternatives):
    proposal = only_proposal(header, value)
    assert (proposal.standing, proposal.line, proposal.alternatives) == ("doubtful", "", alternatives)
    assert proposal.why.text()
    for alternative in alternatives:
        line = f'"{proposal.header}" = "{alternative}"'
        if "[?]" in alternative:
            with refused("log-unit-not-filled-in"):
                read("log.csv", line)
        else:
            assert read("log.csv", line).series


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Platen RH inlet temp (°C)", 313),
        ("RH steam (mm)", 50),
        ("Steam flow (m3/h)", 80),
        ("Steam (K)\n;SP", 700),
        ("Cane moisture (%)", 68),
        ("Bagasse_Moisture_TPH", 20),
        ("Filter cake pol (%)", 2),
        ("Exhaust steam temp (°C)", 130),
        ("Process steam (t/h)", 60),
        ("Cane crushed (t)", 400),
        ("Export (kWh)", 20000),
        ("FW temp eco outlet (°C)", 190),
    ],
)
def test_another_reading_is_not_taken_for_the_boilers(header, value):
    proposal = only_proposal(header, value)
    assert (proposal.standing, proposal.alternatives) == ("unknown", [])


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Cane crushed (t)", "mill.cane_flow"),
        ("Moagem (t/h)", "mill.cane_flow"),
        ("Caña molida (t)", "mill.cane_flow"),
        ("Crushing rate (TCH)", "mill.cane_flow"),
        ("Vapor de processo (t/h)", "process.steam_flow"),
        ("Steam to process (t/h)", "process.steam_flow"),
        ("Generation (kWh)", "power.gross"),
        ("Energia gerada (MWh)", "power.gross"),
        ("Power generated (MW)", "power.gross"),
        ("Export to grid (MW)", "power.export"),
        ("Energía exportada (kWh)", "power.export"),
    ],
)
def test_a_mill_has_more_columns(header, name):
    assert list(Log(definition_of(bagasse.load("mill-modern")), log_of(header, 210, 190, 200)).series) == [name]


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("X (K)", "stack.temperature [°C]"),
        ("X [F]", "stack.temperature [°C]"),
        ("X temp K", "stack.temperature [°C]"),
        ("X\n;K", "stack.temperature [°C]"),
        ("X (K) left", "stack.temperature [°C]"),
        ("X °F left", "stack.temperature [°C]"),
        ("X temp (K)", "steam.flow [t/h]"),
        ("X (left) (MPa)", "steam.pressure [barg]"),
        ("X (MPa) (left)", "steam.pressure [barg]"),
        ("X abs (bar)", "steam.pressure [barg]"),
        ("X wet (%)", "stack.oxygen [% dry]"),
        ("X % bagasse", "fuel.ash [% dry]"),
        ("X (%)", "fuel.moisture [fraction]"),
        ("X (tons/h)", "steam.flow [kg/h]"),
    ],
)
def test_a_unit_is_contradicted_wherever_it_stands(header, line):
    with refused("column-has-two-units"):
        read(log_of(header, 44, 45), f'"{header.splitlines()[0]}" = "{line}"')


@pytest.mark.parametrize("header", ["FT (t/h)", "Steam 45 bar", "Vapor 21 kgf/cm2", "FT_101_KG", "Flow S/H", "X [PV]"])
def test_what_only_looks_like_a_unit_contradicts_nothing(header):
    log = read(log_of(header, 80, 81), f'"{header}" = "steam.flow [t/h]"')
    assert (numbers(log, "steam.flow"), log.notes) == (approx([80, 81]), [])


def test_a_side_c_is_no_scale():
    lines = "\n".join(f'"TT ({side})" = "stack.temperature [°F]"' for side in "ABC")
    assert numbers(read(log_of("TT (A);TT (B);TT (C)", "347;347;347"), lines), "stack.temperature") == approx([175])


def test_a_doubtful_column_is_named_until_it_is_ignored():
    file = LOGS / "air-umidade.csv"
    log = read(file)
    assert list(log.series) == ["steam.flow", "air.temperature"]
    assert note_of(log, "columns-doubtful").fields["headers"] == ("Umidade (%)",)
    assert not noted(read(file, '"Umidade (%)" = "ignore"'), "columns-doubtful")
    assert numbers(read(file, '"Umidade (%)" = "air.humidity [%]"'), "air.humidity")[:2] == [61, 62]


def period_of(name):
    case = LOGS / f"{name}.toml"
    table = bagasse.evaluate_log(bagasse.load(case) if case.exists() else boiler(), LOGS / f"{name}.csv")
    return table.attrs["period"]


@pytest.mark.parametrize(("line", "efficiency"), [("", 67.30), ('"Umidade (%)" = "air.humidity [%]"', 67.14)])
def test_a_doubtful_humidity_counts_once_it_is_mapped(line, efficiency):
    table = bagasse.evaluate_log(boiler(line), LOGS / "air-umidade.csv")
    assert table.attrs["period"]["mean"]["efficiency.hhv"] == approx(efficiency, abs=0.01)


@pytest.mark.parametrize(
    ("name", "mean", "value"),
    [
        ("ash-pct-bagasse", "fuel.ash", 8.0),
        ("two-boilers", "efficiency.hhv", 69.33),
        ("fw-inlet", "feedwater.temperature", 118.5),
        ("no-oxygen", "stack.oxygen", 6.0),
        ("portuguese", "fuel.moisture", 52.0),
    ],
)
def test_logs_that_were_misread(name, mean, value):
    assert period_of(name)["mean"][mean] == approx(value, abs=0.05)


@pytest.mark.parametrize(
    ("name", "line"), [("kelvin", "stack.temperature [K]"), ("two-brackets", "steam.pressure [MPa(a)]")]
)
def test_a_contradicted_line_is_refused_and_the_right_line_is_proposed(name, line):
    with refused("column-has-two-units"):
        period_of(name)
    columns = proposed(LOGS / f"{name}.csv", bagasse.load(LOGS / f"{name}.toml"))
    assert line in [column.line for column in columns.values()]


def test_a_log_of_unknown_headers_is_refused_but_can_be_mapped():
    with refused("no-header-known"):
        read(LOGS / "reheat.csv")
    column = proposed(LOGS / "reheat.csv")["Mill A PV (kPa)"]
    assert (column.standing, column.file_unit, column.low, column.high) == ("unknown", "kPa", 3.5, 3.5)


def test_a_daily_report_gives_the_mills_amounts():
    columns = proposed(LOGS / "daily-report.csv", bagasse.load("mill-modern"))
    assert [column.line for column in columns.values()][:5] == [
        "each mill.cane_flow [t]",
        "each process.steam_flow [t]",
        "each power.gross [kWh]",
        "each power.export [kWh]",
        "fuel.moisture [%]",
    ]


def test_amounts_are_doubtful_unless_their_values_decide():
    def proposal(*values):
        return proposed(log_of("Steam (t)", *values))["Steam (t)"]

    assert proposal(80, 78, 81, 79).line == "each steam.flow [t]"
    assert proposal(50000, 50080, 50161, 50240).line == "total steam.flow [t]"
    assert proposal(78, 79, 80, 81).line == "each steam.flow [t]"
    assert proposal(60, 75, 90, 105).alternatives == ["each steam.flow [t]", "total steam.flow [t]"]


@pytest.mark.parametrize(
    "header",
    [
        "Boiler 1;;Boiler 2;\n;Steam flow (t/h);O2 (%);Steam flow (t/h);O2 (%)",
        "Boiler [No 1];;Boiler [No 2];\n;Steam flow (t/h);O2 (%);Steam flow (t/h);O2 (%)",
        "B1 steam flow (t/h);B1 O2 (%);B2 steam flow (t/h);B2 O2 (%)",
        "Vazão vapor caldeira 01 (t/h);O2 caldeira 01 (%);Vazão vapor caldeira 02 (t/h);O2 caldeira 02 (%)",
        "Steam flow Boiler-I (t/h);O2 Boiler-I (%);Steam flow Boiler-II (t/h);O2 Boiler-II (%)",
    ],
)
def test_one_boiler_of_two_is_chosen(header):
    file = log_of(header, "80;5;45;11", "80;5;45;11")
    with refused("log-has-several-boilers"):
        read(file)
    with refused("log-has-no-such-boiler"):
        read(file, 'boiler = "3"')
    second = read(file, 'boiler = "Boiler 2"')
    assert (numbers(second, "steam.flow")[0], numbers(second, "stack.oxygen")[0]) == approx((45, 11))
    first = read(file, f'"{next(iter(proposed(file)))}" = "steam.flow [t/h]"')
    assert (numbers(first, "steam.flow")[0], numbers(first, "stack.oxygen")[0]) == approx((80, 5))
    assert first.notes == second.notes == []


def test_the_steam_of_all_the_boilers_is_not_one_boilers():
    file = log_of("Steam flow (t/h);Boiler 1 steam (t/h);Boiler 2 steam (t/h)", "125;80;45", "125;80;45")
    assert numbers(read(file, 'boiler = "1"'), "steam.flow") == approx([80, 80])


def test_a_sheet_of_another_place_is_not_read_by_its_words():
    def sheet(header, value):
        return [["Time", header], ["2025-06-13 08:00", value], ["2025-06-13 09:00", value]]

    log = read(workbook({"Log": sheet("Main steam (t/h)", 80), "Turbine": sheet("Steam (t/h)", 60)}))
    assert numbers(log, "steam.flow") == approx([80, 80])


def test_no_data_is_no_unit():
    assert numbers(read(log_of("Main steam (t/h)", 80, "s/d", 81)), "steam.flow") == approx([80, 81])


def test_columns_with_one_header_each_have_a_key():
    file = log_of("Steam flow (t/h);Steam flow (t/h);O2 (%)", "50;30;6", "50;30;6")
    first, second, _ = proposed(file)
    lines = f'"{first}" = "sum steam.flow [t/h]"\n"{second}" = "sum steam.flow [t/h]"'
    assert numbers(read(file, lines), "steam.flow") == approx([80, 80])


def test_a_basis_is_converted_with_the_samples_own_moisture():
    log = read(log_of("Ash % bagasse;Bagasse moisture, dry basis (%)", "2;100", "2;150"))
    assert (numbers(log, "fuel.moisture"), numbers(log, "fuel.ash")) == (approx([50, 60]), approx([4, 5]))


@pytest.mark.parametrize(
    ("header", "value", "line", "name", "other"),
    [
        ("Steam pressure (bar)", 44, "", "steam.pressure", 4.501325),
        ("Bagasse ash (%)", 2, "", "fuel.ash", 2 / (1 - 0.515)),
        ("W (%)", 0.5, '"W" = "fuel.moisture [%]"', "fuel.moisture", 50),
        ("Steam flow (tons/hr);Stack temp (°F)", "72;340", "", "steam.flow", 72 * 0.90718474 / 3.6),
        ("Flue gas temp", 338, "", "stack.temperature", 170),
    ],
)
def test_another_reading_is_recorded_and_can_be_read(header, value, line, name, other):
    log = read(log_of(header, value, value), line)
    (reading,) = log.other_readings
    case = replace(log.case, log={**log.case.log, **reading.log_lines})
    again = Log(case, "log.csv")
    assert (again.series[name].numbers[0], again.other_readings) == (approx(other), [])


def test_the_dry_reading_of_a_wet_probe_is_told():
    table = bagasse.evaluate_log(bagasse.load(LOGS / "wet-o2.toml"), LOGS / "wet-o2.csv")
    assert "second-reading" in [notice["code"] for notice in table.attrs["notices"]]


def test_a_case_that_lacks_a_value_is_told_of_the_doubtful_column():
    file = written(Path(LOGS / "no-oxygen.csv").read_text("utf-8").replace("Oxygen content", "Zirconia oxygen"))
    with pytest.raises(bagasse.InputError, match="Zirconia oxygen"):
        bagasse.evaluate_log(bagasse.load(LOGS / "no-oxygen.toml"), file)


@pytest.mark.parametrize("heading", ["Boiler outlet", "Boiler exit", "Boiler status", "Boiler No. 1"])
def test_a_name_is_read_under_a_heading_of_the_boiler(heading):
    log = read(log_of(f"{heading};\n;Flue gas temp (°C);Flue gas O2 (%)", "175;6"))
    assert (numbers(log, "stack.temperature"), numbers(log, "stack.oxygen"), log.notes) == ([175], [6], [])


@pytest.mark.parametrize("heading", ["Boiler [No 1]", "Boiler (No. 1)", "Boiler [Thermax]", "80 TPH boiler"])
def test_a_remark_in_a_heading_is_no_unit(heading):
    log = read(log_of(f"{heading};\n;Flue gas temp;Flue gas O2", "175;6"))
    assert (numbers(log, "stack.temperature"), numbers(log, "stack.oxygen")) == ([175], [6])


def test_a_symbol_in_brackets_is_a_unit():
    assert numbers(read(log_of("Steam pressure (Pa)", 4400000)), "steam.pressure") == approx([4.4])


def test_hot_gas_at_the_boilers_outlet_has_a_warning_and_yields_to_the_stack():
    log = read(log_of("Boiler outlet\n;Flue gas temp (°C)", 350))
    assert numbers(log, "stack.temperature") == [350]
    assert noted(log, "reading-at-boiler-outlet")
    log = read(log_of("Boiler outlet;Chimney\n;Flue gas temp (°C);Temp (°C)", "350;175"))
    assert (numbers(log, "stack.temperature"), log.notes) == ([175], [])


@pytest.mark.parametrize("tag", ["AI_1_MW", "TT_101_C", "PT-12-PA", "FT_101_T_H"])
def test_a_tag_that_ends_in_a_unit_of_another_kind_contradicts_nothing(tag):
    assert numbers(read(log_of(tag, 51), f'"{tag}" = "fuel.moisture [%]"'), "fuel.moisture") == [51]
    assert numbers(read(log_of(f"{tag}\n;Bagasse moisture\n;%", 51)), "fuel.moisture") == [51]


def test_a_tag_that_ends_in_another_unit_of_its_kind_is_contradicted():
    with refused("column-has-two-units"):
        read(log_of("TT_101_K", 443), '"TT_101_K" = "stack.temperature [°C]"')


@pytest.mark.parametrize("header", ["fuel.hhv [MJ/kg]", "Bagasse GCV MJ/kg", "Bagasse GCV, MJ/kg"])
def test_a_name_of_a_fuel_is_no_part_of_its_unit(header):
    assert numbers(read(log_of(header, 9.5)), "fuel.hhv") == approx([9500])


@pytest.mark.parametrize(("how", "kilowatts", "warns"), [("", 11_000, True), ("sum", 22_000, False)])
def test_two_powers_are_averaged_unless_they_are_summed(how, kilowatts, warns):
    lines = dict.fromkeys(["Unit 1", "Unit 2"], f"{how} power.gross [MW]")
    log = Log(replace(definition_of(bagasse.load("mill-modern")), log=lines), log_of("Unit 1;Unit 2", "10;12"))
    assert log.series["power.gross"].numbers == approx([kilowatts])
    assert bool(noted(log, "columns-of-power-averaged")) == warns


def test_short_names_without_steam_flows_are_of_sensors():
    file = log_of("Steam flow (t/h);B1 O2 (%);B2 O2 (%)", "80;5;6")
    assert list(read(file).series) == ["steam.flow"]
    log = read(file, '"B1 O2" = "stack.oxygen [%]"\n"B2 O2" = "stack.oxygen [%]"')
    assert (numbers(log, "steam.flow"), numbers(log, "stack.oxygen")) == (approx([80]), [5.5])


def test_a_stopped_boiler_does_not_hide_its_columns():
    def sheet(day, value):
        return [["Time", "Steam flow (t/h)"], [f"2025-06-{day} 08:00", value], [f"2025-06-{day} 09:00", value]]

    assert read(workbook({"13": sheet(13, 80), "14": sheet(14, 0.4)})).count == 4
    assert read(log_of("Steam flow (t/h)", *[0.4] * 8, 80)).count == 9


@pytest.mark.parametrize("header", ["O2 wet ESP inlet", "O2 d/s APH", "O2 m/c 2"])
def test_the_name_of_a_place_is_no_basis_and_no_unit(header):
    assert numbers(read(log_of(header, 6), f'"{header}" = "stack.oxygen [%]"'), "stack.oxygen") == [6]


def test_the_sides_of_a_boiler_are_not_two_boilers():
    lines = '"North boiler side" = "stack.oxygen [%]"\n"South boiler side" = "stack.oxygen [%]"'
    assert numbers(read(log_of("North boiler side;South boiler side", "5;6"), lines), "stack.oxygen") == [5.5]
