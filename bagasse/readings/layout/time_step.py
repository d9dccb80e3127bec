"""The usual time between a log's rows."""

import numpy as np

from bagasse.solving.kernel import Array


def usual_step(seconds: Array) -> float:
    """Return the median step between the distinct times, or infinity if there are fewer than two."""
    times = np.unique(seconds[np.isfinite(seconds)])
    if len(times) < 2:
        return np.inf
    return float(np.median(np.diff(times)))
