"""Another way in which an input could be meant. `studies.second_reading` solves it, to see whether it matters."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bagasse.messages import Message


@dataclass(frozen=True)
class OtherReading:
    """A reading that the program did not take, as the changes to the case that would make the program take it."""

    as_read: Message  # says how the input was read, such as "The process pressure is read as absolute."
    instead: Message  # says what else it could be, such as "It may be a gauge pressure."
    advice: Message  # says how to type each reading, so that no doubt is left
    values: Mapping[str, object] = field(default_factory=dict)  # as `Case.set` takes them; settings too
    log_lines: Mapping[str, str] = field(default_factory=dict)  # lines of [log], by header
    parts: tuple["OtherReading", ...] = ()  # each of several changes alone, to try if together they have no solution
    own_results: tuple[str, ...] = ()  # results that are also worth a warning if they move, such as a unit's size
