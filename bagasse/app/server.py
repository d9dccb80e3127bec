"""Start the workbench on the loopback address, and stop it."""

import contextlib
import errno
import os
import secrets
import signal
import socket
import sys
import tempfile
import threading
import webbrowser
from pathlib import Path

from bagasse.cases.case import Case
from bagasse.cases.reading import load
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template
from bagasse.reports.writers import terminal

_USUAL_PORT = 8765
_LOOPBACK = "127.0.0.1"

_PORT_IN_USE = Template(
    "port-in-use",
    Level.INPUT,
    N_("Port {port} is in use. Choose another with --port, or leave out --port to get a free port."),
)
_PORT_UNUSABLE = Template(
    "port-unusable",
    Level.INPUT,
    N_("Port {port} cannot be used: {cause}. Choose another with --port, or leave out --port to get a free port."),
)
_STARTED = Template(
    "workbench-started", Level.INFO, N_("The workbench is at that address, for this computer only. Ctrl-C stops it.")
)
_STOPPED = Template("workbench-stopped", Level.INFO, N_("The workbench has stopped."))


def _listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, _USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listening(0)
        if error.errno == errno.EADDRINUSE:
            raise InputError(_PORT_IN_USE(port=str(port))) from None
        raise InputError(_PORT_UNUSABLE(port=str(port), cause=os.strerror(error.errno or 0))) from None


def _run(listener: socket.socket, case: Case | None, folder: Path, opens_browser: bool) -> None:
    os.environ["NICEGUI_STORAGE_PATH"] = str(folder / "storage")  # or it would look in the working folder
    import uvicorn
    from fastapi import FastAPI
    from nicegui import app, ui

    from bagasse.app import routes
    from bagasse.app.guard import Guard
    from bagasse.app.office import Office

    port, token, office = listener.getsockname()[1], secrets.token_urlsafe(24), Office(case, folder)
    address, site = f"http://{_LOOPBACK}:{port}/?token={token}", FastAPI(openapi_url=None)

    def announce() -> None:
        print(address, flush=True)
        terminal.tell(_STARTED())
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    routes.add(office)
    app.on_startup(announce)
    ui.run_with(
        site,
        title="bagasse",
        language="en-US",
        favicon=Path(__file__).with_name("icon.svg").read_text(encoding="utf-8").strip(),
        reconnect_timeout=120,
        binding_refresh_interval=None,
        gzip_middleware_factory=None,
        tailwind=False,
        show_welcome_message=False,
    )
    settings = uvicorn.Config(
        Guard(site, port, token), log_level="error", ws="wsproto", proxy_headers=False, timeout_graceful_shutdown=2
    )
    try:
        uvicorn.Server(settings).run(sockets=[listener])
    finally:
        office.workers.close()


def serve(case: str | None, port: int | None, opens_browser: bool) -> None:
    """Until Ctrl-C. Uploads and results lie in a folder of its own, which goes with it."""
    first = load(case) if case else None
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.setswitchinterval(0.001)  # so that a page answers while a thread builds a model
    with (
        _listening(port) as listener,
        tempfile.TemporaryDirectory(prefix="bagasse-", ignore_cleanup_errors=True) as folder,
        contextlib.suppress(KeyboardInterrupt),
    ):
        _run(listener, first, Path(folder), opens_browser)
    terminal.tell(_STOPPED())
