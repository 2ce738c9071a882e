"""Writing output so that a crash leaves the earlier file whole."""

import os
import secrets
from pathlib import Path

from refinecheck.files.writing.places import check_place


def scratch_beside(target: Path) -> Path:
    """An unused hidden name on the target's file system, from which a rename is atomic."""
    check_place(target)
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
