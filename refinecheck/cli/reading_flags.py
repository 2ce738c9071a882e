"""The flags that say how files are read, which every command that reads a plant shares."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from refinecheck.cli.arguments import Encoding, InstancePath
from refinecheck.cli.console import notice
from refinecheck.files.reading.choices import Reading, with_profile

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
    "profile": (
        Annotated[
            Path | None,
            typer.Option(
                "--profile", metavar="FILE", help="How your own files are read, as `map` wrote it."
            ),
        ],
        None,
    ),
}
_OUTPUTS = ("out", "target", "report", "junit", "timetable")


def reads_files(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command those flags, in place of its keyword parameter `reading`."""

    own = [p for p in inspect.signature(command).parameters.values() if p.name != "reading"]
    instances = [p.name for p in own if p.annotation is InstancePath]

    @functools.wraps(command)
    def with_flags(
        *,
        context: typer.Context,
        encoding: str | None,
        ignore: list[str] | None,
        strict: bool,
        profile: Path | None,
        **arguments: Any,
    ) -> None:
        reading = Reading(encoding, tuple(ignore or ()), strict, notice)
        if profile is not None:
            reading = _follow_profile(profile, reading, arguments, context)
        for name in (name for name in instances if arguments[name] is None):
            if reading.shop is None:
                context.fail("Missing argument 'INSTANCE'.")
            arguments[name] = reading.shop.file
        command(**arguments, reading=reading)

    keyword = inspect.Parameter.KEYWORD_ONLY
    parameters = [
        inspect.Parameter("context", keyword, annotation=typer.Context),
        *(p.replace(kind=keyword, default=None if p.name in instances else p.default) for p in own),
        *(
            inspect.Parameter(name, keyword, default=default, annotation=kind)
            for name, (kind, default) in _FLAGS.items()
        ),
    ]
    vars(with_flags)["__signature__"] = inspect.Signature(parameters)
    with_flags.__annotations__ = {p.name: p.annotation for p in parameters}
    return with_flags


def _follow_profile(
    path: Path, reading: Reading, arguments: dict[str, Any], context: typer.Context
) -> Reading:
    """Give the profile's options to the arguments that the command line leaves out."""
    from refinecheck.files.writing.places import refuse_overwriting

    reading = with_profile(reading, path)
    assert reading.shop is not None
    for name, value in reading.shop.options.items():
        source = context.get_parameter_source(name)
        if name in arguments and source is not None and source.name == "DEFAULT":
            kind = type(arguments[name])
            arguments[name] = value if kind is not str else str(value)
        elif name not in (*arguments, "strict") and "time_limit" in arguments:
            notice(f"{context.info_name} takes no {name}, so the profile's is not used")
    given = [v for name, v in arguments.items() if isinstance(v, Path) and name not in _OUTPUTS]
    folders = {reading.shop.folder, *(place if place.is_dir() else place.parent for place in given)}
    inputs = [path, *(file for folder in folders for file in reading.shop.files_in(folder))]
    for value in filter(None, map(arguments.get, _OUTPUTS)):
        for target in value if isinstance(value, list) else [value]:
            refuse_overwriting(Path(target), inputs)
    return reading
