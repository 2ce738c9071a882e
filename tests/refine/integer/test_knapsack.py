import itertools
import random

from refinecheck.rules.executability import day_system
from refinecheck.solvers.deadline import NEVER
from refinecheck.solvers.integer.bounded_forms import root_case
from refinecheck.solvers.integer.knapsack import best_packing
from refinecheck.solvers.integer.knapsack_proof import LimitProver
from refinecheck.solvers.integer.placement import read_placement
from refinecheck.solvers.integer.propagation import propagate, round_bounds
from tests.refine.integer.days import day_of


def machines_with_quotas(rng):
    jobs = [(job % 2, rng.randint(5, 20)) for job in range(8)]
    rates = [[rng.randint(1, 3)] * 2 for _ in range(2)]
    quotas = [[rng.randint(20, 40)] * 2 for _ in range(2)]
    system = day_system(day_of(jobs, rates, [rng.randint(60, 90)] * 2, quotas, no_split=True))
    case = root_case(system, system.variables())
    assert round_bounds(case) is None
    assert propagate(case, case.problem.rows) is None
    return case, read_placement(case).knapsacks


def test_the_best_packing_is_the_least_limit_that_can_be_proved():
    rng = random.Random(1)
    for _ in range(40):
        case, (knapsack, _) = machines_with_quotas(rng)
        assert len(knapsack.quota_rooms) == 2
        prices = [rng.randint(0, 30) for _ in range(case.problem.width)]
        subsets = (s for n in range(9) for s in itertools.combinations(knapsack.sizes, n))
        most = max(sum(prices[j] for j in subset) for subset in subsets if knapsack.holds(subset))
        packing = best_packing(knapsack, prices)
        assert (packing.value, packing.is_best) == (most, True)
        assert knapsack.holds(packing.columns)
        assert LimitProver(case, knapsack, prices).prove(most, NEVER)
        assert not LimitProver(case, knapsack, prices).prove(most - 1, NEVER)
