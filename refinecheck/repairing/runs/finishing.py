"""From the search's best arrangement to one that is fit to write."""

from dataclasses import replace

from refinecheck.model.numbers import Number
from refinecheck.repairing.runs.lots import Arrangement, Lot, Piece
from refinecheck.repairing.runs.placing import TimedPiece, units_by
from refinecheck.repairing.runs.search import ArrangementSearch, ScoredArrangement
from refinecheck.solvers.deadline import Deadline


def finished(
    search: ArrangementSearch, best: ScoredArrangement, deadline: Deadline
) -> ScoredArrangement:
    best = search.simplified(best, deadline.share(0.3))
    best = _without_what_was_given_up(search, _within_the_horizon(search, best))
    return _with_typed_starts(search, best, deadline)


def _within_the_horizon(search: ArrangementSearch, best: ScoredArrangement) -> ScoredArrangement:
    task = search.task
    while any(campaign.ends > task.horizon for campaign in best.placed.campaigns):
        lots: dict[str, list[Lot]] = {machine: [] for machine in best.arrangement}
        for campaign, lot, timed in best.placed.lots():
            worked = campaign.clock.worked(task.horizon)
            if any(one.end > worked for one in timed):
                lot = lot.with_pieces(_cut_at(search, one, worked) for one in timed)
            lots[campaign.machine] += [lot] if lot.pieces else []
        best = search.tried({machine: tuple(each) for machine, each in lots.items()})
    return best


def _cut_at(search: ArrangementSearch, timed: TimedPiece, worked: int) -> Piece:
    piece = timed.piece
    if timed.end <= worked:
        return piece
    units = search.task.rounded_down(piece.product, units_by(timed, worked))
    return piece._replace(quantity=units, made=min(piece.made, units))


def _without_what_was_given_up(
    search: ArrangementSearch, best: ScoredArrangement
) -> ScoredArrangement:
    """Units that come too late for an order that is short are not made after all."""
    task = search.task
    for name, short in best.losses.shortfall.items():
        product = task.plant.orders[name].product
        made = sum(
            p.quantity for _, lot, _ in best.placed.lots() for p in lot.pieces if p[0] == product
        )
        excused = sum(
            units
            for other, units in best.losses.shortfall.items()
            if task.plant.orders[other].product == product
        )
        surplus = min(short, made - task.planned_units[product] + excused)
        deadline = search.counter.last_days[name] * task.day
        for campaign, lot, timed in reversed(list(best.placed.lots())):
            pieces, worked = [], campaign.clock.worked(deadline)
            taken: Number = 0
            for one in reversed(timed):
                piece, units = one.piece, _late_units(search, one, worked, name)
                units = max(0, min(units, surplus - taken))
                pieces.append(piece._replace(quantity=piece.quantity - units))
                taken += units
            if taken:
                smaller = lot.with_pieces(reversed(pieces))
                found = search.tried(_replaced(best.arrangement, {lot: smaller}))
                if found.harm <= best.harm and _ends_in_time(search, found):
                    best, surplus = found, surplus - taken
    return best


def _late_units(search: ArrangementSearch, timed: TimedPiece, worked: int, order: str) -> Number:
    piece = timed.piece
    if piece.product != search.task.plant.orders[order].product or piece.order not in (None, order):
        return 0
    late = search.task.rounded_up(piece.product, piece.quantity - units_by(timed, worked))
    return min(late, piece.quantity - piece.made)


def _with_typed_starts(
    search: ArrangementSearch, best: ScoredArrangement, deadline: Deadline
) -> ScoredArrangement:
    """Let runs wait for their typed starts again, the earliest first, where that costs nothing."""
    eager = [
        lot
        for lots in best.arrangement.values()
        for lot in lots
        if not lot.keeps_start and lot.typed_start is not None
    ]
    groups = [sorted(eager, key=lambda lot: lot.typed_start or 0)] if eager else []
    while groups and not deadline.passed:
        group = groups.pop()
        waiting = {lot: replace(lot, keeps_start=True) for lot in group}
        found = search.tried(_replaced(best.arrangement, waiting))
        is_no_worse = found.harm <= best.harm and _retimed(found) <= _retimed(best)
        if is_no_worse and _ends_in_time(search, found):
            best = found
        elif len(group) > 1:
            groups += group[len(group) // 2 :], group[: len(group) // 2]
    return best


def _retimed(candidate: ScoredArrangement) -> int:
    return sum(campaign.retimed for campaign in candidate.placed.campaigns)


def _ends_in_time(search: ArrangementSearch, candidate: ScoredArrangement) -> bool:
    return all(campaign.ends <= search.task.horizon for campaign in candidate.placed.campaigns)


def _replaced(arrangement: Arrangement, lots: dict[Lot, Lot]) -> Arrangement:
    """A lot that has no pieces left goes."""
    return {
        machine: tuple(new for lot in each if (new := lots.get(lot, lot)).pieces)
        for machine, each in arrangement.items()
    }
