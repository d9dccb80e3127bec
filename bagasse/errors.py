"""The two ways in which a job can fail. Each error carries a message for the user."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from bagasse.messages import N_, Level, Lines, Message, ReleasedText, Template, message_of

_MOST_FAULTS = 50  # that one error lists

SEVERAL_FAULTS = Template("several-faults", Level.INPUT, N_("There are {count} faults:{faults}"))
_MORE_FAULTS = Template("more-faults", Level.INPUT, N_("The other faults are not listed. There are {count} more."))


class BagasseError(Exception):
    """Base of the errors that the package raises on purpose. `str(error)` is its message in SI."""

    status = "invalid"
    exit_status = 2

    def __init__(self, message: Message | str = "", *more: object) -> None:
        """Take the message. The package always gives a `Message`; a caller's own program may give text."""
        if isinstance(message, Message):
            message = ReleasedText.of(message)
        super().__init__(message, *more)

    @property
    def message(self) -> Message:
        """The message as data, which a front writes in the reader's units."""
        return message_of(self.args[0])

    @property
    def code(self) -> str:
        """What went wrong, for programs. It stays the same when the wording changes."""
        return self.message.code

    @property
    def names(self) -> list[str]:
        """The dotted names that the error concerns."""
        return self.message.names


class InputError(BagasseError, ValueError):
    """The input is wrong. The message names the cause and the fix."""


class SurplusError(InputError):
    """The case gives more values than its equations leave room for."""


class InfeasibleError(BagasseError):
    """The input is well formed, but no physical boiler meets it."""

    status = "infeasible"
    exit_status = 3


@contextmanager
def blaming(source: object) -> Iterator[None]:
    """Put the name of a file or a case in front of any input error that is raised inside the block."""
    try:
        yield
    except InputError as error:
        message = error.message
        if message.source == str(source):
            raise
        if message.source:  # the fault is in a file that this source refers to
            source = f"{source}: {message.source}"
        raise type(error)(message.in_source(source)) from None


def refuse(faults: Iterable[Message]) -> None:
    """Raise one error for all of these faults, in the order of their lines. Do nothing if there are none."""
    ordered = sorted(faults, key=lambda fault: min(fault.lines, default=math.inf))
    if not ordered:
        return
    if len(ordered) == 1:
        raise InputError(ordered[0])
    listed = ordered[:_MOST_FAULTS]
    if len(ordered) > _MOST_FAULTS:
        listed.append(_MORE_FAULTS(count=len(ordered) - _MOST_FAULTS))
    raise InputError(SEVERAL_FAULTS(count=len(ordered), faults=Lines(listed)))


def faults_of(message: Message) -> list[Message]:
    """List the single faults of an error's message, which may hold several."""
    if message.template == SEVERAL_FAULTS:
        return list(message.fields["faults"].items)
    return [message]
