"""The page of a census."""

from collections.abc import Iterator

from refinecheck.research.figures.canvas import Figure, percent
from refinecheck.research.figures.charts import Series, grouped_bars, stacked_bars
from refinecheck.research.figures.page import Block, Heading, Note
from refinecheck.research.gaps import census_wording as wording
from refinecheck.research.gaps.census_result import Census
from refinecheck.research.gaps.census_tables import levels
from refinecheck.research.gaps.policies import PAPER
from refinecheck.research.gaps.tally import CLASSES, Rate, failure_rate, rate, score

_FACTORS = {
    "load_percent": ("load", "{}% of the quotas"),
    "machines": ("size", "{} machines"),
    "products_per_mold": ("products per mold", "{} a mold"),
    "downtime_percent": ("downtime", "up to {}% of a day"),
}
_MOST_SERIES, _MOST_RANKED = 4, 10
_PLAINEST = ("downtime", "pool", "no-split", "pool+downtime")
_COULD_RUN = "Share of the days that could have run"
_INTERVALS = "Whiskers are 95% Wilson intervals."


def page_of(census: Census) -> tuple[str, list[Block]]:
    blocks: list[Block] = [
        Note(wording.headline(census)),
        Note(
            "A day is greedy if the paper's rule finishes it, a gap if the rule strands work though"
            " a schedule exists, infeasible if none exists, and undecided if the search ended"
            " without an answer. The kernel has checked every trace, schedule and certificate."
        ),
    ]
    if census.replays:
        blocks += [*map(Note, census.replays.cautions), *_fragility(census)]
    blocks += _classes(census)
    if not census.replays:
        blocks += _factors(census)
    blocks += [*_policies(census), *_counterexamples(census)]
    return "Where the greedy rule fails", blocks


def _series(label: str, rates: list[Rate]) -> Series:
    return Series(label, [one.share for one in rates], [one.interval for one in rates])


def _rates(name: str, title: str, names: list[str], series: list[Series], axis: str) -> Figure:
    return grouped_bars(name, title, names, series, axis=axis, show=percent, caption=_INTERVALS)


def _classes(census: Census) -> Iterator[Block]:
    names, groups = list(census.by_condition), census.by_condition.values()
    shares = [_series(name, [rate(days, name) for days in groups]) for name in CLASSES]
    yield Heading("How often")
    yield stacked_bars(
        "classes", "What becomes of a day", names, shares, axis="Share of days", show=percent
    )
    gaps = [_series("gap", list(map(failure_rate, groups)))]
    yield _rates(
        "gaps", "The paper's rule fails on a day that could have run", names, gaps, _COULD_RUN
    )
    yield wording.class_table(census)


def _shown(census: Census) -> list[str]:
    """The few conditions that a figure has room for. The CSV files have them all."""
    with_gaps = [name for name, days in census.by_condition.items() if failure_rate(days).hits]
    return sorted(with_gaps, key=lambda name: name not in _PLAINEST)[:_MOST_SERIES]


def _factors(census: Census) -> Iterator[Block]:
    if shown := _shown(census):
        yield Heading("On which days")
    for factor, (title, label) in _FACTORS.items():
        names = [name for name in shown if title != "downtime" or "downtime" in name]
        groups = [levels(census.by_condition[name], factor) for name in names]
        if groups:
            series = [
                _series(label.format(level), [failure_rate(own[level]) for own in groups])
                for level in groups[0]
            ]
            name = f"gaps-by-{title.replace(' ', '-')}"
            yield _rates(name, f"Gaps by {title}", names, series, _COULD_RUN)


def _policies(census: Census) -> Iterator[Block]:
    table = wording.policy_table(census)
    if table.rows:
        yield Heading("Other policies, on the same days")
    if shown := _shown(census):
        policies = sorted(census.policies, key=PAPER.__eq__)  # last, so that the fills agree
        scores = {p: [score(census.by_condition[name], p) for name in shown] for p in policies}
        closed = [
            _series(p, [one.closed for one in own]) for p, own in scores.items() if p != PAPER
        ]
        yield _rates(
            "gaps-closed",
            "Gaps that each policy closes",
            shown,
            closed,
            "Share of the paper rule's gaps",
        )
        stranded = [Series(p, [one.stranded for one in own]) for p, own in scores.items()]
        title = "Work stranded on days that could have run"
        yield grouped_bars("stranded", title, shown, stranded, axis="Units, over all days")
    if table.rows:
        yield table


def _counterexamples(census: Census) -> Iterator[Block]:
    if census.counterexamples:
        yield Heading("Why")
        yield Note(
            "Each is a valid plan with one working day, saved as a bundle in"
            " counterexamples/CONDITION. Less any one order or machine, the rule finishes the day"
            " or no schedule exists."
        )
        yield wording.counterexample_table(census)


def _fragility(census: Census) -> Iterator[Block]:
    yield Heading("Fragile machines and days")
    yield Note(
        "On each day of a replay, one machine with work loses from an hour to all of its time."
        " The units lost are those that even the best policy strands, if the day cannot run."
    )
    for condition in census.by_condition:
        yield from map(Note, wording.fragility_notes(census, condition))
        for what, worst in wording.fragile(census, condition, _MOST_RANKED).items():
            yield grouped_bars(
                f"fragile-{what}s-{condition.replace('+', '-')}",
                f"What a breakdown costs under {condition}, by {what}",
                [one.name for one in worst],
                [Series("units lost", [one.units_lost for one in worst])],
                axis="Units lost per breakdown",
            )
        yield from wording.fragility_tables(census, condition, _MOST_RANKED)
