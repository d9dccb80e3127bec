"""Look inside the package's messages."""

from bagasse.messages import Message


def codes(message):
    """List the code of a message, and the codes of the messages in its fields, such as its reason and its hint."""
    if not isinstance(message, Message):
        return [code for item in getattr(message, "items", ()) for code in codes(item)]
    return [message.code, *(code for field in message.fields.values() for code in codes(field))]
