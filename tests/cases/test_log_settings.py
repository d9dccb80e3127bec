"""The settings of `[log]` that take any text."""

import pytest

from bagasse.cases import changes, reading, writing
from bagasse.cases.case import definition_of
from bagasse.cases.definition import Definition


def _with_log(lines: str) -> Definition:
    return definition_of(reading.parse(f"steam.flow = 80 t/h\n[log]\n{lines}\n", "case"))


@pytest.mark.parametrize(
    ("line", "name", "text"),
    [
        ('encoding = "UTF-16 LE"', "log.encoding", "UTF-16 LE"),
        ("encoding = 1252", "log.encoding", "1252"),
        ("date_format = %d/%m/%Y %H:%M", "log.date_format", "%d/%m/%Y %H:%M"),
        ('date format = "DD.MM.YYYY hh:mm"', "log.date_format", "DD.MM.YYYY hh:mm"),
        ("date_format = dd.mm.yy", "log.date_format", "dd.mm.yy"),
        ("boiler = 2", "log.boiler", "2"),
        ('boiler = "Caldeira No.2"', "log.boiler", "Caldeira No.2"),
        ("boiler = AR", "log.boiler", "AR"),
    ],
)
def test_a_text_is_kept_as_it_is_typed_and_saved(line: str, name: str, text: str) -> None:
    case = _with_log(line)
    saved = definition_of(reading.parse(writing.text_of(case), "saved"))
    assert case.words[name] == saved.words[name] == text
    assert not case.log


@pytest.mark.parametrize("meaning", ["ignore", "steam.flow [t/h]", "sum steam flow (t/h)", "bank_2.gas_out"])
@pytest.mark.parametrize("header", ["boiler", "Encoding", "date_format"])
def test_a_header_with_the_word_of_a_setting_keeps_its_meaning(header: str, meaning: str) -> None:
    case = _with_log(f'{header} = "{meaning}"')
    assert case.log == {header: meaning}
    assert f"log.{header.lower()}" not in case.words


def test_a_setting_and_a_header_of_one_word_are_both_saved() -> None:
    case = changes.typed(_with_log('boiler = "ignore"'), {"log.boiler": 2})
    saved = definition_of(reading.parse(writing.text_of(case), "saved"))
    assert saved.words["log.boiler"] == "2"
    assert saved.log == {"BOILER": "ignore"}
