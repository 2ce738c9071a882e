"""Reads a bundle's files, exactly and within limits."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .basics import Refused, TooLarge, Unreadable, number, require

FORMATS = ("refinecheck-bundle/1", "refinecheck-bundle/2")
MAX_BYTES = 200_000_000  # in all files together
MAX_VALUES = 15_000_000  # parsed at any one time: the other files and one certificate
# What each mark adds to the count of values, with every digit written as 0. Fractions and long
# numbers count for more, as they take more time and memory.
_MARKS = {b",": 1, b"[": 1, b"\n": 1, b"{": 4, b"0.": 8, b"0/": 8, b"0e": 12, b"0" * 100: 16}
_DIGITS_AS_ZERO = bytes.maketrans(b"123456789E", b"000000000e")
_DOCUMENTS = "manifest instance envelope options changes chosen schedule summary"
FILES = (*(f"{name}.json" for name in _DOCUMENTS.split()), "trace.jsonl")
# These are ours if the manifest lists them.
EXTRAS = (
    "explanations.json",
    "margins.json",
    "downtime.csv",
    "timetable.json",
    "schedule_runs.json",
)
_LINE_ENDS = (
    ": its line ends were changed to CRLF, as git's autocrlf does. Copy the bundle again byte for"
    " byte; in git, mark its files -text in .gitattributes"
)


def read_folder(folder: Path) -> dict[str, bytes]:
    """Only these names are opened, so nothing that a bundle says can lead out of it."""
    files: dict[str, bytes] = {}
    room = MAX_BYTES + 1
    try:
        certificates = sorted(folder.glob("certificates/*.json"))
        ours = [path for path in certificates if not path.name.startswith("._")]  # macOS adds those
        for path in [folder / name for name in (*FILES, *EXTRAS)] + ours:
            name = path.relative_to(folder).as_posix()
            if name in EXTRAS and name not in listed_extras(files["manifest.json"]):
                continue
            if path.resolve() != folder.resolve() / name or not path.is_file():
                raise Unreadable(f"{name} is missing, or is not a plain file inside the bundle")
            with path.open("rb") as file:
                files[name] = file.read(room)
            room -= len(files[name])
    except (OSError, RuntimeError) as error:
        raise Unreadable(str(error)) from error
    check_size(files)
    return files


def listed_extras(manifest: bytes) -> list[str]:
    return [name for name in EXTRAS if f'"{name}"'.encode() in manifest]


def check_size(files: Mapping[str, bytes]) -> None:
    if sum(map(len, files.values())) > MAX_BYTES:
        raise TooLarge(f"the bundle is beyond the limit of {MAX_BYTES:,} bytes")
    values = {name: count_values(content) for name, content in files.items()}
    documents = sum(values.pop(name, 0) for name in FILES)
    if documents + max(values.values(), default=0) > MAX_VALUES:
        raise TooLarge(f"the bundle is beyond the limit of {MAX_VALUES:,} values")


def count_values(content: bytes) -> int:
    shape = content.translate(_DIGITS_AS_ZERO)
    if b"0" * 4001 in shape:
        raise TooLarge("a number is beyond the limit of 4,000 digits")
    return sum(weight * shape.count(mark) for mark, weight in _MARKS.items())


def parse(name: str, content: bytes) -> Any:
    try:
        text = content.decode()
        if name.endswith(".jsonl"):
            text = "[" + ",".join(filter(None, text.split("\n"))) + "]"
        return _DECODER.decode(text)
    except RecursionError as error:
        raise TooLarge(f"{name} is nested beyond the limit") from error
    except (ValueError, Unreadable) as error:
        raise Unreadable(f"{name} cannot be read: {error}") from error


def check_manifest(manifest: Any, files: Mapping[str, bytes]) -> None:
    """Hashes show damage to text that no other check reads. No verdict rests on them."""
    require(type(manifest.get("sha256")) is dict, "manifest.json has no hashes")
    for name in sorted({*files, *manifest["sha256"]} - {"manifest.json"}):
        digest = manifest["sha256"].get(name)
        if name in files and hashlib.sha256(files[name]).hexdigest() == digest:
            continue
        as_written = files.get(name, b"").replace(b"\r\n", b"\n")
        cause = _LINE_ENDS if hashlib.sha256(as_written).hexdigest() == digest else ""
        raise Refused(f"{name} does not match manifest.json{cause}")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) != len(pairs):
        raise Unreadable("an object repeats a key")
    return members


_DECODER = json.JSONDecoder(parse_float=number, parse_constant=number, object_pairs_hook=_object)
