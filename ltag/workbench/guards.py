"""What keeps other web sites away from a server on the user's own machine."""

from __future__ import annotations

import re

from flask import Response, abort, request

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


def add_headers(response: Response) -> Response:
    """Let the page load nothing but the server's own files."""
    response.headers.update(_HEADERS)
    return response
