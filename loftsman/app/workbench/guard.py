"""Keeping other web sites out. Any page in the user's browser can send requests to a local port."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from loftsman.app.workbench.workspace import MOST_UPLOAD_BYTES

UPLOAD_ROUTE = "/_/uploads"
OWN_HEADER = "X-Loftsman"  # a form cannot send it, and a foreign script would have to ask first
MOST_REQUEST_BYTES = 2_000_000
_HOSTS = ("127.0.0.1", "localhost")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


class Guard:
    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app = app
        self._hosts = {f"{host}:{port}" for host in _HOSTS} | set(_HOSTS if port == 80 else ())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        refusal = self._refusal(scope)
        app = JSONResponse({"error": refusal[1]}, refusal[0]) if refusal else self._app
        await app(scope, receive, send_guarded)

    def _refusal(self, scope: Scope) -> tuple[int, str] | None:
        headers, only_reads = Headers(scope=scope), scope["method"] in ("GET", "HEAD")
        host = headers.get("host", "").lower()
        if host not in self._hosts:
            return 403, f"The workbench answers only as {min(self._hosts)}. Open that address."
        is_link = only_reads and headers.get("sec-fetch-mode") == "navigate"
        is_foreign = headers.get("sec-fetch-site", "none") not in ("same-origin", "none") and not is_link
        if is_foreign or headers.get("origin", f"http://{host}").lower() != f"http://{host}":
            return 403, "The workbench answers only its own page, and this request came from another."
        if only_reads:
            return None
        if OWN_HEADER not in headers:
            return 403, "Only the workbench's own page may change anything."
        length = headers.get("content-length", "")
        if not length.isdecimal() or "transfer-encoding" in headers:
            return 411, "The request does not state its length."
        most = MOST_UPLOAD_BYTES if scope["path"] == UPLOAD_ROUTE else MOST_REQUEST_BYTES
        if int(length) > most:
            return 413, f"That is over the limit of {most // 10**6} MB. The command line takes larger files."
        return None
