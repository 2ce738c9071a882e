"""Reads a bundle's files, exactly and within limits."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .basics import Unreadable, number, require

FORMAT = "refinecheck-bundle/1"
MAX_FILE_BYTES = 200_000_000
DOCUMENTS = (
    "manifest",
    "instance",
    "envelope",
    "options",
    "changes",
    "chosen",
    "schedule",
    "summary",
)
FILES = (*(f"{name}.json" for name in DOCUMENTS), "trace.jsonl")


def read_folder(folder: Path) -> dict[str, bytes]:
    """Only these names are opened, so nothing that a bundle says can lead out of it."""
    files = {}
    try:
        for path in [folder / name for name in FILES] + sorted(folder.glob("certificates/*.json")):
            name = path.relative_to(folder).as_posix()
            if path.resolve() != folder.resolve() / name or not path.is_file():
                raise Unreadable(f"{name} is missing, or is not a plain file inside the bundle")
            if path.stat().st_size > MAX_FILE_BYTES:
                raise Unreadable(f"{name} is larger than the limit of {MAX_FILE_BYTES:,} bytes")
            files[name] = path.read_bytes()
    except (OSError, RuntimeError) as error:
        raise Unreadable(str(error)) from error
    return files


def parse(name: str, content: bytes) -> Any:
    try:
        text = content.decode()
        if name.endswith(".jsonl"):
            text = "[" + ",".join(filter(None, text.split("\n"))) + "]"
        return _DECODER.decode(text)
    except (ValueError, RecursionError, Unreadable) as error:
        raise Unreadable(f"{name} cannot be read: {error}") from error


def check_manifest(manifest: Any, files: Mapping[str, bytes]) -> None:
    """Hashes show damage to text that no other check reads. No verdict rests on them."""
    for name in sorted({*files, *manifest["sha256"]} - {"manifest.json"}):
        digest = hashlib.sha256(files[name]).hexdigest() if name in files else "missing"
        require(manifest["sha256"].get(name) == digest, f"{name} does not match manifest.json")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) != len(pairs):
        raise Unreadable("an object repeats a key")
    return members


_DECODER = json.JSONDecoder(parse_float=number, parse_constant=number, object_pairs_hook=_object)
