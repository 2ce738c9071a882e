"""The order in which plans are looked for, and how the time is shared out."""

import time
from itertools import count
from random import Random
from typing import Any

from refinecheck.model.numbers import Number, show
from refinecheck.planning.bookkeeping.filling import filled, followed, lengthened
from refinecheck.planning.bookkeeping.ledger import Ledger
from refinecheck.planning.fleets import group_machines, model_size
from refinecheck.planning.heuristics.annealing import (
    Annealer,
    Cooling,
    for_fewer_changeovers,
    for_gain,
)
from refinecheck.planning.heuristics.constructive import DispatchRule, construct
from refinecheck.planning.heuristics.estimate import Estimate
from refinecheck.planning.milp.best_quantities import best_quantities
from refinecheck.planning.milp.bound import (
    SolvedBound,
    capacity_bound,
    changeover_bound,
    roomy_bound,
)
from refinecheck.planning.milp.corridor import corridor_around, install_counts, shift_runs
from refinecheck.planning.milp.literal import SolvedWindow, roll_literal
from refinecheck.planning.milp.relax_and_fix import whole_counts
from refinecheck.planning.milp.rolling import SearchSettings, roll, solve_whole
from refinecheck.planning.plan_result import Stage
from refinecheck.planning.position import Position
from refinecheck.planning.search_plant import PlannedLot, SearchPlant, Timelines
from refinecheck.planning.timelines import copied, idle_timelines
from refinecheck.solvers.deadline import Deadline
from refinecheck.text import counted

# The steps that cannot be cut short grow with the plant and slow down with the computer, as the
# steps before them do. So their time is set aside as multiples of what those took, with a margin.
_EMPTY_AUDIT_TO_SET_UP_RATIO = 8
_FULL_AUDIT_TO_SET_UP_RATIO = 60
_AUDIT_TO_CONSTRUCTION_RATIO = 24
_AUDIT_TO_LEDGER_RATIO = 25
_LINEAR_PROGRAM_TO_LEDGER_RATIO = 25
_LEDGERS_FOR_A_TIMETABLE = 2
_SHARE_FOR_SURPRISES = 0.06
_SECONDS_UNNOTICED = 1.0  # a small plant gets a real plan even with no time at all

_MOST_VARIABLES_IN_WHOLE_UNITS = 1_500
_WINDOW_VARIABLES_PER_SECOND = 5_000
_CORRIDOR_MACHINE_DAYS_PER_SECOND = 1_500
_SHARE_FOR_A_CORRIDOR = 0.2
_RELAXED_VARIABLES_PER_SECOND = 600
_MOST_POLISHING_MOVES_PER_MACHINE_DAY = 25
_FEW_MOVES_PER_ORDER = 150
_MANY_MOVES_PER_ORDER = 4_000
_NEARLY_ALL = 1 - 1e-9  # the bound is rounded up
_NEARLY_ALL_IF_CROWDED = 1 - 1e-5  # and then it is filled with parts of a unit, too


class PlanSearch:
    """Whenever it is stopped, `best` is a valid plan and `bound` a true bound."""

    def __init__(self, plant: SearchPlant, settings: SearchSettings, deadline: Deadline) -> None:
        self._plant = plant
        self._settings = settings
        self._deadline = deadline
        self._seconds_in_all = deadline.seconds_left
        self._relaxation: SolvedBound | None = None
        self._idle = idle_timelines(plant)
        self._fleets = group_machines(plant)
        size = model_size(plant, group_machines(plant, merged=False))
        self._is_small = size.order_days + size.mold_pairs <= _MOST_VARIABLES_IN_WHOLE_UNITS
        self._chance = Random(settings.seed)
        self._ledger_seconds = 0.0
        """How long it takes to fill one."""
        self._annealer: Annealer | None = None
        self._first: Ledger | None = None
        self.best = followed(plant, self._idle, [])
        self.planned_by = Stage.NONE
        self.bound = roomy_bound(plant)
        self._is_crowded = False
        """Whether the bound shows that there is no room for everything."""
        self.unplanned_days = set(plant.exact.days)
        self.windows: list[SolvedWindow] = []

    def run(self, set_up_seconds: float) -> None:
        plant = self._plant
        if not plant.demands:
            return
        self._start(set_up_seconds)
        if self._deadline.passed:
            return
        self._try_other_rules(self._deadline.share(0.15))
        self._improve(_FEW_MOVES_PER_ORDER, share=0.1)
        self._tighten_bound()
        if not self._is_small:
            self._relax_and_fix()
            # Shifting runs ends near the plan that it starts from, so that must be a good one.
            if self.planned_by != Stage.RELAX_AND_FIX:
                self._improve(10 * _FEW_MOVES_PER_ORDER, share=0.35)
        is_done = self._is_best_possible() or self._solve_windows()
        while not is_done:
            before = _merit(self.best)
            self._improve(_MANY_MOVES_PER_ORDER, share=0.8)
            self._shift_runs()
            is_done = _merit(self.best) == before
        most = _MOST_POLISHING_MOVES_PER_MACHINE_DAY * len(plant.presses) * plant.horizon
        moves = min(2 * _FEW_MOVES_PER_ORDER, 1 + most // len(plant.demands))
        while True:
            changeovers = self.best.changeovers()
            self._anneal(moves, for_fewer_changeovers(plant))
            if not self._is_crowded or self.best.changeovers() >= changeovers:
                break
        if not self._deadline.passed:  # `max` takes the first of equals
            self.best = max(lengthened(self.best), self.best, key=_rank)

    def run_literal(self, set_up_seconds: float, solver: Any) -> None:
        """The paper's windows alone: nothing starts them off, and nothing improves on them."""
        plant, timelines = self._plant, copied(self._idle)
        self._set_aside(set_up_seconds * _FULL_AUDIT_TO_SET_UP_RATIO)
        lots: list[PlannedLot] = []
        self._tighten_bound()
        try:
            for window, made in roll_literal(
                plant, timelines, self._settings, self._deadline, solver
            ):
                lots += made
                self.windows.append(window)
                if window.outcome != "no solution":
                    self.unplanned_days -= set(range(window.first, window.last_fixed + 1))
        finally:
            self.best, self.planned_by = followed(plant, timelines, lots), Stage.LITERAL

    def rescue(self) -> None:
        """After Ctrl-C, take what the annealing had found."""
        if self._annealer:
            found = filled(self._plant, self._annealer.best, self.best.stock_lots())
            self._offer(found, Stage.ANNEALING)

    def go_back(self) -> bool:
        """Give up the best plan for the first one. Say whether that is another."""
        if self._first is None or self._first is self.best:
            return False
        self.best, self.planned_by = self._first, Stage.CONSTRUCTION
        return True

    def _start(self, set_up_seconds: float) -> None:
        """Construct as many days as there will be time to audit, and set that time aside."""
        seconds = max(self._deadline.seconds_left, _SECONDS_UNNOTICED)
        seconds -= max(0, set_up_seconds * _EMPTY_AUDIT_TO_SET_UP_RATIO - _SECONDS_UNNOTICED / 2)
        if seconds <= 0:
            self._deadline = Deadline.after(0)
            return
        is_complete = self._construct(Deadline.after(seconds / _AUDIT_TO_CONSTRUCTION_RATIO))
        self._set_aside(self._ledger_seconds * _AUDIT_TO_LEDGER_RATIO)
        if not (is_complete or self._deadline.passed):
            self._construct(self._deadline.share(0.8))

    def _construct(self, deadline: Deadline) -> bool:
        """Say whether every day was reached."""
        plant, timelines = self._plant, copied(self._idle)
        lots = construct(plant, timelines, self._opening(), plant.exact.days, deadline)
        is_complete = not deadline.passed
        started = time.monotonic()
        ledger = filled(plant, timelines) if is_complete else followed(plant, timelines, lots)
        self._offer(ledger, Stage.CONSTRUCTION)
        self._first = self.best
        days = plant.horizon if is_complete else max((lot.day for lot in lots), default=0)
        seconds = (time.monotonic() - started) * plant.horizon / max(1, days)
        self._ledger_seconds = seconds / (_LEDGERS_FOR_A_TIMETABLE if plant.needs_timetable else 1)
        self.unplanned_days -= set(range(days + 1))
        return is_complete

    def _try_other_rules(self, deadline: Deadline) -> None:
        """Each rule is weak on some plants. With all of them tried, none can beat the plan."""
        plant, opening, stock = self._plant, self._opening(), self.best.stock_lots()
        for rule in deadline.during(list(DispatchRule)[1:]):
            if not self._is_best_possible():
                timelines = copied(self._idle)
                lots = construct(plant, timelines, opening, plant.exact.days, deadline, rule)
                self._offer(filled(plant, timelines, stock + lots), Stage.CONSTRUCTION)

    def _solve_windows(self) -> bool:
        """Say whether the optimum was found, which only a single window can tell."""
        plant, settings = self._plant, self._settings
        is_small = self._is_small
        if not is_small:
            self._shift_runs()
        if (plant.horizon > settings.window or not is_small) and not self._is_best_possible():
            self._roll(self._deadline.share(0.25))
        if not is_small or self._is_best_possible():
            return self._is_best_possible()
        settings.progress(f"All {counted(plant.horizon, 'day')} as one window")
        timelines = copied(self.best.timelines)
        lots, is_optimal = solve_whole(plant, timelines, settings.seed, self._deadline.share(0.4))
        self._offer(filled(plant, timelines, lots), Stage.WHOLE)
        return is_optimal and not plant.needs_timetable

    def _relax_and_fix(self) -> None:
        """Only where there is time for every day, and the bound's program is nearly the plant.

        With days off its shares are far from whole, and annealing makes better use of the time.
        """
        plant, relaxation = self._plant, self._relaxation
        deadline = self._leaving_time_for_quantities().share(0.9)
        if relaxation is None or self._is_at_bound() or plant.needs_timetable:
            return
        too_large = len(relaxation.values) > _RELAXED_VARIABLES_PER_SECOND * deadline.seconds_left
        presses = (fleet.press for fleet in self._fleets)
        if too_large or not all(p.changes_alike and all(p.removal.fits[1:]) for p in presses):
            return
        self._settings.progress("Making the bound's shares of molds whole")
        if counts := whole_counts(plant, relaxation, self._chance.getrandbits(30), deadline):
            timelines = install_counts(plant, self._fleets, counts, self._deadline.share(0.7))
            if timelines:
                self._weigh(timelines, Stage.RELAX_AND_FIX)

    def _shift_runs(self) -> None:
        """Around each better plan in turn, until that closes next to none of the gap."""
        plant, stalls = self._plant, 0
        size = len(plant.presses) * plant.horizon
        for turn in count():
            deadline = self._leaving_time_for_quantities()
            too_large = size > _CORRIDOR_MACHINE_DAYS_PER_SECOND * deadline.seconds_left
            if stalls == 2 or too_large or self._is_best_possible():
                return
            before, timelines = self.best.value(), self.best.timelines
            self._settings.progress(f"Shifting runs, from {show(before)}")
            is_fresh = not turn and self.planned_by != Stage.RELAX_AND_FIX
            shares = self._relaxation.shares if self._relaxation and is_fresh else {}
            corridor = corridor_around(self._fleets, timelines, 1 + stalls, shares)
            seed = self._chance.getrandbits(30)
            limit = deadline.share(1, at_most=_SHARE_FOR_A_CORRIDOR * self._seconds_in_all)
            if shifted := shift_runs(plant, self._fleets, timelines, corridor, seed, limit):
                self._weigh(shifted, Stage.SHIFTING)
            has_gained = self.best.value() - before > (self.bound - before) / 100
            stalls = 0 if has_gained else stalls + 1

    def _roll(self, deadline: Deadline) -> None:
        """Unless the windows are so large that the time would go on building them."""
        plant, settings = self._plant, self._settings
        overlap = settings.window / settings.step if plant.horizon > settings.window else 1
        size = model_size(plant, self._fleets)
        variables = (size.order_days + size.mold_pairs) * overlap
        if variables <= _WINDOW_VARIABLES_PER_SECOND * deadline.seconds_left:
            timelines = copied(self._idle)
            roll(plant, self._fleets, timelines, self._opening(), settings, deadline)
            self._weigh(timelines, Stage.WINDOWS)

    def _tighten_bound(self) -> None:
        """The quick bound comes first, since the other may not be done in time."""
        plant, fleets = self._plant, self._fleets
        if not self._is_at_bound():
            self._settings.progress("Bounding what any plan can reach")
            self._take_bound(capacity_bound(plant, fleets, self._deadline.share(0.15)))
        if not self._is_at_bound():
            bound, self._relaxation = changeover_bound(plant, fleets, self._deadline.share(0.3))
            self._take_bound(bound)

    def _take_bound(self, bound: Number | None) -> None:
        if bound is not None and bound < self.bound:
            self.bound, self._is_crowded = bound, True

    def _improve(self, moves_per_order: int, share: float) -> None:
        plant = self._plant
        if not self._is_at_bound():
            part = share * (0.6 if self.best.lateness() else 1)
            self._anneal(moves_per_order, for_gain(plant, plant.day_gain()), part, to_gain=True)
        if self.best.lateness():  # it may cost far less than a lost unit, and so needs less heat
            self._anneal(
                moves_per_order, for_gain(plant, plant.day_late_cost()), share, to_gain=True
            )

    def _anneal(
        self, moves_per_order: int, cooling: Cooling, share: float = 1, *, to_gain: bool = False
    ) -> None:
        demands = list(self._opening().demands.values())
        if not demands or self._deadline.seconds_left < 4 * self._ledger_seconds:
            return
        deadline = self._leaving_time_for_quantities()
        self._annealer = Annealer(Estimate(self._plant, demands, self.best.timelines), self._chance)
        label = f"Improving on {show(self.best.value())}"
        for done in self._annealer.run(
            moves_per_order * len(demands),
            cooling,
            deadline.share(share),
            until_all_is_made=to_gain,
        ):
            self._settings.progress(f"{label}: {done:.0%}")
        self._weigh(self._annealer.best, Stage.ANNEALING)

    def _leaving_time_for_quantities(self) -> Deadline:
        seconds = self._ledger_seconds * _LINEAR_PROGRAM_TO_LEDGER_RATIO
        return Deadline(self._deadline.at - min(seconds, self._deadline.seconds_left / 3))

    def _weigh(self, timelines: Timelines, stage: Stage) -> None:
        first = filled(self._plant, timelines, self.best.stock_lots())
        self._offer(first, stage)
        if first.value() < self.bound or first.lateness():
            for ledger in best_quantities(first, timelines, self._deadline):
                self._offer(ledger, stage)

    def _offer(self, ledger: Ledger, stage: Stage) -> None:
        new, old = _rank(ledger), _rank(self.best)
        if new > old:
            self.best = ledger
            self.planned_by = stage if new[0] > old[0] else self.planned_by

    def _opening(self) -> Position:
        return Position.opening(self._plant, self.best.stock_lots())

    def _set_aside(self, seconds: float) -> None:
        share = self._deadline.share(1 - _SHARE_FOR_SURPRISES)
        self._deadline = Deadline(share.at - seconds)

    def _is_best_possible(self) -> bool:
        return self._is_at_bound() and not self.best.lateness()

    def _is_at_bound(self) -> bool:
        unmade = self._plant.economics.unmade_total
        share = _NEARLY_ALL_IF_CROWDED if self._is_crowded and not self._is_small else _NEARLY_ALL
        return float(self.best.value() - unmade) >= float(self.bound - unmade) * share


def _merit(ledger: Ledger) -> tuple[Number, Number]:
    return ledger.value(), -ledger.lateness()


def _rank(ledger: Ledger) -> tuple[tuple[Number, Number], int, int]:
    return _merit(ledger), -ledger.changeovers(), -sum(map(bool, ledger.left.values()))
