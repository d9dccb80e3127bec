"""The usual step between a log's readings."""

from bagasse.readings.layout.time_step import usual_step

__all__ = ["usual_step"]
