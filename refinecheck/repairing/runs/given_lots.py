"""The given list as lots that machines can do, with what has happened by the frozen moment."""

from collections import Counter
from collections.abc import Container, Iterable
from dataclasses import replace

from refinecheck.model.numbers import SECONDS_PER_HOUR
from refinecheck.model.run_sequence import FullRun
from refinecheck.model.timetable_row import TimetableRow
from refinecheck.repairing.runs.lots import Arrangement, Lot, Piece
from refinecheck.repairing.runs.placing import Placer, units_by
from refinecheck.repairing.runs.task import RunRepairTask


def given_lots(task: RunRepairTask, timetable: Iterable[TimetableRow]) -> Arrangement:
    """The timetable, or a forecast, says who goes first. A run that nobody can do is left out."""
    starts = {row.run: task.ticks(row.start * SECONDS_PER_HOUR) for row in timetable}
    lots: dict[str, list[Lot]] = {machine: [] for machine in task.plant.machines}
    for machine, batches in task.batches.items():
        for runs, mold, _, _ in batches:
            priority = starts.get(runs[0].name, task.horizon)
            lots[machine].append(Lot(_pieces(runs), mold, priority, runs[0].stated_change))
    for run in task.runs:
        if run.name not in task.positions and (makers := task.makers[run.product]):
            machine, mold = min(makers, key=lambda pair: pair[0] != run.machine)
            start = task.ticks(run.start) if run.start is not None else task.horizon
            start = max(start, task.ticks(task.frozen_until))
            at = sum(lot.priority <= start for lot in lots[machine])
            lots[machine].insert(at, Lot(_pieces([run]), mold, start))
    _share_initial_molds(task, lots)
    return {machine: tuple(each) for machine, each in lots.items()}


def _pieces(runs: Iterable[FullRun]) -> tuple[Piece, ...]:
    return tuple(Piece(run.product, run.order, run.quantity, run) for run in runs)


def _share_initial_molds(task: RunRepairTask, lots: dict[str, list[Lot]]) -> None:
    """Where a mold starts on more machines than it has copies, the later ones put it on."""
    holders: Counter[str] = Counter()
    for machine in sorted(filter(lots.get, lots), key=lambda name: lots[name][0].priority):
        first = lots[machine][0]
        if first.mold == task.plant.machines[machine].initial_mold and first.stated_change is None:
            holders[first.mold] += 1
            if holders[first.mold] > (task.plant.copies[first.mold] or len(lots)):
                seconds = task.plant.mold_change_seconds(machine, None, first.mold)
                lots[machine][0] = replace(first, stated_change=seconds)


def with_the_past(placer: Placer, arrangement: Arrangement, over: Container[str]) -> Arrangement:
    """With the lots marked that have begun. `over` names the runs that are typed as over."""
    task, frozen = placer.task, placer.task.ticks(placer.task.frozen_until)
    if not task.frozen_until:
        return arrangement
    lots: dict[str, list[Lot]] = {machine: [] for machine in arrangement}
    for campaign, lot, timed in placer.place(arrangement).lots():
        worked = campaign.clock.worked(frozen)
        pieces = []
        for one in timed:
            piece, made = one.piece, task.rounded_down(one.piece.product, units_by(one, worked))
            is_over = one.end <= worked or (piece.source and piece.source.name in over)
            pieces.append(piece._replace(made=piece.quantity if is_over else made))
        is_given = all(piece.source and piece.source.name in task.positions for piece in pieces)
        earlier = lots[campaign.machine]
        if is_given and any(p.made for p in pieces) and (not earlier or earlier[-1].begun):
            ends = max(frozen, campaign.clock.finishes(max(one.end for one in timed)))
            has_ended = all(piece.made == piece.quantity for piece in pieces)
            lot = replace(
                lot,
                pieces=tuple(pieces),
                priority=lot.priority - 2 * task.horizon,
                begun=True,
                ended_at=ends if has_ended else None,
            )
        earlier.append(lot)
    return {machine: tuple(each) for machine, each in lots.items()}
