"""The whole horizon as one MILP, in which runs may only begin and end a little off their days.

Annealing moves a few runs at a time. On a crowded plant a day gained for one order must be passed
along many machines, and this finds such chains, as its linear relaxation is nearly whole.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping

from refinecheck.planning.fleets import Fleet
from refinecheck.planning.milp.formulation import CompactModel, OutOfTimeError
from refinecheck.planning.milp.mold_counts import Corridor, MoldCounts
from refinecheck.planning.position import Position
from refinecheck.planning.search_plant import SearchPlant, Timelines
from refinecheck.planning.timelines import copied, idle_timelines
from refinecheck.solvers.deadline import Deadline
from refinecheck.solvers.highs import solve

MoldShares = Mapping[tuple[int, str, int], float]
"""By fleet, mold and day: how many machines hold it in a relaxation, where time is scarce."""

_SETUP_COST, _GAP = 0.002, 0.02  # as shares of what a machine gains in a day
_NEGLIGIBLE_SHARE = 0.05
_FEW_NODES = {"mip_max_nodes": 20}
# The start counts as one. A new corridor around the next gains more than searching on would.
_FIRST_BETTER = {"mip_max_improving_sols": 2} | _FEW_NODES


def corridor_around(
    fleets: list[Fleet], timelines: Timelines, reach: int, shares: MoldShares
) -> Corridor:
    """A count may be any that it has within `reach` days, or a share rounds to."""
    seen: defaultdict[tuple[int, str, int], list[int]] = defaultdict(list)
    for fleet, (machines, _) in enumerate(fleets):
        by_day = [Counter(molds) for molds in zip(*map(timelines.get, machines), strict=True)]
        for day in range(1, len(by_day)):
            near = by_day[max(0, day - reach) : day + reach + 1]
            for mold in dict.fromkeys(mold for held in near for mold in held if mold):
                seen[fleet, mold, day] = [held[mold] for held in near]
    for (fleet, mold, day), share in shares.items():
        counts = math.floor(share + _NEGLIGIBLE_SHARE), math.ceil(share - _NEGLIGIBLE_SHARE)
        for place in ((fleet, mold, day - 1), (fleet, mold, day)):
            seen.setdefault(place, [0]).extend(counts)
    return {place: (min(counts), max(counts)) for place, counts in seen.items() if any(counts)}


def shift_runs(
    plant: SearchPlant,
    fleets: list[Fleet],
    timelines: Timelines,
    corridor: Corridor,
    seed: int,
    deadline: Deadline,
) -> Timelines | None:
    """Better timelines within the corridor, as far as the solver can tell."""
    return _solved(plant, fleets, timelines, corridor, deadline, seed=seed, options=_FIRST_BETTER)


def install_counts(
    plant: SearchPlant, fleets: list[Fleet], counts: MoldShares, deadline: Deadline
) -> Timelines | None:
    """The best timelines with no more than these whole counts, which may not all be possible."""
    corridor = {place: (0, round(count)) for place, count in counts.items() if round(count)}
    return _solved(plant, fleets, idle_timelines(plant), corridor, deadline, options=_FEW_NODES)


def _solved(
    plant: SearchPlant,
    fleets: list[Fleet],
    timelines: Timelines,
    corridor: Corridor,
    deadline: Deadline,
    *,
    options: Mapping[str, int],
    seed: int = 0,
) -> Timelines | None:
    try:
        model = CompactModel(plant, fleets, Position.opening(plant), deadline)
        setup_cost = _SETUP_COST * plant.day_gain()
        counts = MoldCounts(model, timelines, plant.exact.days, setup_cost, corridor)
    except OutOfTimeError:
        return None
    values = solve(
        model.close(),
        deadline,
        start=counts.start(timelines),
        seed=seed,
        absolute_gap=_GAP * plant.day_gain(),
        options=options,
    ).values
    if values is None:
        return None
    shifted = copied(timelines)
    counts.write(values, shifted)
    return shifted
