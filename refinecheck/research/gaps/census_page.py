"""The page of a census."""

from collections.abc import Iterator
from fractions import Fraction

from refinecheck.research.figures.canvas import Figure, percent
from refinecheck.research.figures.charts import Points, Series, grouped_bars, plot, stacked_bars
from refinecheck.research.figures.page import Block, Heading, Note
from refinecheck.research.gaps import census_wording as wording
from refinecheck.research.gaps.census_record import CensusRecord
from refinecheck.research.gaps.census_tables import levels
from refinecheck.research.gaps.conditions import conditions_named
from refinecheck.research.gaps.gap_bound import least_share
from refinecheck.research.gaps.policies import PAPER
from refinecheck.research.gaps.tally import CLASSES, Proportion, failure_rate, of_class, rate, score
from refinecheck.text import counted

_FACTORS = {
    "load_percent": ("load", "{}% of the quotas"),
    "machines": ("size", "{} machines"),
    "products_per_mold": ("products per mold", "{} a mold"),
    "downtime_percent": ("downtime", "up to {}% of a day"),
}
_MOST_SERIES, _MOST_RANKED, _CURVE_STEPS = 4, 10, 100
_PLAINEST = ("downtime", "pool", "no-split", "pool+downtime")
_COULD_RUN = "Share of the days that could have run"
INTERVALS = "Whiskers are 95% Wilson intervals."


def page_of(census: CensusRecord) -> tuple[str, list[Block]]:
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
    if census.source.factors:
        blocks += _factors(census)
    blocks += [*_against_the_bound(census), *_policies(census), *_counterexamples(census)]
    return "Where the greedy rule fails", blocks


def series_of(label: str, rates: list[Proportion]) -> Series:
    return Series(label, [one.share for one in rates], [one.interval for one in rates])


def _rates(name: str, title: str, names: list[str], series: list[Series], axis: str) -> Figure:
    return grouped_bars(name, title, names, series, axis=axis, show=percent, caption=INTERVALS)


def _classes(census: CensusRecord) -> Iterator[Block]:
    names, groups = list(census.by_condition), census.by_condition.values()
    shares = [series_of(name, [rate(days, name) for days in groups]) for name in CLASSES]
    yield Heading("How often")
    yield stacked_bars(
        "classes", "What becomes of a day", names, shares, axis="Share of days", show=percent
    )
    gaps = [series_of("gap", list(map(failure_rate, groups)))]
    yield _rates(
        "gaps", "The paper's rule fails on a day that could have run", names, gaps, _COULD_RUN
    )
    yield wording.class_table(census)


def _shown(census: CensusRecord) -> list[str]:
    """The few conditions that a figure has room for. The CSV files have them all."""
    with_gaps = [name for name, days in census.by_condition.items() if failure_rate(days).hits]
    return sorted(with_gaps, key=lambda name: name not in _PLAINEST)[:_MOST_SERIES]


def _factors(census: CensusRecord) -> Iterator[Block]:
    if shown := _shown(census):
        yield Heading("On which days")
    for factor, (title, label) in _FACTORS.items():
        names = [name for name in shown if title != "downtime" or "downtime" in name]
        groups = [levels(census.by_condition[name], factor) for name in names]
        if groups:
            series = [
                series_of(label.format(level), [failure_rate(own[level]) for own in groups])
                for level in groups[0]
            ]
            name = f"gaps-by-{title.replace(' ', '-')}"
            yield _rates(name, f"Gaps by {title}", names, series, _COULD_RUN)


def _against_the_bound(census: CensusRecord) -> Iterator[Block]:
    """A gap has a schedule, so the most that can be placed is exactly all of its work."""
    placed = {
        condition.name: [
            (gap.ratio, 1 - Fraction(gap.stranded[PAPER], gap.units))
            for gap in of_class(census.by_condition[condition.name], "gap")
        ]
        for condition in conditions_named(census.by_condition)
        if condition.divisible
    }
    gaps = [gap for own in placed.values() for gap in own]
    if not gaps:
        return
    below = sum(share < least_share(ratio) for ratio, share in gaps)
    width = max(2, *(ratio for ratio, _ in gaps)) - 1
    ratios = [1 + width * Fraction(step, _CURVE_STEPS) for step in range(_CURVE_STEPS + 1)]
    series = [
        # Points that would be drawn on top of each other are drawn once.
        Points(name, sorted({(round(float(x), 2), round(float(y), 2)) for x, y in own}))
        for name, own in placed.items()
        if own
    ]
    yield Heading("How bad")
    yield plot(
        "bound",
        "What the paper's rule places on a day with a gap",
        series,
        x_axis="Rho: the largest ratio between two products' times on one machine",
        y_axis="Share of the most that can be placed",
        joined=False,
        curve=Points(
            "the bound, 1 / (1 + rho)", [(float(x), float(least_share(x))) for x in ratios]
        ),
        show_y=percent,
        caption=f"Of {counted(len(gaps), 'gap')} with divisible work, {below or 'none'} fell below"
        f" the proved bound. The worst places {percent(float(min(share for _, share in gaps)))}."
        " A gap has a schedule, so the most that can be placed is all of its work.",
    )


def _policies(census: CensusRecord) -> Iterator[Block]:
    table = wording.policy_table(census)
    if table.rows:
        yield Heading("Other policies, on the same days")
    if shown := _shown(census):
        policies = sorted(census.policies, key=PAPER.__eq__)  # last, so that the fills agree
        scores = {p: [score(census.by_condition[name], p) for name in shown] for p in policies}
        closed = [
            series_of(p, [one.closed for one in own]) for p, own in scores.items() if p != PAPER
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


def _counterexamples(census: CensusRecord) -> Iterator[Block]:
    if census.counterexamples:
        yield Heading("Why")
        yield Note(
            "Each is a valid plan with one working day, saved as a bundle in"
            " counterexamples/CONDITION. Less any one order or machine, the rule finishes the day"
            " or no schedule exists."
        )
        yield wording.counterexample_table(census)


def _fragility(census: CensusRecord) -> Iterator[Block]:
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
