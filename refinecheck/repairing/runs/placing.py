"""A quick timetable for an arrangement: by priority, each campaign as early as there is room.

The search tries thousands of arrangements that differ in a lot or two, so whatever was worked out
for a machine or a campaign is kept. Only the audit of the final list counts as evidence.
"""

import heapq
from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from refinecheck.model.numbers import Number, divide, times
from refinecheck.model.options import Downtime
from refinecheck.repairing.runs.lots import Arrangement, Lot, Lots, Piece
from refinecheck.repairing.runs.task import RunRepairTask

_MOST_KEPT = 20_000
_Bookings = list[tuple[int, int]]
"""When one setter, or one copy of a mold, is taken."""


class TimedPiece(NamedTuple):
    piece: Piece
    begin: int
    end: int
    """Both on the machine's `WorkClock`."""
    is_early: bool
    overruns: bool


class _LotShape(NamedTuple):
    """What does not depend on when a lot starts, on its machine's clock."""

    opens: int
    pieces: tuple[tuple[Piece, int, int, int, int | None], ...]
    """Each with its work's beginning and end after the lot's, and its typed window."""
    work: int


class _Setup(NamedTuple):
    lot: Lot
    changeover: int
    not_before: int
    """For the changeover, on the machine's clock."""


class _CampaignShape:
    def __init__(self, machine: str, setups: tuple[_Setup, ...], mold_change: int | None) -> None:
        self.machine, self.setups, self.mold_change = machine, setups, mold_change
        self.mold = setups[0].lot.mold
        self.priority = min(setup.lot.priority for setup in setups)
        self.timed: dict[int, TimedCampaign] = {}


class TimedCampaign:
    """A machine's lots from one mold change to the next, once it has a start."""

    def __init__(self, placer: "Placer", shape: _CampaignShape, start: int) -> None:
        self.machine, self.mold = shape.machine, shape.mold
        self.clock = clock = placer.clocks[shape.machine]
        self.lots: list[tuple[Lot, list[TimedPiece]]] = []
        self.by_product: dict[str, list[TimedPiece]] = defaultdict(list)
        self.overruns = self.retimed = self.unfrozen = 0
        free = start
        for lot, changeover, not_before in shape.setups:
            opens, pieces, work = placer.lot_shape(shape.machine, lot)
            begin = max(max(free, not_before) + changeover, opens)
            timed = []
            for piece, first, last, typed_start, closes in pieces:
                overruns = closes is not None and begin + last > closes
                one = TimedPiece(piece, begin + first, begin + last, begin < typed_start, overruns)
                timed.append(one)
                self.by_product[piece.product].append(one)
                self.overruns += overruns
                self.retimed += overruns or one.is_early
            self.lots.append((lot, timed))
            free = begin + work
            self.unfrozen += lot.ended_at is not None and clock.finishes(free) > lot.ended_at
        self.free = free
        """On the machine's clock. The moments that follow are not."""
        first_change = shape.setups[0].changeover
        self.starts = clock.resumes(start if first_change else self.lots[0][1][0].begin)
        self.setter_free = clock.finishes(start + first_change)
        self.ends = clock.finishes(free)
        self._made: dict[tuple[str, int], dict[str | None, Number]] = {}

    def made_by(self, product: str, moment: int) -> dict[str | None, Number]:
        """By the order that the runs name."""
        key = product, min(moment, self.ends)
        if key not in self._made:
            worked, made = self.clock.worked(key[1]), defaultdict[str | None, Number](int)
            for timed in self.by_product[product]:
                made[timed.piece.order] += units_by(timed, worked)
            self._made[key] = made
        return self._made[key]


def units_by(timed: TimedPiece, worked: int) -> Number:
    piece, begin, end = timed[:3]
    if worked >= end or worked <= begin:
        return piece.quantity if worked >= end else 0
    return divide(piece.quantity * (worked - begin), end - begin)


class _Queue(NamedTuple):
    """One machine's campaigns, and how its lots compare with the given list."""

    campaigns: list[_CampaignShape]
    priorities: list[int]
    """A campaign is as urgent as any that waits behind it."""
    in_place: int
    added: int
    reordered: int


class Placed(NamedTuple):
    campaigns: list[TimedCampaign]
    faults: int
    """What was made by the frozen moment and no longer is, and initial molds with no copy."""
    moved: int
    """Runs that are added, removed, resized or on another machine."""
    reordered: int

    def lots(self) -> Iterator[tuple[TimedCampaign, Lot, list[TimedPiece]]]:
        """On each machine, in order."""
        for campaign in self.campaigns:
            yield from ((campaign, lot, timed) for lot, timed in campaign.lots)

    def most_at_once(self) -> dict[str, int]:
        """By mold, the most machines that hold it at one moment."""
        steps: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for campaign in self.campaigns:
            steps[campaign.mold] += (campaign.starts, 1), (campaign.ends, -1)
        return {mold: max(accumulate(n for _, n in sorted(each))) for mold, each in steps.items()}


class Placer:
    def __init__(self, task: RunRepairTask, downtime: Iterable[Downtime], frozen: Number) -> None:
        self.task, self.plant, self.clocks = task, task.plant, task.clocks(downtime)
        self.frozen = task.ticks(frozen)
        self.copies: Mapping[str, int | None] = task.plant.copies
        self.lot_shape = lru_cache(4 * _MOST_KEPT)(self._lot_shape)
        self._queue = lru_cache(_MOST_KEPT // 10)(self._find_queue)
        self._campaign = lru_cache(_MOST_KEPT)(_CampaignShape)
        self._changes = lru_cache(None)(self._change_ticks)

    def place(self, arrangement: Arrangement) -> Placed:
        queues = [self._queue(machine, lots) for machine, lots in arrangement.items()]
        setters = self.plant.instance.setters
        at_once = len(queues)
        crew = None if setters is None or setters >= at_once else _unbooked(setters)
        copies: dict[str, list[_Bookings] | None] = {}
        waiting = [
            (not self._stays_on(queue.campaigns[0]), queue.priorities[0], number, 0, 0)
            for number, queue in enumerate(queues)
            if queue.campaigns
        ]
        heapq.heapify(waiting)
        placed, faults = [], 0
        while waiting:
            is_put_on, _, number, index, free = heapq.heappop(waiting)
            queue = queues[number]
            shape = queue.campaigns[index]
            if shape.mold not in copies:
                count = self.copies[shape.mold]
                copies[shape.mold] = None if count is None or count >= at_once else _unbooked(count)
            timed = self._booked(shape, free, copies[shape.mold], crew, is_put_on)
            faults += timed.unfrozen + (not is_put_on and timed is not self._timed(shape, 0))
            placed.append(timed)
            if index + 1 < len(queue.campaigns):
                following = True, queue.priorities[index + 1], number, index + 1, timed.free
                heapq.heappush(waiting, following)
        moved = len(self.task.runs) + sum(queue.added - queue.in_place for queue in queues)
        return Placed(placed, faults, moved, sum(queue.reordered for queue in queues))

    def _stays_on(self, first: _CampaignShape) -> bool:
        return first.mold_change is None and bool(self.plant.machines[first.machine].initial_mold)

    def _booked(
        self,
        shape: _CampaignShape,
        free: int,
        copies: list[_Bookings] | None,
        crew: list[_Bookings] | None,
        is_put_on: bool,
    ) -> TimedCampaign:
        clock = self.clocks[shape.machine]
        start = max(free, shape.setups[0].not_before) if is_put_on else 0
        crew = crew if shape.mold_change else None
        while True:
            timed = self._timed(shape, start)
            begins = timed.starts if is_put_on else 0
            if (copies is None and crew is None) or begins >= self.task.horizon:
                return timed
            copy, copy_at = self._room(copies, begins, timed.ends)
            setter, setter_at = self._room(crew, begins, timed.setter_free)
            if max(copy_at, setter_at) == begins:
                insort(copy, (begins, timed.ends))
                insort(setter, (begins, timed.setter_free))
                return timed
            start, is_put_on = max(start + 1, clock.worked(max(copy_at, setter_at))), True

    def _room(self, units: list[_Bookings] | None, start: int, end: int) -> tuple[_Bookings, int]:
        """One that is free from `start` to `end`; otherwise the next moment that is worth a try."""
        if units is None:
            return [], start
        soonest = self.task.horizon
        for bookings in units:
            index = bisect_left(bookings, (end, 0)) - 1
            if index < 0 or bookings[index][1] <= start:
                return bookings, start
            soonest = min(soonest, bookings[index][1])
        return [], soonest

    def _timed(self, shape: _CampaignShape, start: int) -> TimedCampaign:
        if start not in shape.timed:
            if len(shape.timed) > 30:
                shape.timed = {0: shape.timed[0]} if 0 in shape.timed else {}
            shape.timed[start] = TimedCampaign(self, shape, start)
        return shape.timed[start]

    def _find_queue(self, machine: str, lots: Lots) -> _Queue:
        groups: list[tuple[list[_Setup], int | None]] = []
        on = self.plant.opening_mold(machine, lots[0].mold) if lots else None
        made, position, positions = None, None, []
        frozen = self.clocks[machine].worked(self.frozen)
        after_begun, in_place, added = True, 0, 0
        for lot in lots:
            first = lot.pieces[0]
            change, switch = self._changes(machine, on, lot.mold, made, first.product)
            if lot.stated_change is not None:
                change = self.task.ticks(lot.stated_change)
            # The changeover that was next in line may be under way already.
            is_next = after_begun and self._follows(machine, first, position)
            setup = _Setup(lot, max(change or 0, switch), 0 if lot.begun or is_next else frozen)
            if change is not None or not groups:
                groups.append(([], change))
            groups[-1][0].append(setup)
            on, made, after_begun = lot.mold, lot.pieces[-1].product, lot.begun
            for piece in lot.pieces:
                given = piece.given
                added += given is None
                if given and given.machine == machine and given.name in self.task.positions:
                    positions.append(position := self.task.positions[given.name])
                    in_place += given.quantity == piece.quantity
        shapes = [self._campaign(machine, tuple(setups), change) for setups, change in groups]
        urgency = list(accumulate((shape.priority for shape in reversed(shapes)), min))[::-1]
        return _Queue(shapes, urgency, in_place, added, len(out_of_order(positions)))

    def _follows(self, machine: str, piece: Piece, position: int | None) -> bool:
        """Whether the given list has it next on this machine, after the run at that position."""
        given, positions = piece.given, self.task.positions
        if given is None or given.machine != machine or given.name not in positions:
            return False
        if position is None:
            return given is self.task.batches[machine][0].runs[0]
        return positions[given.name] == position + 1

    def _change_ticks(
        self, machine: str, old_mold: str | None, mold: str, old_product: str | None, product: str
    ) -> tuple[int | None, int]:
        """Of the mold, if it changes, and of the product."""
        ticks, plant = self.task.ticks, self.plant
        change = ticks(plant.mold_change_seconds(machine, old_mold, mold))
        switch = ticks(plant.product_change_seconds(machine, old_product, product))
        return None if old_mold == mold else change, switch

    def _lot_shape(self, machine: str, lot: Lot) -> _LotShape:
        task, clock, rates = self.task, self.clocks[machine], self.plant.makes(machine, lot.mold)
        releases = (self.plant.orders[piece.order].release for piece in lot.pieces if piece.order)
        days = max(self.plant.instance.material_lead_days + 1, max(releases, default=1)) - 1
        typed_start = clock.worked(task.ticks(lot.typed_start or 0))
        opens = clock.worked(max(days * task.day, 0 if lot.begun else self.frozen))
        busy, pieces = defaultdict[str, int](int), []
        for piece in lot.pieces:
            first = busy[piece.product]
            busy[piece.product] += task.ticks(times(piece.quantity, rates[piece.product]))
            closes = None
            if piece.given and piece.given.end is not None and task.slip is not None:
                closes = clock.worked(task.ticks(piece.given.end + task.slip))
            pieces.append((piece, first, busy[piece.product], typed_start, closes))
        opens = max(opens, typed_start) if lot.keeps_start else opens
        return _LotShape(opens, tuple(pieces), max(busy.values()))


def _unbooked(count: int) -> list[_Bookings]:
    return [[] for _ in range(count)]


def out_of_order(positions: list[int]) -> set[int]:
    """The fewest of them without which the rest rise."""
    if positions == sorted(positions):
        return set()
    tails: list[int] = []
    before: dict[int, int | None] = {}
    for position in positions:
        length = bisect_right(tails, position)
        before[position] = tails[length - 1] if length else None
        tails[length : length + 1] = [position]
    others, last = set(positions), tails[-1] if tails else None
    while last is not None:
        others.remove(last)
        last = before[last]
    return others
