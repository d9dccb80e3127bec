"""Messages in the public attributes that were released as plain text, such as `Result.warnings`."""

from bagasse.messages.message import Level, Message, Template
from bagasse.terms.translation import N_

_CALLERS_TEXT = Template("text", Level.INPUT, N_("{text}"))


class ReleasedText(str):
    """A message's text in SI and English, which keeps its message so that a front can write it anew."""

    message: Message

    @classmethod
    def of(cls, message: Message) -> "ReleasedText":
        """Write a message for a public attribute."""
        text = cls(message.text())
        text.message = message
        return text


def message_of(text: Message | str) -> Message:
    """Return the message behind a text. Text that a caller's own program wrote is kept as it is."""
    if isinstance(text, Message):
        return text
    if isinstance(text, ReleasedText):
        return text.message
    return _CALLERS_TEXT(text=text)
