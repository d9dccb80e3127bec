"""Like warnings as one, with the range of each of their numbers and all the places that they are about."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from bagasse.messages.fields import Measure, Span
from bagasse.messages.message import Message


def grouped(warnings: Iterable[Message]) -> list[Message]:
    """Merge the warnings of one case that differ only in their measures and their tables."""
    alike: dict[Hashable, list[Message]] = {}
    for warning in warnings:
        alike.setdefault(_likeness(warning), []).append(warning)
    return [_merged(members) for members in alike.values()]


def grouped_by_case(warnings: Mapping[str, Iterable[Message]]) -> list[Message]:
    """Merge the like warnings of several cases, which are given by their labels. The labels stand in front."""
    alike: dict[Hashable, dict[str, Message]] = {}
    for label, messages in warnings.items():
        for warning in grouped(messages):
            alike.setdefault(_likeness(warning), {})[label] = warning

    merged = []
    for warning_by_case in alike.values():
        cases = tuple((label, warning.tables) for label, warning in warning_by_case.items())
        merged.append(replace(_merged(list(warning_by_case.values())), cases=cases))
    return merged


def _likeness(message: Message) -> Hashable:
    """Return what like warnings have in common: everything except their tables and the values of their measures."""
    fields = []
    for name, value in message.fields.items():
        if isinstance(value, Measure | Span):
            fields.append((name, value.kind))
        else:
            fields.append((name, value))
    return message.template, message.source, message.lines, tuple(fields)


def _merged(members: Sequence[Message]) -> Message:
    """Make one warning of several like warnings."""
    first = members[0]
    fields = {}
    for name, value in first.fields.items():
        if isinstance(value, Measure | Span) and len(members) > 1:
            fields[name] = _span([member.fields[name] for member in members])
        else:
            fields[name] = value
    tables = dict.fromkeys(table for member in members for table in member.tables)
    return replace(first, fields=fields, tables=tuple(tables))


def _span(measures: Sequence[Any]) -> Span:
    """Return the range that covers some measures or ranges of one kind."""
    values: list[float] = []
    for measure in measures:
        if isinstance(measure, Span):
            values += [measure.low, measure.high]
        else:
            values.append(measure.value)
    return Span(min(values), max(values), measures[0].kind)
