"""A local search for the arrangement that loses least, with the mildest changes that will do."""

import math
import random
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from refinecheck.model.numbers import Number
from refinecheck.repairing.runs.losses import Loss, LossCounter, Losses
from refinecheck.repairing.runs.lots import Arrangement
from refinecheck.repairing.runs.moves import Freedom, Moves, Rearrangement
from refinecheck.repairing.runs.placing import Placed, Placer
from refinecheck.solvers.deadline import Deadline, Progress

# Effort is counted in tries, so that a repair that ends in time is the same on every computer.
_TRIES_AT_LEAST = 25
_TRIES_PER_LOT = 10
_TRIES_AT_MOST = 500
_TRIES_AFTER_A_GAIN = 25
_RESTARTS = {Freedom.TIMES: 1, Freedom.ORDER: 5, Freedom.MACHINES: 12}
_RESTARTS_WITH_NO_LOSS = 4
_CHANGES_TO_DO_WITHOUT = 6
# A try takes longer on a longer list, so these limit the tries times the lots.
_WORK_BEFORE_MORE_FREEDOM = 800_000
_WORK_FOR_RESTARTS = 1_000_000
_WORK_FOR_FEWER_RUNS = 300_000
_SHARE_OF_TIME = {Freedom.TIMES: 0.1, Freedom.ORDER: 0.3, Freedom.MACHINES: 1}
_STEPS = {
    Freedom.TIMES: "Trying other turns at the setters and molds",
    Freedom.ORDER: "Trying other orders of runs",
    Freedom.MACHINES: "Moving and splitting runs",
}


class ScoredArrangement(NamedTuple):
    arrangement: Arrangement
    placed: Placed
    losses: Losses

    @property
    def harm(self) -> tuple[int, Loss]:
        return self.placed.faults, self.losses.total

    @property
    def score(self) -> tuple[object, ...]:
        """The less the better."""
        overruns = sum(campaign.overruns for campaign in self.placed.campaigns)
        return self.harm, self.losses.surplus, self.placed.moved, self.placed.reordered, overruns


class ArrangementSearch:
    def __init__(self, placer: Placer, counter: LossCounter) -> None:
        self.task, self.placer, self.counter = placer.task, placer, counter
        self.rng = random.Random(0)
        self.was_cut_short = False
        self.work = 0

    def tried(self, arrangement: Arrangement) -> ScoredArrangement:
        self.work += sum(map(len, arrangement.values()))
        placed = self.placer.place(arrangement)
        return ScoredArrangement(arrangement, placed, self.counter.count(placed.campaigns))

    def best(self, given: Arrangement, deadline: Deadline, progress: Progress) -> ScoredArrangement:
        """Its runs do not wait for their typed starts, unless nothing is lost by that."""
        waiting = self.tried(given)
        if not any(waiting.losses.total):
            return waiting
        eager = {
            machine: tuple(lot if lot.begun else replace(lot, keeps_start=False) for lot in lots)
            for machine, lots in given.items()
        }
        best = first = min(self.tried(eager), waiting, key=lambda one: one.harm)
        for freedom in Freedom:
            if any(best.losses.total):
                progress(_STEPS[freedom])
                share = deadline.share(_SHARE_OF_TIME[freedom])
                if freedom == Freedom.MACHINES:
                    best = self._with_few_copies(first, best, waiting.placed.most_at_once(), share)
                    best = self._with_fewer_runs(best, share)
                else:
                    best = self._restarted(first, best, freedom, share)
        self.was_cut_short = deadline.passed
        return best

    def _with_few_copies(
        self,
        first: ScoredArrangement,
        best: ScoredArrangement,
        in_use: dict[str, int],
        deadline: Deadline,
    ) -> ScoredArrangement:
        """Where `copies` is not stated, count on more than the list uses only to lose less."""
        plant = self.task.plant
        fitting = Counter(mold for _, mold in plant.fits)
        unstated = (mold for mold, count in plant.copies.items() if count is None)
        known = {k: in_use.get(k, 1) for k in unstated if fitting[k] > in_use.get(k, 1)}
        if not known:
            return self._restarted(first, best, Freedom.MACHINES, deadline)
        self.placer.copies = few = {**plant.copies, **known}
        starts = self.tried(first.arrangement), self.tried(best.arrangement)
        careful = self._restarted(*starts, Freedom.MACHINES, deadline.share(0.5))
        if any(careful.harm[1]) or careful.harm[0]:
            self.placer.copies = plant.copies
            best = min(best, self.tried(careful.arrangement), key=lambda one: one.score)
            best = self._restarted(first, best, Freedom.MACHINES, deadline)
            if best.harm < careful.harm:
                return best
        self.placer.copies = few
        return careful

    def simplified(self, candidate: ScoredArrangement, deadline: Deadline) -> ScoredArrangement:
        """Without the changes that it can do without."""
        while candidate.placed.moved or candidate.placed.reordered:
            undoings = deadline.during(self._moves(candidate).undoings())
            others = (one for one in map(self.tried, undoings) if one.score < candidate.score)
            if (simpler := next(others, None)) is None:
                break
            candidate = simpler
        return candidate

    def _with_fewer_runs(self, best: ScoredArrangement, deadline: Deadline) -> ScoredArrangement:
        """Take back a change that is needed, and make up for it with the runs that are left."""
        until = self.work + _WORK_FOR_FEWER_RUNS
        while best.placed.moved > 1:
            undone = map(self.tried, deadline.during(self._moves(best).undoings()))
            fewer = (one for one in undone if one.placed.moved < best.placed.moved)
            for start in sorted(fewer, key=lambda one: one.harm)[:_CHANGES_TO_DO_WITHOUT]:
                found = self._descended(
                    start, Freedom.MACHINES, until, deadline, best.placed.moved - 1
                )
                if found.score < best.score:
                    best = self.simplified(found, deadline)
                    break
            else:
                break
        return best

    def _restarted(
        self,
        first: ScoredArrangement,
        best: ScoredArrangement,
        freedom: Freedom,
        deadline: Deadline,
    ) -> ScoredArrangement:
        """Descend by turns from the given list and from the best so far, shaken up."""
        in_vain, turn, began = 0, 0, self.work
        until = math.inf if freedom == Freedom.MACHINES else began + _WORK_BEFORE_MORE_FREEDOM
        while not deadline.passed and self.work < min(until, began + _WORK_FOR_RESTARTS):
            is_lossless = not any(best.losses.total)
            if in_vain >= min(_RESTARTS[freedom], _RESTARTS_WITH_NO_LOSS if is_lossless else 99):
                break
            if is_lossless and best.placed.moved + best.placed.reordered <= 1:
                break
            start = best if not turn else first if is_lossless or turn % 3 == 1 else None
            found = self._descended(start or self._shaken(best, freedom), freedom, until, deadline)
            if found.harm <= best.harm:
                found = self.simplified(found, deadline)
            in_vain = 0 if found.score[:-1] < best.score[:-1] else in_vain + 1
            best, turn = min(best, found, key=lambda one: one.score), turn + 1
        return best

    def _descended(
        self,
        current: ScoredArrangement,
        freedom: Freedom,
        until: float,
        deadline: Deadline,
        most_moved: float = math.inf,
    ) -> ScoredArrangement:
        """For as long as a move gains, and `work` is below `until`."""
        size = sum(map(len, current.arrangement.values()))
        patience = min(_TRIES_AT_MOST, _TRIES_AT_LEAST + _TRIES_PER_LOT * size)
        while any(current.losses.total):
            moves, tries = self._moves(current), patience
            better: tuple[ScoredArrangement, Rearrangement] | None = None
            while tries and self.work < until and not deadline.passed:
                tries -= 1
                if move := moves.draw(self.rng.choice(current.losses.lacks), freedom):
                    found = self.tried(move.apply(move.units))
                    gains = found.harm < current.harm and found.placed.moved <= most_moved
                    if gains and (not better or found.score < better[0].score):
                        better = found, move
                        # The best of a few gains more at once, and so splits fewer runs.
                        tries = min(tries, _TRIES_AFTER_A_GAIN)
            if better is None:
                break
            current = self._best_amount(better[1], better[0], deadline)
        return current

    def _shaken(self, current: ScoredArrangement, freedom: Freedom) -> ScoredArrangement:
        for _ in range(self.rng.randint(1, 3)):
            lacks = current.losses.lacks
            if lacks and (move := self._moves(current).draw(self.rng.choice(lacks), freedom)):
                current = self.tried(move.apply(move.units))
        return current

    def _best_amount(
        self, move: Rearrangement, best: ScoredArrangement, deadline: Deadline
    ) -> ScoredArrangement:
        """All of it if that is no worse, or else the amount found by ever smaller steps."""
        if not move.most:
            return best
        units: Number = move.units
        if (whole := self.tried(move.apply(move.most))).score < best.score:
            best, units = whole, move.most
        step = 1 << int(move.most).bit_length() >> 1
        while step and any(best.losses.total) and not deadline.passed:
            for amount in (units + step, units - step):
                if 0 < amount < move.most:
                    found = self.tried(move.apply(amount))
                    if found.harm < best.harm:
                        best, units = found, amount
                        break
            step >>= 1
        return best

    def _moves(self, candidate: ScoredArrangement) -> Moves:
        return Moves(self.task, candidate.arrangement, candidate.placed, self.rng)
