"""What sets each scheme apart, and that all of them keep to the plant's limits."""

from fractions import Fraction

import pytest

from refinecheck.research.compare.dispatch import ALL_HABITS, Habits, dispatch
from refinecheck.research.compare.metric_rows import result_row
from refinecheck.research.compare.perturbations import NOMINAL, PERTURBATIONS, Perturbation
from refinecheck.research.compare.plant_facts import PlantFacts
from refinecheck.research.compare.ranking import earliest_due, ranked_jobs, whole_order_book
from refinecheck.research.compare.schemes import DISPATCHING, no_plan, rival_timetables, timetables
from refinecheck.research.compare.timetable_check import faults
from refinecheck.solvers.deadline import NEVER
from tests.research.compare.plants import change, plant, random_plan, random_plant, run, timetable
from tests.support import rows


def measured(shop, refined, column):
    found = [*timetables(shop, refined), ("NoPlan", no_plan(PlantFacts(shop)))]
    return {scheme: result_row(shop, days, (0, 0, 0))[column] for scheme, days in found}


def by_due_date(shop, habits):
    facts = PlantFacts(shop)
    jobs = ranked_jobs(facts, whole_order_book(facts), earliest_due)
    return dispatch(facts, jobs, {}, habits, looks_ahead=False)


def test_a_second_mold_in_a_day_costs_b_its_hours_and_a_nothing():
    shop = plant(("R", "red", 1200, 1, 1), ("B", "blue", 1200, 1, 1), horizon=1)
    refined = timetable({"M": "red"}, run("M", 0, 12, "red", "R"), outsourced={"B": 1200})
    found = dict(timetables(shop, refined))
    assert [found[scheme].outsourced for scheme in "ABC"] == [{}, {"B": 200}, {"B": 1200}]
    assert found["B"].changeovers == (change("M", 12, 14, "blue"),)


def test_a_pools_the_hours_of_a_group_but_not_the_copies_of_a_mold():
    grouped = {"M": {"group": "G"}, "N": {"group": "G"}}
    for copies, bought in ((1, {"R": 600}), (2, {})):
        shop = plant(("R", "red", 3000, 1, 1), machines="MN", copies=copies, machines_with=grouped)
        refined = timetable({"M": None, "N": None}, outsourced={"R": 3000})
        assert dict(timetables(shop, refined))["A"].outsourced == bought


def test_b_changes_the_mold_as_soon_as_a_run_ends():
    shop = plant(("R", "red", 500, 1, 1), ("B", "blue", 2000, 1, 2))
    steps = run("M", 0, 5, "red", "R"), change("M", 24, 26, "blue"), run("M", 26, 46, "blue", "B")
    found = dict(timetables(shop, timetable({"M": "red"}, *steps)))["B"]
    assert found.changeovers == (change("M", 5, 7, "blue"),)
    assert found.runs[1:] == (run("M", 7, 24, "blue", "B"), run("M", 24, 27, "blue", "B"))


def test_spare_hours_go_to_an_order_only_with_its_parts():
    shop = plant(("R", "red", 900, 1, 1), horizon=1, products_with={"red": {"accessory": "ring"}})
    found = dict(timetables(shop, timetable({"M": "ring"}, outsourced={"R": 900})))["B"]
    assert found.runs == (run("M", 0, 9, "ring", parts_for="red"), run("M", 11, 20, "red", "R"))


def test_spt_makes_the_urgent_long_order_late_and_edd_does_not():
    shop = plant(("long", "red", 2300, 1, 1), ("short", "blue", 300, 1, 2))
    steps = run("M", 0, 23, "red", "long"), change("M", 24, 26, "blue")
    refined = timetable({"M": "red"}, *steps, run("M", 26, 29, "blue", "short"))
    late = measured(shop, refined, "late_units")
    assert late == {"A": 0, "B": 0, "C": 0, "EDD": 0, "SPT": 400, "NoPlan": 0}


def test_only_no_plan_fails_to_make_parts_before_the_order_is_released():
    shop = plant(
        ("R", "red", 2000, 2, 2),
        machines="MN",
        products_with={"red": {"accessory": "ring", "accessory_per_unit": 2}},
        machine_molds=rows("machine mold", ("M", "red"), ("N", "ring")),
    )
    rings = [run("N", start, start + 20, "ring", parts_for="red") for start in (0, 24)]
    refined = timetable({"M": "red", "N": "ring"}, *rings, run("M", 24, 44, "red", "R"))
    # On day 2, N takes 2 hours to mount the mold, and makes 2,200 of the 4,000 rings.
    others = ("A", "B", "C", "EDD", "SPT")
    assert measured(shop, refined, "sync_acc") == dict.fromkeys(others, 1) | {"NoPlan": 0.55}
    assert measured(shop, refined, "late_units") == dict.fromkeys(others, 0) | {"NoPlan": 900}


def test_no_plan_buys_only_what_the_plant_cannot_make_at_all():
    rates = rows("machine product seconds_per_unit", ("M", "red", 36))
    orders = ("R", "red", 9000, 1, 1), ("B", "blue", 10, 1, 1), ("past", "red", 5, 0, 0)
    assert no_plan(PlantFacts(plant(*orders, rates=rates))).outsourced == {"B": 10, "past": 5}


@pytest.mark.parametrize(("keeps", "second"), [("nothing", "B"), ("job", "R"), ("mold", "R")])
def test_an_urgent_order_breaks_in_unless_the_machine_keeps_its_work(keeps, second):
    shop = plant(("R", "red", 3000, 1, 3), ("B", "blue", 500, 2, 2))
    assert by_due_date(shop, Habits(keeps, "idle", False)).runs[1].work.order == second


@pytest.mark.parametrize(("takes", "orders"), [("enough", "RB"), ("idle", "RBR"), ("all", "RRB")])
def test_how_many_machines_an_order_takes(takes, orders):
    shop = plant(("R", "red", 4800, 1, 2), ("B", "blue", 2400, 1, 3), machines="MNO")
    runs = by_due_date(shop, Habits("nothing", takes, False)).runs
    assert "".join(run.work.order for run in runs if run.day == 1) == orders


@pytest.mark.parametrize(("overdue_last", "second"), [(False, "R"), (True, "B")])
def test_an_overdue_order_may_go_to_the_back(overdue_last, second):
    shop = plant(("R", "red", 5000, 1, 1), ("B", "blue", 500, 1, 2))
    assert by_due_date(shop, Habits("nothing", "idle", overdue_last)).runs[1].work.order == second


def test_the_only_copy_comes_off_an_idle_machine_that_cannot_use_it():
    shop = plant(
        ("R", "red", 100, 1, 1),
        machines="MN",
        copies=1,
        machines_with={"M": {"initial_mold": "red"}},
        rates=rows("machine product seconds_per_unit", ("N", "red", 36)),
    )
    assert no_plan(PlantFacts(shop)).changeovers == (
        change("M", 0, 2, None),
        change("N", 0, 2, "red"),
    )


def test_a_changeover_pauses_while_the_machine_is_closed():
    settings = {"M": {"hours_per_day": 8, "initial_mold": "red"}}
    shop = plant(("R", "red", 700, 1, 1), ("B", "blue", 100, 1, 2), machines_with=settings)
    assert no_plan(PlantFacts(shop)).changeovers == (change("M", 7, 25, "blue"),)


def test_initial_molds_beyond_the_copies_come_off_at_once():
    settings = {machine: {"initial_mold": "red"} for machine in "MN"}
    shop = plant(("R", "red", 4000, 1, 2), machines="MN", copies=1, machines_with=settings)
    found = no_plan(PlantFacts(shop))
    assert found.changeovers == (change("N", 0, 2, None),)
    assert list(faults(shop, found, strict=True)) == []


@pytest.mark.parametrize("first_seed", range(250, 450, 50))
def test_on_random_plants_every_scheme_passes_the_check_and_c_never_beats_a_or_b(first_seed):
    for seed in range(first_seed, first_seed + 50):
        shop, results = random_plant(seed), {}
        for scheme, days in timetables(shop, random_plan(shop, seed)):
            assert list(faults(shop, days, strict=scheme not in DISPATCHING)) == [], (
                seed,
                scheme,
            )
            results[scheme] = result_row(shop, days, (0, 0, 0))
        for column in ("profit", "otd", "in_house_otd"):
            a, b, c = (results[scheme][column] or 0 for scheme in "ABC")
            assert min(a, b) >= c, (seed, column)


def rivals(shop):
    found = {}
    for scheme, days, _ in rival_timetables(shop, NEVER):
        assert list(faults(shop, days, strict=scheme not in DISPATCHING)) == [], scheme
        found[scheme] = result_row(shop, days, (0, 0, 0))
    return found


def test_what_groups_promise_is_late_on_a_machine_unless_it_may_be_bought():
    found = rivals(plant(("R", "red", 1200, 1, 1), ("B", "blue", 1200, 1, 1)))
    assert {
        scheme: (row["late_units"], row["outsourced_units"]) for scheme, row in found.items()
    } == {
        "A-MILP": (0, 0),
        "B-dispatch": (200, 0),
        "NoPlan": (200, 0),
        "NoPlan-buy": (0, 200),
    }


def test_on_random_plants_the_rivals_pass_the_check_and_buying_never_hurts():
    for seed in range(250, 310):
        found = rivals(random_plant(seed))
        assert found["NoPlan-buy"]["late_orders"] <= found["NoPlan"]["late_orders"], seed


@pytest.mark.parametrize("habits", ALL_HABITS)
def test_on_random_plants_every_habit_passes_the_check(habits):
    for shop in map(random_plant, range(40)):
        assert list(faults(shop, by_due_date(shop, habits), strict=False)) == []


def test_perturbations_scale_demand_and_changeovers_and_keep_whole_units_whole():
    given = plant(("R", "red", 7, 1, 1), ("B", "blue", "0.5", 1, 1), changeover=5).instance
    scaled = Perturbation(Fraction(4, 5), Fraction(6, 5)).of(given)
    assert [order.quantity for order in scaled.orders] == [6, Fraction(2, 5)]
    assert scaled.machines[0].changeover_hours == 6
    assert NOMINAL.of(given) == given
    assert len(set(PERTURBATIONS)) == 9
