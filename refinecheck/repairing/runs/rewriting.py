"""The repaired run list: the given rows, with only those touched that must be."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count, pairwise
from typing import Any

from refinecheck.model.clock import SECONDS_PER_DAY, day_at
from refinecheck.model.envelope import Shortfall
from refinecheck.model.numbers import SECONDS_PER_HOUR, Number, divide, simplify
from refinecheck.model.run_list import Run, RunList
from refinecheck.repairing.change_list import Change, RunChange, RunChangeKind
from refinecheck.repairing.runs.lots import Lot, Piece
from refinecheck.repairing.runs.placing import TimedCampaign, TimedPiece, out_of_order
from refinecheck.repairing.runs.search import ScoredArrangement
from refinecheck.repairing.runs.task import RunRepairTask

_MINUTE = 60


@dataclass
class _Window:
    """What a lot's rows will state, in seconds."""

    lot: Lot
    start: Number | None
    ends: list[Number | None]
    earliest: Number
    """No start before this may be written."""


@dataclass
class _Row:
    run: Run
    index: int | None
    """In the given list."""
    piece: Piece | None = None


class Rewriter:
    """Writes a timetable into the rows.

    Args:
        every_time: Whether each run that has not begun gets a start and an end. Otherwise the
            audit has to find a timetable again, and may not find as good a one.
    """

    def __init__(
        self, task: RunRepairTask, best: ScoredArrangement, every_time: bool = False
    ) -> None:
        self.task, self.best, self.every_time = task, best, every_time
        self.given = task.run_list.runs
        self.indices = {run.run or str(n): n - 1 for n, run in enumerate(self.given, 1)}
        self.has_starts = any(run.start is not None for run in task.runs)
        self.has_ends = any(run.end is not None for run in task.runs)
        self.reordered: set[int] = set()
        """The positions of the runs that are out of their given order."""

    def rewritten(self) -> tuple[RunList, tuple[RunChange, ...], tuple[Change, ...]]:
        by_machine: dict[str, list[tuple[TimedCampaign, Lot, list[TimedPiece]]]] = {}
        for placed in self.best.placed.lots():
            by_machine.setdefault(placed[0].machine, []).append(placed)
        queues = [list(self._rows(machine, lots)) for machine, lots in by_machine.items()]
        rows = self._named(self._listed(queues))
        shortfall, changes = self._shortfall()
        tables = {"runs": tuple(row.run for row in rows), "shortfall": shortfall}
        return self.task.run_list.model_copy(update=tables), self._changes(rows), changes

    def _rows(
        self, machine: str, lots: list[tuple[TimedCampaign, Lot, list[TimedPiece]]]
    ) -> Iterator[_Row]:
        """In the order in which the machine does them."""
        positions = self.task.positions
        given = [piece.given for _, lot, _ in lots for piece in lot.pieces]
        own = (run.name for run in given if run and run.machine == machine)
        self.reordered |= out_of_order([positions[name] for name in own if name in positions])
        windows = [self._window(*placed) for placed in lots]
        if all(window.start is not None for window in windows):
            _make_starts_rise(windows)
        for window in windows:
            for piece, end in zip(window.lot.pieces, window.ends, strict=True):
                yield self._row(machine, window, piece, end)

    def _is_displaced(self, machine: str, piece: Piece) -> bool:
        given = piece.given
        position = self.task.positions.get(given.name) if given else None
        return not given or given.machine != machine or position in (None, *self.reordered)

    def _window(self, campaign: TimedCampaign, lot: Lot, timed: list[TimedPiece]) -> _Window:
        task, clock, start = self.task, campaign.clock, lot.typed_start
        ends = [one.piece.given and one.piece.given.end for one in timed]
        is_displaced = any(self._is_displaced(campaign.machine, piece) for piece in lot.pieces)
        is_new = lot.pieces[0].given is None
        earliest = 0 if lot.begun else task.frozen_until
        earliest = earliest if is_displaced else min(earliest, start or 0)
        # Without a start of its own, a run could be read as done before the frozen moment.
        needs_start = (start or 0) < earliest or (is_new and self.has_starts)
        if lot.ended_at is None and self.every_time:
            needs_start = True
        elif lot.ended_at is not None or not (
            needs_start or is_new or any(one.is_early or one.overruns for one in timed)
        ):
            return _Window(lot, start, ends, earliest)
        source = lot.pieces[0].source
        begins = divide(clock.resumes(timed[0].begin), task.ticks_per_second)
        finishes = [divide(clock.finishes(one.end), task.ticks_per_second) for one in timed]
        grain = _MINUTE
        if source and self.given[self.indices[source.name]].day and not self.every_time:
            dawn = (day_at(begins) - 1) * SECONDS_PER_DAY
            is_one_day = earliest <= dawn and max(finishes) <= dawn + SECONDS_PER_DAY
            grain = SECONDS_PER_DAY if is_one_day else grain
        if not lot.begun and (needs_start or start is not None):
            start = max(begins // grain * grain, earliest)
        has_end = self.every_time or (is_new and self.has_ends)
        ends = [
            -(-finish // grain) * grain if has_end or end is not None else None
            for finish, end in zip(finishes, ends, strict=True)
        ]
        return _Window(lot, start, ends, earliest)

    def _row(self, machine: str, window: _Window, piece: Piece, end: Number | None) -> _Row:
        lot, given, source = window.lot, piece.given, piece.source
        like = self.given[self.indices[source.name]] if source else None
        values: dict[str, Any] = {"machine": machine, "quantity": simplify(piece.quantity)}
        if given is None:
            names_product = like is None or like.product or not piece.order
            values |= {"order": piece.order, "product": piece.product if names_product else None}
        if given is None or (given.machine, given.mold) != (machine, lot.mold):
            fitting = [
                row.mold
                for row in self.task.plant.instance.product_molds
                if row.product == piece.product
            ]
            is_plain = sum((machine, mold) in self.task.plant.fits for mold in fitting) == 1
            values["mold"] = None if is_plain and not (like and like.mold) else lot.mold
        if given is None or (given.start, given.end) != (window.start, end):
            values |= self._times(like, window.start, end)
        change = lot.stated_change if piece is lot.pieces[0] else None
        if change != (given and given.stated_change):
            values["changeover_hours"] = (
                None if change is None else divide(change, SECONDS_PER_HOUR)
            )
        if like is None or given is None:
            return _Row(Run(**values), None, piece)
        return _Row(like.model_copy(update=values), self.indices[given.name], piece)

    def _times(self, like: Run | None, start: Number | None, end: Number | None) -> dict[str, Any]:
        """In the columns that the user has, and a time that has not changed as it was typed."""
        is_a_day = start is not None and not start % SECONDS_PER_DAY
        if like and like.day and start is not None and is_a_day and end == start + SECONDS_PER_DAY:
            return {"day": day_at(start), "start": None, "end": None}
        clock = self.task.plant.clock
        times: dict[str, Any] = {"day": None, "start": None, "end": None}
        if start is not None:
            is_typed = like and like.start is not None and clock.start(like.start) == start
            times["start"] = like.start if like and is_typed else clock.moment(int(start))
        if end is not None:
            is_typed = like and like.end is not None and clock.end(like.end) == end
            times["end"] = like.end if like and is_typed else clock.moment(-int(-end // 1))
        return times

    def _listed(self, queues: list[list[_Row]]) -> list[_Row]:
        """Rows keep their places, and new ones come last, unless that would mislead."""
        places = {n: _Row(run, n) for n, run in enumerate(self.given) if not run.quantity}
        new_places = count(len(self.given))
        for queue in queues:
            own = [next(new_places) if row.index is None else row.index for row in queue]
            starts = [self._start(row.run) for row in queue]
            keys = [(start or 0, place) for start, place in zip(starts, own, strict=True)]
            if None in starts or keys != sorted(keys):
                own.sort()
            places.update(zip(own, queue, strict=True))
        return [places[place] for place in sorted(places)]

    def _start(self, run: Run) -> Number | None:
        if run.day is not None:
            return (run.day - 1) * SECONDS_PER_DAY
        return None if run.start is None else self.task.plant.clock.start(run.start)

    def _named(self, rows: list[_Row]) -> list[_Row]:
        """A run with no name is known by its row, so each is named once any leaves its row."""
        in_place = all(row.index in (None, place) for place, row in enumerate(rows))
        is_whole = sum(row.index is not None for row in rows) == len(self.given)
        if in_place and is_whole and not any(run.run for run in self.given):
            return rows
        taken = set(self.indices)
        for row in rows:
            if row.index is not None:
                name = self.given[row.index].run or str(row.index + 1)
            else:
                stem = row.piece.source.name if row.piece and row.piece.source else "new"
                first = 2 if row.piece and row.piece.source else 1
                name = next(one for n in count(first) if (one := f"{stem}-{n}") not in taken)
                taken.add(name)
            row.run = row.run.model_copy(update={"run": name})
        return rows

    def _changes(self, rows: list[_Row]) -> tuple[RunChange, ...]:
        names = {id(row): row.run.run or str(place) for place, row in enumerate(rows, 1)}
        changes = []
        for place, row in enumerate(rows, 1):
            name, after = names[id(row)], _cells(row.run)
            source = row.piece.source if row.piece else None
            if row.index is None:
                origin = source.name if source else None
                changes.append(RunChange("added", name, None, place, {}, after, origin))
                continue
            before = _cells(self.given[row.index])
            is_reordered = bool(source) and self.task.positions.get(name) in self.reordered
            if kind := _kind(before, after, is_reordered):
                changes.append(RunChange(kind, name, row.index + 1, place, before, after))
        kept = {row.index for row in rows}
        changes += (
            RunChange("removed", name, index + 1, None, _cells(self.given[index]), {})
            for name, index in self.indices.items()
            if index not in kept
        )
        return tuple(changes)

    def _shortfall(self) -> tuple[tuple[Shortfall, ...], tuple[Change, ...]]:
        task, added = self.task, self.best.losses.shortfall
        rows = {row.order: row for row in task.run_list.shortfall}
        changes = []
        for name, order in task.plant.orders.items():
            row = rows.get(name) or Shortfall(order=name)
            cheaper = "outsourced" if task.economics.is_bought(order) else "unmet"
            for column in ("outsourced", "unmet"):
                before, units = getattr(row, column), added.get(name, 0) * (column == cheaper)
                if (after := simplify(max(0, before) + units)) != before:
                    rows[name] = row = row.model_copy(update={column: after})
                    lost = simplify(units * task.unit_loss(order)) * task.economics.is_priced
                    changes.append(Change(column, {"order": name}, before, after, lost))
        return tuple(rows.values()), tuple(changes)


def _make_starts_rise(windows: list[_Window]) -> None:
    """Where every run has a start, the starts say in which order the machine does them."""
    for later, earlier in pairwise(reversed(windows)):
        if not earlier.lot.begun:
            earlier.start = max(earlier.earliest, min(earlier.start or 0, later.start or 0))
    for earlier, later in pairwise(windows):
        later.start = max(earlier.start or 0, later.start or 0)


def _cells(run: Run) -> dict[str, Any]:
    return {name: value for name, value in run if value is not None and name != "run"}


def _kind(
    before: Mapping[str, Any], after: Mapping[str, Any], is_reordered: bool
) -> RunChangeKind | None:
    differing = {name for name in {*before, *after} if before.get(name) != after.get(name)}
    if differing & {"machine", "mold"}:
        return "moved"
    if "quantity" in differing:
        return "resized"
    return "reordered" if is_reordered else "retimed" if differing else None
