"""A census in words and small tables, for the page and the terminal alike."""

from collections.abc import Iterator

from refinecheck.auditing.result import AuditResult
from refinecheck.research.gaps.census_record import CensusRecord
from refinecheck.research.gaps.fragility import (
    Fragility,
    doomed_days,
    fragile_days,
    fragile_machines,
)
from refinecheck.research.gaps.policies import PAPER
from refinecheck.research.gaps.tally import (
    CLASSES,
    Proportion,
    of_class,
    rate,
    score,
    units_stranded,
)
from refinecheck.research.table import TextTable
from refinecheck.text import counted, listed


def headline(census: CensusRecord) -> str:
    conditions = counted(len(census.by_condition), "condition")
    days = counted(len(next(iter(census.by_condition.values()))), "day")
    if census.replays is None:
        return f"{days} of {census.source.words} (seed {census.seed}), each under {conditions}."
    return (
        f"{counted(census.replays.times, 'replay')} of the plan (seed {census.seed}): {days},"
        f" with a breakdown a day, each under {conditions}."
    )


def with_interval(found: Proportion) -> str:
    if found.share is None or found.interval is None:
        return "n/a"
    low, high = (f"{100 * end:.1f}" for end in found.interval)
    return f"{100 * found.share:.1f}% ({low} to {high})"


def class_table(census: CensusRecord) -> TextTable:
    rows = []
    for condition, days in census.by_condition.items():
        gaps = of_class(days, "gap")
        rows.append(
            [
                condition,
                *(f"{rate(days, day_class).hits:,}" for day_class in CLASSES),
                with_interval(rate(days, "gap")),
                f"{units_stranded(gaps) / len(gaps):,.1f}" if gaps else "n/a",
            ]
        )
    columns = ["Condition", *map(str.capitalize, CLASSES), "Gap rate (95%)", "Stranded per gap"]
    return TextTable("Days by class", columns, rows)


def policy_table(census: CensusRecord) -> TextTable:
    policies = [policy for policy in census.policies if policy != PAPER]
    rows = []
    for condition, days in census.by_condition.items():
        scores = [score(days, policy) for policy in policies]
        if (gaps := rate(days, "gap").hits) or any(one.opened.hits for one in scores):
            cells = (f"{one.closed.hits:,} / {one.opened.hits:,}" for one in scores)
            rows.append([condition, f"{gaps:,}", *cells])
    title = "Gaps that each policy closes / new ones that it opens"
    return TextTable(title, ["Condition", "Gaps", *policies], rows)


def _named_days(census: CensusRecord, condition: str) -> list[Fragility]:
    """The ranking of days, each with its date if the plant has a start date."""
    named = []
    for day in fragile_days(census, condition):
        date = census.replays and census.replays.instance.date_of(int(day.name))
        named.append(day._replace(name=f"day {day.name}, {date}" if date else f"day {day.name}"))
    return named


def fragility_tables(census: CensusRecord, condition: str, most: int) -> Iterator[TextTable]:
    columns = ["Units lost per breakdown", "Breakdowns", "Then infeasible (95%)"]
    for what, ranking in fragile(census, condition, most).items():
        rows = [
            [name, f"{lost:,.1f}", f"{infeasible.total:,}", with_interval(infeasible)]
            for name, lost, infeasible, _ in ranking
        ]
        yield TextTable(
            f"Most fragile {what}s under {condition}", [what.capitalize(), *columns], rows
        )


def fragile(census: CensusRecord, condition: str, most: int) -> dict[str, list[Fragility]]:
    """The worst machines and days, if any breakdown made a day infeasible."""
    rankings = {
        "machine": fragile_machines(census, condition),
        "day": _named_days(census, condition),
    }
    return {
        what: worst
        for what, ranking in rankings.items()
        if (worst := [one for one in ranking[:most] if one.infeasible.hits])
    }


def fragility_notes(census: CensusRecord, condition: str) -> Iterator[str]:
    if fragile_machines(census, condition) and not fragile(census, condition, 1):
        yield f"Under {condition}, no breakdown made a day infeasible."
    if doomed := doomed_days(census, condition):
        days = f"{'days' if doomed[1:] else 'day'} {listed(map(str, doomed), most=10)}"
        yield f"Under {condition}, not ranked for failing even without a breakdown: {days}."


def counterexample_table(census: CensusRecord) -> TextTable:
    rows = [
        [name, story(result), str(len(result.instance.machines)), str(len(result.instance.orders))]
        for name, result in census.counterexamples.items()
    ]
    return TextTable("Minimal counterexamples", ["Condition", "Why", "Machines", "Orders"], rows, 2)


def story(result: AuditResult) -> str:
    return " ".join(cause.text for day in result.account.days.values() for cause in day.causes)
