"""The setting that says how a log writes its dates."""

import datetime as dt

import pytest
from plant_logs import day_sheet, read, refused, times, workbook, written

pytestmark = pytest.mark.usefixtures("folder")


def read_as(date_format, *stamps, header="When"):
    log = written("\n".join([f"{header},steam.flow [t/h]", *(f"{stamp},100" for stamp in stamps)]))
    return read(log, f'date_format = "{date_format}"')


@pytest.mark.parametrize(
    ("date_format", "form"),
    [
        ("%d/%m/%y %H:%M", "%d/%m/%y %H:%M"),
        ("%y/%m/%d %H:%M", "%y/%m/%d %H:%M"),
        ("%d/%m/%y %H:%M", "%d/%m/%y %H:%M:%S"),
        ("%Y%m%d%H%M", "%Y%m%d%H%M"),
        ("%H:%M %d %b %Y", "%H:%M %d %b %Y"),
        ("%m/%d/%Y %I:%M %p", "%m/%d/%Y %I:%M %p"),
        ("dd/mm/yyyy", "%d/%m/%Y %H:%M"),
        ("mm/dd/yy", "%m/%d/%y %I:%M %p"),
        ("MM.DD.YYYY", "%m.%d.%Y %H:%M"),
        ("yyyy-dd-mm hh:mm", "%Y-%d-%m %H:%M"),
        ("dd/mm/aaaa", "%d/%m/%Y,%H:%M"),
        ("%d%m%y %H:%M", "%d%m%y,%H:%M"),
    ],
)
def test_the_format_overrules_every_guess(date_format, form):
    stamps = [f"{dt.datetime(2025, 6, day, 14, 30):{form}}" for day in (1, 3)]
    log = read_as(date_format, *stamps, header="Date,Time" if "," in form else "When")
    assert (times(log), log.notes) == (["2025-06-01 14:30", "2025-06-03 14:30"], [])


def test_a_format_without_a_year_or_a_day():
    assert times(read_as("mm/dd", "06/01", "06/02")) == ["1 Jun 00:00", "2 Jun 00:00"]
    assert times(read_as("mm/yy", "06/25", "07/25")) == ["2025-06-01 00:00", "2025-07-01 00:00"]


def test_the_format_reads_a_sheets_name_and_leaves_a_workbooks_own_dates():
    assert times(read(workbook({"25-06-01": day_sheet()}), 'date_format = "yy-mm-dd"'))[0] == "2025-06-01 06:00"
    rows = [["Date", "steam.flow [t/h]"], *([dt.datetime(2025, 6, day), 100] for day in (1, 2))]
    assert times(read(workbook({"Log": rows}), 'date_format = "mm/dd/yy"'))[1] == "2025-06-02 00:00"


@pytest.mark.parametrize(
    ("date_format", "stamps", "cell"),
    [
        ("dd/mm/yyyy", ("25-06-01", "25-06-02"), "25-06-01"),
        ("mm/dd/yy", ("12/06/25", "13/06/25"), "13/06/25"),
        ("yyyy-dd-mm", ("2025-06-12", "2025-06-13"), "2025-06-13"),
    ],
)
def test_a_date_that_does_not_fit_is_named(date_format, stamps, cell):
    with refused("date-format-does-not-fit") as refusal:
        read_as(date_format, *stamps)
    assert refusal.value.message.fields["cell"] == cell


@pytest.mark.parametrize("stamp", ["2025-06-02 08:00", "2025-06-02T08:00:00", "2025/06/02 8:00", "2-Jun-2025 08:00"])
def test_another_file_may_have_dates_that_need_no_format(stamp):
    first = written("When,steam.flow [t/h]\n06/01/25 08:00,100", "first.csv")
    second = written(f"When,steam.flow [t/h]\n{stamp},100", "second.csv")
    assert times(read([first, second], 'date_format = "mm/dd/yy"')) == ["2025-06-01 08:00", "2025-06-02 08:00"]


def test_a_format_that_no_cell_fits():
    with refused("date-format-fits-nothing"):
        read_as("dd/mm/yyyy", "day one", "day two")


@pytest.mark.parametrize("date_format", ["day first", "%Q/%m", "%H:%M", "dd/dd/yy", "%"])
def test_a_text_that_is_no_format(date_format):
    with refused("date-format-not-understood"):
        read_as(date_format, "01/06/2025", "02/06/2025")
