"""Givens that contradict each other, found before anything is solved."""

import re
from collections.abc import Iterator, Mapping

from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry
from bagasse.errors import refuse
from bagasse.flowsheets import dispatch


def _shares(case: Definition) -> Iterator[str]:
    layout, given = case.layout, case.numbers
    shares = [f"{table}.share" for table in layout.family("refuse")]
    total = sum(given.get(name, 100) for name in shares)
    if shares and case.spec.free.isdisjoint(shares) and abs(total - 100) > 2:
        yield f"{', '.join(shares)} sum to {total:g} %; make them 100 %"
    for key in ("share", "heat_share"):
        shares = [name for table in layout.blend if (name := f"{table}.{key}") in given]
        if (total := sum(given[name] for name in shares)) > 100.11:
            yield f"the shares of fuel.blend, {', '.join(shares)}, sum to {total:g} %; keep them within 100 %"


def _heating_values(case: Definition, table: str) -> Iterator[str]:
    stated = case.entries.keys() - case.spec.free
    heat = [name for key in ("lhv", "hhv", "dry_hhv", "correlation") if (name := f"{table}.{key}") in stated]
    if len(heat) == 2 and heat[1] == f"{table}.correlation" and case.spec.free & {f"{table}.moisture", f"{table}.ash"}:
        return
    if len(heat) > 1 and heat != [f"{table}.lhv", f"{table}.hhv"]:
        yield f"{' and '.join(heat)} are alternatives; keep one"
    elif len(heat) > 1 and case.numbers[heat[0]] > case.numbers[heat[1]]:
        yield f"{heat[0]} is above {heat[1]}; swap them, or check their units"


def _wet_steam(case: Definition) -> Iterator[str]:
    if case.numbers.get("steam.quality", 100) < 100 and case.words.get("steam.temperature") != "saturated":
        yield 'steam.quality is for wet steam, at its boiling point; write temperature = "saturated", or remove it'


def _near_exhaust(case: Definition) -> Iterator[str]:
    exhaust, process = (case.numbers.get(name) for name in dispatch.PRESSURES)
    if exhaust and process and case.spec.condensing and exhaust > 0.9 * process:
        yield (
            "{} is just below {}, so it can neither feed the process nor hold a vacuum; leave it out, "
            "for a back-pressure turbine"
        ).format(*dispatch.PRESSURES)


def line_of(entries: Mapping[str, Entry], fault: str) -> int:
    """The line of the last entry that a fault names, or else of the first under a table that it names."""
    words = set(re.findall(r"[^\s,;:]+", fault))
    named = [entry.line for name, entry in entries.items() if name in words]
    under = [entry.line for name, entry in entries.items() if name.rpartition(".")[0] == fault.partition(":")[0]]
    return max(named) if named else min(under, default=0)


def clashes(case: Definition) -> list[tuple[int, str]]:
    """Each contradiction, with its line."""
    faults = [
        *_shares(case),
        *_wet_steam(case),
        *_near_exhaust(case),
        *(f for table in case.layout.fuels for f in _heating_values(case, table)),
    ]
    return [(line_of(case.entries, fault), fault) for fault in faults]


def check(case: Definition) -> None:
    refuse(clashes(case))


def with_lines(case: Definition, message: str) -> str:
    """A message on too many givens, with the lines of the alternatives that it names."""
    clashing = " ".join(re.findall(r"keep one of ([^;]*)", message)).replace(",", "").split()
    lines = sorted({entry.line for name in clashing if (entry := case.entries.get(name))} - {0})
    return f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines))}: {message}" if lines else message
