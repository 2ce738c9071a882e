from collections import Counter

import pytest

import refinecheck
from refinecheck import InputError, Options, ToolError
from refinecheck.auditing.examine import examine
from refinecheck.limits import MAX_CENSUS_DAYS
from refinecheck.model.plant import Plant
from refinecheck.research.gaps import classify
from refinecheck.research.gaps.classify import Classifier
from refinecheck.research.gaps.conditions import CONDITIONS, conditions_named
from refinecheck.research.gaps.grid import GRID, cell_of, generate_day
from refinecheck.research.gaps.lone_day import plan_of
from refinecheck.research.gaps.policies import built_in_policies
from refinecheck.research.gaps.tally import CensusDay, Proportion, failure_rate, score
from refinecheck.solvers.deadline import NEVER, quietly
from refinecheck.solvers.exact.outcome import OUT_OF_TIME, Refuted
from refinecheck.solvers.exact.proofs import Farkas
from tests.support import envelope, instance


@pytest.fixture(scope="module")
def census():
    return refinecheck.census(len(GRID), seed=3, conditions=["none", "downtime", "pool"])


def two_presses(lost_hours, policies):
    options = Options(downtime=[{"machine": "A", "day": 1, "hours": lost_hours}])
    return next(Classifier(instance(), envelope(), 60).classify(options, policies))


@pytest.mark.parametrize(
    ("lost_hours", "day_class", "by_paper", "by_least_flexible"),
    [(0, "greedy", 0, 0), (6, "gap", 600, 0), (14, "infeasible", 200, 200)],
)
def test_the_worked_example(lost_hours, day_class, by_paper, by_least_flexible):
    day = two_presses(lost_hours, built_in_policies())
    assert (day.day_class, day.jobs, day.units) == (day_class, 2, 2400)
    assert (day.stranded["paper"], day.stranded["least-flexible"]) == (by_paper, by_least_flexible)


@pytest.mark.parametrize("lie", [{}, Refuted((Farkas({("work", "order", "O2", 1): 1}),))])
def test_a_class_without_evidence_is_a_tool_error(monkeypatch, lie):
    monkeypatch.setattr(classify, "solve_day", lambda *_: lie)
    with pytest.raises(ToolError, match="the kernel refused"):
        two_presses(6, {})


def test_a_day_that_no_solver_settles_is_undecided_unless_a_policy_finishes_it(monkeypatch):
    monkeypatch.setattr(classify, "solve_day", lambda *_: OUT_OF_TIME)
    assert two_presses(6, {}).day_class == "undecided"
    assert two_presses(6, built_in_policies()).day_class == "gap"
    assert two_presses(14, built_in_policies()).day_class == "undecided"


def test_a_lap_visits_each_cell_once_and_days_match_their_cells():
    lap = range(len(GRID) + 1, 2 * len(GRID) + 1)
    assert sorted(cell_of(5, day) for day in lap) == sorted(GRID)
    for day in lap:
        cell, lone_day = cell_of(5, day), generate_day(5, day)
        assert len(lone_day.machines) == cell.machines
        assert max(len(machine.rates) for machine in lone_day.machines) <= cell.products_per_mold
        assert (
            0
            < max(p.lost_hours * 100 / p.hours for p in lone_day.machines)
            <= cell.downtime_percent
        )
        quotas = sum(sum(machine.quotas.values()) for machine in lone_day.machines)
        work = sum(order.quantity for order in lone_day.orders)
        assert 100 * work / quotas == pytest.approx(cell.load_percent, abs=0.5)
    assert generate_day(5, 1) == generate_day(5, 1) != generate_day(6, 1)


@pytest.mark.parametrize("condition", CONDITIONS, ids=lambda condition: condition.name)
def test_a_day_in_a_shared_plan_has_the_class_that_its_own_audit_gives(condition):
    first = 3 * CONDITIONS.index(condition) + 1
    lone_days = [generate_day(8, day) for day in range(first, first + 3)]
    shared = plan_of(lone_days)
    found = Classifier(*shared[:2], 60).classify(condition.options(shared.downtime), {})
    for lone_day, day in zip(lone_days, found, strict=True):
        alone = plan_of([lone_day])
        options = condition.options(alone.downtime)
        result = examine(Plant(alone.instance), alone.envelope, options, NEVER, quietly)
        assert not result.violations
        assert day.day_class == result.days[0].status.replace("exact", "gap")


def test_the_census_agrees_with_the_theorems(census):
    classes = Counter((day.condition, day.day_class) for day in census.days)
    assert classes["none", "greedy"] == len(GRID)
    assert classes["pool", "infeasible"] == 0
    gaps = [day for day in census.days if day.day_class == "gap"]
    assert {day.condition for day in gaps} == {"downtime", "pool"}
    assert all(day.setting["products_per_mold"] > 1 for day in gaps)


def test_policies_strand_what_the_class_allows(census):
    for day in census.days:
        assert (day.stranded["paper"] == 0) == (day.day_class == "greedy")
        assert day.stranded["rehearsed"] <= day.stranded["paper"]
        assert day.day_class != "infeasible" or all(day.stranded.values())


@pytest.mark.parametrize("condition", ["downtime", "pool"])
def test_the_best_policy_closes_half_of_the_gaps(census, condition):
    closed, gaps = census.closed("rehearsed", condition)
    assert gaps >= closed >= gaps / 2 > 0
    assert census.closed("paper", condition) == (0, gaps)


def test_a_day_does_not_depend_on_the_rest_of_the_census(census):
    short = refinecheck.census(7, seed=3, conditions=["pool"])
    assert short.days == tuple(d for d in census.days if d.condition == "pool" and d.day <= 7)


def test_asking_for_what_the_census_lacks(census):
    with pytest.raises(InputError, match="no 'no-split', only none, downtime and pool"):
        census.closed("paper", "no-split")


@pytest.mark.parametrize(
    "arguments",
    [
        {"days": 0},
        {"days": 1.5},
        {"days": MAX_CENSUS_DAYS + 1},
        {"conditions": []},
        {"jobs": 0},
        {"time_limit": float("nan")},
    ],
)
def test_bad_arguments(arguments):
    with pytest.raises(InputError):
        refinecheck.census(**{"days": 1} | arguments)


def test_conditions_are_named_in_any_order():
    assert conditions_named(c.name for c in reversed(CONDITIONS)) == CONDITIONS
    assert len(set(CONDITIONS)) == 16
    assert [c.name for c in conditions_named(["downtime+pool", "pool+downtime"])] == [
        "pool+downtime"
    ]


@pytest.mark.parametrize(
    ("hits", "total", "interval"),
    [(0, 10, (0, 0.2775)), (5, 10, (0.2366, 0.7634)), (10, 10, (0.7225, 1)), (0, 0, None)],
)
def test_wilson_intervals(hits, total, interval):
    assert Proportion(hits, total).interval == pytest.approx(interval, abs=1e-4)


def test_rates_and_scores_leave_out_days_that_could_not_run():
    days = [
        CensusDay("pool", 1, {}, day_class, 2, 100, {"mine": stranded})
        for day_class, stranded in [
            *[("greedy", 0), ("greedy", 0), ("greedy", 5)],
            *[("gap", 0), ("gap", 7)],
            *[("infeasible", 50), ("undecided", 60)],
        ]
    ]
    assert failure_rate(days) == (2, 5)
    assert score(days, "mine") == ((1, 2), (1, 3), 12)
