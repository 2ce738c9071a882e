"""The most profitable quantities for given molds."""

from collections.abc import Iterator

from refinecheck.planning.bookkeeping.filling import filled
from refinecheck.planning.bookkeeping.ledger import Ledger
from refinecheck.planning.fleets import group_machines
from refinecheck.planning.milp.formulation import CompactModel, OutOfTimeError
from refinecheck.planning.position import Position
from refinecheck.planning.search_plant import DUST, PlannedLot, Timelines
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import solve

_MOST_LOTS_FOR_INTEGERS = 400  # beyond this, the few units that rounding loses are not worth it


def best_quantities(first: Ledger, timelines: Timelines, deadline: Deadline) -> Iterator[Ledger]:
    """From a linear program; then, if that is small and has fractions, from one in whole units.

    `first` was filled from the same timelines, and knows what time the clock leaves.
    """
    lots = _best_lots(first, timelines, deadline, whole_units=False)
    if lots is None:
        return
    yield filled(first.plant, timelines, lots)
    has_fractions = any(abs(lot.units - round(lot.units)) > DUST for lot in lots)
    if has_fractions and len(lots) <= _MOST_LOTS_FOR_INTEGERS:
        lots = _best_lots(first, timelines, deadline.share(0.1), whole_units=True)
        if lots is not None:
            yield filled(first.plant, timelines, lots)


def _best_lots(
    first: Ledger, timelines: Timelines, deadline: Deadline, *, whole_units: bool
) -> list[PlannedLot] | None:
    plant = first.plant
    singles = group_machines(plant, merged=False)
    model = CompactModel(plant, singles, Position.opening(plant), deadline, whole_units=whole_units)
    try:
        model.keep_molds(timelines, first.limits)
    except OutOfTimeError:
        return None
    values = solve(model.close(), deadline, relative_gap=1e-6).values
    return None if values is None else model.lots(values)
