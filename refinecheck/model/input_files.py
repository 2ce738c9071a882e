"""Which files a plant and its plan were read from, for reports to name and to copy."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

if TYPE_CHECKING:
    from pydantic import BaseModel


Document = TypeVar("Document", bound="BaseModel")


class InputFile(NamedTuple):
    """A file or a folder, and the reader's `Reading` that it was read with."""

    path: Path
    reading: Any
    contents: tuple[object, ...] = ()

    def holds(self, document: BaseModel) -> bool:
        """A copy that was changed is not what the file holds."""
        return self.contents == _contents(document)


class InputFiles(NamedTuple):
    """Either is `None` if it was made in memory."""

    plant: InputFile | None = None
    plan: InputFile | None = None

    @property
    def has_workbook(self) -> bool:
        """Whether the plan is in one."""
        return bool(self.plan and self.plan.path.suffix.lower().startswith((".xls", ".ods")))

    @property
    def is_one_file(self) -> bool:
        return bool(self.plant and self.plan and self.plant.path == self.plan.path)


def read_from(document: Document, file: InputFile) -> Document:
    """It is kept as a cached property would be, so it is not saved and not compared."""
    vars(document)["_input_file"] = file._replace(contents=_contents(document))
    return document


def input_files(instance: BaseModel, plan: BaseModel | None) -> InputFiles:
    return InputFiles(_file_of(instance), _file_of(plan) if plan else None)


def _file_of(document: BaseModel) -> InputFile | None:
    file: InputFile | None = vars(document).get("_input_file")
    return file if file and file.holds(document) else None


def _contents(document: BaseModel) -> tuple[object, ...]:
    return tuple(getattr(document, name) for name in type(document).model_fields)
