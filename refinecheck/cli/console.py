"""What commands print. Users' text always goes out as text, never as markup or control codes."""

import errno
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from time import monotonic
from typing import TextIO

import typer

from refinecheck.errors import ToolError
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
        _write(sys.stdout, text)
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if not isinstance(error, BrokenPipeError) and error.errno != errno.EINVAL:
            raise ToolError(f"standard output could not be written: {error.strerror}") from error


def complain(line: str) -> None:
    """Print one line to standard error. If it cannot be shown, the exit code still stands."""
    with suppress(OSError):
        _write(sys.stderr, printable(line) + "\n")


def _write(stream: TextIO, text: str) -> None:
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        # Drop what is buffered, or Python tries it again on its way out and exits 120.
        with suppress(OSError, AttributeError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise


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
