"""Lists of a log's own headers, sheets and tags, as fields of a message."""

from collections.abc import Iterable
from dataclasses import dataclass

from bagasse.messages import N_, AllOf
from bagasse.messages.fields import Audience, Field, written

_AND_MORE = N_("{first} and {count} more")


def quoted(texts: Iterable[str]) -> tuple[str, ...]:
    """Put each of the user's texts in quotation marks."""
    return tuple(f"'{text}'" for text in texts)


@dataclass(frozen=True)
class FirstFew(Field):
    """A list of which at most `most` items are written. The other items are counted.

    >>> FirstFew(("a", "b", "c", "d"), most=2).written(Audience(), "")
    'a, b and 2 more'
    """

    items: tuple[str, ...]
    most: int

    def written(self, audience: Audience, form: str) -> str:
        if len(self.items) <= self.most:
            return AllOf(self.items).written(audience, form)
        first = ", ".join(self.items[: self.most])
        count = written(len(self.items) - self.most, audience)
        return audience.language.gettext(_AND_MORE).format(first=first, count=count)
