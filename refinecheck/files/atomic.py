"""Writing output so that a crash leaves the earlier file whole, and no input is lost."""

import os
import secrets
import stat
from collections.abc import Iterable
from pathlib import Path

from refinecheck.errors import InputError, Problem


def refuse_overwriting(target: Path, inputs: Iterable[Path | None]) -> None:
    """Raise if writing `target`, a file or a whole folder, would replace an input."""
    _check_place(target)
    for source in inputs:
        if source is None or not source.exists() or not target.exists():
            continue
        real = source.resolve()
        replaces_it = any(target.samefile(place) for place in (real, *real.parents))
        is_its_table = target.suffix.lower() == ".csv" and target.resolve().parent == real
        if replaces_it or is_its_table:
            message = f"writing here would overwrite the input {source}; choose another place"
            raise InputError([Problem(message, file=str(target))])


def _check_place(target: Path) -> None:
    """Raise where a rename to `target` would replace something other than the file it seems."""
    places = (target, *target.parents)
    if any(place.name == ".." and not place.is_dir() for place in places):
        message = "goes through a folder that does not exist; write it without '..'"
    elif _is_stream(target):
        message = "is a device or a stream; name an ordinary file"
    else:
        return
    raise InputError([Problem(message, file=str(target))])


def _is_stream(target: Path) -> bool:
    try:
        found = target.stat()
        if not (stat.S_ISREG(found.st_mode) or stat.S_ISDIR(found.st_mode)):
            return True
        # /dev/stdout is a link to an ordinary file when output is redirected.
        return target.is_symlink() and any(os.path.samestat(found, os.fstat(n)) for n in (1, 2))
    except OSError:
        return False


def scratch_beside(target: Path) -> Path:
    """An unused hidden name on the target's file system, from which a rename is atomic."""
    _check_place(target)
    target.parent.mkdir(parents=True, exist_ok=True)
    return target.with_name(f".refinecheck-{secrets.token_hex(6)}.tmp")


def write_file(target: Path, content: str | bytes) -> None:
    scratch = scratch_beside(target)
    try:
        write_through(scratch, content)
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def write_through(path: Path, content: str | bytes) -> None:
    """Write a new file all the way to the disk, so that a full one fails now."""
    with path.open("xb") as file:
        file.write(content.encode() if isinstance(content, str) else content)
        file.flush()
        os.fsync(file.fileno())
