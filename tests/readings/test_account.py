"""The lines on what was read."""

from pathlib import Path

import pytest
from plant_logs import read

from bagasse.readings import account

pytestmark = pytest.mark.usefixtures("folder")


def guesses(word, encoding, log=""):
    Path("log.csv").write_bytes(f"{word},steam.flow [t/h]\n1,80\n".encode(encoding))
    lines = account.lines(read("log.csv", log))
    return [line.fields["encoding"] for line in lines if line.code == "encoding-guessed"]


@pytest.mark.parametrize(
    ("word", "encoding", "name"), [("Pressão", "cp1252", "windows-1252"), ("หมายเหตุ", "cp874", "windows-874")]
)
def test_a_guessed_encoding_is_named_as_the_setting_takes_it(word, encoding, name):
    assert guesses(word, encoding) == [name]
    assert guesses(word, encoding, f'encoding = "{name}"') == []


@pytest.mark.parametrize(("word", "encoding"), [("Note", "ascii"), ("Pressão", "utf-8"), ("Pressão", "utf-16")])
def test_unicode_is_no_guess(word, encoding):
    assert guesses(word, encoding) == []
