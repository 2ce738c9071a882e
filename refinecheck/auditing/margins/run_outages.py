"""Whether runs have a timetable whichever few machines lose the same hours on the same day."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from refinecheck.auditing.evidence import Evidence
from refinecheck.auditing.margins.outages import Outage
from refinecheck.auditing.runs.run_evidence import RunEvidence
from refinecheck.kernel.run_margins import MAX_OUTAGES
from refinecheck.model.numbers import Number
from refinecheck.model.options import Options
from refinecheck.model.order_claims import OrderClaims
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import RunList
from refinecheck.model.run_sequence import batches_by_machine, full_runs
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.refine.runs.timing import time_runs
from refinecheck.solvers.deadline import Deadline, Progress, quietly
from refinecheck.solvers.exact.outcome import OUT_OF_TIME, TOO_LARGE, Undecided


class Retimed(NamedTuple):
    """An outage, and the rows of the timetable that differ after it."""

    outage: Outage
    rows: list[TimetableRow]


class TimedRuns:
    def __init__(
        self, plant: Plant, runs: RunList, options: Options, rows: Sequence[TimetableRow]
    ) -> None:
        self.plant, self.options, self.rows = plant, options, set(rows)
        self.machines = tuple(dict.fromkeys(row.machine for row in rows))
        self.claims = OrderClaims(plant, runs.shortfall)
        self.batches = batches_by_machine(plant, full_runs(plant, runs))
        self.busy: dict[int, set[str]] = defaultdict(set)
        """By day, the machines with a run or a changeover under way."""
        for row in rows:
            for start, end in ((row.start, row.end), (row.changeover_start, row.changeover_end)):
                for day in days_between(start or 0, end or 0):
                    self.busy[day].add(row.machine)

    @classmethod
    def of_list(cls, evidence: RunEvidence) -> "TimedRuns":
        return cls(evidence.plant, evidence.run_list, evidence.options, evidence.timing.rows)

    @classmethod
    def of_schedule(cls, evidence: Evidence) -> "TimedRuns | None":
        """`None` where the envelope's verdict needs no timetable."""
        if (timed := evidence.timetable) is None:
            return None
        exactly = evidence.options.model_copy(update={"slip": 0})
        return cls(evidence.tooling.plant, timed.runs, exactly, timed.rows)

    def after(
        self, outage: Outage, hours: Number, deadline: Deadline
    ) -> Retimed | Outage | Undecided:
        """The outage itself comes back if no timetable survives it."""
        if self.busy[outage.day].isdisjoint(outage.machines):
            return Retimed(outage, [])
        if deadline.passed:
            return OUT_OF_TIME
        options = outage.added_to(self.options, hours)
        timing = time_runs(self.claims, self.batches, options, deadline, quietly)
        if timing.has_timetable:
            return Retimed(outage, [row for row in timing.rows if row not in self.rows])
        return outage if timing.refutation else OUT_OF_TIME

    def search(
        self, most: int, hours: Number, deadline: Deadline, progress: Progress
    ) -> list[Retimed] | Outage | Undecided:
        """A timetable with every machine down serves for the whole day, so that is tried first."""
        size, cases, unsettled = min(most, len(self.machines)), [], None
        for day in filter(self.busy.get, self.plant.days if hours else ()):
            progress(f"Trying outages on day {day}")
            found = self.after(Outage(day, self.machines), hours, deadline.share(0.01))
            if isinstance(found, Retimed):
                cases.append(found)
                continue
            if math.comb(len(self.machines), size) * len(self.plant.days) > MAX_OUTAGES:
                unsettled = TOO_LARGE
            for lost in combinations(self.machines, size):
                if deadline.passed:
                    return OUT_OF_TIME
                found = self.after(Outage(day, lost), hours, deadline.share(0.25))
                if isinstance(found, Outage):
                    return found
                if isinstance(found, Undecided):
                    unsettled = found
                elif not self.busy[day].isdisjoint(lost):
                    cases.append(found)
        return unsettled or cases


def days_between(start: Number, end: Number) -> range:
    """Those that a step touches. Its start and end are in hours."""
    return range(start // 24 + 1, -(-end // 24) + 1)
