"""Marks for gettext, which finds the texts to translate by these names.

A mark returns its English text unchanged. The text is translated later, when it is shown.
"""

from gettext import NullTranslations

ENGLISH = NullTranslations()
"""The catalogue that leaves every text as it is written."""


def N_(text: str) -> str:
    """Mark a text for translation."""
    return text


def N_plural(singular: str, plural: str) -> tuple[str, str]:
    """Mark a text that has one form for a `count` of one, and another form for any other count."""
    return singular, plural
