"""The files that were dropped on the page, in a folder that lasts as long as one job."""

import re
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path, PureWindowsPath
from typing import IO

from refinecheck.errors import InputError, refusal

FOLDER_NAME = "your files"
"""Messages about several files name their folder."""

_MOST_NAME_BYTES = 200
_NOT_IN_A_NAME = re.compile(r'[\x00-\x1f\x7f:*?"<>|]')
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)", re.IGNORECASE)


def named(given: Iterable[tuple[str, IO[bytes]]]) -> dict[str, IO[bytes]]:
    """Each file under a name that is one plain file of the folder, on any system."""
    files: dict[str, IO[bytes]] = {}
    for typed, content in given:
        name = _NOT_IN_A_NAME.sub("_", PureWindowsPath(typed).name).lstrip(".~ ").rstrip(". ")
        if not name or _DEVICE.match(name) or len(name.encode()) > _MOST_NAME_BYTES:
            raise refusal(typed, "cannot be used under this name: rename it")
        if name.casefold() in map(str.casefold, files):
            raise refusal(name, "is the name of two files: rename one")
        files[name] = content
    if not files:
        raise InputError("Give a workbook.")
    return files


def store(files: Mapping[str, IO[bytes]], job_folder: Path) -> None:
    (job_folder / FOLDER_NAME).mkdir()
    for name, content in files.items():
        with (job_folder / FOLDER_NAME / name).open("xb") as target:
            shutil.copyfileobj(content, target)


class Uploads:
    """What `store` has written.

    Attributes:
        folder: Where the files are.
        profile: The profile among them, if there is one.
        data: The others.
    """

    def __init__(self, job_folder: Path) -> None:
        self.folder = job_folder.resolve() / FOLDER_NAME
        paths = sorted(self.folder.iterdir())
        profiles = [path for path in paths if path.suffix.lower() == ".toml"]
        self.profile = next(iter(profiles), None)
        self.data = [path for path in paths if path not in profiles]
        if profiles[1:]:
            raise refusal(profiles[1].name, "is a second profile: give only one")
        if not self.data:
            raise InputError("A profile says how your files are read: add the files too.")

    @property
    def has_json(self) -> bool:
        return any(path.name.lower().endswith((".json", ".json.gz")) for path in self.data)

    def name_for(self, ending: str) -> str:
        """Of a download, such as `week-12-report.html`."""
        return f"{'plan' if self.data[1:] else self.data[0].stem}-{ending}"

    def called(self, name: str) -> Path | None:
        return next((path for path in self.data if path.name.casefold() == name.casefold()), None)
