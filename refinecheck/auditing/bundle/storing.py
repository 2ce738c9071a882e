"""Writes a bundle's folder whole or not at all, and never replaces anything else."""

import ctypes
import os
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path

from refinecheck.errors import refusal
from refinecheck.files.writing.atomic import keep_elsewhere, scratch_beside, write_new_folder
from refinecheck.files.writing.places import check_can_be_folder, contents, starts_as
from refinecheck.kernel.basics import TooLarge
from refinecheck.kernel.bundle import FILES, check_size, listed_extras


def check_bundle_folder(folder: Path) -> None:
    """Refuse any place but a new folder, an empty one or an earlier bundle."""
    check_can_be_folder(folder)
    if not folder.exists():
        return
    if contents(folder) and not starts_as(folder / "manifest.json", b"refinecheck-bundle/"):
        message = "holds files that are not a bundle; name a new or empty folder"
        raise refusal(folder, message)
    if Path.cwd().is_relative_to(folder.resolve()):
        message = "is the current folder, which cannot be replaced whole; name a folder inside it"
        raise refusal(folder, message)


def write_bundle(folder: Path, files: Mapping[str, bytes]) -> None:
    check_bundle_folder(folder)
    try:
        check_size(files)
    except TooLarge as error:  # `verify` could not read it
        raise refusal(folder, f"was not written: {error}") from None
    for name in set(files) - {*FILES, *_extras_in(folder)}:
        if "/" not in name and (folder / name).exists():
            raise refusal(folder / name, "is no part of the earlier bundle, and would be replaced")
    folder = folder.resolve()
    scratch = scratch_beside(folder)
    try:
        write_new_folder(scratch, files)
        (scratch / "certificates").mkdir(exist_ok=True)
        if not folder.exists():
            scratch.rename(folder)
            return
        try:
            _carry_over(folder, scratch)
            _swap(scratch, folder)
        except (PermissionError, shutil.Error):  # Windows renames no folder with an open file
            shutil.rmtree(scratch)
            write_new_folder(scratch, files)
            raise keep_elsewhere(scratch, folder) from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _carry_over(old: Path, new: Path) -> None:
    """Keep what someone put beside the earlier bundle's files, such as notes or a report."""

    def ours(directory: str, names: list[str]) -> list[str]:
        if Path(directory) == old / "certificates":
            return [name for name in names if name.endswith(".json")]
        return [*FILES, *_extras_in(old)] if Path(directory) == old else []

    shutil.copytree(old, new, symlinks=True, ignore=ours, dirs_exist_ok=True)


def _extras_in(folder: Path) -> list[str]:
    manifest = folder / "manifest.json"
    return listed_extras(manifest.read_bytes()) if manifest.is_file() else []


def _swap(new: Path, old: Path) -> None:
    """Exchange two folders: in one step on Linux, and elsewhere by renames that can be undone."""
    if sys.platform == "linux" and (rename := getattr(ctypes.CDLL(None), "renameat2", None)):
        here, exchange = -100, 2  # AT_FDCWD, RENAME_EXCHANGE
        if rename(here, os.fsencode(new), here, os.fsencode(old), exchange) == 0:
            return
    aside = scratch_beside(old)
    try:
        old.rename(aside)
        new.rename(old)
    finally:
        if aside.exists():
            aside.rename(new if old.exists() else old)
