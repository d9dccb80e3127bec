"""What the tests of logs share."""

import zipfile
from contextlib import contextmanager
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import pytest

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.reading import parse
from bagasse.readings.period.log import Log

LOGS = Path(__file__).with_name("data") / "logs"
TAGS = '"FT-101" = "steam.flow [t/h]"\n"TT-301" = "stack.temperature [°C]"\n"AT-302" = "stack.oxygen [%]"\n'
NAMES = "steam.flow [t/h],stack.temperature [°C],stack.oxygen [%]"


def boiler(log=""):
    """A 100 t/h boiler, with these lines under [log]."""
    return parse(f"{(LOGS / 'boiler.toml').read_text('utf-8')}\n[log]\n{log}", "boiler")


def written(text, name="log.csv"):
    Path(name).write_text(text, "utf-8")
    return name


def workbook(sheets, name="log.xlsx", hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(name)
    return name


def ods(rows, name="log.ods"):
    """One sheet, as OpenDocument has it. A tuple of one number is a percentage."""

    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'
        kind, number = ("percentage", *value) if isinstance(value, tuple) else ("float", value)
        return f'<table:table-cell office:value-type="{kind}" office:value="{number}"/>'

    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    lines = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    table = f'<office:spreadsheet><table:table table:name="Log">{lines}</table:table></office:spreadsheet>'
    with zipfile.ZipFile(name, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body>{table}</office:body></office:document-content>",
        )
    return name


def read(source, log="", **options):
    """Without solving."""
    return Log(definition_of(boiler(log)), source, **options)


def numbers(log, name):
    """Those that can be used, with flows in t/h."""
    series = log.series[name]
    return (series.numbers[series.good] * (3.6 if name.endswith("flow") else 1)).tolist()


def times(log):
    return [log.timeline.text(seconds) for seconds in log.timeline.seconds if seconds == seconds]


def period(source, log="", **options):
    return bagasse.evaluate_log(boiler(log), source, **options).attrs["period"]


def noted(log, code):
    """Return whether reading the log gave a warning with this code."""
    return any(note.code == code for note in log.notes)


def note_of(log, code):
    """Return the log's only warning with this code."""
    (note,) = (note for note in log.notes if note.code == code)
    return note


@contextmanager
def refused(code):
    """Expect an input error with this code. Yield what pytest has caught."""
    with pytest.raises(bagasse.InputError) as refusal:
        yield refusal
    assert refusal.value.code == code


def day_sheet(above=(), under=(), hours=(6, 14, 22)):
    return [*above, ["Time", "Steam flow (t/h)"], *([f"{hour:02}:00", 100] for hour in hours), *under]
