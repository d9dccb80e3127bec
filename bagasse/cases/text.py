"""Check a user's file and find its encoding. Every file that becomes text is opened with these."""

import codecs
import re
from collections.abc import Iterator, Sequence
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
_CODE_PAGES = (  # that Windows uses outside Western Europe and the Americas
    "cp874",  # Thai
    "cp1251",  # Cyrillic
    "cp1256",  # Arabic
    "cp1253",  # Greek
    "gb18030",  # Chinese
    "cp950",  # traditional Chinese
    "cp932",  # Japanese
    "cp949",  # Korean
    "cp1250",  # Central European
    "cp1254",  # Turkish
    "cp1258",  # Vietnamese
)
_WINDOWS_PREFIX = re.compile(r"^windows[ _-]?", re.IGNORECASE)  # Python knows "windows-874" only as "cp874"
_WORD = re.compile(rb"[A-Za-z.\x80-\xff]+")
_MOST_WORDS = 2000  # that are looked at to find a code page
_MOST_CHAOS = 0.1  # as charset-normalizer measures it, of words that look like a language
_NOT_WESTERN = re.compile(  # a word of another script, as it looks in Latin-1
    r".*[^\x00-\x7f]{4}.*"  # a long run of bytes beyond ASCII
    r"|(?=.*[À-ÖØ-öø-ÿ])\.*(?:[^\x00-\x7f]\.*){2,}"  # a short word with no plain letter
    r"|\.*¹\.*"  # the Thai "o'clock"
)

STRAY_BYTES = "bagasse.stray_bytes"
"""The `errors` to decode with. It reads a byte that is not UTF-8 as Windows-1252, and leaves the rest as UTF-8."""

_NO_SUCH_FILE = Template("no-such-file", Level.INPUT, N_("There is no such file. Check its name and its folder."))
_NOT_A_FILE = Template("not-a-file", Level.INPUT, N_("This is not a file. It may be a folder. Give a file's name."))
_FILE_UNREADABLE = Template(
    "file-cannot-be-opened",
    Level.INPUT,
    N_("The file cannot be opened ({reason}). Check its name, and check that you have permission to read it."),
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
    N_("The file is not text in UTF-8, UTF-16 or an encoding of Windows. Save it as text in UTF-8."),
)
_UNKNOWN_ENCODING = Template(
    "encoding-not-known",
    Level.INPUT,
    N_(
        "The encoding '{encoding}' is not known. "
        'Set {log.encoding:key} to a name such as "utf-8", "windows-1252" or "windows-874".'
    ),
)
_WRONG_ENCODING = Template(
    "encoding-does-not-fit",
    Level.INPUT,
    N_(
        "The file is not text in the encoding '{encoding}'. "
        "Correct {log.encoding:key}, or remove the setting so that the program finds the encoding."
    ),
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
    for name in _likely_encodings(path):
        if is_text_in(path, name, STRAY_BYTES):
            return name
    raise InputError(_NOT_TEXT().in_source(path))


def _likely_encodings(path: Path) -> Iterator[str]:
    """Give the encodings that a file may have, with the most likely first. UTF-8 here includes Windows-1252."""
    unicode_encoding = _unicode_encoding(path)
    if unicode_encoding != "utf-8":
        yield unicode_encoding
        return
    words = _words_beyond_ascii(path)
    is_mostly_other_script = sum(map(_is_of_other_script, words)) > len(words) / 2  # such as Thai or Cyrillic
    if is_mostly_other_script:
        yield from _likely_code_pages(words)
        yield "utf-8"
    else:
        yield "utf-8"
        yield from _likely_code_pages(words)


def other_encodings(path: Path) -> list[str]:
    """List the encodings to try if a file's words make no sense. A file in Unicode has no others."""
    if _unicode_encoding(path) != "utf-8" or all(map(_is_utf8, _words_beyond_ascii(path))):
        return []
    return ["utf-8", *_CODE_PAGES]


def checked_encoding(path: Path, stated: str) -> str:
    """Return Python's name for the encoding that `log.encoding` states. Refuse an encoding that does not fit."""
    try:
        name = codecs.lookup(_WINDOWS_PREFIX.sub("cp", stated.strip())).name
        "a".encode(name)  # some codecs, such as "hex", are not for text
    except (LookupError, ValueError):
        raise InputError(_UNKNOWN_ENCODING(encoding=stated).in_source(path)) from None

    if name.startswith("utf"):
        own_form = _unicode_encoding(path)  # the file itself shows its byte order, and whether it has a mark
        fits = own_form.split("-")[:2] == name.split("-")[:2]  # "utf-16-le" fits "utf-16"
        name = own_form
    else:
        fits = not _is_unicode_beyond_ascii(path)
    if not fits or not is_text_in(path, name, errors="strict"):
        raise InputError(_WRONG_ENCODING(encoding=stated).in_source(path))
    return name


def _is_unicode_beyond_ascii(path: Path) -> bool:
    """Tell whether a file is plainly Unicode, so that any code page would garble it."""
    if _unicode_encoding(path) != "utf-8":
        return True
    words = _words_beyond_ascii(path)
    return bool(words) and all(map(_is_utf8, words))


def _unicode_encoding(path: Path) -> str:
    """Guess a form of Unicode from a file's first bytes: by a byte-order mark, or by the zero bytes of UTF-16."""
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    for mark, name in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return name
    if head.count(0) <= _ZEROS_IN_UTF16 * len(head):
        return "utf-8"
    zeros_first = head[0::2].count(0)
    zeros_second = head[1::2].count(0)
    return "utf-16-le" if zeros_second > zeros_first else "utf-16-be"


def _words_beyond_ascii(path: Path) -> list[bytes]:
    """List the first distinct words of a file that have a byte beyond ASCII."""
    with path.open("rb") as file:
        while block := file.read(_MEGABYTE):
            if not block.isascii():
                words = [word for word in _WORD.findall(block) if not word.isascii()]
                return list(dict.fromkeys(words))[:_MOST_WORDS]
    return []


def _is_utf8(word: bytes) -> bool:
    return word.decode("utf-8", "replace").encode() == word


def _is_of_other_script(word: bytes) -> bool:
    """Tell whether a word's bytes are in the Windows code page of a script such as Thai, and not Western or UTF-8.

    >>> [_is_of_other_script(word) for word in ("pressão".encode("cp1252"), "เวลา".encode("cp874"), "เวลา".encode())]
    [False, True, False]
    """
    return not _is_utf8(word) and bool(_NOT_WESTERN.fullmatch(word.decode("latin-1")))


def _likely_code_pages(words: Sequence[bytes]) -> list[str]:
    """List the code pages in which some words look like a language, with the most likely first.

    A log has few words, so several code pages often fit equally well. Thai then comes first,
    because a Thai log's times and months hold Thai letters.
    """
    from charset_normalizer import from_bytes

    ranks = {}
    for match in from_bytes(b" ".join(words), cp_isolation=list(_CODE_PAGES)):
        for name in match.could_be_from_charset:
            is_garbled = match.chaos > _MOST_CHAOS
            ranks[name] = (is_garbled, -match.coherence)  # coherence is the likeness to a real language
    if not ranks:
        return list(_CODE_PAGES)
    return sorted((name for name in _CODE_PAGES if name in ranks), key=ranks.__getitem__)


def is_text_in(path: Path, encoding: str, errors: str) -> bool:
    """Say whether a whole file decodes in an encoding, with no null character."""
    try:
        with path.open(encoding=encoding, errors=errors) as file:
            while block := file.read(_MEGABYTE):
                if "\0" in block:
                    return False
    except UnicodeError:
        return False
    return True
