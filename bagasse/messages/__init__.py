"""Warnings, errors and findings, as data.

A module declares each thing that it can say as a `Template`. Calling the template with its fields
gives a `Message`, which holds numbers and names, and no text. A front turns the message into text
once, in the reader's units and language.

>>> from bagasse.modelling.kinds import TEMPERATURE
>>> TOO_HOT = Template(
...     "stack-too-hot",
...     Level.PLANT,
...     N_("The gas leaves at {temperature}. Lower the {stack.temperature}."),
... )
>>> message = TOO_HOT(temperature=Measure(260.0, TEMPERATURE))
>>> message.code, message.names
('stack-too-hot', ['stack.temperature'])
>>> message.text()
'The gas leaves at 260 °C. Lower the stack temperature (stack.temperature).'
"""

from bagasse.messages.fields import AllOf, AnyOf, Lines, Measure, Name, Sentences, Span, Term
from bagasse.messages.message import Level, Message, Template
from bagasse.messages.paragraph import PARAGRAPH
from bagasse.messages.released_text import ReleasedText, message_of
from bagasse.terms.translation import N_, N_plural

__all__ = [
    "N_",
    "PARAGRAPH",
    "AllOf",
    "AnyOf",
    "Level",
    "Lines",
    "Measure",
    "Message",
    "N_plural",
    "Name",
    "ReleasedText",
    "Sentences",
    "Span",
    "Template",
    "Term",
    "message_of",
]
