"""`refinecheck serve`"""

import gc
from typing import Annotated

import typer

from refinecheck.cli.console import say


def serve(
    port: Annotated[
        int,
        typer.Option(
            metavar="N", min=0, max=65535, show_default=False, help="By default, a free port."
        ),
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the page's address.")
    ] = False,
) -> None:
    """Audit and repair a workbook in a browser, on this computer."""
    from refinecheck.app.server import serve_until_stopped

    def announce(address: str) -> None:
        say(f"refinecheck is at {address}")
        say("Keep this window open while you use the page. To stop, press Ctrl-C.")

    gc.set_threshold(2_000)  # unlike the other commands, this one runs for days
    serve_until_stopped(port, announce, open_browser=not no_browser)
