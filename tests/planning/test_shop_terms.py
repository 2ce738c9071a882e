"""Planning with a shop's own terms."""

from dataclasses import replace

import pytest

from refinecheck import InputError, NoPlanError, Options, audit, plan, survives
from refinecheck.planning import planner
from tests.planning.plants import AMPLE, orders, random_shop, shop
from tests.planning.test_planner import MACHINE_COLUMNS, molds_of
from tests.support import rows

SIZES = {"machines": 3, "molds": 3, "days": 5, "order_count": 5, "most_units": 10}
ONE_MOLD_FOR_BOTH = rows("product mold", ("red", "R"), ("blue", "R"))


def made(result):
    return [(row.order, row.day, row.quantity) for row in result.envelope.fulfillment]


def two_presses(**changes):
    """Each must change from mold X on day 1, which takes 4 of its 10 hours."""
    return shop(
        horizon=1,
        machines=rows(MACHINE_COLUMNS, ("A", 10, 4, "X"), ("Z", 10, 4, "X")),
        molds=rows("mold", ("R",), ("B",), ("X",)),
        machine_molds=rows("machine mold", ("A", "R"), ("Z", "B"), ("A", "X"), ("Z", "X")),
        rates=rows("machine product seconds_per_unit", ("A", "red", 3600), ("Z", "blue", 3600)),
        orders=orders(("O1", "red", 6, 1, 1), ("O2", "blue", 6, 1, 1)),
        **changes,
    )


@pytest.mark.parametrize("formulation", ["compact", "literal"])
def test_molds_go_in_the_order_whose_changeover_is_shorter(formulation):
    instance = shop(
        horizon=2,
        changeovers=rows("from_mold to_mold hours", ("R", "B", 6), ("B", "R", 1)),
        orders=orders(("O1", "red", 10, 1, 2), ("O2", "blue", 10, 1, 2)),
    )
    result = plan(instance, formulation=formulation, time_limit=AMPLE)
    assert (molds_of(result), result.units) == (["B", "R"], 19)


@pytest.mark.parametrize("formulation", ["compact", "literal"])
def test_the_faster_mold_is_chosen(formulation):
    instance = shop(
        molds=rows("mold cycle_seconds", ("R", 3600), ("B", 3600)),
        product_molds=rows("product mold cavities", ("red", "R", 1), ("red", "B", 2)),
        rates=[],
        orders=orders(("O1", "red", 60, 1, 3)),
    )
    assert plan(instance, formulation=formulation, time_limit=AMPLE).on_time_orders == 1


def test_work_keeps_to_shifts_and_closures():
    instance = shop(
        start_date="2026-03-05",  # a Thursday
        shifts=rows("weekday start end", ("mon-fri", "06:00", "14:00")),
        closures=rows("start end", ("2026-03-06T06:00", "2026-03-06T09:00")),
        orders=orders(("O1", "red", 30, 1, 3)),
    )
    assert made(plan(instance, time_limit=AMPLE)) == [("O1", 1, 8), ("O1", 2, 5)]


@pytest.mark.parametrize("formulation", ["compact", "literal"])
def test_stock_goes_to_the_order_that_has_no_room_and_not_to_the_first_due(formulation):
    instance = shop(
        products=rows("product unit_cost initial_stock", ("red", 1, 10), ("blue", 1, 0)),
        orders=orders(("O1", "red", 10, 1, 1), ("O2", "blue", 18, 2, 3), ("O3", "red", 10, 3, 3)),
    )
    result = plan(instance, formulation=formulation, time_limit=AMPLE)
    assert [(row.order, row.from_stock) for row in result.envelope.shortfall] == [("O3", 10)]
    assert (result.on_time_orders, result.short_orders, result.profit) == (3, (), 200)


def test_a_machine_waits_for_the_only_setter():
    assert plan(two_presses(), time_limit=AMPLE).units == 6 + 6
    assert plan(two_presses(setters=1), time_limit=AMPLE).units == 6 + 2
    assert plan(two_presses(setters=0), time_limit=AMPLE).units == 0


def test_a_product_change_takes_its_hours():
    instance = shop(
        horizon=1,
        product_molds=ONE_MOLD_FOR_BOTH,
        changeovers=rows("from_product to_product hours", ("red", "blue", 3), ("blue", "red", 1)),
        orders=orders(("O1", "red", 5, 1, 1), ("O2", "blue", 5, 1, 1)),
    )
    result = plan(instance, time_limit=AMPLE)
    assert ([row.product for row in result.envelope.production], result.units) == (
        ["blue", "red"],
        9,
    )


def test_a_mold_that_cannot_come_off_in_time_may_still_make_way_for_a_quicker_one():
    tables = {
        "machines": rows(MACHINE_COLUMNS, ("A", 10, 12, "R")),
        "machine_molds": rows("machine mold", ("A", "B")),
    }
    with pytest.raises(NoPlanError):
        plan(shop(**tables))
    quick = rows("mold changeover_hours", ("R", None), ("B", 1))
    assert molds_of(plan(shop(**tables, molds=quick), time_limit=AMPLE)) == ["B"] * 3


def test_a_plan_for_which_no_timetable_is_found_in_time_is_not_returned(monkeypatch):
    class Undecided:
        verdict = "undecided"

    monkeypatch.setattr(planner, "audit", lambda *_, **__: Undecided)
    with pytest.raises(TimeoutError):
        plan(two_presses(setters=1), time_limit=AMPLE)


@pytest.mark.parametrize("seed", range(16))
def test_any_shop_gets_an_executable_plan_and_timetable(seed, brief_search):
    instance = random_shop(seed, **SIZES, odd=seed % 3 == 0)
    formulation, allow_late = ("compact", "literal")[seed % 4 == 1], seed % 5 == 0
    result = plan(instance, formulation=formulation, allow_late=allow_late, time_limit=AMPLE)
    for written in (result.envelope, result.audit.timed_runs()):
        assert audit(instance, written, Options(allow_late=allow_late)).verdict == "executable"


@pytest.mark.parametrize("seed", range(10))
def test_no_solution_of_the_papers_model_beats_the_plan_or_its_bound(seed):
    instance = random_shop(seed, timed=False, **SIZES | {"machines": 2, "days": 4})
    ours = plan(instance, fractions=True, time_limit=AMPLE)
    theirs = plan(instance, fractions=True, formulation="literal", time_limit=AMPLE)
    assert float(ours.gap) == pytest.approx(
        float(replace(theirs, upper_bound=ours.upper_bound).gap), abs=0.02
    )


@pytest.mark.parametrize("seed", range(8))
def test_a_plan_with_a_margin_survives_that_loss(seed, brief_search):
    instance = random_shop(seed, timed=False, **SIZES)
    formulation = ("compact", "literal")[seed % 4 == 1]
    result = plan(instance, margin="3/2", formulation=formulation, time_limit=AMPLE)
    assert survives(instance, result.envelope, hours="3/2").verdict == "survives"


def test_a_margin_is_refused_where_it_could_not_be_promised():
    with pytest.raises(InputError, match="setters or product changes"):
        plan(two_presses(setters=1), margin=1)
