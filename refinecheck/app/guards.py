"""Who may ask, and what a browser may do with the answer."""

import secrets

from flask import Flask, Response, abort, request

_PAGE_POLICY = "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; "
_PAGE_POLICY += "frame-ancestors 'none'"
REPORT_POLICY = (
    "sandbox allow-scripts allow-modals; default-src 'none'; img-src data:; "
    "script-src 'unsafe-inline'; style-src 'unsafe-inline'"
)
"""The report has its scripts inside it, so it runs as a stranger, with no way to the server."""


def guard(app: Flask, token: str, port: int) -> None:
    """The token begins every path. A cookie would go to this computer's other ports too."""
    suffixes = (f":{port}", "") if port == 80 else (f":{port}",)
    hosts = {name + suffix for name in ("127.0.0.1", "localhost") for suffix in suffixes}

    @app.before_request
    def admit() -> None:
        host = request.headers.get("Host")
        if host not in hosts or request.headers.get("Origin") not in (None, f"http://{host}"):
            abort(403, "refinecheck answers only its own page, on this computer.")
        given = request.path.split("/")[1]
        if not secrets.compare_digest(given.encode(errors="replace"), token.encode()):
            abort(403, "Open the whole address that refinecheck serve printed when it started.")

    @app.after_request
    def restrict(response: Response) -> Response:
        response.headers.setdefault("Content-Security-Policy", _PAGE_POLICY)
        response.headers["Cache-Control"] = "no-store"
        response.headers["Referrer-Policy"] = "same-origin"
        response.headers["X-Content-Type-Options"] = "nosniff"
        return response
