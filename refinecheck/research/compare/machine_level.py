"""Scheme B: the plan on machines that may change molds at any hour."""

from collections.abc import Iterator
from itertools import accumulate, pairwise

from refinecheck.model.activity import Activity, Changeover, Stint, midnight
from refinecheck.model.metrics.accessories import daily_supply
from refinecheck.model.numbers import Number
from refinecheck.research.compare.board import Board
from refinecheck.research.compare.plant_facts import PlantFacts
from refinecheck.research.compare.top_up import top_up


def machine_level(facts: PlantFacts, refined: Activity) -> Activity:
    """Close the schedule up and fill the hours that this frees, with or without a fill before."""
    starts = (refined, top_up(facts, Board(facts, refined), refined))
    return facts.best(top_up(facts, _ClosingUp(facts, start).board(), start) for start in starts)


class _ClosingUp:
    """Moves every step as early as it can go, keeping its machine and its place in line.

    No step ends later than it did, so each finds its old place free if there is no earlier one.
    """

    def __init__(self, facts: PlantFacts, timetable: Activity) -> None:
        self._facts = facts
        self._board = Board(facts, timetable)
        self._free_at: dict[str, Number] = dict.fromkeys(facts.clocks, 0)
        self._just_run: dict[str, Stint] = {}
        self._parts_made = daily_supply(facts.plant, timetable)
        self._parts_spare = {p: row.initial_accessories for p, row in facts.plant.products.items()}

    def board(self) -> Board:
        steps = sorted(self._steps(), key=lambda pair: pair[0].start)
        self._board.runs = {machine: [] for machine in self._facts.clocks}
        for step, then in steps:
            if isinstance(step, Stint):
                self._move_run(step)
            else:
                self._move_changeover(step, then)
        return self._board

    def _steps(self) -> Iterator[tuple[Stint | Changeover, Stint | Changeover | None]]:
        for machine in self._facts.clocks:
            for step, then in pairwise([*self._board.steps(machine), None]):
                if step:
                    yield step, then

    def _move_changeover(self, change: Changeover, then: Stint | Changeover | None) -> None:
        earliest, clock = self._free_at[change.machine], self._facts.clocks[change.machine]
        if change.mold is not None:
            spans = self._board.free_spans(change.mold, change.machine)
            free_from = next((a for a, b in spans if a < change.start <= b), change.start)
            earliest = max(earliest, free_from)
        needed_by = self._released(then) if isinstance(then, Stint) else 0
        start = min(change.start, clock.changeover_start(earliest, needed_by))
        end = self._free_at[change.machine] = clock.changeover_end(start) or start
        self._just_run.pop(change.machine, None)
        changeovers = self._board.changeovers[change.machine]
        changeovers[changeovers.index(change)] = change._replace(start=start, end=end)

    def _move_run(self, run: Stint) -> None:
        start = max(self._free_at[run.machine], self._released(run), self._take_parts(run))
        clock = self._facts.clocks[run.machine]
        for piece in clock.runs(run.work, run.mold, run.quantity, start, run.end):
            if piece.work.parts_for in self._parts_made:
                self._parts_made[piece.work.parts_for][run.day] -= piece.quantity
                self._parts_made[piece.work.parts_for][piece.day] += piece.quantity
            self._append(piece)

    def _append(self, run: Stint) -> None:
        """Add the run, as more of the one before if nothing parts them."""
        last, runs = self._just_run.get(run.machine), self._board.runs[run.machine]
        if last and (last.end, last.day, last.work) == (run.start, run.day, run.work):
            run = runs.pop()._replace(end=run.end, quantity=last.quantity + run.quantity)
        runs.append(run)
        self._just_run[run.machine], self._free_at[run.machine] = run, run.end

    def _released(self, run: Stint) -> int:
        release = self._facts.plant.orders[run.work.order].release if run.work.order else 0
        return midnight(max(release, self._facts.first_day))

    def _take_parts(self, run: Stint) -> int:
        """The start of the first day with parts for this run, beside all the runs before it."""
        plant, product = self._facts.plant, run.work.product
        if product not in plant.part_of or product not in self._parts_made:
            return 0
        self._parts_spare[product] -= run.quantity * plant.products[product].accessories_used
        stock = accumulate(self._parts_made[product][1:], initial=self._parts_spare[product])
        return midnight(next(day for day, spare in enumerate(stock) if spare >= 0))
