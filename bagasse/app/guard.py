"""What stands before every page, file and socket: only the person who was given the address gets in."""

import secrets
from collections.abc import Awaitable, Callable, MutableMapping
from typing import Any
from urllib.parse import parse_qs

from starlette.datastructures import Headers
from starlette.requests import cookie_parser
from starlette.responses import PlainTextResponse

Message = MutableMapping[str, Any]
Send = Callable[[Message], Awaitable[None]]
MOST_MEGABYTES = 100  # of an upload
_NO_TOKEN = (
    "Open the whole address that `bagasse app` printed, with its token. Each start has a new one. "
    "Work from before a new start is then offered under Open."
)


class Guard:
    """An ASGI wrapper. The token comes once in the address, and after that as a cookie."""

    def __init__(self, app: Any, port: int, token: str) -> None:
        self.app, self.token, self.cookie = app, token, f"bagasse_{port}"
        self.hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}
        sockets = " ".join(f"ws://{host}" for host in sorted(self.hosts))
        self.headers = {
            # Vue compiles its templates in the page, which takes inline scripts and eval.
            "content-security-policy": "default-src 'self' 'unsafe-inline' data: blob:; script-src 'self' "
            f"'unsafe-inline' 'unsafe-eval'; connect-src 'self' {sockets}; frame-ancestors 'none'; form-action 'none'",
            "referrer-policy": "same-origin",
            "x-content-type-options": "nosniff",
        }

    def _is_token(self, text: str) -> bool:
        return secrets.compare_digest(text.encode(errors="replace"), self.token.encode())

    def _refusal(self, headers: Headers, in_address: bool) -> tuple[int, str] | None:
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        if host not in self.hosts or origin not in (None, f"http://{host}"):
            return 403, "The workbench answers only at its own address on this computer."
        # To a browser, another port of this computer is the same site, and gets to send the cookie.
        is_own = headers.get("sec-fetch-site", "none") in ("none", "same-origin")
        if not in_address and not (
            is_own and self._is_token(cookie_parser(headers.get("cookie", "")).get(self.cookie, ""))
        ):
            return 403, _NO_TOKEN
        if (length := headers.get("content-length", "")).isdigit() and int(length) > MOST_MEGABYTES * 2**20:
            return 413, f"The file is over the limit of {MOST_MEGABYTES} MB; the command line takes larger ones."
        return None

    async def __call__(self, scope: Message, receive: Callable[[], Awaitable[Message]], send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        in_address = any(map(self._is_token, parse_qs(scope["query_string"].decode("latin-1")).get("token", ())))
        if refusal := self._refusal(Headers(scope=scope), in_address):
            if scope["type"] == "websocket":
                return await send({"type": "websocket.close", "code": 1008})
            return await PlainTextResponse(refusal[1], refusal[0])(scope, receive, send)
        added = self.headers | {"set-cookie": f"{self.cookie}={self.token}; HttpOnly; SameSite=Strict; Path=/"}

        async def sending(message: Message) -> None:
            if message["type"] == "http.response.start":
                own = ((name.encode(), text.encode()) for name, text in (added if in_address else self.headers).items())
                message["headers"] = [*message.get("headers", ()), *own]
            await send(message)

        scope["headers"] = [pair for pair in scope["headers"] if not pair[0].startswith(b"x-forwarded-")]
        return await self.app(scope, receive, sending)
