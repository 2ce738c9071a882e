"""The data behind the Gantt chart. Moments are minutes from the beginning of day 1."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from refinecheck.auditing.runs.clock_words import duration
from refinecheck.model.clock import SECONDS_PER_DAY, seconds_after_midnight
from refinecheck.model.late_orders import LateOrder
from refinecheck.model.numbers import Number, divide, show
from refinecheck.model.working_time import Interval, WorkingTime
from refinecheck.report.page.name_positions import NO_ORDER, Data, Positions
from refinecheck.report.timed_plan import TimedPlan, TimedRun
from refinecheck.text import listed

_MOST_NAMES = 5


def gantt_data(plan: TimedPlan, late_orders: Sequence[LateOrder]) -> Data:
    instance, at = plan.plant.instance, Positions(plan.plant)
    rows = [run.row for runs in plan.runs.values() for run in runs]
    days = max([instance.horizon, *(math.ceil(divide(row.end, 24)) for row in rows)])
    critical = plan.critical
    # Most machines keep the same hours, which are given once.
    calendars: dict[tuple[float, ...], int] = {}
    machines = []
    for machine, runs in plan.runs.items():
        usual, left = (plan.plant.working_time(machine, lost) for lost in ((), plan.downtime))
        off = _flat(_gaps(usual, days))
        machines.append(
            {
                "calendar": calendars.setdefault(off, len(calendars)),
                "down": _flat(_lost(usual, left, days)),
                "runs": list(_bars(runs, at, critical)),
            }
        )
    changes = [(r.changeover_start or 0, r.changeover_end or 0) for r in rows if r.takes_setter]
    return {
        "start": instance.start_date and instance.start_date.isoformat(),
        "opens": float(seconds_after_midnight(instance.day_starts_at)) / 60,
        "horizon": instance.horizon,
        "days": days,
        "names": at.names(),
        "calendars": list(calendars),
        "machines": machines,
        "setters": instance.setters,
        "load": list(_load(changes)),
        "late": [at.order[one.order] for one in late_orders],
        "missed": [_minutes(chain.miss.limit) for chain in plan.chains],
        "is_forecast": plan.is_forecast,
        "never_done": listed(plan.never_done, _MOST_NAMES),
    }


def _bars(
    runs: Sequence[TimedRun], at: Positions, critical: set[tuple[str, str]]
) -> Iterator[Data]:
    """Runs that are made together each get a lane. A bar leaves out what its run has none of."""
    busy_until: list[Number] = []
    for run in runs:
        row = run.row
        lane = next((n for n, end in enumerate(busy_until) if end <= row.start), len(busy_until))
        busy_until[lane : lane + 1] = [row.end]
        bar: Data = {
            "name": row.run,
            "of": (
                at.mold[row.mold],
                at.product[row.product],
                at.order.get(row.order or "", NO_ORDER),
            ),
            "units": show(row.quantity),
            "at": (_minutes(row.start), _minutes(row.end)),
        }
        typed = [_minutes(run.typed_start), _minutes(run.typed_end)]
        optional = {
            "lane": lane,
            "typed": typed != [None, None] and typed,
            "change": row.changeover_end
            and (_minutes(row.changeover_start), _minutes(row.changeover_end)),
            "setter": row.takes_setter,
            "over": run.overrun and duration(run.overrun),
            "critical": [step for step in ("changeover", "run") if (step, row.run) in critical],
        }
        yield bar | {key: value for key, value in optional.items() if value}


def _load(changes: Iterable[Interval]) -> Iterator[tuple[float | None, float | None, int]]:
    """From when to when so many mold changes go on at once."""
    steps = Counter["Number"]()
    for start, end in changes:
        steps[start] += 1
        steps[end] -= 1
    level, since = 0, None
    for moment in sorted(filter(steps.__getitem__, steps)):
        if level:
            yield _minutes(since), _minutes(moment), level
        level, since = level + steps[moment], moment


def _gaps(time: WorkingTime, days: int) -> list[Interval]:
    end = days * SECONDS_PER_DAY
    edges = [0, *(edge for span in time.until(end) for edge in span), end]
    return [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]


def _lost(usual: WorkingTime, left: WorkingTime, days: int) -> list[Interval]:
    """The stops that downtime makes longer, from the first working moment that it takes."""
    stops = set(_gaps(left, days)).difference(_gaps(usual, days))
    return [
        (usual.next_working(a) or a, usual.end_of(a, usual.between(a, b)) or b)
        for a, b in sorted(stops)
    ]


def _flat(spans: Iterable[Interval]) -> tuple[float, ...]:
    return tuple(_short(float(edge) / 60) for span in spans for edge in span)


def _minutes(hours: Number | None) -> int | None:
    """Rounded up, as the sentences are."""
    return None if hours is None else math.ceil(hours * 60)


def _short(minutes: float) -> float:
    return int(minutes) if minutes.is_integer() else round(minutes, 1)
