"""The preview's server. It listens on loopback, and no address of it maps to a file."""

import gc
import socket
import sys
import threading
from functools import partial
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import TCPServer
from typing import Any
from urllib.parse import parse_qs, quote

from reportgen.errors import InputError, refusal
from reportgen.workflow.preview import Preview

LOOPBACK = "127.0.0.1"
_USUAL_PORT = 8765
_HTML, _TEXT = "text/html; charset=utf-8", "text/plain; charset=utf-8"
_DOWNLOADS = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_POLICY = (
    "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; script-src '{script}'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_GUARDS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class _Handler(BaseHTTPRequestHandler):
    def __init__(self, preview: Preview, *arguments: Any) -> None:
        self._preview = preview
        super().__init__(*arguments)

    def do_GET(self) -> None:
        if not self._is_own():
            self._answer(HTTPStatus.FORBIDDEN, "Open the preview by its own address: paste that into the address bar.")
            return
        path, _, query = self.path.partition("?")
        overrides = parse_qs(query).get("set", [])
        match path.strip("/").split("/"):
            case [""]:
                kept = "&".join(f"set={quote(each)}" for each in overrides)
                self._answer(HTTPStatus.FOUND, "", Location=self._preview.home() + f"?{kept}" * bool(kept))
            case ["stamp"]:
                self._answer(HTTPStatus.OK, self._preview.stamp())
            case ["rate"]:
                self._answer(HTTPStatus.OK, self._preview.rate(overrides), _HTML)
            case [kind, name] if name.partition(".")[2] in _DOWNLOADS:
                language, _, extension = name.partition(".")
                self._download(kind, language, extension, overrides)
            case [kind, language] if page := self._preview.page(kind, language, overrides):
                self._answer(HTTPStatus.OK, page, _HTML)
            case _:
                self._answer(HTTPStatus.NOT_FOUND, "There is no such document.")

    def _is_own(self) -> bool:
        """A web page could ask for an unpublished decision, also by pointing a name of its own at loopback."""
        host = self.headers.get("Host", "")
        origin = f"http://{host}"
        return (
            host.partition(":")[0] in (LOOPBACK, "localhost")
            and self.headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
            and self.headers.get("Origin", origin) == origin
            and self.headers.get("Referer", f"{origin}/").startswith(f"{origin}/")
        )

    def _download(self, kind: str, language: str, extension: str, overrides: list[str]) -> None:
        try:
            file = self._preview.download(kind, language, extension, overrides)
        except InputError as error:
            self._answer(HTTPStatus.UNPROCESSABLE_ENTITY, str(error))
            return
        if file is None:
            self._answer(HTTPStatus.NOT_FOUND, "There is no such document.")
            return
        disposition = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(file.name, safe='')}"}
        self._answer(HTTPStatus.OK, file.content, _DOWNLOADS[extension], **disposition)
        gc.collect()  # a PDF's pages are large, and now nobody is waiting

    def _answer(self, status: HTTPStatus, body: str | bytes, media_type: str = _TEXT, **more: str) -> None:
        content = body.encode() if isinstance(body, str) else body
        headers = {"Content-Type": media_type, "Content-Length": str(len(content)), **_GUARDS, **more}
        headers["Content-Security-Policy"] = _POLICY.format(script=self._preview.script_hash)
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, format: str, *args: object) -> None:
        """The page asks for the stamp several times a second."""


class _Server(ThreadingHTTPServer):
    # On Windows, SO_REUSEADDR would let a second server take a port that is in use.
    allow_reuse_address = sys.platform != "win32"

    def __init__(self, port: int, preview: Preview) -> None:
        self._preview = preview
        super().__init__((LOOPBACK, port), partial(_Handler, preview))

    def server_bind(self) -> None:
        if sys.platform == "win32":
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        TCPServer.server_bind(self)  # HTTPServer would look up the machine's name, which can take seconds
        self.server_name, self.server_port = LOOPBACK, self.server_address[1]

    def serve_forever(self, poll_interval: float = 0.5) -> None:
        threading.Thread(target=self._preview.warm_up, daemon=True).start()
        super().serve_forever(poll_interval)

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # the browser has moved on
            super().handle_error(request, client_address)


def make_server(preview: Preview, port: int | None) -> ThreadingHTTPServer:
    """Without a port: the usual one, or any free one where that is taken."""
    for candidate in (_USUAL_PORT, 0) if port is None else (port,):
        try:
            return _Server(candidate, preview)
        except (OSError, OverflowError) as error:
            cause = error
    raise refusal(f"--port {port}", f"cannot listen there ({cause}). Name another port.")
