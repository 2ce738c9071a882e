import pytest

from refinecheck import audit
from refinecheck.research.gaps.conditions import CONDITIONS, Condition
from refinecheck.research.gaps.grid import cell_of, generate_day
from refinecheck.research.gaps.lone_day import LoneDay, Lot, Press, plan_of
from refinecheck.research.gaps.shrink import Shrinker

DOWNTIME = Condition(downtime=True)
TWO_PRESSES = LoneDay(
    (
        Press("A", "K", 24, 6, False, {"red": 36, "blue": 36}, {"red": 1200, "blue": 1200}),
        Press("B", "K", 16, 0, False, {"red": 36}, {"red": 1200}),
    ),
    (Lot("O1", "red", 1200), Lot("O2", "blue", 1200)),
)
PADDED = LoneDay(
    (*TWO_PRESSES.presses, Press("C", "L", 8, 1, True, {"green": 36}, {"green": 100})),
    (*TWO_PRESSES.lots, Lot("O3", "green", 100)),
)


def audited(case, condition):
    instance, envelope, downtime = plan_of([case])
    result = audit(instance, envelope, condition.options(downtime))
    return result.verdict, result.days[0].status


def test_what_plays_no_part_is_shrunk_away():
    shrinker = Shrinker(DOWNTIME, 60)
    assert shrinker.is_minimal(TWO_PRESSES) and not shrinker.is_minimal(PADDED)
    assert shrinker.smallest([PADDED]) == TWO_PRESSES


def test_a_day_that_is_no_gap_gives_no_counterexample():
    assert Shrinker(Condition(), 60).smallest([TWO_PRESSES]) is None


def test_an_invalid_gap_gets_quotas_that_fit():
    a, b = TWO_PRESSES.presses
    presses = a._replace(quotas={"red": 9000}), b._replace(hours=12)
    overbooked = TWO_PRESSES._replace(presses=presses)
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
    case = next(filter(None, (shrinker.smallest([day]) for day in days)))
    assert audited(case, condition) == ("executable", "exact")
    assert len(case.presses) < 4
    for lot in case.lots:
        fewer = case._replace(lots=tuple(other for other in case.lots if other != lot))
        assert audited(fewer, condition) == ("executable", "greedy")
    for press in case.presses:
        fewer = case._replace(presses=tuple(other for other in case.presses if other != press))
        assert audited(fewer, condition)[1] != "exact"
