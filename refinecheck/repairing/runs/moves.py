"""Changes to an arrangement that might make up for what its timetable lacks."""

import random
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from enum import IntEnum
from fractions import Fraction
from typing import NamedTuple

from refinecheck.model.numbers import Number, divide, simplify
from refinecheck.repairing.runs.losses import Lack
from refinecheck.repairing.runs.lots import Arrangement, Lot, Lots, Piece
from refinecheck.repairing.runs.placing import Placed
from refinecheck.repairing.runs.task import RunRepairTask


class Freedom(IntEnum):
    """What may change. Each allows all that those before it do."""

    TIMES = 1
    ORDER = 2
    MACHINES = 3


class Rearrangement(NamedTuple):
    """`apply` moves so many units of the product. `units` is the amount to try first."""

    apply: Callable[[Number], Arrangement]
    units: Number = 0
    most: Number = 0
    """Zero where there is no amount to choose."""
    product: str = ""


class _Stretch(NamedTuple):
    """Neighbouring lots on a machine, from `first` up to `stop`, that all make the product."""

    machine: str
    first: int
    stop: int
    product: str


class Moves:
    """Draws moves at random for one arrangement and its timetable."""

    def __init__(
        self, task: RunRepairTask, arrangement: Arrangement, placed: Placed, rng: random.Random
    ) -> None:
        self.task, self.arrangement, self.placed, self.rng = task, arrangement, placed, rng
        self.ends: dict[str, list[int]] = {machine: [] for machine in arrangement}
        self.making: dict[str, list[tuple[str, int]]] = {}
        for campaign, lot, timed in placed.lots():
            ends = self.ends[campaign.machine]
            for product in {p.product: 0 for p in lot.pieces if p.quantity > p.made}:
                self.making.setdefault(product, []).append((campaign.machine, len(ends)))
            ends.append(campaign.clock.finishes(max(one.end for one in timed)))
        self.begun = {m: sum(lot.begun for lot in lots) for m, lots in arrangement.items()}

    def draw(self, lack: Lack, freedom: Freedom) -> Rearrangement | None:
        rng, deadline = self.rng, lack.day * self.task.day
        places = self.making.get(lack.product, [])
        late = sorted((self.ends[m][i], m, i) for m, i in places if self.ends[m][i] > deadline)
        target = self._early_one(late)[1:] if late else None
        roll = rng.random()
        if freedom == Freedom.TIMES or roll < 0.08:
            return target and self._hurry(*target)
        unplanned = lack.units - sum(self._of_use(self._lot(m, i), lack) for _, m, i in late)
        if freedom == Freedom.MACHINES and unplanned > 0 and rng.random() < 0.5:
            return self._make_more(lack._replace(units=unplanned))
        if target and roll < 0.55:
            stretch = self._stretch(*target, lack.product)
            return self._relocate(stretch, lack.units, freedom, before=deadline)
        return self._clear_the_way(lack, target, freedom)

    def undoings(self) -> Iterator[Arrangement]:
        """Each with one change taken back, or two pieces of a run joined again."""
        relatives: dict[str, list[tuple[str, int]]] = defaultdict(list)
        for machine, lots in self.arrangement.items():
            for index, lot in enumerate(lots):
                if source := lot.pieces[0].source:
                    relatives[source.name].append((machine, index))
        for machine, lots in self.arrangement.items():
            for index, lot in enumerate(lots):
                source, own = lot.pieces[0].source, (machine, index)
                for other in relatives[source.name] if source and not lot.begun else ():
                    if other != own:
                        yield self._joined(other, own)
                if lot.pieces[0].is_added:
                    yield {**self.arrangement, machine: _without(lots, index, index + 1)}
                elif source and source.name in self.task.positions:
                    if any(p.given and p.quantity != p.given.quantity for p in lot.pieces):
                        whole = (p._replace(quantity=(p.given or p).quantity) for p in lot.pieces)
                        yield self._with(machine, index, lot.with_pieces(whole))
                    if not lot.begun:
                        yield from self._returned(machine, index)

    def _returned(self, machine: str, index: int) -> Iterator[Arrangement]:
        """With the lot back at its place in the given list, if it is not there."""
        lots, positions = self.arrangement[machine], self.task.positions

        def position(lot: Lot, home: str) -> int:
            given = lot.pieces[0].given
            return positions.get(given.name, -2) if given and given.machine == home else -2

        source = lots[index].pieces[0].source
        assert source is not None
        home, own = source.machine, positions[source.name]
        near = [position(lots[i], home) for i in (index - 1, index + 1) if 0 <= i < len(lots)]
        if home == machine and all(abs(other - own) == 1 for other in near):
            return
        moved = {**self.arrangement, machine: _without(lots, index, index + 1)}
        earlier = [i for i, lot in enumerate(moved[home]) if 0 <= position(lot, home) < own]
        at = max(self.begun[home], earlier[-1] + 1 if earlier else 0)
        if (home, at) != (machine, index):
            lot = replace(lots[index], mold=str(source.mold), stated_change=source.stated_change)
            yield {**moved, home: (*moved[home][:at], lot, *moved[home][at:])}

    def _joined(self, stays: tuple[str, int], goes: tuple[str, int]) -> Arrangement:
        joined = _merged(self._lot(*stays), self._lot(*goes))
        if joined is None:
            return self.arrangement
        changed = self._with(*stays, joined)
        return {**changed, goes[0]: _without(changed[goes[0]], goes[1], goes[1] + 1)}

    def _of_use(self, lot: Lot, lack: Lack) -> Number:
        """Its units that would make up for the lack, if they were made sooner."""
        orders = self.task.plant.orders
        return sum(
            piece.quantity - piece.made
            for piece in lot.pieces
            if piece.product == lack.product
            and (not (piece.order and lack.order) or orders[piece.order].due <= lack.day)
        )

    def _lot(self, machine: str, index: int) -> Lot:
        return self.arrangement[machine][index]

    def _with(self, machine: str, index: int, lot: Lot) -> Arrangement:
        lots = self.arrangement[machine]
        return {**self.arrangement, machine: (*lots[:index], lot, *lots[index + 1 :])}

    def _near(self, count: int) -> int:
        """A number below `count`, more often a small one."""
        return min(count - 1, int((count + 1) ** self.rng.random()) - 1)

    def _early_one(self, places: list[tuple[int, str, int]]) -> tuple[int, str, int]:
        return places[self._near(len(places))]

    def _stretch(self, machine: str, index: int, product: str) -> _Stretch:
        """The lot, and perhaps its like on either side."""
        lots, first, stop = self.arrangement[machine], index, index + 1

        def is_like(at: int) -> bool:
            in_reach = 0 <= at < len(lots) and lots[at].mold == lots[index].mold
            return in_reach and lots[at].movable(product) > 0

        backward, forward = (self.rng.choice((0, 0, 1, 3, len(lots))) for _ in range(2))
        while index - first < backward and is_like(first - 1):
            first -= 1
        while stop - index <= forward and is_like(stop):
            stop += 1
        return _Stretch(machine, first, stop, product)

    def _hurry(self, machine: str, index: int) -> Rearrangement | None:
        """Let the lot, or one ahead of it, have a setter or a mold before some other lot."""
        index -= self._near(index + 1)
        lot, ends = self._lot(machine, index), self.ends[machine][index]
        needs_setters = self.task.plant.instance.setters is not None
        rivals = sorted(
            campaign.lots[0][0].priority
            for campaign in self.placed.campaigns
            if campaign.machine != machine
            and campaign.starts < ends
            and not campaign.lots[0][0].begun
            and (campaign.mold == lot.mold or needs_setters)
        )
        if lot.begun or not rivals:
            return None
        priority = rivals[-1 - self._near(len(rivals))] + self.rng.choice((-1, -1, -1, 1))
        return Rearrangement(lambda _: self._with(machine, index, replace(lot, priority=priority)))

    def _clear_the_way(
        self, lack: Lack, target: tuple[str, int] | None, freedom: Freedom
    ) -> Rearrangement | None:
        """Move or cut work that stands before the deadline, on a machine that could help."""
        rng, makers = self.rng, self.task.makers[lack.product]
        if not makers:
            return None
        machine, mold = rng.choice(makers)
        if target and rng.random() < 0.7:
            machine, stop = target[0], target[1] + (freedom == Freedom.MACHINES)
            mold = self._lot(*target).mold
        else:
            stop = sum(end <= lack.day * self.task.day for end in self.ends[machine]) + 1
        stop = min(stop, len(self.arrangement[machine]))
        if not stop:
            return None
        index = stop - 1 - self._near(stop)
        lot = self._lot(machine, index)
        product = rng.choice(lot.pieces).product
        if not lot.movable(product):
            return None
        rates = self.task.plant.makes(machine, mold), self.task.plant.makes(machine, lot.mold)
        units = divide(lack.units * rates[0][lack.product], rates[1][product])
        stretch = self._stretch(machine, index, product)
        if freedom == Freedom.MACHINES and rng.random() < 0.15:
            most = self._movable(stretch)
            units = min(most, self.task.rounded_up(product, units))
            return Rearrangement(
                lambda amount: self._taken(stretch, amount)[0], units, most, product
            )
        return self._relocate(stretch, units, freedom, before=None)

    def _relocate(
        self, stretch: _Stretch, needed: Number, freedom: Freedom, before: int | None
    ) -> Rearrangement | None:
        """To somewhere ahead of the moment `before`, or without one to anywhere out of the way."""
        rng, lots = self.rng, self.arrangement[stretch.machine][stretch.first : stretch.stop]
        machine, mold, most = stretch.machine, lots[0].mold, self._movable(stretch)
        units = most
        if freedom == Freedom.MACHINES:
            products = {piece.product for lot in lots for piece in lot.pieces}
            makers = self.task.makers[stretch.product]
            able = [pair for pair in makers if products <= self.task.plant.makes(*pair).keys()]
            machine, mold = rng.choice(able)
            share = rng.choice((1, 1, 1, Fraction(1, 2), Fraction(1, 5), Fraction(1, 20)))
            units = rng.choice((most, min(most, needed) * share, min(most, needed) * share))
            units = min(most, self.task.rounded_up(stretch.product, units))
        elif lots[0].begun:
            return None
        at = self._position(machine, mold, stretch, before)

        def apply(amount: Number) -> Arrangement:
            left, taken = self._taken(stretch, amount)
            index = at
            if machine == stretch.machine and at > stretch.first:
                gone = len(self.arrangement[machine]) - len(left[machine])
                index = max(at, stretch.stop) - gone
            if (machine, mold) != (stretch.machine, lots[0].mold):
                is_family = self.task.plant.molds[mold].family
                taken = [
                    replace(lot, pieces=pieces, mold=mold, stated_change=None)
                    for lot in taken
                    for pieces in ([lot.pieces] if is_family else zip(lot.pieces))
                ]
            return {**left, machine: _inserted(left[machine], index, taken)}

        return Rearrangement(
            apply, units, most if freedom == Freedom.MACHINES else 0, stretch.product
        )

    def _position(
        self, machine: str, mold: str, stretch: _Stretch | None, before: int | None
    ) -> int:
        """Mostly where it adds no changeover or only one, and near the time in question."""
        lots, ends, first = self.arrangement[machine], self.ends[machine], self.begun[machine]
        places = list(range(first, len(lots) + 1))
        if before is not None:
            places = [at for at in places if at == first or ends[at - 1] < before][::-1]
            if stretch and stretch.machine == machine:
                places = [at for at in places if at < stretch.first] or places
        elif stretch and stretch.machine == machine:
            places = [at for at in places if at > stretch.stop] or places
        elif stretch:
            when = self.ends[stretch.machine][stretch.first]
            places.sort(key=lambda at: abs((ends[at - 1] if at else 0) - when))
        if self.rng.random() < 0.75:
            seams = [
                at
                for at in places
                if at in (first, len(lots)) or lots[at - 1].mold != lots[at].mold
            ]
            beside = [
                at for at in seams if any(x.mold == mold for x in lots[max(0, at - 1) : at + 1])
            ]
            places = (beside if self.rng.random() < 0.4 else seams) or seams or places
        return places[self._near(len(places))]

    def _make_more(self, lack: Lack) -> Rearrangement | None:
        """A new run, or a longer one where it stands beside a run of its kind."""
        if not (makers := self.task.makers[lack.product]):
            return None
        machine, mold = self.rng.choice(makers)
        at = self._position(machine, mold, None, lack.day * self.task.day)
        order = lack.order
        if order and self.task.plant.orders[order].product != lack.product:
            order = None

        def apply(units: Number) -> Arrangement:
            lot = Lot((Piece(lack.product, order, units, is_added=True),), mold, 0)
            return {**self.arrangement, machine: _inserted(self.arrangement[machine], at, [lot])}

        most = self.task.rounded_up(lack.product, lack.units)
        share = self.rng.choice((1, 1, Fraction(1, 3), Fraction(1, 20)))
        return Rearrangement(
            apply, self.task.rounded_up(lack.product, most * share), most, lack.product
        )

    def _movable(self, stretch: _Stretch) -> Number:
        lots = self.arrangement[stretch.machine][stretch.first : stretch.stop]
        return sum(lot.movable(stretch.product) for lot in lots)

    def _taken(self, stretch: _Stretch, units: Number) -> tuple[Arrangement, list[Lot]]:
        """Without the stretch's last units, and those as lots of their own."""
        machine, first, stop, product = stretch
        lots = self.arrangement[machine]
        left: list[Lot] = []
        taken: list[Lot] = []
        for lot in reversed(lots[first:stop]):
            amount = min(units, lot.movable(product))
            units -= amount
            stays, goes = split(self.task, lot, product, amount)
            left[:0], taken[:0] = [stays] if stays else [], [goes] if goes else []
        return {**self.arrangement, machine: (*lots[:first], *left, *lots[stop:])}, taken


def split(
    task: RunRepairTask, lot: Lot, product: str, units: Number
) -> tuple[Lot | None, Lot | None]:
    """What stays, and what goes with so many units. A family's other parts go in proportion."""
    if not units:
        return lot, None
    share = divide(units, lot.movable(product))
    if share == 1 and not lot.begun:
        return None, lot
    stays, goes = [], []
    for piece in lot.pieces:
        movable = piece.quantity - piece.made
        amount = simplify(min(movable, task.rounded_up(piece.product, movable * share)))
        stays.append(piece._replace(quantity=piece.quantity - amount))
        goes.append(Piece(piece.product, piece.order, amount, piece.source, is_added=True))
    left = lot.with_pieces(stays)
    return left if left.pieces else None, Lot((), lot.mold, lot.priority).with_pieces(goes)


def _without(lots: Lots, first: int, stop: int) -> Lots:
    return lots[:first] + lots[stop:]


def _inserted(lots: Lots, at: int, new: list[Lot]) -> Lots:
    """They take the priority of their new place, and an added run joins its like beside it."""
    neighbour = lots[min(at, len(lots) - 1)] if lots else None
    priority = max(0, neighbour.priority) if neighbour else 0
    new = [replace(lot, priority=priority, keeps_start=False) for lot in new]
    ahead, behind = list(lots[:at]), list(lots[at:])
    if new and ahead and ahead[-1].mold == new[0].mold and (one := _merged(ahead[-1], new[0])):
        ahead[-1], new = one, new[1:]
    if new and behind and behind[0].mold == new[-1].mold and (one := _merged(behind[0], new[-1])):
        behind[0], new = one, new[:-1]
    return (*ahead, *new, *behind)


def _merged(lot: Lot, other: Lot) -> Lot | None:
    """The lot with the other's units too, unless they differ in kind or are two given runs."""
    if lot.ended_at is not None or len(lot.pieces) != len(other.pieces):
        return None
    pieces = []
    for own, more in zip(lot.pieces, other.pieces, strict=True):
        if own[:2] != more[:2] or (own.given and more.given):
            return None
        kept = more if more.given else own
        pieces.append(kept._replace(quantity=own.quantity + more.quantity, made=own.made))
    return lot.with_pieces(pieces)
