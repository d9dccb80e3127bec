"""The real server in a process of its own, and a browser on it: for the tests and the benchmark."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from urllib.parse import urlsplit

CHROMIUM = os.environ.get("CHROMIUM") or next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
_QUIET = ("disable-gpu", "disable-quic", "no-first-run", "disable-background-networking", "disable-component-update")


@dataclass
class Server:
    process: subprocess.Popen
    address: str
    folder: str  # that it runs in

    @property
    def port(self):
        return urlsplit(self.address).port


def command(*arguments):
    return [sys.executable, "-m", "bagasse", "app", "--no-browser", *map(str, arguments)]


def environment():
    """`.ci/run` names the folder that it has installed the wheel in."""
    return os.environ | ({"PYTHONPATH": wheel} if (wheel := os.environ.get("BAGASSE_WHEEL")) else {})


@contextmanager
def served(*arguments, port=0):
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as errors:
        started = command(*arguments, "--port", port)
        with subprocess.Popen(started, cwd=folder, env=environment(), stdout=-1, stderr=errors, text=True) as process:
            try:
                yield Server(process, process.stdout.readline().strip(), folder)
            finally:
                process.send_signal(signal.SIGINT)
                try:
                    process.wait(20)
                finally:
                    process.kill()
        errors.seek(0)
        said = errors.read()
        assert (process.returncode, "Traceback" in said, os.listdir(folder)) == (0, False, []), said  # noqa: PTH208


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield (browser := playwright.chromium.launch(executable_path=CHROMIUM, args=[f"--{flag}" for flag in _QUIET]))
        browser.close()


def ready(page):
    page.wait_for_function("window.did_handshake && window.socket.connected")
    return page
