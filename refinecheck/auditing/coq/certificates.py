"""A certificate's steps, as the terms of `proofs/Linear.v`."""

from collections.abc import Mapping
from typing import Any

from refinecheck.auditing.coq.coverage import NotCovered
from refinecheck.auditing.coq.syntax import Numbering, listing, rational

# By the first item of its name, each row's and variable's constructor and what the others are.
_Shapes = Mapping[str, tuple[str, str]]
_DAY_NAMES: _Shapes = {
    "work": ("WorkRow", "job"),
    "no-extra": ("NoExtraRow", "job"),
    "quota": ("QuotaRow", "machine product"),
    "time": ("TimeRow", "machine"),
    "take": ("Take", "job machine"),
}
_OPEN_NAMES: _Shapes = {
    "capacity": ("CapacityRow", "machine day"),
    "production-cover": ("CoverRow", "product day"),
    "accessory-supply": ("SupplyRow", "product day"),
    "inventory": ("BalanceRow", "balance product day"),
}
_STEP_KEYS = {"farkas": {"weights"}, "round": {"weights"}, "branch": {"terms", "at"}}


def proof_steps(proof: list[Any], name: Numbering, day: int | None) -> list[str]:
    """For a day's certificate, or with no day, for the one over open tables."""

    def cited(row: Any) -> str:
        return f"Made {row}" if type(row) is int else f"Row ({_named(row, name, day)})"

    steps = []
    for step in proof:
        rule = step["rule"]
        if rule not in _STEP_KEYS or set(step) != {"rule", *_STEP_KEYS[rule]}:
            raise NotCovered(f"the proof rule {rule}")
        if rule == "branch":
            terms = (f"({_named(v, name, day)}, {rational(c)})" for v, c in step["terms"])
            steps.append(f"Branch {listing(terms)} {rational(step['at'])}")
        else:
            weights = (f"({cited(row)}, {rational(weight)})" for row, weight in step["weights"])
            steps.append(f"{rule.title()} {listing(weights)}")
    return steps


def _named(row_or_variable: list[Any], name: Numbering, day: int | None) -> str:
    kind, *items = row_or_variable
    shapes = _OPEN_NAMES if day is None else _DAY_NAMES
    if kind not in shapes or (day is not None and items.pop() != day):
        raise NotCovered(f"the row or variable {kind}")
    constructor, columns = shapes[kind]
    arguments = []
    for column in columns.split():
        item = items.pop(0)
        if column == "job":
            arguments.append(name.job(item, items.pop(0)))
        elif column != "balance":
            arguments.append(name(column, item))
    return " ".join([constructor, *arguments])
