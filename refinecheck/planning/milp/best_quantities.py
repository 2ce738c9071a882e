"""The most profitable quantities for given molds."""

from collections.abc import Iterator

from refinecheck.planning.bookkeeping.ledger import Ledger
from refinecheck.planning.fleets import group_machines
from refinecheck.planning.milp.formulation import Formulation, OutOfTimeError
from refinecheck.planning.position import Position
from refinecheck.planning.search_plant import DUST, Lot, SearchPlant, Timelines
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import solve

_MOST_LOTS_FOR_INTEGERS = 400  # beyond this, the few units that rounding loses are not worth it


def poured(problem: SearchPlant, timelines: Timelines, lots: list[Lot] | None = None) -> Ledger:
    """Make the lots, then whatever else fits, earliest due first. This needs no solver."""
    ledger = Ledger(problem, timelines)
    ledger.follow(lots or [])
    ledger.top_up()
    ledger.tidy()
    return ledger


def followed(problem: SearchPlant, timelines: Timelines, lots: list[Lot]) -> Ledger:
    """Make the lots and nothing more."""
    ledger = Ledger(problem, timelines)
    ledger.follow(lots)
    ledger.tidy()
    return ledger


def solved(problem: SearchPlant, timelines: Timelines, deadline: Deadline) -> Iterator[Ledger]:
    """From a linear program; then, if that is small and has fractions, from one in whole units."""
    lots = _best_lots(problem, timelines, deadline, whole_units=False)
    if lots is None:
        return
    yield poured(problem, timelines, lots)
    has_fractions = any(abs(lot.units - round(lot.units)) > DUST for lot in lots)
    if has_fractions and len(lots) <= _MOST_LOTS_FOR_INTEGERS:
        lots = _best_lots(problem, timelines, deadline.share(0.1), whole_units=True)
        if lots is not None:
            yield poured(problem, timelines, lots)


def _best_lots(
    problem: SearchPlant, timelines: Timelines, deadline: Deadline, *, whole_units: bool
) -> list[Lot] | None:
    model = Formulation(
        problem,
        group_machines(problem, merged=False),
        Position.opening(problem),
        deadline,
        whole_units=whole_units,
        order_bonus=problem.tie_break(),
    )
    try:
        model.keep_molds(timelines, problem.plant.days)
    except OutOfTimeError:
        return None
    values = solve(model.close(), deadline, relative_gap=1e-6).values
    return None if values is None else model.lots(values)
