"""Which cells of the plan's tables each finding is about."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from refinecheck.auditing.explain.explanation import Cause
from refinecheck.auditing.explain.wording import capitalized
from refinecheck.auditing.result import AuditResult
from refinecheck.files.writing.sheet_writer import Marks
from refinecheck.report.cases import day_causes, rule_cases
from refinecheck.rules.evaluation import Violation
from refinecheck.rules.rule import Cell
from refinecheck.rules.validity import RULES


class CellFinder:
    def __init__(self, result: AuditResult) -> None:
        self._result, self._plant = result, result.evidence.tooling.plant
        self._tables: dict[str, Any] = dict(result.instance) | dict(result.envelope)
        self._tables["downtime"] = result.evidence.options.downtime
        self._indexes: dict[tuple[str, ...], dict[tuple[Any, ...], list[int]]] = {}

    def marks(self) -> Marks:
        notes: dict[Cell, dict[str, None]] = defaultdict(dict)
        for cells, note in self._notes():
            for cell in cells:
                notes[cell][note] = None
        return {cell: "\n".join(lines) for cell, lines in notes.items()}

    def cells_of(self, source: Violation | Cause, day: int | None) -> list[Cell]:
        if isinstance(source, Violation):
            return RULES[source.rule].marks(self, **source.place)
        return self._of_cause(source, day) if day else []

    def _of_cause(self, cause: Cause, day: int) -> list[Cell]:
        """The work that cannot run, and the downtime that is in its way."""
        cells = []
        for order in cause.orders:
            cells += self.find("fulfillment", "quantity", order=order, day=day)
        for product in cause.accessories:
            cells += self.find("accessories", "produced", product=product, day=day)
        # Work in an open table has no cell, so the fulfillment that calls for it stands in.
        for product in () if cells else cause.products:
            cells += self.uses(product, day)
        for machine in cause.machines:
            cells += self.find("downtime", "hours", machine=machine, day=day)
        return cells

    def _notes(self) -> Iterator[tuple[list[Cell], str]]:
        for case in rule_cases(self._result):
            yield self.cells_of(case.source, case.day), f"{case.rule}: {case.text}"
        for day, cause in day_causes(self._result, "infeasible"):
            name = capitalized(self._result.instance.day_name(day))
            yield self._of_cause(cause, day), f"{name} cannot run: {cause.text}"

    def uses(self, product: str, day: int) -> list[Cell]:
        """The day's fulfillment of a product, and the accessories that are made from it."""
        orders, part_of = self._plant.orders, self._plant.part_of
        fulfilled = self.find("fulfillment", "quantity", day=day)
        produced = self.find("accessories", "produced", day=day)
        return [
            *(cell for cell in fulfilled if orders[self._row(cell).order].product == product),
            *(cell for cell in produced if part_of.get(self._row(cell).product) == product),
        ]

    def _row(self, cell: Cell) -> Any:
        table, position, _ = cell
        return self._tables[table][position]

    def find(self, table: str, column: str, **where: Any) -> list[Cell]:
        if (table, *where) not in self._indexes:
            index = self._indexes[table, *where] = defaultdict(list)
            for position, row in enumerate(self._tables[table] or ()):
                index[tuple(getattr(row, name) for name in where)].append(position)
        positions = self._indexes[table, *where].get(tuple(where.values()), ())
        return [(table, position, column) for position in positions]
