"""Split the text of a case file into statements, each with its line number.

A case file is TOML, but it may omit what people forget: the quotes round a value or a key, and the
underscores in a name. tomllib stops at the first fault and keeps no line numbers, so here it reads
only the quoted texts and the numbers.

A data sheet has blanks, which are names without values. A blank is a fault, unless its remark begins
with "optional". A table whose remark begins so may be left blank as a whole.
"""

import re
import tomllib
from dataclasses import dataclass, field
from typing import Any

from bagasse.cases.numbers import THREE_DIGITS
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Message, Template

_MOST_PARTS = 12  # of a dotted key with its table, and the deepest nesting of brackets
_MOST_STATEMENTS = 5000
_LONGEST_QUOTE = 60  # characters of a faulty line that its message repeats

_QUOTED_IN_ONE_LINE = r'"(?:[^"\\\n]|\\.)*+"' + r"|'[^'\n]*+'"
_QUOTED = re.compile(r'"{3}(?:[^\\]|\\.)*?"{3,5}' + r"|'{3}.*?'{3,5}|" + _QUOTED_IN_ONE_LINE, re.DOTALL)
_KEY_PART = re.compile(rf'[ \t]*+(?:(?P<quoted>{_QUOTED_IN_ONE_LINE})[ \t]*+|(?P<bare>[^.=:\[\](){{}}#"\n]*+))')
_UNIT_BESIDE_KEY = re.compile(r"(?:\((?P<round>[^=\n]{1,40})\)|\[(?P<square>[^=\n]{1,40})\])[ \t]*+")
_SPACES = re.compile(r"[ \t]*")
_BLANKS_AND_REMARKS = re.compile(r"(?:\s++|(?:#|;|//)[^\n]*+)*+")
_LINE_END = re.compile(r"[ \t]*+(?:#[^\n]*+)?(?:\n|\Z)")
_OPTIONAL_REMARK = re.compile(r"#\s*optional\b", re.IGNORECASE)
_UNQUOTED_VALUE = {  # by the bracket that will close round the value
    "": re.compile(r"(?:[^#\n]|#(?=/[hH]))*+"),  # "#/hr" is pounds an hour, and begins no remark
    "]": re.compile(r"[^#\n,\]]*+"),  # in a list, every comma ends a value
    "}": re.compile(r"(?:[^#\n,}]|(?<=\d),(?=\d))*+"),  # a comma between digits is a decimal comma
}
_NUMBER_OR_BOOLEAN = re.compile(r"[+-]?(?:\d[\w.+-]{0,400}|inf|nan)|true|false")
_STRAY_QUOTES = re.compile('["“”„‘’]')

_UNREADABLE_LINE = Template("unreadable-line", Level.INPUT, N_("The line `{text}` cannot be read. {reason}"))
_NOT_A_STATEMENT = Template(
    "not-a-statement",
    Level.INPUT,
    N_("Write the line as name = value, or as [table]. If the line is a remark, begin it with #."),
)
_NAME_MISSING = Template("name-missing", Level.INPUT, N_("The name is missing. Write name = value, or [table]."))
_VALUE_MISSING = Template(
    "line-without-value", Level.INPUT, N_("The value is missing. Give a value, or remove the line.")
)
_BLANK = Template("blank-value", Level.INPUT, N_("The value of `{typed}` is blank. Write the value after the = sign."))
_TOO_MANY_PARTS = Template(
    "name-of-too-many-parts",
    Level.INPUT,
    N_("The name has more than {most} parts. No known name has more than five parts. Correct the name."),
)
_BRACKET_NOT_CLOSED = Template("bracket-not-closed", Level.INPUT, N_("A bracket is open. Close it with {bracket}."))
_BRACKETS_TOO_DEEP = Template(
    "brackets-too-deep",
    Level.INPUT,
    N_("There are too many brackets inside each other. A list needs only one pair."),
)
_DOUBLE_BRACKETS = Template(
    "table-in-double-brackets",
    Level.INPUT,
    N_("Write the name of a table in single brackets, as in [steam]."),
)
_INVALID_HEADER = Template(
    "invalid-table-header",
    Level.INPUT,
    N_("Write the name of a table as plain words in square brackets, as in [steam]."),
)
_MORE_ON_THE_LINE = Template(
    "more-on-the-line",
    Level.INPUT,
    N_("The line has extra text at its end. Put each name on a line of its own."),
)
_TOO_MANY_STATEMENTS = Template(
    "too-many-statements",
    Level.INPUT,
    N_("The file has more than {most} entries, which is too many for a case. Check that it is the right file."),
)

Key = tuple[str, ...]


@dataclass(frozen=True)
class Statement:
    """A value with its whole key, which begins with the parts of its table.

    A table's header has the value `{}`, and a blank has the value None.
    """

    key: Key
    value: Any
    line: int


@dataclass
class Document:
    """The statements of a file, and a fault for each line that could not be read."""

    statements: list[Statement] = field(default_factory=list)
    faults: list[Message] = field(default_factory=list)


def read(content: str) -> Document:
    """Read the text of a case file. The values under a faulty table header are skipped."""
    text = _with_plain_whitespace(content)
    lines = text.split("\n")
    scanner = _Scanner(text)
    document = Document()
    table: Key = ()
    is_table_faulty = False

    scanner.take(_BLANKS_AND_REMARKS)
    while not scanner.is_at_end:
        start = scanner.position
        line = scanner.line
        try:
            if scanner.skip("["):
                is_table_faulty = True  # until its header has been read
                table = _read_header(scanner)
                is_table_faulty = False
                statements = [Statement(table, {}, line)]
            else:
                statements = _read_assignment(scanner, table, closer="")
            if not scanner.take(_LINE_END):
                raise InputError(_MORE_ON_THE_LINE())
            if not is_table_faulty:
                document.statements += statements
        except InputError as error:
            quoted_line = lines[line - 1].strip()[:_LONGEST_QUOTE]
            document.faults.append(_UNREADABLE_LINE(text=quoted_line, reason=error.message).at_lines(line))
            scanner.resume_after(start, line)

        if len(document.statements) + len(document.faults) > _MOST_STATEMENTS:
            raise InputError(_TOO_MANY_STATEMENTS(most=_MOST_STATEMENTS))
        scanner.take(_BLANKS_AND_REMARKS)
    return _without_blanks(document, lines)


def _without_blanks(document: Document, lines: list[str]) -> Document:
    """Drop the blanks and the optional tables that are all blank. Add a fault for each blank that must be filled in."""
    statements = []
    faults = list(document.faults)
    for table in _by_table(document.statements):
        optional = [statement for statement in table if _OPTIONAL_REMARK.search(lines[statement.line - 1])]
        is_all_blank = len(table) > 1 and all(statement.value is None for statement in table[1:])
        if is_all_blank and table[0].value == {} and table[0] in optional:  # `table[0]` is a header marked "optional"
            continue
        for statement in table:
            if statement.value is not None:
                statements.append(statement)
            elif statement not in optional:
                typed = ".".join(statement.key)[:_LONGEST_QUOTE]
                faults.append(_BLANK(typed=typed).at_lines(statement.line))
    return Document(statements, faults)


def _by_table(statements: list[Statement]) -> list[list[Statement]]:
    """Split the statements into lists that each begin with a header. The first list is the top of the file."""
    tables: list[list[Statement]] = [[]]
    for statement in statements:
        if statement.value == {}:  # a header
            tables.append([])
        tables[-1].append(statement)
    return tables


def _with_plain_whitespace(content: str) -> str:
    """Return a text with plain line ends and spaces, and without the invisible marks that editors leave."""
    text = re.sub(r"\r\n?", "\n", content)
    text = text.replace("\xa0", " ")  # the no-break space
    text = text.replace("\ufeff", "")  # the byte-order mark
    return text.rstrip("\x1a")  # the end-of-file mark of DOS


class _Scanner:
    """A position in a text, which moves forward as the text is read."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0
        self._line = 1
        self._counted_to = 0  # the position up to which `_line` counts the line ends

    @property
    def is_at_end(self) -> bool:
        """Whether the whole text has been read."""
        return self.position >= len(self.text)

    @property
    def line(self) -> int:
        """The number of the line that the position is on."""
        self._line += self.text.count("\n", self._counted_to, self.position)
        self._counted_to = max(self._counted_to, self.position)
        return self._line

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Match a pattern at the position, and move past the match if there is one."""
        match = pattern.match(self.text, self.position)
        if match:
            self.position = match.end()
        return match

    def skip(self, characters: str) -> bool:
        """Move past the next character if it is one of these. Return whether it was."""
        if self.is_at_end or self.text[self.position] not in characters:
            return False
        self.position += 1
        return True

    def resume_after(self, start: int, line: int) -> None:
        """Move to the end of the first line of a faulty statement, which began at position `start` on `line`."""
        self._line = line
        self._counted_to = start
        line_end = self.text.find("\n", start)
        self.position = len(self.text) if line_end == -1 else line_end


def _read_header(scanner: _Scanner) -> Key:
    """Read the name of a table and its closing bracket. The opening bracket has been read."""
    if scanner.skip("["):
        raise InputError(_DOUBLE_BRACKETS())
    table = _read_key(scanner, ())
    if not scanner.skip("]"):
        raise InputError(_INVALID_HEADER())
    return table


def _read_key(scanner: _Scanner, table: Key) -> Key:
    """Read a dotted key. Return its parts after those of its table."""
    parts = []
    while True:
        parts.append(_read_key_part(scanner))
        if len(table) + len(parts) > _MOST_PARTS:
            raise InputError(_TOO_MANY_PARTS(most=_MOST_PARTS))
        if not scanner.skip("."):
            break
    if not any(parts):
        raise InputError(_NAME_MISSING())
    return (*table, *(part for part in parts if part))


def _read_key_part(scanner: _Scanner) -> str:
    """Read a key as far as its next dot. The part may be in quotes, and may be empty."""
    match = scanner.take(_KEY_PART)
    if match is None:
        return ""
    if match["quoted"]:
        return _unquoted(match["quoted"])
    return match["bare"].strip().strip("“”")


def _read_assignment(scanner: _Scanner, table: Key, closer: str) -> list[Statement]:
    """Read `key = value`. A value in braces is a table, which gives several statements.

    `closer` is "}" if the assignment is itself inside braces, and "" if it is not.
    """
    line = scanner.line
    key, unit = _read_key_and_unit(scanner, table)
    if not scanner.skip("=:"):
        raise InputError(_NOT_A_STATEMENT())
    scanner.take(_SPACES)

    if not closer and _LINE_END.match(scanner.text, scanner.position):
        return [Statement(key, None, line)]
    if scanner.skip("{"):
        statements = [Statement(key, {}, line)]
        while _has_next_item(scanner, "}"):
            statements += _read_assignment(scanner, key, "}")
        return statements

    value = _read_value(scanner, closer, depth=len(key))
    if unit and _is_in_log(key):
        key = (*key[:-1], f"{key[-1]} [{unit}]")
    elif unit:
        value = _with_unit(value, unit)
    return [Statement(key, value, line)]


def _is_in_log(key: Key) -> bool:
    """Say whether a key is in the `[log]` table. Such a key is a column's header, which keeps its unit."""
    return key[0].lower() == "log"


def _read_key_and_unit(scanner: _Scanner, table: Key) -> tuple[Key, str]:
    """Read a key and the unit beside it, as in `flow (t/h)` or `moisture %`. The unit is "" if there is none."""
    key = _read_key(scanner, table)
    unit = ""
    match = scanner.take(_UNIT_BESIDE_KEY)
    if match:
        unit = match["round"] or match["square"]
    if key[-1].endswith("%") and not _is_in_log(key):
        key = (*key[:-1], key[-1].removesuffix("%").strip())
        unit = f"% {unit}".strip()
    return key, unit


def _with_unit(value: Any, unit: str) -> Any:
    """Add to a value the unit that was written beside its key, without repeating what the value already has."""
    if str(value).endswith(unit):
        return value
    if str(value).endswith("%"):
        unit = unit.removeprefix("%")  # as in `ash % (dry) = 2 %`
    return f"{value} {unit}"


def _has_next_item(scanner: _Scanner, closer: str) -> bool:
    """Move to the next item inside brackets. If the bracket `closer` comes instead, pass it and return False."""
    scanner.take(_BLANKS_AND_REMARKS)
    if scanner.skip(","):
        scanner.take(_BLANKS_AND_REMARKS)
    if scanner.is_at_end:
        raise InputError(_BRACKET_NOT_CLOSED(bracket=closer))
    return not scanner.skip(closer)


def _read_value(scanner: _Scanner, closer: str, depth: int) -> Any:
    """Read a list, a text or a number.

    `closer` is the bracket that will close round the value, if any. `depth` counts the tables and
    the lists that the value is in.
    """
    if depth > _MOST_PARTS:
        raise InputError(_BRACKETS_TOO_DEEP())
    if scanner.skip("["):
        items = []
        while _has_next_item(scanner, "]"):
            items.append(_read_value(scanner, "]", depth + 1))
        return items

    quoted = scanner.take(_QUOTED)
    rest = scanner.take(_UNQUOTED_VALUE[closer])
    unquoted = rest[0].strip() if rest else ""
    if closer == "]" and "=" in unquoted:  # the list has run on into the next statement
        raise InputError(_BRACKET_NOT_CLOSED(bracket=closer))
    if quoted and unquoted:  # as in `flow = "80" t/h`
        return f"{_unquoted(quoted[0])} {_scalar(unquoted)}"
    if quoted:
        return _unquoted(quoted[0])
    if not unquoted:
        raise InputError(_VALUE_MISSING())
    return _scalar(unquoted)


def _unquoted(quoted: str) -> str:
    """Return the text that is between quotes, with TOML's escapes replaced."""
    try:
        return str(tomllib.loads(f"text = {quoted}")["text"])
    except tomllib.TOMLDecodeError:  # it has a backslash that is meant as a backslash
        return quoted.strip("\"'")


def _scalar(text: str) -> Any:
    """Read an unquoted value as a number or a boolean if TOML would. Return anything else as text.

    A number such as 1.200 stays text too, because its point could separate thousands.
    """
    if THREE_DIGITS.fullmatch(text):
        return text
    if not _NUMBER_OR_BOOLEAN.fullmatch(text):
        return _STRAY_QUOTES.sub("", text).strip("' ")
    try:
        value = tomllib.loads(f"value = {text}")["value"]
    except ValueError:
        return text
    if isinstance(value, int | float):
        return value
    return text  # TOML took it for a date
