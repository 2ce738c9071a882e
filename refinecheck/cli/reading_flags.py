"""The flags that say how files are read, which every command that reads a plant shares."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from refinecheck.cli.arguments import Encoding
from refinecheck.cli.console import notice
from refinecheck.files.reading.choices import Reading

_FLAGS = {
    "encoding": (Encoding, None),
    "ignore": (
        Annotated[
            list[str] | None,
            typer.Option(
                "--ignore", metavar="NAME", help="Leave out this sheet or column. May be repeated."
            ),
        ],
        None,
    ),
    "strict": (
        Annotated[bool, typer.Option("--strict", help="Take any assumption for bad input.")],
        False,
    ),
}


def reads_files(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command those flags, in place of its keyword parameter `reading`."""

    @functools.wraps(command)
    def with_flags(
        *, encoding: str | None, ignore: list[str] | None, strict: bool, **arguments: Any
    ) -> None:
        command(**arguments, reading=Reading(encoding, tuple(ignore or ()), strict, notice))

    own = [p for p in inspect.signature(command).parameters.values() if p.name != "reading"]
    flags = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind)
        for name, (kind, default) in _FLAGS.items()
    ]
    vars(with_flags)["__signature__"] = inspect.Signature([*own, *flags])
    with_flags.__annotations__ = {p.name: p.annotation for p in (*own, *flags)}
    return with_flags
