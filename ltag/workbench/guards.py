"""What keeps other web sites away from a server on the user's own machine."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from flask import Flask, Response, abort, request

from ltag import limits

_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:[0-9]{1,5})?", re.IGNORECASE)
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def refuse_strangers() -> None:
    """Stop a site that points its own name at this machine, or has the browser call the API.

    Any port will do in the Host header, since a tunnel may change it.
    """
    if not _OWN_HOST.fullmatch(request.headers.get("Host", "")):
        abort(400, "the workbench answers only to 127.0.0.1 and localhost")
    site = request.headers.get("Sec-Fetch-Site", "none")
    if request.path.startswith("/api/") and site not in ("none", "same-origin"):
        abort(403, "only the workbench's own page may ask this")


def keep_limits(app: Flask) -> None:
    """Hold each request, in whichever thread it is answered, to the limits that hold now."""
    own, answer = limits.current(), app.wsgi_app

    def within_limits(environ: Any, start_response: Any) -> Iterable[bytes]:
        with limits.applied(own):
            return answer(environ, start_response)

    app.wsgi_app = within_limits  # type: ignore[method-assign]
    app.before_request(_refuse_large)


def _refuse_large() -> None:
    if len(request.query_string) + (request.content_length or 0) > limits.current().max_request:
        abort(413, f"the request has {limits.excess('max_request', 'bytes')}")


def add_headers(response: Response) -> Response:
    """Let the page load nothing but the server's own files."""
    response.headers.update(_HEADERS)
    return response
