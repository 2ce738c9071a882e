"""From the bound's shares of molds to whole molds, a few days at a time.

The days further ahead stay as the relaxation has them, so each step knows what the rest of the
horizon needs from it. A rolling window only guesses that, and on a crowded plant guesses wrong.
"""

import math
from collections.abc import Mapping

from refinecheck.planning.milp.bound import SolvedBound
from refinecheck.planning.milp.corridor import MoldShares
from refinecheck.planning.search_plant import DUST, SearchPlant
from refinecheck.rules.linear import Key
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import solve
from refinecheck.solvers.program import Program

_STEP_DAYS, _DAYS_AHEAD, _DAYS_BEHIND = 3, 18, 10
_MOST_EVEN_SHARES = 3  # of the time, for one step: most steps need far less than theirs
# These three are shares of what a machine gains in a day.
_SETUP_COST, _GAP, _GAP_IN_A_HURRY = 0.005, 0.03, 0.1
# The root's heuristics find nearly all that there is, and a longer look ahead gains more.
_ROOT_ONLY: dict[str, bool | int | str] = {
    "mip_max_nodes": 1,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
# Presolve can take the noise in the given values for a contradiction.
_NO_PRESOLVE = {"presolve": "off"}


def whole_counts(
    plant: SearchPlant, relaxation: SolvedBound, seed: int, deadline: Deadline
) -> MoldShares | None:
    """The shares of days that were not reached are rounded; `None` if that is most days."""
    values, day_gain = dict(relaxation.values), plant.day_gain()
    # Stock is given no day, so that it can always carry a change along.
    days = {key: int(key[3]) for key in values if key[0] in ("held", "set-ups", "make", "stock up")}
    starts = range(0, plant.horizon + 1, _STEP_DAYS)
    even_share = deadline.seconds_left / len(starts)
    for done, first in enumerate(starts):
        molds = range(first, first + _STEP_DAYS + _DAYS_AHEAD)
        work = range(first - _DAYS_BEHIND, molds.stop)
        fixed = (key for key, day in days.items() if day not in (molds if _is_count(key) else work))
        step = relaxation.program.given({key: values[key] for key in fixed})
        if not step.variables:
            continue
        for key, (low, high, _, gain) in zip(step.columns, step.variables, strict=True):
            is_whole = _is_count(key) and days[key] < first + _STEP_DAYS
            gain = -_SETUP_COST * day_gain if key[0] == "set-ups" else gain
            step.variable(key, low=low, high=high, integer=is_whole, gain=gain)
        steps_left = len(starts) - done
        is_behind = deadline.seconds_left < even_share * (steps_left - 1)
        gap = (_GAP_IN_A_HURRY if is_behind else _GAP) * day_gain
        for options in (_ROOT_ONLY, _ROOT_ONLY | _NO_PRESOLVE):
            limit = deadline.share(min(1 / 2, _MOST_EVEN_SHARES / steps_left))
            solution = solve(step, limit, seed=seed, absolute_gap=gap, options=options)
            if solution.status != "infeasible":
                break
        if not (found := solution.values or _rounded_down(step, values, deadline)):
            if done < steps_left:
                return None
            values |= {key: round(values[key]) for key in days if _is_count(key)}
            break
        values |= found
    counts = ((key, day) for key, day in days.items() if day and _is_count(key))
    return {(int(key[1]), str(key[2]), day): values[key] for key, day in counts}


def _is_count(key: Key) -> bool:
    return key[0] == "held"


def _rounded_down(
    step: Program, values: Mapping[Key, float], deadline: Deadline
) -> dict[Key, float] | None:
    """A poor answer for a few days, which the later searches can mend, is better than none."""
    for key, variable in zip(step.columns, step.variables, strict=True):
        if variable.integer:
            count = math.floor(values[key] + DUST)
            step.variable(key, low=count, high=count)
    return solve(step, deadline, options=_NO_PRESOLVE).values
