"""The user's choices about how files are read."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from refinecheck.model.spelling import squashed

Notify = Callable[[str], None]


@dataclass(frozen=True)
class Reading:
    encoding: str | None = None
    ignore: tuple[str, ...] = ()
    """Sheets and columns to leave out. `Sheet.Column` is a column of that sheet alone."""
    strict: bool = False
    notify: Notify = warnings.warn
    announce: bool = True
    """Whether `notify` hears of assumptions too. A command whose verdict lists them says no."""
    downtime: Path | None = None
    """What `--downtime` names. A downtime table there is applied, and so is no assumption."""

    def ignores(self, sheet: str, column: str | None = None) -> bool:
        names = [sheet] if column is None else [column, f"{sheet}.{column}"]
        return any(_key(name) == _key(given) for name in names for given in self.ignore)


def _key(name: str) -> str:
    return squashed(name) or name.strip()
