from dataclasses import replace
from fractions import Fraction

import pytest

import refinecheck
from refinecheck import InputError, NoPlanError, Options, ToolError, audit, plan
from refinecheck.model import metrics
from refinecheck.planning.bookkeeping.ledger import Ledger
from refinecheck.planning.bookkeeping.shortages import Reason, ShortOrder
from refinecheck.research.generator import generate
from tests.planning.brute_force import best_profit
from tests.planning.plants import AMPLE, orders, random_plant, shop
from tests.support import SHARED, needs_shared, rows

MACHINE_COLUMNS = "machine hours_per_day changeover_hours initial_mold"


def molds_of(result, machine="A"):
    held = {row.day: row.mold for row in result.envelope.installed if row.machine == machine}
    return [held.get(day) for day in result.audit.instance.days]


def with_rings(**changes):
    """A second machine makes rings, at two hours each. Every red unit takes one."""
    plain = shop().model_dump()
    red = {"product": "red", "unit_cost": 1, "accessory": "ring"} | changes.pop("red", {})
    extra = {
        "machines": rows("machine hours_per_day", ("C", 10)),
        "molds": rows("mold", ("jig",)),
        "machine_molds": rows("machine mold", ("C", "jig")),
        "product_molds": rows("product mold", ("ring", "jig")),
        "rates": rows("machine product seconds_per_unit", ("C", "ring", 7200)),
    }
    tables = {name: [*plain[name], *more] for name, more in extra.items()}
    tables["products"] = [red, *rows("product unit_cost", ("blue", 1), ("ring", "1/2"))]
    return shop(**tables | changes)


def test_a_changeover_takes_its_hours():
    result = plan(shop(), time_limit=AMPLE)
    assert molds_of(result) == ["R", "B", "B"]
    assert (result.profit, result.upper_bound, result.gap) == (140, 140, 0)
    assert (result.on_time_orders, result.changeovers, result.short_orders) == (2, 1, ())
    assert result.audit.verdict == "executable"


def test_the_bound_counts_changeover_time():
    crowded = orders(("O1", "red", 10, 1, 1), ("O2", "blue", 20, 1, 3))
    result = plan(shop(orders=crowded), time_limit=AMPLE)
    assert result.profit == 144 <= result.upper_bound < 145.001  # 150 if they took no time


def test_the_gap_is_a_share_of_the_bound():
    result = replace(plan(shop(), time_limit=AMPLE), profit=144, upper_bound=150)
    assert result.gap == Fraction(1, 25)


@pytest.mark.parametrize("seed", range(60))
def test_a_single_window_finds_the_optimum_of_a_tiny_plant(seed):
    instance = random_plant(seed, most_units=4)
    optimum = best_profit(instance)
    if optimum is None:
        with pytest.raises(NoPlanError):
            plan(instance, time_limit=AMPLE)
    else:
        result = plan(instance, time_limit=AMPLE)
        assert result.profit == optimum <= result.upper_bound


@pytest.mark.parametrize("formulation", ["compact", "literal"])
@pytest.mark.parametrize("seed", range(8))
def test_rolling_plans_are_exact_and_waste_nothing(seed, formulation, brief_search):
    odd = seed % 2 == 1
    instance = random_plant(
        seed, machines=3, molds=3, days=8, order_count=7, most_units=20, odd=odd
    )
    result = plan(instance, window=3, step=2, formulation=formulation, time_limit=AMPLE)
    envelope = result.envelope
    assert (
        audit(instance, envelope, Options(tolerance=0, whole_units=not odd)).verdict == "executable"
    )
    assert result.changeovers == metrics.changeovers(instance, envelope)
    needed = envelope.model_copy(update={"production": None})
    assert metrics.production_cost(instance, needed) == metrics.production_cost(instance, envelope)
    last_stock = {row.product: row.inventory for row in envelope.accessories}
    for product in {row.product for row in envelope.accessories if row.produced}:
        assert last_stock[product] < 1


def test_each_short_order_has_its_reason_and_the_better_of_buying_and_leaving_it():
    instance = shop(
        products=rows("product unit_cost", ("red", 1), ("blue", 3), ("green", 1)),
        orders=orders(
            ("too many", "red", 35, 1, 3),
            ("cheap", "blue", 4, 1, 3, 6, 2, 1),
            ("worthless", "blue", 4, 1, 3, 1, 9, 1),
            ("no mold", "green", 4, 1, 3, 6, 8, 1),
            ("dear, but earns", "green", 4, 1, 3, 6, 7, 2),
            ("too late", "red", 4, 7, 9),
        ),
    )
    assert plan(instance, time_limit=AMPLE).short_orders == (
        ShortOrder("too many", 5, 0, Reason.TOO_LITTLE_TIME),
        ShortOrder("cheap", 4, 0, Reason.CHEAPER_TO_BUY),
        ShortOrder("worthless", 0, 4, Reason.CHEAPER_UNMET),
        ShortOrder("no mold", 0, 4, Reason.NO_MACHINE),
        ShortOrder("dear, but earns", 4, 0, Reason.NO_MACHINE),
        ShortOrder("too late", 4, 0, Reason.AFTER_HORIZON),
    )


@pytest.mark.parametrize(
    ("window", "formulation"), [(10, "compact"), (1, "compact"), (3, "literal")]
)
def test_parts_are_made_ahead_and_cost_their_unit_cost(window, formulation):
    instance = with_rings(orders=orders(("O1", "red", 10, 3, 3)), red={"initial_accessories": 2})
    result = plan(instance, window=window, formulation=formulation, time_limit=AMPLE)
    assert result.profit == 10 * 5 - 8 * Fraction(1, 2)
    assert sum(row.produced for row in result.envelope.accessories) == 8


def test_without_a_machine_for_the_part_only_the_stock_is_used():
    rates = rows("machine product seconds_per_unit", ("A", "red", 3600))
    instance = with_rings(
        rates=rates, orders=orders(("O1", "red", 10, 1, 3)), red={"initial_accessories": 3}
    )
    result = plan(instance, time_limit=AMPLE)
    assert result.short_orders == (ShortOrder("O1", 7, 0, Reason.NO_MACHINE_FOR_PART),)
    assert result.gap == 0


def test_nothing_is_made_before_the_material_comes():
    result = plan(
        shop(material_lead_days=2, orders=orders(("O1", "red", 30, 1, 3))), time_limit=AMPLE
    )
    assert [(row.day, row.quantity) for row in result.envelope.fulfillment] == [(3, 10)]


def test_no_mold_changes_on_a_day_that_is_too_short():
    instance = shop(
        calendar=rows("machine day hours", ("A", 2, 1)),
        orders=orders(("O1", "red", 10, 1, 1), ("O2", "blue", 18, 2, 3)),
    )
    result = plan(instance, time_limit=AMPLE)
    assert molds_of(result) == ["R", "R", "B"]


def test_an_order_that_is_not_whole_is_still_completed():
    result = plan(shop(orders=orders(("O1", "red", "25/2", 1, 2))), time_limit=AMPLE)
    assert (result.on_time_orders, result.profit) == (1, Fraction(125, 2))


def test_an_initial_mold_stays_on_a_machine_with_no_work():
    result = plan(shop(machines=rows(MACHINE_COLUMNS, ("A", 10, 2, "B")), orders=[]))
    assert (molds_of(result), result.changeovers) == (["B", "B", "B"], 0)


@pytest.mark.parametrize("formulation", ["compact", "literal"])
def test_a_mold_with_too_few_copies_stays_on_the_machine_that_cannot_change(formulation):
    instance = shop(
        machines=rows(MACHINE_COLUMNS, ("A", 10, 2, "R"), ("Z", 1, 2, "R")),
        machine_molds=rows("machine mold", ("A", "R"), ("A", "B"), ("Z", "R")),
    )
    result = plan(instance, formulation=formulation, time_limit=AMPLE)
    assert (molds_of(result), molds_of(result, "Z")) == (["B"] * 3, ["R"] * 3)


def test_a_mold_that_must_come_off_and_cannot_leaves_no_plan():
    instance = shop(
        machines=rows(MACHINE_COLUMNS, ("A", 10, 2, "R")),
        machine_molds=rows("machine mold", ("A", "B")),
        calendar=rows("machine day hours", ("A", 1, 0)),
    )
    with pytest.raises(NoPlanError, match="machine A starts with mold R, which does not fit it"):
        plan(instance)


@pytest.mark.parametrize("factor", [Fraction(1, 10**9), 10**12])
def test_the_size_of_the_currency_does_not_matter(factor):
    prices = 6 * factor, 4 * factor, factor
    instance = shop(
        products=rows("product unit_cost", ("red", factor), ("blue", factor)),
        orders=orders(("O1", "red", 10, 1, 1, *prices), ("O2", "blue", 20, 1, 3, *prices)),
    )
    assert plan(instance, time_limit=AMPLE).profit == 144 * factor


@pytest.mark.parametrize(("quantity", "seconds"), [(10**29, "1e-300"), (10**29, 1), (5, 10**29)])
def test_numbers_beyond_the_solver_still_give_a_valid_plan(quantity, seconds):
    instance = shop(
        rates=rows("machine product seconds_per_unit", ("A", "red", seconds), ("A", "blue", 3600)),
        orders=orders(("O1", "red", quantity, 1, 1), ("O2", "blue", 20, 2, 3)),
    )
    assert plan(instance, time_limit=AMPLE).audit.verdict == "executable"


@pytest.mark.parametrize("formulation", ["compact", "literal"])
def test_no_time_still_gives_a_valid_plan(formulation):
    result = plan(generate(1), time_limit=0, formulation=formulation)
    assert result.audit.verdict == "executable"


def test_orders_that_the_search_never_reached_are_not_said_to_lack_room():
    result = plan(shop(), time_limit=0, formulation="literal")
    assert {short.reason for short in result.short_orders} == {Reason.NO_TIME}


@pytest.mark.parametrize("moment", ["Improving", "window 2", "Auditing"])
def test_ctrl_c_returns_the_best_plan_so_far(moment, brief_search):
    pressed = []

    def press_once(message):
        if message.startswith(moment) and not pressed:
            pressed.append(message)
            raise KeyboardInterrupt

    instance = shop(orders=orders(("O1", "red", 10, 1, 1), ("O2", "blue", 20, 1, 3)))
    result = plan(instance, window=1, progress=press_once, time_limit=AMPLE)
    assert (result.interrupted, result.profit) == (True, 144)


def test_an_envelope_that_fails_its_audit_is_never_returned(monkeypatch):
    envelope = Ledger.envelope
    monkeypatch.setattr(
        Ledger, "envelope", lambda self: envelope(self).model_copy(update={"installed": ()})
    )
    with pytest.raises(ToolError, match="audits as invalid"):
        plan(shop())


@pytest.mark.parametrize(
    "settings",
    [
        {"window": 0},
        {"window": 1.5},
        {"step": 0},
        {"step": 1.5},
        {"step": 11},
        {"formulation": "other"},
    ],
)
def test_bad_settings_are_bad_input(settings):
    with pytest.raises(InputError):
        plan(shop(), **settings)


def test_a_seed_gives_the_same_plan_again(brief_search):
    instance = random_plant(6, machines=4, molds=4, days=12, order_count=10, most_units=20)
    first, second = (plan(instance, window=4, seed=5, time_limit=AMPLE) for _ in range(2))
    assert first.envelope == second.envelope


@needs_shared
def test_the_planted_optimum_is_reached(brief_search):
    result = plan(refinecheck.load_instance(SHARED / "planted/instance.json"), time_limit=AMPLE)
    assert result.profit == result.upper_bound == Fraction("18107174.5")
    assert (result.on_time_orders, result.changeovers <= 327) == (150, True)
