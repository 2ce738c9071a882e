"""What every result can do for people: give its tables, write reports, and show in a notebook.

Reports are made in a layer above the results, so a result knows only the `Presenter` that it
needs. The package supplies one when it is imported.
"""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any, ClassVar, Protocol

Tables = dict[str, list[dict[str, Any]]]


class Presenter(Protocol):
    def tables(self, result: Any) -> Tables: ...
    def write_report(self, result: Any, path: Path) -> list[str]: ...
    def write_junit(self, result: Any, path: Path) -> None: ...
    def write_plan(self, result: Any, path: Path) -> list[str]: ...
    def notebook_html(self, result: Any) -> str: ...


class Reportable:
    presenter: ClassVar[Callable[[], Presenter]]

    def tables(self) -> Tables:
        """Each table by its name, as a list of dicts that pandas and polars take as they are.

        A number that is not whole is a float. Days have their dates, where there is a start date.
        """
        return Reportable.presenter().tables(self)

    def write_report(self, path: str | PathLike[str]) -> list[str]:
        """Write what `--report` does, and return what the user should be told about that file.

        Args:
            path: Ends in `.html` or `.xlsx`. A file that the result was read from is refused.
        """
        return Reportable.presenter().write_report(self, Path(path))

    def _repr_html_(self) -> str:
        return Reportable.presenter().notebook_html(self)


class Gating(Reportable):
    """A result that passes or fails, and so can stop a release."""

    def write_junit(self, path: str | PathLike[str]) -> None:
        """Write what `--junit` does.

        Args:
            path: Where to write. A file that the result was read from is refused.
        """
        Reportable.presenter().write_junit(self, Path(path))
