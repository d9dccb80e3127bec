"""Check a user's file and find its encoding. Every file that becomes text is opened with these."""

import codecs
from pathlib import Path

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template

_MEGABYTE = 2**20
_HEAD_BYTES = 1024  # that are looked at to guess an encoding
_ZEROS_IN_UTF16 = 1 / 3  # least share of the bytes; in Latin letters every second byte is zero
_BYTE_ORDER_MARKS = (  # UTF-32 comes first, because its mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

STRAY_BYTES = "bagasse.stray_bytes"
"""The `errors` to decode with. It reads a byte that is not UTF-8 as Windows-1252, and leaves the rest as UTF-8."""

_NO_SUCH_FILE = Template("no-such-file", Level.INPUT, N_("There is no such file. Check its name and its folder."))
_NOT_A_FILE = Template("not-a-file", Level.INPUT, N_("This is not a file. It may be a folder. Give a file's name."))
_FILE_UNREADABLE = Template(
    "file-cannot-be-opened",
    Level.INPUT,
    N_("The file cannot be opened ({reason}). Check its name, and that you may read it."),
)
_FILE_TOO_LARGE = Template(
    "file-too-large",
    Level.INPUT,
    N_(
        "The file has {size:.1f} MB, which is over the limit of {limit} MB for this kind of file. "
        "Check that it is the right file."
    ),
)
_NOT_TEXT = Template(
    "file-not-text",
    Level.INPUT,
    N_("The file is not text in UTF-8, UTF-16 or Windows-1252. Save it as text in UTF-8."),
)


def _decode_as_windows(error: UnicodeError) -> tuple[str, int]:
    """Decode as Windows-1252 the bytes at which UTF-8 failed. Return their text and the position to go on from."""
    if not isinstance(error, UnicodeDecodeError) or not error.encoding.startswith("utf-8"):
        raise error
    stray_bytes = error.object[error.start : error.end]
    return stray_bytes.decode("cp1252"), error.end


codecs.register_error(STRAY_BYTES, _decode_as_windows)


def check_file(path: Path, megabytes: int) -> None:
    """Refuse a path that is not a readable file, or whose file is larger than `megabytes`."""
    try:
        if not path.exists():
            raise InputError(_NO_SUCH_FILE().in_source(path))
        if not path.is_file():
            raise InputError(_NOT_A_FILE().in_source(path))
        with path.open("rb"):
            size = path.stat().st_size
    except OSError as error:
        raise InputError(_FILE_UNREADABLE(reason=error.strerror).in_source(path)) from None
    if size > megabytes * _MEGABYTE:
        raise InputError(_FILE_TOO_LARGE(size=size / _MEGABYTE, limit=megabytes).in_source(path))


def encoding(path: Path) -> str:
    """Return the encoding in which to read a file, with `STRAY_BYTES` for errors. Refuse a file that is not text."""
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    likely_encoding = _likely_encoding(head)
    if not _is_text_in(path, likely_encoding):
        raise InputError(_NOT_TEXT().in_source(path))
    return likely_encoding


def _likely_encoding(head: bytes) -> str:
    """Guess an encoding from a file's first bytes: by a byte-order mark, or by the zero bytes of UTF-16."""
    for mark, name in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return name
    if head.count(0) <= _ZEROS_IN_UTF16 * len(head):
        return "utf-8"
    zeros_first = head[0::2].count(0)
    zeros_second = head[1::2].count(0)
    return "utf-16-le" if zeros_second > zeros_first else "utf-16-be"


def _is_text_in(path: Path, encoding: str) -> bool:
    """Say whether a whole file decodes in an encoding, with no null character."""
    try:
        with path.open(encoding=encoding, errors=STRAY_BYTES) as file:
            while block := file.read(_MEGABYTE):
                if "\0" in block:
                    return False
    except UnicodeError:
        return False
    return True
