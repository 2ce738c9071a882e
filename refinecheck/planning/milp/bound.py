"""Upper bounds on the profit, or without prices the units, of every valid envelope."""

import math
from fractions import Fraction
from typing import NamedTuple

from refinecheck.model.numbers import Number, simplify
from refinecheck.planning.bookkeeping.economics import parts_of
from refinecheck.planning.bookkeeping.opening_stock import making_gain, stock_uses
from refinecheck.planning.fleets import Fleet, model_size
from refinecheck.planning.milp.changeover_bound import relax_molds
from refinecheck.planning.milp.corridor import MoldShares
from refinecheck.planning.milp.formulation import CompactModel, OutOfTimeError
from refinecheck.planning.milp.relaxation import relax
from refinecheck.planning.position import Position
from refinecheck.planning.search_plant import SearchPlant
from refinecheck.rules.linear import Key
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import Solution, solve
from refinecheck.solvers.program import Program

_VARIABLES_PER_SECOND = 4_000
_WORK_VARIABLES_PER_SECOND_WITH_MOLDS = 1_200
_MOST_VARIABLES = 100_000
_MOST_VARIABLES_FOR_SIMPLEX = 3_000  # its prices are sharper, and beyond this it is far slower
_INTERIOR_POINT = {"solver": "ipm", "run_crossover": "off"}
_PRICE_OF_SCARCE_TIME = 0.01  # where a typical unit gains 1
# Covers the rounding of floats, in the model and in the sums here, many times over.
_ROUNDING_MARGIN = 1e-12
_STEPS_PER_UNIT_OF_MONEY = 10**6


class SolvedBound(NamedTuple):
    """The program behind the bound with changeovers, and its solution."""

    program: Program
    values: dict[Key, float]
    shares: MoldShares


def roomy_bound(plant: SearchPlant) -> Number:
    """If there were room for everything that is worth making, each on its first day."""
    exact, economics = plant.exact, plant.economics
    total = economics.unmade_total
    extras = []  # what a unit earns beyond being made in full, if it takes something from a store
    for demand in plant.demands:
        order = exact.orders[demand.order]
        made = making_gain(plant, order, demand.first)
        total += order.quantity * made
        if demand.part:
            with_own_parts = economics.gain(order) - economics.late_cost(order, demand.first)
            per_unit = parts_of(exact, order.product)[1]
            own = Fraction(exact.products[order.product].initial_accessories) / per_unit
            extras.append((with_own_parts - made, order, "parts", own))
    for order, saving in stock_uses(plant):
        extras.append(
            (saving, order, "stock", Fraction(exact.products[order.product].initial_stock))
        )
    used: dict[tuple[str, str], Number] = {}
    for extra, order, store, size in sorted(extras, key=lambda entry: -entry[0]):
        units = min(order.quantity, size - used.get((store, order.product), 0))
        used[store, order.product] = used.get((store, order.product), 0) + units
        total += units * max(0, extra)
    return simplify(total)


def capacity_bound(plant: SearchPlant, fleets: list[Fleet], deadline: Deadline) -> Number | None:
    """If changeovers took no time; `None` if the deadline comes first."""
    most = min(_MOST_VARIABLES, _VARIABLES_PER_SECOND * deadline.seconds_left)
    size = model_size(plant, fleets)
    if size.orders >= most:
        return None
    length = max(1, math.ceil((size.order_days - size.orders) / (most - size.orders)))
    model = CompactModel(plant, fleets, Position.opening(plant), deadline, breaks_ties=False)
    try:
        for first in range(1, plant.horizon + 1, length):
            relax(model, range(first, min(first + length, plant.horizon + 1)))
    except OutOfTimeError:
        return None
    return _proved(model, solve(model.close(), deadline))


def changeover_bound(
    plant: SearchPlant, fleets: list[Fleet], deadline: Deadline
) -> tuple[Number | None, SolvedBound | None]:
    """If machines could hold shares of molds; `None` if the deadline would come first."""
    most = min(_MOST_VARIABLES, _WORK_VARIABLES_PER_SECOND_WITH_MOLDS * deadline.seconds_left)
    if model_size(plant, fleets).order_days >= most:
        return None, None
    model = CompactModel(plant, fleets, Position.opening(plant), deadline, breaks_ties=False)
    try:
        counts = relax_molds(model)
    except OutOfTimeError:
        return None, None
    is_large = len(model.program.variables) > _MOST_VARIABLES_FOR_SIMPLEX
    solution = solve(model.close(), deadline, options=_INTERIOR_POINT if is_large else {})
    values = solution.values or {}

    def is_scarce(*row: str | int) -> bool:
        return solution.prices.get(row, 0) > _PRICE_OF_SCARCE_TIME

    shares = {
        (fleet, mold, day): values[key]
        for (fleet, day), molds in counts.items()
        for mold, key in molds.items()
        if is_scarce("one-mold", fleets[fleet].machines[0], day)
        or is_scarce("time", fleet, mold, day)
    }
    return _proved(model, solution), SolvedBound(model.program, values, shares) if values else None


def _proved(model: CompactModel, solution: Solution) -> Number | None:
    if solution.status != "optimal":
        return None
    gain = _priced(model.program, solution.prices) * model.plant.money
    if not math.isfinite(gain):
        return None
    bound = model.plant.economics.unmade_total + Fraction(gain)
    return simplify(Fraction(math.ceil(bound * _STEPS_PER_UNIT_OF_MONEY), _STEPS_PER_UNIT_OF_MONEY))


def _priced(program: Program, prices: dict[Key, float]) -> float:
    """What the rows cost at these prices, plus all that any variable could still gain.

    That is a bound at any prices of zero or more, so it does not rest on the solver being right.
    Every row is a `<=`, and every variable lies between zero and a finite limit.
    """
    columns = program.variables
    gains = [[variable.gain] for variable in columns]
    total = []
    for name, terms, _, bound in program.constraints:
        if (price := prices[name]) > 0:
            total.append(price * bound * (1 + _ROUNDING_MARGIN))
            for index, weight in terms.items():
                gains[index].append(-price * weight)
    for (_, most, _, _), parts in zip(columns, gains, strict=True):
        margin = _ROUNDING_MARGIN * sum(map(abs, parts))
        total.append(most * max(0, math.fsum(parts) + margin))
    return math.fsum(total)
