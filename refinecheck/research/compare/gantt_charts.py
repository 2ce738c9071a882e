"""The Gantt charts of the nominal plant."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from refinecheck.model.activity import DAY, machine_groups
from refinecheck.model.numbers import SECONDS_PER_HOUR
from refinecheck.model.plant import Plant
from refinecheck.research.compare.metric_rows import Row
from refinecheck.research.compare.schemes import BY_GROUP, SCHEMES
from refinecheck.research.figures.canvas import Figure
from refinecheck.research.figures.gantt import Bar, gantt

_CLOSE_UP_DAYS = 14
_UNSEEN_DAYS = 0.01  # so short a pause, as at the end of a day's last whole unit, is not drawn


def gantt_charts(plant: Plant, steps: Sequence[Row]) -> Iterator[Figure]:
    groups = machine_groups(plant)
    machines = {machine: 1 for group in groups.values() for machine in group}
    colors = {mold: number for number, mold in enumerate(plant.copies)}
    of = {scheme: [row for row in steps if row["scheme"] == scheme] for scheme in SCHEMES}
    for scheme in BY_GROUP:
        yield gantt(
            f"gantt-{scheme.lower()}",
            f"Scheme {scheme}, by group",
            {group: len(members) for group, members in groups.items()},
            _stacked(plant, of[scheme], colors),
            plant.days,
            "A color's height is its mold's share of the group's hours on that day.",
        )
    bars = {s: _joined(plant, of[s], colors) for s in SCHEMES if s not in BY_GROUP}
    for scheme, drawn in bars.items():
        title = f"Scheme {scheme}, by machine"
        yield gantt(f"gantt-{scheme.lower()}", title, machines, drawn, plant.days)
    if len(plant.days) > 2 * _CLOSE_UP_DAYS:
        days = plant.days[(len(plant.days) - _CLOSE_UP_DAYS) // 2 :][:_CLOSE_UP_DAYS]
        for scheme, when in (("B-dispatch", "at any hour"), ("C", "only at the start of a day")):
            title = f"Scheme {scheme}, days {days[0]} to {days[-1]}"
            name = f"gantt-{scheme.lower()}-close-up"
            yield gantt(name, title, machines, bars[scheme], days, f"Molds change {when}.")


def _joined(plant: Plant, steps: Sequence[Row], colors: Mapping[str, int]) -> list[Bar]:
    """One bar for each changeover, and one for each unbroken stretch with a mold."""
    bars: list[Bar] = []
    for row in steps:
        start, end, mold = row["start_hour"] / 24, row["end_hour"] / 24, row["mold"]
        if row["step"] == "changeover":
            label = f"Changeover to {mold}" if mold else "Mold removed"
            bars += _while_open(plant, Bar(row["machine"], start, end, label, None))
        elif (
            bars
            and (bars[-1].lane, bars[-1].color) == (row["machine"], colors[mold])
            and start - bars[-1].end < _UNSEEN_DAYS
        ):
            bars[-1] = bars[-1]._replace(end=end)
        else:
            bars.append(Bar(row["machine"], start, end, mold, colors[mold]))
    return bars


def _while_open(plant: Plant, bar: Bar) -> list[Bar]:
    """A changeover's pieces, without the closed hours in which it pauses."""
    pieces = []
    for day in range(int(bar.start) + 1, math.ceil(bar.end) + 1):
        closing = day - 1 + plant.seconds(bar.lane, day) / DAY
        start, end = max(bar.start, day - 1), min(bar.end, float(closing))
        if start < end:
            pieces.append(bar._replace(start=start, end=end))
    return pieces or [bar]


def _stacked(plant: Plant, steps: Sequence[Row], colors: Mapping[str, int]) -> list[Bar]:
    """Each group's molds on top of one another, day by day."""
    hours: defaultdict[tuple[str, int], dict[str, float]] = defaultdict(dict)
    for row in steps:
        day = min(int(row["start_hour"] // 24) + 1, plant.instance.horizon)
        molds = hours[row["machine"], day]
        molds[row["mold"]] = molds.get(row["mold"], 0) + row["end_hour"] - row["start_hour"]
    groups = machine_groups(plant)
    ending: dict[tuple[str, int, str, float, float], Bar] = {}
    for (group, day), molds in hours.items():
        whole = max(plant.seconds(machine, day) for machine in groups[group]) / SECONDS_PER_HOUR
        if not whole:
            continue
        used = 0.0
        for mold in sorted(molds, key=colors.__getitem__):
            low, high = round(used / whole, 2), round((used + molds[mold]) / whole, 2)
            used += molds[mold]
            new = Bar(group, day - 1, day, mold, colors[mold], low, high)
            bar = ending.pop((group, day - 1, mold, low, high), new)
            ending[group, day, mold, low, high] = bar._replace(end=day)
    return list(ending.values())
