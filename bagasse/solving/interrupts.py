"""Hold Ctrl-C back while CasADi runs. CasADi would swallow the interrupt, or turn it into some other error."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def deferred() -> Iterator[None]:
    """Put off an interrupt until the end of the block, or of the decorated function."""
    usual_handler = signal.getsignal(signal.SIGINT)
    is_main_thread = threading.current_thread() is threading.main_thread()  # only that thread receives signals
    if not is_main_thread or not callable(usual_handler):
        yield
        return
    interrupts = []
    signal.signal(signal.SIGINT, lambda number, frame: interrupts.append((number, frame)))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual_handler)
        if interrupts:
            usual_handler(*interrupts[0])
