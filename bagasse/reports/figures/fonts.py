"""Fonts for the letters that matplotlib's own font lacks, as in a title in Devanagari or Tamil."""

from functools import cache

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

_DEFAULT_FAMILY = "DejaVu Sans"
_CAN_JOIN_LETTERS = matplotlib.__version_info__ >= (3, 11)  # earlier versions set joined scripts letter by letter
_JOINED_SCRIPTS = range(0x0590, 0x1100)  # from Hebrew and Arabic to the Indic scripts, Thai and Burmese


@cache
def _code_points(font_file: str) -> frozenset[int]:
    """Return the code points of the letters that a font has. A file that cannot be read has none."""
    try:
        return frozenset(FT2Font(font_file).get_charmap())
    except (OSError, RuntimeError):
        return frozenset()


@cache
def _family_with(letter: str) -> str:
    """Return the name of the first installed font that has a letter, or "" if no font has it."""
    default_file = str(font_manager.findfont(_DEFAULT_FAMILY))
    if letter.isascii() or ord(letter) in _code_points(default_file):
        return _DEFAULT_FAMILY
    sans_first = sorted(font_manager.fontManager.ttflist, key=lambda font: ("Sans" not in font.name, font.name))
    for font in sans_first:
        name = font.name.lower()
        if "last resort" in name or "emoji" in name:  # a "last resort" font has only a box for every letter
            continue
        if ord(letter) in _code_points(font.fname):
            return font.name
    return ""


def add_fallback_fonts(figure: Figure) -> None:
    """Give each text of a figure the installed fonts that have its letters."""
    for text in figure.findobj(Text):
        if text.get_text().isascii():
            continue
        families = {_family_with(letter) for letter in text.get_text()}
        families -= {_DEFAULT_FAMILY, ""}
        if families:
            text.set_fontfamily([_DEFAULT_FAMILY, *sorted(families)])


def _can_show(letter: str) -> bool:
    """Tell whether a PNG or a PDF can show a letter rightly."""
    if ord(letter) in _JOINED_SCRIPTS and not _CAN_JOIN_LETTERS:
        return False
    return _family_with(letter) != ""


def illegible_texts(figure: Figure) -> list[str]:
    """List the texts of a figure that a PNG or a PDF cannot show."""
    texts = dict.fromkeys(text.get_text() for text in figure.findobj(Text))
    return [text for text in texts if not all(_can_show(letter) for letter in text)]
