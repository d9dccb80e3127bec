"""The workbench's addresses: its page, and where files arrive."""

import re
import secrets
from pathlib import Path

from fastapi import Request, Response
from fastapi.responses import PlainTextResponse
from nicegui import app, ui
from starlette.requests import ClientDisconnect

from bagasse.app import start
from bagasse.app.bench import Bench
from bagasse.app.guard import MOST_MEGABYTES
from bagasse.app.office import Office
from bagasse.reports.writers.html import STYLE

_HERE = Path(__file__).parent


def _safe(name: str) -> str:
    """A file's own name, which may hold its date, and nothing that leads elsewhere."""
    return re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", name)[-1]).strip(". ")[-60:] or "upload"


async def _receive(office: Office, request: Request) -> Response:
    path, size = office.new_folder() / _safe(request.query_params.get("name", "")), 0
    try:
        with path.open("wb") as file:
            async for block in request.stream():
                if (size := size + len(block)) > MOST_MEGABYTES * 2**20:
                    raise OverflowError
                file.write(block)
    except OverflowError:
        path.unlink()
        return PlainTextResponse(f"The file is over the limit of {MOST_MEGABYTES} MB.", 413)
    except (OSError, ClientDisconnect):
        path.unlink(missing_ok=True)
        return PlainTextResponse("The file could not be stored; free some space on the disk, and try again.", 507)
    office.uploads[key := secrets.token_hex(8)] = path
    return PlainTextResponse(key)


def add(office: Office) -> None:
    style = "".join(path.read_text(encoding="utf-8") for path in (STYLE, _HERE / "workbench.css"))
    script = (_HERE / "workbench.js").read_text(encoding="utf-8")
    ui.add_head_html(f"<style>{style}</style><script>{script}</script>", shared=True)

    @app.post("/upload")
    async def upload(request: Request) -> Response:
        return await _receive(office, request)

    @ui.page("/", response_timeout=120)
    async def page(desk: str = "") -> None:
        ui.colors(primary="#0072B2")
        found = office.desks.get(desk) or (office.open(office.first) if office.first and not desk else None)
        if found is None:
            return start.build(office, is_lost=desk not in ("", start.KEY))
        if found.result is None:
            await found.solving()
        ui.add_head_html(f"<script>keepDesk('{found.key}')</script>")
        Bench(office, found)
        return None
