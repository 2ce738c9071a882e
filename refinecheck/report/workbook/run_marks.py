"""Which cell of the plan's tables each finding on a run list is about."""

from collections import defaultdict

from refinecheck.auditing.runs.clock_words import duration
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.files.writing.sheet_writer import Marks
from refinecheck.rules.evaluation import Violation
from refinecheck.rules.rule import Cell


class RunCells:
    def __init__(self, result: RunListResult) -> None:
        self._result, self._envelope = result, result.evidence.envelope
        self._runs = {run.run or str(n + 1): n for n, run in enumerate(result.run_list.runs)}
        self._orders = {name: n for n, name in enumerate(result.evidence.plant.orders)}
        shortfall = (self._envelope or result.run_list).shortfall
        self._shortfall = {row.order: n for n, row in enumerate(shortfall)}

    def of_findings(self) -> list[Cell | None]:
        """One for each finding, in their order."""
        result = self._result
        broken = sorted(result.violations, key=lambda violation: violation.rule)
        cells: list[Cell | None] = list(map(self._of_violation, broken))
        for finding in result.findings[len(cells) :]:
            if finding.kind == "late":
                cells.append(("orders", self._orders[finding.orders[0]], "due"))
            else:
                run = result.chain.miss.run if result.chain else None
                cells.append(self._of_run(run, "quantity") if run else None)
        return cells

    def marks(self) -> Marks:
        result, notes = self._result, defaultdict(list)
        for cell, finding in zip(self.of_findings(), result.findings, strict=True):
            if cell:
                notes[cell].append(f"{finding.kind}: {finding.text}")
        for run, hours in result.overruns if result.timetable is None else ():
            column = "end" if result.run_list.runs[self._runs[run]].day is None else "day"
            notes[self._of_run(run, column)].append(f"Forecast to end {duration(hours)} later.")
        return {cell: "\n".join(lines) for cell, lines in notes.items()}

    def _of_violation(self, violation: Violation) -> Cell:
        place = violation.place
        if "run" in place:
            column = "quantity" if violation.rule == "nonnegative" else "machine"
            return self._of_run(place["run"], column)
        if violation.rule == "demand":
            return "orders", self._orders[place["order"]], "quantity"
        return "shortfall", self._shortfall[place["order"]], place["what"]

    def _of_run(self, run: str, column: str) -> Cell:
        if self._envelope:
            return "production", int(run) - 1, column
        return "runs", self._runs[run], column
