"""The `refinecheck` command: which commands it has, and how every failure becomes an exit code."""

import contextlib
import functools
import gc
import importlib
import inspect
import io
import os
import sys
import traceback
from collections import Counter
from collections.abc import Callable
from typing import Annotated

import typer

from refinecheck.cli.console import ExitCode, complain, notice, say
from refinecheck.errors import InputError, ToolError, refusal
from refinecheck.text import counted
from refinecheck.version import __version__

# Each is a function of that name, in the module of that name.
COMMANDS = (
    "audit",
    "verify",
    "demo",
    "serve",
    "plan",
    "repair",
    "margins",
    "convert",
    "template",
    "map",
    "generate",
    "prove",
    "compare",
    "gaps",
    "synthesize",
)


def _show_version(wanted: bool) -> None:
    if wanted:
        say(f"refinecheck {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Tells a factory, with proof, whether its production plan can be run."""


def build_app(commands: tuple[str, ...] = COMMANDS) -> typer.Typer:
    # Plain help, because rich's takes longer to import than everything else here.
    app = typer.Typer(
        callback=_root,
        no_args_is_help=True,
        context_settings={"help_option_names": ["-h", "--help"]},
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )
    for name in commands:
        command = getattr(importlib.import_module(f"refinecheck.cli.{name}"), name)
        summary = inspect.cleandoc(command.__doc__ or "").partition("\n")[0]  # typer would cut it
        app.command(short_help=summary)(_guarded(command))
    return app


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    """Typer answers these two failures with exit code 1, which here is a verdict."""

    @functools.wraps(command)
    def guarded(**arguments: object) -> None:
        try:
            command(**arguments)
        except (EOFError, BrokenPipeError) as error:
            raise ToolError(repr(error)) from error

    return guarded


def _check_repeated_files(arguments: list[str]) -> None:
    """Only the last of a repeated option counts, and a verdict must not leave out an input."""
    flags = Counter(argument.partition("=")[0] for argument in arguments)
    for flag in ("--downtime", "--instance", "--envelope", "--profile"):
        if flags[flag] > 1:
            raise refusal(flag, "may be given only once: put what the files hold into one")
    for flag in ("--out", "--junit", "--timetable"):
        if flags[flag] > 1:
            notice(f"{flag} is given more than once, and only the last is written")


def run(arguments: list[str]) -> int:
    """Run a command line and return its exit code."""
    asked_for = tuple(name for name in arguments[:1] if name in COMMANDS)
    try:
        _check_repeated_files(arguments)
        build_app(asked_for or COMMANDS)(arguments, prog_name="refinecheck")
    except SystemExit as stop:
        return int(stop.code or 0)
    except InputError as error:
        if len(error.problems) > 1:
            complain(f"error: {counted(len(error.problems), 'problem')} with the input")
        for problem in error.problems:
            complain(f"error: {problem}")
        return ExitCode.BAD_INPUT
    except KeyboardInterrupt:
        return ExitCode.INTERRUPTED
    except Exception as error:
        if os.environ.get("REFINECHECK_DEBUG"):
            for line in traceback.format_exc().splitlines():
                complain(line)
        expected = isinstance(error, ToolError | OSError)
        complain(f"refinecheck failed: {error if expected else repr(error)}")
        return ExitCode.TOOL_FAILED
    return ExitCode.OK


def main() -> None:
    # A large plan is a great many small objects and few cycles: collecting often only costs time.
    gc.set_threshold(4_000_000)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed by whoever ran us
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name may not fit the locale
    code = run(sys.argv[1:])
    highs = sys.modules.get("refinecheck.solvers.highs")
    if highs and highs.is_still_running():  # it overran its time, and Python would wait for it
        with contextlib.suppress(OSError, ValueError):
            sys.stdout.flush()
        os._exit(code)
    gc.freeze()  # or Python goes through every object once more on its way out
    sys.exit(code)
