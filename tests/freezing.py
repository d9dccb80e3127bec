"""What the tests of the frozen releases share: how to watch the public interface, and what counts as a break."""

import contextlib
import io
import re
import sys
from importlib.metadata import entry_points

import pytest

PROSE = ("warnings", "reason", "message", "meaning", "limit")  # for people: its wording may improve
RANGE = ("min", "max")  # a range may widen
SETS = ("words", "alternatives")  # lists whose order means nothing, and which may grow


def command(*arguments):
    """Run the installed command in this process, and return its exit status and its standard output."""
    (script,) = entry_points(group="console_scripts", name="bagasse")
    own_arguments = sys.argv
    sys.argv = ["bagasse", *arguments]
    status = 0
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
        try:
            script.load()()
        except SystemExit as stop:
            status = stop.code
        finally:
            sys.argv = own_arguments
    return status, out.getvalue()


def flags(*name):
    """Return the flags that a command's help lists, as the keys of a dictionary."""
    _, text = command(*name, "--help")
    options = text.partition("Options:")[2]
    return dict.fromkeys(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", options))


def columns(rows):
    """Turn a table's rows into its columns by header, with numbers where the cells hold them."""
    return {header: [_number_or_text(cell) for cell in cells] for header, *cells in zip(*rows, strict=True)}


def _number_or_text(cell):
    try:
        return float(cell)
    except (ValueError, TypeError):
        return cell


def facts(seen):
    """Drop the prose from what was seen, and key each list of named things by name, so that more may join."""
    if isinstance(seen, dict):
        return {str(key): _facts_under(key, part) for key, part in seen.items() if key not in RANGE}
    if isinstance(seen, list | tuple):
        if seen and all(isinstance(part, dict) and "name" in part for part in seen):
            return {part["name"]: facts(part) for part in seen}
        return [facts(part) for part in seen]
    if isinstance(seen, float):
        return float(f"{seen:.10g}")
    return seen


def _facts_under(key, part):
    if key in PROSE:
        return None
    if key == "default" and isinstance(part, str):  # a default that is not a number is told in prose
        return None
    if key in SETS:
        return dict.fromkeys(part)
    return facts(part)


def breaks(then, now, tolerance, where=""):
    """Yield a line for each thing that is gone or changed. A frozen None asks only that its key is there."""
    if then is None:
        return
    if isinstance(then, dict) and isinstance(now, dict):
        for key, part in then.items():
            if key in now:
                yield from breaks(part, now[key], tolerance, f"{where}/{key}")
            else:
                yield f"{where}/{key} is gone"
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, part in enumerate(then):
            yield from breaks(part, now[index], tolerance, f"{where}/{index}")
    elif not _is_same(then, now, tolerance):
        yield f"{where} was {then}, and is {now}"


def _is_same(then, now, tolerance):
    if isinstance(then, float):
        return now == pytest.approx(then, rel=tolerance, abs=tolerance)
    return now == then
