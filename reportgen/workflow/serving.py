"""The preview's server. It listens on loopback, and no address of it maps to a file."""

import threading
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from reportgen.errors import refusal
from reportgen.workflow.preview import Preview

LOOPBACK = "127.0.0.1"
_USUAL_PORT = 8765
_POLICY = (
    "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; "
    "script-src 'unsafe-inline'; connect-src 'self'; frame-ancestors 'none'"
)


def make_server(preview: Preview, port: int | None) -> ThreadingHTTPServer:
    """Without a port: the usual one, or any free one where that is taken."""
    one_at_a_time = threading.Lock()  # matplotlib is not thread-safe

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            steps = self.path.partition("?")[0].strip("/").split("/")
            # A web page could point a name of its own at loopback to read an unpublished decision.
            if self.headers.get("Host", "").partition(":")[0] not in (LOOPBACK, "localhost"):
                self._answer(HTTPStatus.FORBIDDEN, "Open the preview by its own address.")
            elif steps == ["stamp"]:
                self._answer(HTTPStatus.OK, preview.stamp())
            elif steps == [""]:
                self._answer(HTTPStatus.FOUND, "", preview.home())
            else:
                with one_at_a_time:
                    page = preview.page(*steps) if len(steps) == 2 else None
                self._answer(HTTPStatus.OK if page else HTTPStatus.NOT_FOUND, page or "There is no such document.")

        def _answer(self, status: HTTPStatus, text: str, location: str | None = None) -> None:
            content = text.encode()
            headers = {"Content-Type": "text/html; charset=utf-8", "Content-Length": str(len(content))}
            headers |= {"Cache-Control": "no-store", "Content-Security-Policy": _POLICY} | (
                {"Location": location} if location else {}
            )
            try:
                self.send_response(status)
                for name, value in headers.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(content)
            except ConnectionError:  # the browser has moved on
                self.close_connection = True

        def log_message(self, format: str, *args: object) -> None:
            """The page asks for the stamp several times a second."""

    for candidate in (_USUAL_PORT, 0) if port is None else (port,):
        try:
            return ThreadingHTTPServer((LOOPBACK, candidate), Handler)
        except (OSError, OverflowError) as error:
            cause = error
    raise refusal(f"--port {port}", f"cannot listen there ({cause}). Name another port.")
