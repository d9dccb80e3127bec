"""Tidy the words that people type, and tell a misspelling from a different word."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

from bagasse.messages import N_, Level, Sentences, Template

_WORD = re.compile(r"[^\W_]+")
_LONGEST_ABBREVIATION = 3  # letters. So short a word must match exactly: lhv is no misspelling of hhv
_MOST_LETTERS_MISSED = 2  # by which a misspelling may be longer or shorter than the right word
_LEAST_LIKENESS = 0.8  # of a misspelling to the right word
_LONGEST_COMPARED = 200  # letters

DID_YOU_MEAN = Template("did-you-mean", Level.INPUT, N_("Did you mean {meant:key}?"))


def tidy(text: str) -> str:
    """Return a text without the odd spaces and dashes that word processors put in."""
    text = text.replace("−", "-").replace("–", "-")
    text = text.replace("\u200b", "")  # the zero-width space
    return " ".join(text.split())


def unaccented(text: str) -> str:
    """Return a text in plain letters and digits, without accents or subscripts.

    >>> unaccented("pressão, O₂")
    'pressao, O2'
    """
    if text.isascii():
        return text
    letters_and_accents = unicodedata.normalize("NFKD", text)
    return "".join(letter for letter in letters_and_accents if not unicodedata.combining(letter))


def _word_likeness(typed: str, right: str) -> float:
    """Rate from 0 to 1 how much one typed word is like the right word."""
    if typed == right:
        return 1.0
    if len(right) <= _LONGEST_ABBREVIATION or abs(len(typed) - len(right)) > _MOST_LETTERS_MISSED:
        return 0.0
    likeness = difflib.SequenceMatcher(None, typed, right).ratio()
    has_letters_swapped = sorted(typed) == sorted(right) and typed[0] == right[0]  # as in "flwo"
    if has_letters_swapped:
        return max(likeness, _LEAST_LIKENESS)
    return likeness


def _likeness(typed: str, right: str) -> float:
    """Rate from 0 to 1 how much a typed name is like the right name. A name may have several words.

    Names that differ only in their punctuation rate 1. Other names rate as their least alike pair of words.
    """
    typed_words = _WORD.findall(typed)
    right_words = _WORD.findall(right)
    if "".join(typed_words) == "".join(right_words):
        return 1.0
    if len(typed_words) != len(right_words):
        return 0.0
    worst = 1.0
    for typed_word, right_word in zip(typed_words, right_words, strict=True):
        worst = min(worst, _word_likeness(typed_word, right_word))
        if worst == 0:
            break
    return worst


def misspelt(wrong: str, known: Iterable[str]) -> str:
    """Return the known word of which `wrong` is a clear misspelling, or "" if there is none.

    >>> misspelt("moistur", ["moisture"]), misspelt("dry_lhv", ["dry_hhv"]), misspelt("pol", ["lhv"])
    ('moisture', '', '')
    """
    typed = unaccented(wrong[:_LONGEST_COMPARED]).lower()
    rated = [(_likeness(typed, word), word) for word in known]
    likeness, best = max(rated, default=(0.0, ""))
    if likeness < _LEAST_LIKENESS:
        return ""
    return best


def suggestion(wrong: str, known: Iterable[str]) -> Sentences:
    """Ask whether a known word was meant, for the `{hint}` of a message. With no clear misspelling, say nothing."""
    meant = misspelt(wrong, known)
    if not meant:
        return Sentences([])
    return Sentences([DID_YOU_MEAN(meant=meant)])
