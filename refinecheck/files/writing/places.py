"""Where output may go: never over an input, and never onto something that only seems a file."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from refinecheck.errors import refusal


def refuse_overwriting(target: Path, inputs: Iterable[Path | None]) -> None:
    """Raise if writing `target`, a file or a whole folder, would replace an input."""
    check_place(target)
    for source in inputs:
        if source is None or not source.exists() or not target.exists():
            continue
        real = source.resolve()
        replaces_it = any(target.samefile(place) for place in (real, *real.parents))
        is_its_table = target.suffix.lower() == ".csv" and target.resolve().parent == real
        if replaces_it or is_its_table:
            message = f"writing here would overwrite the input {source}; choose another place"
            raise refusal(target, message)


def check_place(target: Path) -> None:
    """Raise where a rename to `target` would replace something other than the file it seems."""
    places = (target, *target.parents)
    if any(place.name == ".." and not place.is_dir() for place in places):
        message = "goes through a folder that does not exist; write it without '..'"
    elif _is_stream(target):
        message = "is a device or a stream; name an ordinary file"
    else:
        return
    raise refusal(target, message)


def _is_stream(target: Path) -> bool:
    try:
        found = target.stat()
        if not (stat.S_ISREG(found.st_mode) or stat.S_ISDIR(found.st_mode)):
            return True
        # /dev/stdout is a link to an ordinary file when output is redirected.
        return target.is_symlink() and any(os.path.samestat(found, os.fstat(n)) for n in (1, 2))
    except OSError:
        return False


def refuse_if_open(target: Path) -> None:
    """Raise if a file, or one in a folder, is open in a spreadsheet and cannot be replaced."""
    for path in contents(target) if target.is_dir() else [target]:
        if path.is_file() and (marker := _held_by(path)):
            message = "is open in another program, such as Excel: close it, or name another place"
            if marker != path:
                message += f". If it is not open, delete {marker.name} beside it"
            raise refusal(path, message)


def _held_by(path: Path) -> Path | None:
    """The file itself where Windows has locked it, or the marker that a spreadsheet keeps."""
    try:
        path.open("r+b").close()
    except PermissionError:
        if os.name == "nt" or os.access(path, os.W_OK):  # elsewhere, read-only can be replaced
            return path
    markers = (path.with_name(f"~${path.name}"), path.with_name(f".~lock.{path.name}#"))
    return next(filter(os.path.lexists, markers), None)


def contents(folder: Path) -> list[Path]:
    """What a folder holds, less what macOS and Windows leave in every folder."""
    return sorted(
        path
        for path in folder.iterdir()
        if not path.name.startswith("._")
        and path.name not in (".DS_Store", "Thumbs.db", "desktop.ini")
    )


def check_can_be_folder(folder: Path) -> None:
    check_place(folder)
    nearest = next(place for place in (folder, *folder.absolute().parents) if place.exists())
    if not nearest.is_dir():
        raise refusal(folder, f"must be a folder, but {nearest} is a file")


def starts_as(path: Path, signature: bytes) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return signature in file.read(200)


@contextmanager
def checking(target: Path) -> Iterator[None]:
    """A place that cannot even be looked at, such as a name that is too long, is bad input."""
    try:
        yield
    except OSError as error:
        raise refusal(target, f"cannot be written: {error.strerror}") from None
