"""A message that is made only of other messages."""

from bagasse.messages.message import Level, Template
from bagasse.terms.translation import N_

PARAGRAPH = Template("paragraph", Level.INFO, N_("{sentences}"))
