"""Upper bounds on the profit of every valid envelope, over the whole horizon."""

import math
from fractions import Fraction

from refinecheck.model.numbers import Number, simplify
from refinecheck.planning.bookkeeping import economics
from refinecheck.planning.fleets import Fleet, model_size
from refinecheck.planning.milp.formulation import Formulation, OutOfTimeError
from refinecheck.planning.milp.relaxation import relax
from refinecheck.planning.position import Position
from refinecheck.planning.search_plant import SearchPlant
from refinecheck.rules.linear import Key
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import solve
from refinecheck.solvers.program import Program

_VARIABLES_PER_SECOND = 4_000
_MOST_VARIABLES = 100_000
# Covers the rounding of floats, in the model and in the sums here, many times over.
_ROUNDING_MARGIN = 1e-12


def roomy_bound(problem: SearchPlant) -> Number:
    """The profit if there were room for everything that is worth making."""
    plant = problem.plant
    total = economics.unmade_total(plant)
    own_parts = {name: product.initial_accessories for name, product in plant.products.items()}
    orders = [plant.orders[demand.order] for demand in problem.demands]
    # Parts in stock cost nothing, so they go to the orders that gain most from them.
    for order in sorted(orders, key=lambda order: -economics.gain(plant, order)):
        part, per_unit = economics.parts_of(plant, order.product)
        from_stock: Number = 0
        if part:
            from_stock = min(order.quantity, Fraction(own_parts[order.product]) / per_unit)
            own_parts[order.product] -= from_stock * per_unit
        total += from_stock * economics.gain(plant, order)
        if not part or problem.makers[part]:
            total += (order.quantity - from_stock) * max(0, economics.net_gain(plant, order))
    return simplify(total)


def capacity_bound(problem: SearchPlant, fleets: list[Fleet], deadline: Deadline) -> Number | None:
    """The profit if changeovers took no time, or `None` if the deadline comes first."""
    most = min(_MOST_VARIABLES, _VARIABLES_PER_SECOND * deadline.seconds_left)
    size = model_size(problem, fleets)
    if size.orders >= most:
        return None
    length = max(1, math.ceil((size.order_days - size.orders) / (most - size.orders)))
    model = Formulation(problem, fleets, Position.opening(problem), deadline)
    try:
        for first in range(1, problem.horizon + 1, length):
            relax(model, range(first, min(first + length, problem.horizon + 1)))
    except OutOfTimeError:
        return None
    solution = solve(model.close(), deadline)
    if solution.status != "optimal":
        return None
    gain = _priced(model.program, solution.prices) * problem.money
    if not math.isfinite(gain):
        return None
    cents = math.ceil((economics.unmade_total(problem.plant) + Fraction(gain)) * 100)
    return simplify(Fraction(cents, 100))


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
