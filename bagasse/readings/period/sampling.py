"""The usual step between a log's readings."""

from bagasse.readings.series import usual_step

__all__ = ["usual_step"]
