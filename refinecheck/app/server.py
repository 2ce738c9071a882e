"""Listening on this computer alone, until Ctrl-C or termination."""

import os
import secrets
import signal
import socket
import threading
import time
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from werkzeug.serving import WSGIRequestHandler, make_server

from refinecheck.app.jobs import JobBoard
from refinecheck.app.routes import web_app
from refinecheck.errors import InputError, Problem

_LOOPBACK = "127.0.0.1"
_STOP_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


class _Unlogged(WSGIRequestHandler):
    def log(self, *_: object, **__: object) -> None:
        """Each request's line holds the token, and would bury the address."""


def serve_until_stopped(port: int, announce: Callable[[str], None], open_browser: bool) -> None:
    """Port 0 is any that is free. `announce` gets the address once it answers."""
    token = secrets.token_urlsafe(24)
    with _listening(port) as listener, _stop_signal() as stopped, closing(JobBoard()) as jobs:
        port = listener.getsockname()[1]
        app = web_app(jobs, token, port)
        server = make_server(
            _LOOPBACK, port, app, threaded=True, request_handler=_Unlogged, fd=listener.fileno()
        )
        threading.Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        try:
            address = f"http://{_LOOPBACK}:{port}/{token}/"
            announce(address)
            if open_browser:  # some browsers do not return until they are closed
                threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
            stopped()
        finally:
            server.shutdown()


def _listening(port: int) -> socket.socket:
    """Our own socket, as Werkzeug's would share a taken port on Windows, and exit 1 elsewhere."""
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError as error:
        reason = os.strerror(error.errno or 0)
        message = f"cannot be listened on ({reason}): leave it out, and a free one is used"
        raise InputError([Problem(message, "--port", value=str(port))]) from None


@contextmanager
def _stop_signal() -> Iterator[Callable[[], None]]:
    """Yield a function that waits for one. A second signal cannot cut the clearing up short."""
    received: list[int] = []

    def wait() -> None:
        while not received:
            time.sleep(0.1)

    numbers = [getattr(signal, name) for name in _STOP_SIGNALS if hasattr(signal, name)]
    earlier = {n: signal.signal(n, lambda number, _: received.append(number)) for n in numbers}
    try:
        yield wait
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
