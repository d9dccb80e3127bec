"""Seeded property tests of the case reader and writer."""

import contextlib
import tomllib

import pytest
import tomlkit
from boilers import EVERYTHING, PLAIN, case
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

import bagasse
from bagasse.cases import document, unit_words
from bagasse.cases.case import definition_of
from bagasse.cases.reading import parse
from bagasse.cases.unit_systems import NAMES, units_for
from bagasse.cases.writing import text_of

pytestmark = pytest.mark.slow
seeded = settings(
    derandomize=True, database=None, deadline=None, max_examples=200, suppress_health_check=list(HealthCheck)
)
BASE = case("plain")
KNOWN = definition_of(BASE).vocabulary
INPUTS = sorted(name for name, quantity in KNOWN.items() if quantity.is_input)
UNIT_PARTS = [*unit_words.WORDS, *"//()2³°%.gaN±@- ", "dry", "wet", "daf", "vol", "RH", "man"]
numbers = st.one_of(
    st.floats(), st.integers(-5, 3000), st.from_regex(r"-?[0-9]{1,4}([.,][0-9]{1,4}){0,2}", fullmatch=True)
)
typed = st.builds("{} {}".format, numbers, st.lists(st.sampled_from(UNIT_PARTS), max_size=4).map("".join))
pieces = st.one_of(
    typed,
    st.sampled_from([*INPUTS, *"[]{}=,.#\n\n\"'", "free", "gas_path", "log", "optimize.vary."]),
    st.text(max_size=4),
)


def reads_or_refuses(read):
    with contextlib.suppress(bagasse.InputError):
        assert isinstance(read(), bagasse.Case)


@seeded
@given(st.one_of(st.text(), st.lists(pieces).map("".join)))
def test_any_text_is_read_or_refused(text):
    reads_or_refuses(lambda: parse(text, "any"))


@seeded
@given(
    st.sampled_from([PLAIN, EVERYTHING]), st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), pieces), max_size=3)
)
def test_any_edit_of_a_case_is_read_or_refused(text, edits):
    for share, length, piece in edits:
        place = int(share * len(text))
        text = text[:place] + piece + text[place + length :]
    reads_or_refuses(lambda: parse(text, "edited"))


@seeded
@given(st.dictionaries(st.sampled_from(INPUTS), st.one_of(typed, numbers, st.just("free")), max_size=3))
def test_any_values_are_read_or_refused(changes):
    reads_or_refuses(lambda: BASE.set(changes))


keys = st.text(st.characters(codec="utf-8", exclude_characters="\xa0\ufeff%"), min_size=1, max_size=6)
scalars = st.one_of(st.integers(), st.floats(allow_nan=False), st.booleans(), keys)
tables = st.recursive(
    st.one_of(scalars, st.lists(scalars, max_size=3)),
    lambda inner: st.dictionaries(keys, inner, max_size=3),
    max_leaves=6,
)


@seeded
@given(st.dictionaries(keys, tables, max_size=3))
def test_toml_means_what_it_means_to_tomllib(content):
    text, found = tomlkit.dumps(content), {}
    with contextlib.suppress(tomllib.TOMLDecodeError):  # tomlkit also writes escapes of a later TOML
        expected, read = tomllib.loads(text), document.read(text)
        for statement in read.statements:
            table = found
            for part in statement.key[:-1]:
                table = table.setdefault(part, {})
            table.setdefault(statement.key[-1], statement.value)
        assert (found, read.faults) == (expected, [])


@st.composite
def cases(draw):
    """Values in any system's units, some with an uncertainty."""
    boiler = draw(st.sampled_from([BASE, case("everything"), case("test-south-africa")]))
    known = definition_of(boiler).vocabulary
    for quantity in draw(
        st.lists(st.sampled_from([q for q in known.values() if q.is_input and q.kind.unit]), max_size=5)
    ):
        unit = units_for(draw(st.sampled_from(NAMES)), definition_of(boiler))[quantity.kind]
        value = unit.value(draw(st.floats(max(quantity.low, -50), min(quantity.high, 1e4))))
        with contextlib.suppress(bagasse.InputError):
            boiler = boiler.set({quantity.name: f"{value:.6g}{draw(st.sampled_from(['', ' ± 0.25']))} {unit.label}"})
    return boiler


@settings(seeded, max_examples=100)
@given(cases(), st.sampled_from(NAMES))
def test_a_saved_case_reads_back_the_same(boiler, units):
    before = definition_of(boiler)
    after = definition_of(parse(text_of(before, units=units_for(units, before)), "saved"))
    assert (after.layout, after.spec, after.title) == (before.layout, before.spec, before.title)
    assert after.numbers == approx(before.numbers, rel=1e-9, abs=1e-9)
    assert after.measured == approx(before.measured, rel=1e-9)
