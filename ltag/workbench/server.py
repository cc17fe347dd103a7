"""Serving the workbench on the loopback address."""

from __future__ import annotations

import errno
import gc
import os
import socket

from flask import Flask
from waitress.server import create_server

from ltag import limits
from ltag.errors import InputError

HOST = "127.0.0.1"

# A parse that the page has abandoned keeps its thread until it ends or times out.
_THREADS = 32


def listen(port: int) -> socket.socket:
    """A socket that already accepts connections. Port 0 is any free one."""
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        busy = error.errno == errno.EADDRINUSE
        cause = "is in use" if busy else f"cannot be opened ({os.strerror(error.errno or 0)})"
        advice = "choose another with --port, or any free one with --port 0"
        raise InputError(f"port {port} {cause}; {advice}") from None


def run(app: Flask, listener: socket.socket) -> None:
    """Answer requests until Ctrl-C."""
    # The command line pauses the cycle collector, which a long-lived process needs.
    gc.enable()
    # The app explains its limit. The server cuts off only what is far beyond it.
    most = 4 * max(limits.current().max_request, limits.Limits().max_request)
    create_server(
        app,
        sockets=[listener],
        threads=_THREADS,
        ident="ltag",
        max_request_header_size=most,
        max_request_body_size=most,
    ).run()
