"""What a rule of validity consists of, and how a broken one is put into words."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, Protocol

from refinecheck.model.instance import Instance
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide, show, show_at_least
from refinecheck.model.tooling import Tooling
from refinecheck.rules.linear import Key, Row
from refinecheck.rules.quantities import CELLS, Quantities

Cell = tuple[str, int, str]
"""Table, index of the row, and column."""


class Violation(NamedTuple):
    """A broken rule: `left sense right` is false. Capacity is in seconds."""

    rule: str
    place: dict[str, Any]
    """Those of `machine`, `mold`, `product`, `order`, `day` and `what` that say where."""
    left: Number
    sense: str
    right: Number

    @property
    def amount(self) -> Number:
        return max(self.left - self.right, self.right - self.left)


class Facts(Protocol):
    """What the wording of a violation may draw on."""

    tooling: Tooling

    def blank_costs_a_changeover(self, machine: str, day: int) -> bool: ...
    def blank_stops(self, machine: str, product: str, day: int) -> bool: ...
    def is_made_ahead(self, product: str, day: int) -> bool: ...


class Sheets(Protocol):
    """Finds the cells of a plan that a violation is about."""

    def find(self, table: str, column: str, **where: Any) -> list[Cell]: ...
    def uses(self, product: str, day: int) -> list[Cell]: ...


class Rule(NamedTuple):
    """A text is a template over the place, `left`, `right`, `amount`, `hours` and `on_day`."""

    name: str
    rows: Callable[[Quantities], Iterator[Row]]
    place: str
    """What the rest of a row's name holds. `cell` is one of the envelope's variables."""
    meaning: str
    wording: str | Callable[[Violation, Facts], str]
    """What is wrong and by how much. The day is left for the caller to say."""
    advice: str | Callable[[Violation], str]
    marks: Callable[..., list[Cell]]
    """From `Sheets` and the place: the values at fault, or those that call for a missing row."""
    waits_for: tuple[str, ...] = ()
    """It cannot be judged while any of these tables is open."""

    def place_of(self, row: Key) -> dict[str, Any]:
        columns = ("what", *CELLS[str(row[1])][2]) if self.place == "cell" else self.place.split()
        return dict(zip(columns, row[1:], strict=True))

    def describe(self, violation: Violation, facts: Facts) -> str:
        wording = self.wording
        return filled(wording, violation) if isinstance(wording, str) else wording(violation, facts)

    def remedy(self, violation: Violation, instance: Instance) -> str:
        advice = self.advice
        return filled(advice if isinstance(advice, str) else advice(violation), violation, instance)


def filled(template: str, violation: Violation, instance: Instance | None = None) -> str:
    """Only advice says on which day, and needs the `instance` for that."""
    place = violation.place
    day = instance.day_name(place["day"]) if instance and "day" in place else None
    return template.format(
        **place,
        subject=place.get("order") or place.get("product"),
        on_day=f" on {day}" if day else "",
        by_day=f" by {day}" if day else "",
        left=show(violation.left),
        right=show(violation.right),
        amount=show(violation.amount),
        hours=show_at_least(divide(violation.amount, SECONDS_PER_HOUR)),
    )
