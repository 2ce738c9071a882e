"""A folder of files for another tool, in which a run replaces only what an earlier one wrote."""

from collections.abc import Mapping
from pathlib import Path

from refinecheck.errors import InputError, Problem
from refinecheck.files.writing.atomic import write_files
from refinecheck.files.writing.places import starts_as

SIGNATURE = "Written by refinecheck"
"""Every exported file says this in its first line."""


def export_files(folder: Path, pattern: str, texts: Mapping[str, str]) -> None:
    """Write these files and remove an earlier run's that match the pattern, and nothing else."""
    files = {folder / name: text for name, text in texts.items()}
    earlier = {p for p in {*folder.glob(pattern), *files} if starts_as(p, SIGNATURE.encode())}
    if foreign := [path for path in files if path.exists() and path not in earlier]:
        message = "was not written by refinecheck and would be replaced; name another folder"
        raise InputError(Problem(message, str(path)) for path in foreign)
    write_files(folder, texts, earlier - set(files))
