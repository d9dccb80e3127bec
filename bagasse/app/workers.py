"""Long jobs run in processes of their own, so that they hold up no page, and a cancel ends them at once."""

import asyncio
import os
import pickle
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from bagasse.errors import BagasseError
from bagasse.messages import N_, Level, Template

_START = "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); from bagasse.app.workers import work; work()"
_MOST_IDLE = 1

PROGRAM_FAULT = Template(
    "program-fault",
    Level.MODEL,
    N_("The program has failed, and your case is not at fault. Please report this: {cause}"),
)
_JOB_STOPPED = Template(
    "job-stopped",
    Level.INPUT,
    N_("The job stopped before its end, perhaps because the memory ran out. Try fewer points or rows."),
)


def _send(pipe: Any, message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def work() -> None:
    """A worker's life: each job's progress and end go back to the server, until that closes the pipe."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # whatever a solver prints stays out of the answers
    if hasattr(os, "nice"):
        os.nice(10)
    with suppress(EOFError, BrokenPipeError):
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            try:
                end = "done", function(*arguments, lambda *counts: _send(answers, ("progress", counts)))
            except BagasseError as error:
                end = "failed", error.message
            except Exception as error:
                traceback.print_exc()
                end = "failed", PROGRAM_FAULT(cause=repr(error))
            _send(answers, end)


@dataclass(eq=False)
class Job:
    """`state` is "running", "done", "failed" or "cancelled"."""

    state: str = "running"
    counts: tuple[int, int] = (0, 0)  # done, of how many
    answer: Any = None  # what it returned, or the message that says why it failed
    begun: float = field(default_factory=time.monotonic)
    ended: asyncio.Event = field(default_factory=asyncio.Event)
    process: Any = None

    def cancel(self) -> None:
        if self.state == "running":
            self.state = "cancelled"
            self.process.kill()


class Workers:
    """One is kept after its job, with its imports and its compiled models."""

    def __init__(self) -> None:
        self._idle: list[Any] = []
        self._running: set[Job] = set()

    def _take(self) -> Any:
        while self._idle:
            if (process := self._idle.pop()).poll() is None:
                return process
        apart: dict[str, Any] = {"start_new_session": True}  # from the terminal's Ctrl-C
        if sys.platform == "win32":
            apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
        process = subprocess.Popen([sys.executable, "-P", "-c", _START], stdin=-1, stdout=-1, **apart)
        _send(process.stdin, sys.path)
        return process

    def _follow(self, job: Job, order: tuple[Any, ...], loop: asyncio.AbstractEventLoop) -> None:
        try:
            _send(job.process.stdin, order)
            while (message := pickle.load(job.process.stdout))[0] == "progress":
                job.counts = message[1]
        except (EOFError, OSError, pickle.UnpicklingError):
            message = "failed", _JOB_STOPPED()
        with suppress(RuntimeError):  # the server has stopped
            loop.call_soon_threadsafe(self._end, job, *message)

    def _end(self, job: Job, state: str, answer: Any) -> None:
        self._running.discard(job)
        if job.state == "running":
            job.state, job.answer = state, answer
        if job.state != "cancelled" and len(self._idle) < _MOST_IDLE:
            self._idle.append(job.process)
        else:
            job.process.kill()
            job.process.wait()
        job.ended.set()

    def start(self, function: Callable[..., Any], *arguments: Any) -> Job:
        """The function gets one more argument: a function to call with how many steps are done, of how many."""
        self._running.add(job := Job(process=self._take()))
        follow = job, (function, arguments), asyncio.get_running_loop()
        threading.Thread(target=self._follow, args=follow, daemon=True).start()
        return job

    def close(self) -> None:
        for process in (*self._idle, *(job.process for job in self._running)):
            process.kill()
            process.wait()
