"""What the page sends with the files. The server needs nothing from an earlier question."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

from refinecheck.files.reading.sheets.profile import Fit

Key = Annotated[str, StringConstraints(pattern=r"^[a-z_]+$")]
"""One of our own names, which a profile has without quotes."""

Typed = str | bool


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid")


class FeedForm(_Strict):
    """As `Feed`, with every value as it is typed."""

    table: Key
    columns: dict[Key, str] = {}
    units: dict[Key, str] = {}
    constants: dict[Key, Typed] = {}
    across: Key | None = None
    cells: Key | None = None


class ColumnSample(_Strict):
    """A column as the planner is shown it: its heading, what that means, and its first cells."""

    heading: str
    concept: str | None
    cells: list[str]


class SheetForm(_Strict):
    """As `SheetRule`, for one sheet. With no feeds, and not left out, it is not understood."""

    file: str
    name: str | None = None
    is_left_out: bool = False
    feeds: list[FeedForm] = []
    header_row: int | None = Field(None, ge=0)
    ignored: list[str] = []
    accepts: list[str] = []
    only: dict[str, list[Typed]] = {}
    skip: dict[str, list[Typed]] = {}
    replace: dict[str, dict[str, Typed]] = {}
    doubts: list[str] = []
    samples: list[ColumnSample] = []
    found_header_row: int = 0
    rows: int = 0


class ReadingForm(_Strict):
    """How the files are read: a profile, as the page shows it and corrects it.

    Attributes:
        is_stated: Whether the planner vouches for `sheets` and `fit`. If not, they only show what
            is guessed, and the verdict lists the guesses.
        is_current: Whether `sheets` is about the files as they are, and needs no fresh look.
    """

    sheets: list[SheetForm] = []
    fit: Fit | None = None
    is_stated: bool = False
    is_current: bool = False
    settings: dict[Key, Typed] = {}
    options: dict[Key, Typed] = {}
    encoding: str | None = None
    accepts: list[str] = []


class RepairWish(_Strict):
    """`frozen_until` is a moment, before which nothing is changed."""

    frozen_until: str | None = None
    remold: bool = False
    allow_late: bool = False


class Question(_Strict):
    """An audit, or with `repair` a repair. `breakdowns` are rows of downtime."""

    form: ReadingForm | None = None
    breakdowns: list[dict[Key, str]] = []
    repair: RepairWish | None = None
