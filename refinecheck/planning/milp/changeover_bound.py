"""Every day with shares of molds and of changeovers: a relaxation that pays for changing over."""

from collections import defaultdict
from itertools import groupby

from refinecheck.planning.milp.formulation import Formulation
from refinecheck.planning.milp.mold_counts import require_molds, share_machines_and_copies
from refinecheck.rules.linear import Key


def relax_molds(model: Formulation) -> dict[tuple[int, int], dict[str, Key]]:
    """Add the whole horizon. Every valid envelope fits the rows, and every variable has a limit.

    A mold is followed only through the days on which it has a use. Before those it may be on
    already, for nothing but the machine's day before; and it comes off for nothing. Returns the
    variables that count molds, by fleet and day.
    """
    plant, program = model.plant, model.program
    counts: defaultdict[tuple[int, int], dict[str, Key]] = defaultdict(dict)
    for fleet, (machines, press) in enumerate(model.fleets):
        initial = [plant.exact.machines[machine].initial_mold for machine in machines]
        for mold in press.rates:
            most, change = min(len(machines), plant.copies[mold]), press.quickest_change_to(mold)
            useful = model.useful_days(fleet, mold, plant.exact.days)
            for _, stretch in groupby(enumerate(useful), lambda pair: pair[1] - pair[0]):
                days = [day for _, day in stretch]
                held: dict[int, Key] = {}
                for day in (days[0] - 1, *days):
                    high = most if day else initial.count(mold)
                    held[day] = program.variable(("held", fleet, mold, day), high=high)
                    if day:
                        counts[fleet, day][mold] = held[day]
                steps = []
                for day in days:
                    high = most if change.fits[day] else 0
                    setups = program.variable(("set-ups", fleet, mold, day), high=high)
                    rise = {held[day]: 1, held[day - 1]: -1, setups: -1}
                    program.row(("rise", fleet, mold, day), rise, "<=", 0)
                    seconds = press.seconds[day]
                    work = model.add_work(fleet, mold, range(day, day + 1)) if seconds else []
                    if work:
                        per = {held[day]: seconds, setups: change.left[day] - seconds}
                        model.limit_time(("time", fleet, mold, day), work, 0, per)
                    steps.append((held[day], {setups: 1.0}, work))
                require_molds(model, steps)
    share_machines_and_copies(model, counts)
    return counts
