"""What a repair changed, as plain data: enough to make the same changes in the user's own file."""

from typing import Any, Literal, NamedTuple

from refinecheck.model.numbers import Number

RunChangeKind = Literal["retimed", "reordered", "moved", "resized", "added", "removed"]


class Change(NamedTuple):
    """A value that differs.

    Attributes:
        kind: `quota`, `fulfillment`, `produced`, `inventory`, `outsourced`, `unmet` or
            `from_stock`.
        place: The key columns of its row.
        before: Its value in the given plan, where a missing row is zero.
        after: Its value in the repaired plan.
        profit_lost: What a new shortfall costs.
    """

    kind: str
    place: dict[str, str | int]
    before: Number
    after: Number
    profit_lost: Number = 0


class MoldChange(NamedTuple):
    """On that `day` the `machine` held the molds `before`, and holds the mold `after`, if any."""

    machine: str
    day: int
    before: tuple[str, ...]
    after: str | None


class RunChange(NamedTuple):
    """A row of `runs` that differs, or that its machine does at another turn.

    Attributes:
        kind: The gravest thing that happened to it. `moved` is to another machine or mold.
        run: Its name in the repaired list, or in the given one if it is removed.
        row_before: Its row number in the given list, from 1, unless it is added.
        row_after: Its row number in the repaired list, unless it is removed.
        before: Its cells that were not blank, by column.
        after: Those that are not blank in the repaired list.
        split_from: For an added run, the run whose units it takes over, if any.
    """

    kind: RunChangeKind
    run: str
    row_before: int | None
    row_after: int | None
    before: dict[str, Any]
    after: dict[str, Any]
    split_from: str | None = None
