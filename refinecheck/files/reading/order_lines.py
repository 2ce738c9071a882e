"""Order lines that share a number: each is an order of its own, named 1001/1, 1001/2."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from refinecheck.errors import Problem
from refinecheck.files.reading.raw import Log, RawTable
from refinecheck.model.assumptions import Rank
from refinecheck.model.checks import Contents
from refinecheck.model.instance import Order
from refinecheck.model.numbers import Number, simplify
from refinecheck.text import counted, shortened


def as_separate_orders(orders: Sequence[Order], where: Problem, log: Log) -> tuple[Order, ...]:
    counts = Counter(row.order for row in orders if row.order is not None)
    shared = [number for number, count in counts.items() if count > 1]
    if not shared:
        return tuple(orders)
    seen: Counter[str] = Counter()
    lines = []
    for row in orders:
        if counts[row.order] > 1:
            seen[row.order] += 1
            lines.append(row.model_copy(update={"order": f"{row.order}/{seen[row.order]}"}))
        else:
            lines.append(row)
    first = shortened(shared[0])
    message = (
        f"has {counted(len(shared), 'order number')} on several lines, and each line is read as "
        f"an order of its own, such as {first}/1 and {first}/2"
    )
    has_twins = len(set(orders)) < len(orders)
    message += ", even where two lines are alike" * has_twins
    log.assume(
        "order-lines",
        where._replace(message=message),
        Rank.DECISIVE if has_twins else Rank.READING,
        "give each line its own number",
        explains=("demand",) * has_twins,
    )
    return tuple(lines)


class OrderLines:
    """Hands each row of a plan that names a shared number to a line, earliest due first."""

    def __init__(self, plant: Contents) -> None:
        orders = [row for row in plant.get("orders") or () if row.order and row.due is not None]
        names = {row.order for row in orders}
        self._lines: dict[str, list[Order]] = defaultdict(list)
        for row in sorted(orders, key=lambda row: row.due):
            number, _, line = row.order.rpartition("/")
            if line.isdigit() and number not in names and f"{number}/2" in names:
                self._lines[number].append(row)
        self._open: dict[str, Number] = {row.order: row.quantity or 0 for row in orders}

    def concerns(self, rows: Sequence[Any]) -> bool:
        return bool(self._lines) and any(getattr(row, "order", None) in self._lines for row in rows)

    def handed_out(
        self, rows: Sequence[Any], products: Sequence[str | None], raw: RawTable, log: Log
    ) -> list[tuple[Any, int]]:
        """The rows, each with the position that it came from.

        A run stays whole, as what it makes beyond its line is free for the others. A day's
        delivery is split.
        """
        for row in rows:
            if row.order in self._open:
                self._open[row.order] -= getattr(row, "quantity", 0) or 0
        handed: list[tuple[Any, int]] = []
        for at in sorted(range(len(rows)), key=lambda at: _when(rows[at])):
            row, product = rows[at], products[at]
            lines = [
                line for line in self._lines.get(row.order, ()) if product in (None, line.product)
            ]
            is_plain = len({line.product for line in lines}) == 1
            if row.order in self._lines and not (
                is_plain and (hasattr(row, "quantity") or len(lines) == 1)
            ):
                message = "has no line for this product" if not lines else "has several lines"
                advice = f"name the product, or the line, such as {shortened(row.order)}/1"
                log.refuse(raw.problem(f"{message}: {advice}", at, "order"))
                handed.append((row.model_copy(update={"order": None}), at))
            else:
                handed += ((share, at) for share in (self._shares(row, lines) if lines else [row]))
        return sorted(handed, key=lambda pair: pair[1])

    def _shares(self, row: Any, lines: Sequence[Order]) -> list[Any]:
        left = getattr(row, "quantity", None)
        if not left or left < 0:
            return [row.model_copy(update={"order": lines[0].order})]
        shares = []
        for line in lines:
            amount = left if line is lines[-1] else min(left, max(0, self._open[line.order]))
            self._open[line.order] -= amount
            left -= amount
            if amount:
                shares.append({"order": line.order, "quantity": simplify(amount)})
        if hasattr(row, "run"):
            return [row.model_copy(update={"order": shares[0]["order"]})]
        return [row.model_copy(update=share) for share in shares]


def _when(row: Any) -> tuple[str, Number]:
    """Enough to put one table's rows in the order of time."""
    if start := getattr(row, "start", None):
        return str(start.day).zfill(10), start.seconds or 0
    return str(getattr(row, "day", None) or "").zfill(10), 0
