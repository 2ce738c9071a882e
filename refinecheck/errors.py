"""The two ways in which a run ends without an answer: bad input, or a fault of our own."""

from collections.abc import Iterable
from os import PathLike
from typing import NamedTuple

from refinecheck.text import printable, shortened


class Problem(NamedTuple):
    """One thing wrong with the input, and where it stands."""

    message: str
    file: str | None = None
    table: str | None = None
    row: int | None = None
    column: str | None = None
    value: str | None = None

    def __str__(self) -> str:
        parts = [] if self.file is None else [self.file]
        for label in ("table", "row", "column"):
            if (place := getattr(self, label)) is not None:
                # A column with no heading is already called "column A".
                parts.append(f"{label} {str(place).removeprefix(f'{label} ')}")
        if self.value is not None:
            parts.append(f"value '{shortened(self.value)}'")
        return printable(f"{', '.join(parts)}: {self.message}" if parts else self.message)


class InputError(Exception):
    """The input or the usage is wrong. The command line exits 2.

    Attributes:
        problems: Each with its `message`, and its `file`, `table`, `row`, `column` and `value`.
    """

    def __init__(self, problems: str | Iterable[Problem]) -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class ToolError(Exception):
    """refinecheck or a solver failed, so there is no verdict. The command line exits 4."""


def refusal(file: str | PathLike[str], message: str) -> InputError:
    """The error for one problem with a whole file or folder."""
    return InputError([Problem(message, str(file))])
