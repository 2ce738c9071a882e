"""Reads a bundle's files, exactly and within limits."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .basics import Unreadable, number, require

FORMAT = "refinecheck-bundle/1"
MAX_BYTES = 500_000_000  # in all files together
MAX_VALUES = 20_000_000  # parsed at any one time: the other files and one certificate
_DOCUMENTS = "manifest instance envelope options changes chosen schedule summary"
FILES = (*(f"{name}.json" for name in _DOCUMENTS.split()), "trace.jsonl")


def read_folder(folder: Path) -> dict[str, bytes]:
    """Only these names are opened, so nothing that a bundle says can lead out of it."""
    files, size, values = {}, 0, 0
    try:
        for path in [folder / name for name in FILES] + sorted(folder.glob("certificates/*.json")):
            name = path.relative_to(folder).as_posix()
            if path.resolve() != folder.resolve() / name or not path.is_file():
                raise Unreadable(f"{name} is missing, or is not a plain file inside the bundle")
            if (size := size + path.stat().st_size) > MAX_BYTES:
                raise Unreadable(f"{name} makes the bundle larger than {MAX_BYTES:,} bytes")
            files[name] = path.read_bytes()
            held = values + sum(map(files[name].count, b",[{"))
            values = held if name in FILES else values
            if held > MAX_VALUES:
                raise Unreadable(f"{name} makes the bundle larger than {MAX_VALUES:,} values")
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
    require(type(manifest.get("sha256")) is dict, "manifest.json has no hashes")
    for name in sorted({*files, *manifest["sha256"]} - {"manifest.json"}):
        digest = manifest["sha256"].get(name)
        matches = name in files and hashlib.sha256(files[name]).hexdigest() == digest
        require(matches, f"{name} does not match manifest.json")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) != len(pairs):
        raise Unreadable("an object repeats a key")
    return members


_DECODER = json.JSONDecoder(parse_float=number, parse_constant=number, object_pairs_hook=_object)
