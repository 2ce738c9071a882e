"""What commands print. Users' text always goes out as text, never as markup or control codes."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from time import monotonic

import typer

from refinecheck.text import printable

_SECONDS_BETWEEN_PLAIN_UPDATES = 5


class ExitCode(IntEnum):
    OK = 0
    FAILED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    TOOL_FAILED = 4
    INTERRUPTED = 130


def say(line: str = "", color: str | None = None) -> None:
    """Print one line of the answer, in a color if this is a terminal."""
    line = printable(line)
    if color and sys.stdout.isatty() and not os.environ.get("NO_COLOR"):
        line = typer.style(line, fg=color, bold=True)
    emit(line + "\n")


def emit(text: str) -> None:
    """Write to standard output. A reader that leaves early must not change the exit code."""
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def complain(line: str) -> None:
    print(printable(line), file=sys.stderr)


def notice(message: str) -> None:
    complain(f"notice: {message}")


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Yield a function that shows what is going on: a spinner, or now and then a plain line."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.text import Text

        with Console(stderr=True).status("") as status:
            yield lambda message: status.update(Text(printable(message)))
        return
    last_shown = monotonic()

    def show(message: str) -> None:
        nonlocal last_shown
        if monotonic() - last_shown >= _SECONDS_BETWEEN_PLAIN_UPDATES:
            last_shown = monotonic()
            complain(message)

    yield show
