"""Periods in which machines share their time freely among molds: the look-ahead and the bound."""

from collections import defaultdict

from refinecheck.planning.milp.formulation import CompactModel, Terms, WorkVariable


def relax(model: CompactModel, days: range, share: float = 1) -> None:
    """Add the days as one period with no changeovers, in which `share` of all time is usable."""
    plant = model.plant
    mold_days: defaultdict[tuple[str, int, int], Terms] = defaultdict(dict)
    for fleet, (machines, press) in enumerate(model.fleets):
        seconds = press.seconds[days.start : days.stop]
        if not any(seconds):
            continue
        work: list[WorkVariable] = []
        for mold in press.rates:
            for item in model.add_work(fleet, mold, days):
                work.append(item)
                machine_days = item.rate / max(seconds)
                mold_days[mold, days.start, days.stop][item.key] = machine_days
                if item.demand:
                    first = max(days.start, item.demand.first)
                    stop = min(days.stop, item.demand.last + 1)
                    mold_days[mold, first, stop][item.key] = machine_days
        if work:
            model.limit_time(
                ("time", fleet, days.start), work, share * len(machines) * sum(seconds)
            )
    working = [any(f.press.seconds[day] for f in model.fleets) for day in days]
    for (mold, first, stop), terms in mold_days.items():
        copies = min(plant.copies[mold], len(plant.presses))
        most = share * copies * sum(working[first - days.start : stop - days.start])
        unit = max(terms.values())
        scaled = {key: weight / unit for key, weight in terms.items()}
        model.program.row(("mold time", mold, first, stop), scaled, "<=", most / unit)
