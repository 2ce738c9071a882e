"""Writing output so that a crash leaves the earlier file whole, and a lock loses no result."""

import itertools
import os
import secrets
import shutil
from collections.abc import Collection, Mapping
from pathlib import Path

from refinecheck.errors import InputError, Problem, ToolError
from refinecheck.files.writing.places import check_place, starts_as

HALF_WRITTEN = ".refinecheck-half-written"
"""Present while a folder's files are being swapped, so that a mix of old and new is never read."""
SIGNATURE = "Written by refinecheck"
"""Every exported file says this in its first line."""


class KeptElsewhere(ToolError):
    """The target was locked, so the result has another name."""

    def __init__(self, target: Path, kept: Path) -> None:
        super().__init__(target, kept)
        self.target, self.kept = target, kept

    def __str__(self) -> str:
        return (
            f"{self.target} is open in another program, or locked, so it was not replaced and is"
            f" out of date. The new result is in {self.kept}"
        )


def scratch_beside(target: Path) -> Path:
    """An unused hidden name on the target's file system, from which a rename is atomic."""
    check_place(target)
    target.parent.mkdir(parents=True, exist_ok=True)
    return target.with_name(f".refinecheck-{secrets.token_hex(6)}.tmp")


def write_file(target: Path, content: str | bytes) -> None:
    scratch = scratch_beside(target)
    try:
        write_through(scratch, content)
        try:
            scratch.replace(target)
        except PermissionError:
            raise keep_elsewhere(scratch, target) from None
    finally:
        scratch.unlink(missing_ok=True)


def write_files(
    folder: Path, files: Mapping[str, str | bytes], stale: Collection[Path] = ()
) -> None:
    """Write `files` into a folder and remove `stale` from it: all of that, or none."""
    exists = folder.exists()
    scratch = scratch_beside(folder / "files" if exists else folder)
    try:
        write_new_folder(scratch, files)
        if not exists:
            scratch.rename(folder)
            return
        try:
            _swap_in(scratch, folder, [*files], stale)
        except PermissionError:
            shutil.rmtree(scratch)
            write_new_folder(scratch, files)
            raise keep_elsewhere(scratch, folder) from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def write_new_folder(folder: Path, files: Mapping[str, str | bytes]) -> None:
    folder.mkdir()
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_through(folder / name, content)


def write_through(path: Path, content: str | bytes) -> None:
    """Write a new file all the way to the disk, so that a full one fails now."""
    with path.open("xb") as file:
        file.write(content.encode() if isinstance(content, str) else content)
        file.flush()
        os.fsync(file.fileno())


def keep_elsewhere(scratch: Path, target: Path) -> KeptElsewhere:
    """Give a finished file or folder the first free name like its target's: `report-2.xlsx`."""
    place = target if target.name not in ("", "..") else target.resolve()
    stem, dot, suffixes = place.name.partition(".")
    names = (place.with_name(f"{stem}-{n}{dot}{suffixes}") for n in itertools.count(2))
    kept = next(name for name in names if not os.path.lexists(name))
    scratch.rename(kept)
    return KeptElsewhere(target, kept)


def _swap_in(scratch: Path, folder: Path, names: list[str], stale: Collection[Path]) -> None:
    new: dict[Path, Path | None] = {folder / name: scratch / name for name in names}
    new |= dict.fromkeys(stale)
    backups = {path: scratch / f".old-{n}" for n, path in enumerate(new) if path.exists()}
    for path, backup in backups.items():
        shutil.copyfile(path, backup)
    marker = folder / HALF_WRITTEN
    was_whole = not marker.exists()
    marker.touch()
    done = []
    try:
        for path, source in new.items():
            _put(source, path)
            done.append(path)
    except OSError:
        for path in done:
            _put(backups.get(path), path)
        if was_whole:
            marker.unlink()
        raise
    marker.unlink()


def _put(source: Path | None, path: Path) -> None:
    if source is None:
        path.unlink()
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        source.replace(path)


def export_files(folder: Path, pattern: str, texts: Mapping[str, str]) -> None:
    """Write files for another tool. Only an earlier export's that match the pattern are removed."""
    files = {folder / name: text for name, text in texts.items()}
    earlier = {p for p in {*folder.glob(pattern), *files} if starts_as(p, SIGNATURE.encode())}
    if foreign := [path for path in files if path.exists() and path not in earlier]:
        message = "was not written by refinecheck and would be replaced; name another folder"
        raise InputError(Problem(message, str(path)) for path in foreign)
    write_files(folder, texts, earlier - set(files))
