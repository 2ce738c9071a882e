"""Writing output so that a crash leaves the earlier file whole, and no input is lost."""

import os
import secrets
from collections.abc import Iterable
from pathlib import Path

from refinecheck.errors import InputError, Problem


def refuse_overwriting(target: Path, inputs: Iterable[Path | None]) -> None:
    """Raise if writing `target`, a file or a whole folder, would replace an input."""
    for source in inputs:
        if source is None or not source.exists() or not target.exists():
            continue
        real = source.resolve()
        replaces_it = any(target.samefile(place) for place in (real, *real.parents))
        is_its_table = target.suffix.lower() == ".csv" and target.resolve().parent == real
        if replaces_it or is_its_table:
            message = f"writing here would overwrite the input {source}; choose another place"
            raise InputError([Problem(message, file=str(target))])


def scratch_beside(target: Path) -> Path:
    """An unused hidden name on the target's file system, from which a rename is atomic."""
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
