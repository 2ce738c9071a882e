"""A census as tidy CSV files."""

from collections.abc import Iterator, Sequence

from refinecheck.files.writing.export import Value, csv_text
from refinecheck.research.gaps.census_record import CensusRecord
from refinecheck.research.gaps.fragility import fragile_days, fragile_machines
from refinecheck.research.gaps.tally import (
    CLASSES,
    CensusDay,
    Proportion,
    as_decimal,
    grouped,
    of_class,
    rate,
    score,
    units_stranded,
)

Row = Sequence[Value | float]


def csv_files(census: CensusRecord) -> dict[str, str]:
    rates = ["condition", "factor", "level", "class", "days", "count", "rate", "low", "high"]
    scores = ["condition", "policy", "gaps", *_named("closed"), "greedy_days", *_named("opened")]
    files = {
        "days.csv": _days(census),
        "rates.csv": csv_text([*rates, "units_stranded"], _rates(census)),
        "policies.csv": csv_text([*scores, "units_stranded"], _scores(census)),
    }
    rankings = {"machine": fragile_machines, "day": fragile_days} if census.replays else {}
    for what, ranking in rankings.items():
        columns = ["condition", "rank", what, "breakdowns", *_named("infeasible"), "gaps"]
        rows = [
            [
                name,
                rank,
                one.name,
                *proportion_cells(one.infeasible),
                one.gaps.hits,
                round(one.units_lost, 3),
            ]
            for name in census.by_condition
            for rank, one in enumerate(ranking(census, name), 1)
        ]
        files[f"fragile-{what}s.csv"] = csv_text([*columns, "mean_units_lost"], rows)
    return files


def levels(days: Sequence[CensusDay], factor: str) -> dict[int, list[CensusDay]]:
    """Generated days, by their level of one of the grid's factors."""
    return dict(sorted(grouped(days, lambda day: int(day.setting[factor])).items()))


def _days(census: CensusRecord) -> str:
    columns = ["condition", "day", *census.days[0].setting, "class", "jobs", "units"]
    rows = (
        [day.condition, day.day, *day.setting.values(), day.day_class, day.jobs]
        + [as_decimal(units) for units in (day.units, *day.stranded.values(), day.ratio)]
        for day in census.days
    )
    stranded = (f"stranded_{policy}" for policy in census.policies)
    return csv_text([*columns, *stranded, "time_ratio"], rows)


def _rates(census: CensusRecord) -> Iterator[Row]:
    for condition, days in census.by_condition.items():
        groups: list[tuple[str, int | None, list[CensusDay]]] = [("all", None, days)]
        for factor in census.source.factors:
            groups += [(factor, level, own) for level, own in levels(days, factor).items()]
        for factor, level, own in groups:
            for day_class in CLASSES:
                stranded = round(units_stranded(of_class(own, day_class)), 3)
                yield [
                    condition,
                    factor,
                    level,
                    day_class,
                    *proportion_cells(rate(own, day_class)),
                    stranded,
                ]


def _scores(census: CensusRecord) -> Iterator[Row]:
    for condition, days in census.by_condition.items():
        for policy in census.policies:
            closed, opened, stranded = score(days, policy)
            yield [
                condition,
                policy,
                *proportion_cells(closed),
                *proportion_cells(opened),
                round(stranded, 3),
            ]


def _named(what: str) -> list[str]:
    return [what, f"{what}_rate", f"{what}_low", f"{what}_high"]


def proportion_cells(found: Proportion) -> Row:
    if found.share is None or found.interval is None:
        return [0, 0, None, None, None]
    return [found.total, found.hits, *(round(n, 6) for n in (found.share, *found.interval))]
