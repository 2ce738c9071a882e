"""Each step of the search by itself, since the planner keeps only the best of them."""

from itertools import count
from random import Random

import pytest

from refinecheck import NoPlanError, Options, audit
from refinecheck.model import metrics
from refinecheck.model.plant import Plant
from refinecheck.planning.bookkeeping.filling import filled, followed
from refinecheck.planning.bookkeeping.tidying import tidied
from refinecheck.planning.fleets import group_machines
from refinecheck.planning.heuristics.annealing import Annealer, for_fewer_changeovers, for_gain
from refinecheck.planning.heuristics.constructive import construct
from refinecheck.planning.heuristics.estimate import Estimate
from refinecheck.planning.heuristics.timeline_edits import TimelineEdits
from refinecheck.planning.milp.best_quantities import best_quantities
from refinecheck.planning.milp.bound import capacity_bound, changeover_bound
from refinecheck.planning.milp.corridor import corridor_around, install_counts, shift_runs
from refinecheck.planning.milp.relax_and_fix import whole_counts
from refinecheck.planning.milp.rolling import SearchSettings, roll, windows
from refinecheck.planning.position import Position
from refinecheck.planning.search_plant import PlannedLot, SearchPlant
from refinecheck.planning.timelines import idle_timelines
from refinecheck.solvers.deadline import NEVER, Deadline, quietly
from refinecheck.solvers.highs import Solution, solve
from tests.planning.plants import AMPLE, orders, random_plant, random_shop, shop


def search_plant(instance):
    return SearchPlant(Plant(instance))


def busy_plant(seed):
    sizes = {"machines": 4, "molds": 4, "days": 12, "order_count": 10, "most_units": 20}
    while True:
        plant = search_plant(random_plant(seed, **sizes, odd=seed % 3 == 0))
        try:
            if idle_timelines(plant) and plant.demands:
                return plant
        except NoPlanError:
            pass
        seed += 1000


def twins(**changes):
    """Two identical presses."""
    plain = shop().model_dump()
    tables = {
        name: [*plain[name], *(row | {"machine": "A2"} for row in plain[name])]
        for name in ("machines", "machine_molds", "rates")
    }
    return shop(**tables | changes)


def rolled(plant, window, step):
    timelines = idle_timelines(plant)
    settings = SearchSettings(window, step, 0, quietly)
    roll(
        plant,
        group_machines(plant),
        timelines,
        Position.opening(plant),
        settings,
        Deadline.after(AMPLE),
    )
    return timelines


def assert_executable(ledger):
    instance, envelope = ledger.plant.exact.instance, ledger.envelope()
    assert audit(instance, envelope, Options(tolerance=0)).verdict == "executable"
    assert ledger.value() == metrics.profit(instance, envelope)


def test_windows_cover_the_horizon_and_the_last_fixes_all_of_its_days():
    shown = []
    found = windows(12, SearchSettings(5, 3, 0, shown.append), NEVER)
    assert [(days[0], days[-1], fixed) for days, fixed, _ in found] == [
        (1, 5, 3),
        (4, 8, 6),
        (7, 11, 9),
        (10, 12, 12),
    ]
    assert shown[1] == "window 2 of 4: days 4 to 8"


def test_a_window_looks_ahead_and_lets_a_dearer_order_wait():
    instance = shop(orders=orders(("dear", "blue", 10, 1, 3, 9, 8, 1), ("now", "red", 10, 1, 1)))
    assert rolled(search_plant(instance), 1, 1)["A"][1:3] == ["R", "B"]


def test_identical_machines_are_counted_together_and_share_the_copies():
    plant = search_plant(
        twins(orders=orders(("O1", "red", 60, 1, 3), ("O2", "blue", 30, 1, 3, 6, 2, 1)))
    )
    assert [fleet.machines for fleet in group_machines(plant)] == [("A", "A2")]
    assert sorted(molds[1:] for molds in rolled(plant, 2, 1).values()) == [["B"] * 3, ["R"] * 3]


@pytest.mark.parametrize("seed", range(6))
def test_windows_and_the_constructive_plan_give_valid_molds(seed):
    plant = busy_plant(seed)
    assert_executable(filled(plant, rolled(plant, 3, 2)))
    timelines = idle_timelines(plant)
    construct(plant, timelines, Position.opening(plant), plant.exact.days, NEVER)
    assert_executable(filled(plant, timelines))


@pytest.mark.parametrize("seed", range(15))
def test_after_any_edits_the_estimate_is_that_of_a_fresh_start_and_the_molds_are_valid(seed):
    plant, chance = busy_plant(seed), Random(seed)
    estimate = Estimate(plant, plant.demands, idle_timelines(plant))
    moves = TimelineEdits(estimate, chance)
    for _ in range(400):
        if moves.make() and chance.random() < 0.8:
            estimate.revalue()
            chance.choice([estimate.keep, estimate.undo])()
        else:
            estimate.undo()
    fresh = Estimate(plant, plant.demands, estimate.timelines)
    assert (estimate.gain, estimate.changes) == (pytest.approx(fresh.gain, abs=1e-6), fresh.changes)
    assert estimate.in_use == fresh.in_use
    assert_executable(filled(plant, estimate.timelines))


def annealed(plant, timelines, cooling):
    annealer = Annealer(Estimate(plant, plant.demands, timelines), Random(0))
    list(annealer.run(1000, cooling, Deadline.after(AMPLE)))
    return annealer.best


def test_annealing_finds_the_best_molds_from_nothing():
    plant = search_plant(shop())
    cooling = for_gain(plant, plant.day_gain())
    assert annealed(plant, idle_timelines(plant), cooling) == {"A": [None, "R", "B", "B"]}


def test_polishing_drops_a_changeover_that_earns_nothing():
    plant = search_plant(shop(orders=orders(("O1", "red", 10, 1, 3), ("O2", "blue", 8, 1, 3))))
    molds = annealed(plant, {"A": [None, "R", "B", "R"]}, for_fewer_changeovers(plant))["A"]
    assert molds[1] != molds[3]


@pytest.mark.parametrize(
    ("given", "working_days", "expected"),
    [
        ("R-R", [1, 3], "RRR"),
        ("RB-", [1], "RRR"),
        ("--B", [3], "BBB"),
        ("R-B", [1, 3], "RRB"),
        ("RBR", [], "---"),
        ("RBR", [1, 2, 3], "RBR"),
    ],
)
def test_tidying_drops_needless_changeovers(given, working_days, expected):
    timelines = {"A": [None, *(None if mold == "-" else mold for mold in given)]}
    molds = tidied(search_plant(shop()), timelines, {("A", day) for day in working_days})["A"]
    assert "".join(mold or "-" for mold in molds[1:]) == expected


def test_tidying_still_takes_off_a_mold_that_another_machine_needs():
    timelines = {"A": [None, "R", None, None], "A2": [None, "B", "B", "R"]}
    working = {("A", 1), ("A2", 1), ("A2", 3)}
    assert tidied(search_plant(twins()), timelines, working)["A"][3] is None


def test_lots_are_rounded_to_whole_units_and_never_overfill_a_day():
    plant = search_plant(shop(orders=orders(("whole", "red", 7, 1, 2), ("short", "red", 50, 1, 2))))
    lots = [
        PlannedLot("A", 1, "red", "short", 6.5),
        PlannedLot("A", 1, "red", "whole", 3.5),
        PlannedLot("A", 2, "red", "whole", 3.4999999),
        PlannedLot("A", 2, "red", "short", 6.5000001),
        PlannedLot("A", 2, "blue", None, 3),
    ]
    ledger = followed(plant, {"A": [None, "R", "R", "R"]}, lots)
    assert ledger.left == {"whole": 0, "short": 37}
    assert_executable(ledger)


def test_solving_for_quantities_gives_scarce_time_to_the_order_that_gains_most():
    plant = search_plant(
        shop(orders=orders(("O1", "red", 30, 1, 2), ("O2", "red", 30, 1, 3, 9, 8, 1)))
    )
    timelines = {"A": [None, "R", "R", "R"]}
    *_, ledger = best_quantities(filled(plant, timelines), timelines, NEVER)
    assert ledger.left == {"O1": 30, "O2": 0}


@pytest.mark.parametrize("seed", range(8))
def test_shifting_runs_gives_valid_molds_and_no_bound_is_below_the_result(seed):
    sizes = {"machines": 3, "molds": 3, "days": 8, "order_count": 8, "most_units": 15}
    plant = search_plant(random_shop(seed, timed=False, **sizes))
    timelines, fleets, days = idle_timelines(plant), group_machines(plant), plant.exact.days
    construct(plant, timelines, Position.opening(plant), days, NEVER)
    bound, relaxation = changeover_bound(plant, fleets, Deadline.after(AMPLE))
    corridor = corridor_around(fleets, timelines, 1, relaxation.shares)
    ledger = filled(plant, shift_runs(plant, fleets, timelines, corridor, 0, NEVER))
    assert audit(plant.exact.instance, ledger.envelope()).verdict == "executable"
    assert ledger.value() <= bound


def test_shifting_runs_passes_a_day_along():
    plant = search_plant(shop(orders=orders(("O1", "red", 10, 1, 2), ("O2", "blue", 18, 1, 3))))
    timelines, fleets = {"A": [None, "R", "R", "B"]}, group_machines(plant)
    corridor = corridor_around(fleets, timelines, 1, {})
    assert shift_runs(plant, fleets, timelines, corridor, 0, NEVER) == {"A": [None, "R", "B", "B"]}


def relaxed_and_fixed(plant):
    fleets = group_machines(plant)
    bound, relaxation = changeover_bound(plant, fleets, Deadline.after(AMPLE))
    counts = whole_counts(plant, relaxation, 0, Deadline.after(AMPLE))
    assert all(held == round(held) for held in counts.values())
    timelines = install_counts(plant, fleets, counts, NEVER)
    *_, ledger = best_quantities(filled(plant, timelines), timelines, NEVER)
    assert audit(plant.exact.instance, ledger.envelope()).verdict == "executable"
    assert ledger.value() <= bound
    return ledger


def crowded_shop(seed):
    sizes = {"machines": 3, "molds": 3, "days": 30, "order_count": 20, "most_units": 60}
    return search_plant(random_shop(seed, timed=False, **sizes))


@pytest.mark.parametrize("seed", range(4))
def test_the_bounds_shares_become_whole_molds_that_are_valid(seed):
    assert any(relaxed_and_fixed(crowded_shop(seed)).made.values())


def test_relax_and_fix_leaves_the_day_that_a_later_order_needs():
    plant = search_plant(shop(orders=orders(("O1", "red", 10, 1, 2), ("O2", "blue", 18, 1, 3))))
    assert relaxed_and_fixed(plant).left == {"O1": 0, "O2": 0}


def test_a_step_with_no_answer_in_time_is_rounded_down(monkeypatch):
    def only_linear(program, *arguments, **options):
        is_hard = any(variable.integer for variable in program.variables)
        return Solution("stopped") if is_hard else solve(program, *arguments, **options)

    monkeypatch.setattr("refinecheck.planning.milp.relax_and_fix.solve", only_linear)
    assert any(relaxed_and_fixed(crowded_shop(0)).made.values())


def answer_only(steps, monkeypatch):
    asked = count(1)

    def until_time_is_up(*arguments, **options):
        return solve(*arguments, **options) if next(asked) <= steps else Solution("stopped")

    monkeypatch.setattr("refinecheck.planning.milp.relax_and_fix.solve", until_time_is_up)


def test_relax_and_fix_keeps_its_work_when_time_runs_out_near_the_end(monkeypatch):
    answer_only(8, monkeypatch)  # of 11
    assert any(relaxed_and_fixed(crowded_shop(0)).made.values())


def test_relax_and_fix_gives_up_when_most_days_were_not_reached(monkeypatch):
    plant = crowded_shop(0)
    _, relaxation = changeover_bound(plant, group_machines(plant), Deadline.after(AMPLE))
    answer_only(2, monkeypatch)
    assert whole_counts(plant, relaxation, 0, Deadline.after(AMPLE)) is None


def test_a_step_that_presolve_calls_infeasible_is_solved_without_it(monkeypatch):
    def misled(program, *arguments, options, **others):
        is_misled = options.get("presolve") != "off"
        return Solution("infeasible") if is_misled else solve(program, *arguments, **others)

    monkeypatch.setattr("refinecheck.planning.milp.relax_and_fix.solve", misled)
    test_relax_and_fix_leaves_the_day_that_a_later_order_needs()


def test_the_bound_puts_no_mold_on_for_nothing_on_a_day_off():
    closed = [{"machine": "A", "day": 2, "hours": 0}]
    wanted = orders(("O1", "red", 10, 1, 1), ("O2", "blue", 10, 3, 3))
    plant = search_plant(shop(orders=wanted, calendar=closed))
    bound, _ = changeover_bound(plant, group_machines(plant), Deadline.after(AMPLE))
    ledger = filled(plant, {"A": [None, "R", "R", "B"]})
    assert ledger.left == {"O1": 0, "O2": 2}
    assert 0 <= bound - ledger.value() < 0.01


def test_the_bound_knows_of_hours_and_copies():
    plant = search_plant(twins(orders=orders(("O1", "red", 100, 2, 3))))
    bound = capacity_bound(plant, group_machines(plant), NEVER)
    assert 0 <= bound - (20 * 5 + 80 * 2) <= 0.011
