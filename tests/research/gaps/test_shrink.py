import pytest

from refinecheck import audit
from refinecheck.research.gaps.conditions import CONDITIONS, Condition
from refinecheck.research.gaps.grid import cell_of, generate_day
from refinecheck.research.gaps.lone_day import DayMachine, DayOrder, LoneDay, plan_of
from refinecheck.research.gaps.shrinker import Shrinker

DOWNTIME = Condition(downtime=True)
TWO_PRESSES = LoneDay(
    (
        DayMachine("A", "K", 24, 6, False, {"red": 36, "blue": 36}, {"red": 1200, "blue": 1200}),
        DayMachine("B", "K", 16, 0, False, {"red": 36}, {"red": 1200}),
    ),
    (DayOrder("O1", "red", 1200), DayOrder("O2", "blue", 1200)),
)
PADDED = LoneDay(
    (*TWO_PRESSES.machines, DayMachine("C", "L", 8, 1, True, {"green": 36}, {"green": 100})),
    (*TWO_PRESSES.orders, DayOrder("O3", "green", 100)),
)


def audited(lone_day, condition):
    instance, envelope, downtime = plan_of([lone_day])
    result = audit(instance, envelope, condition.options(downtime))
    return result.verdict, result.days[0].status


def test_what_plays_no_part_is_shrunk_away():
    shrinker = Shrinker(DOWNTIME, 60)
    assert shrinker.is_minimal(TWO_PRESSES) and not shrinker.is_minimal(PADDED)
    assert shrinker.smallest([PADDED]) == TWO_PRESSES


def test_a_day_that_is_no_gap_gives_no_counterexample():
    assert Shrinker(Condition(), 60).smallest([TWO_PRESSES]) is None


def test_an_invalid_gap_gets_quotas_that_fit():
    a, b = TWO_PRESSES.machines
    machines = a._replace(quotas={"red": 9000}), b._replace(hours=12)
    overbooked = TWO_PRESSES._replace(machines=machines)
    pooled = Condition(pool=True, downtime=True)
    assert audited(overbooked, pooled) == ("invalid", "exact")
    assert audited(Shrinker(pooled, 60).smallest([overbooked]), pooled) == ("executable", "exact")


@pytest.mark.parametrize(
    "condition",
    [c for c in CONDITIONS if c.can_have_gaps and not (c.whole_units and c.no_split)],
    ids=lambda condition: condition.name,
)
def test_a_gap_of_four_machines_shrinks_to_a_minimal_one(condition):
    shrinker = Shrinker(condition, 60)
    days = (generate_day(2, day) for day in range(1, 999) if cell_of(2, day).machines == 4)
    lone_day = next(filter(None, (shrinker.smallest([day]) for day in days)))
    assert audited(lone_day, condition) == ("executable", "exact")
    assert len(lone_day.machines) < 4
    for order in lone_day.orders:
        fewer = lone_day._replace(
            orders=tuple(other for other in lone_day.orders if other != order)
        )
        assert audited(fewer, condition) == ("executable", "greedy")
    for machine in lone_day.machines:
        fewer = lone_day._replace(
            machines=tuple(other for other in lone_day.machines if other != machine)
        )
        assert audited(fewer, condition)[1] != "exact"
