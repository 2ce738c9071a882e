import pytest

from refinecheck import Downtime, InputError, limits
from refinecheck.model.checks import check_inputs
from tests.support import document, envelope, instance, rows

ORDER = "order product quantity release due"


def problems(*inputs):
    with pytest.raises(InputError) as refusal:
        check_inputs(*inputs)
    return [str(problem) for problem in refusal.value.problems]


def test_the_contracts_allowances_pass():
    late = instance(orders=rows(ORDER, ("O1", "red", 1, 0, 99), ("O2", "red", 1, 50, 50)))
    two_molds = rows("machine day mold", ("A", 1, "K"), ("A", 1, "L"))
    plant = late.model_copy(update={"molds": instance(molds=rows("mold", "K", "L")).molds})
    twice = [Downtime(machine="A", day=1, hours=20)] * 2
    assert check_inputs(plant, envelope(installed=two_molds), twice) is None


def test_every_problem_is_listed_with_its_place():
    plan = envelope(
        fulfillment=rows("order day quantity", ("O1", 1, 1), ("o1", 3, 1), ("O1", 1, 2))
    )
    assert problems(instance(), plan, [Downtime(machine="Z", day=1, hours=1)]) == [
        "table fulfillment, row 2, column order, value 'o1': is not declared in orders; "
        "did you mean 'O1'?",
        "table fulfillment, row 2, column day, value '3': lies outside the horizon, "
        "which ends on day 2",
        "table fulfillment, row 3, column order, value 'O1': repeats the order 'O1' and day '1' "
        "of row 1",
        "table downtime, row 1, column machine, value 'Z': is not declared in machines",
    ]


@pytest.mark.parametrize(
    "table", ["machines", "molds", "products", "machine_molds", "product_molds", "rates", "orders"]
)
def test_no_table_may_repeat_a_key(table):
    listed = document("instance")[table]
    [problem] = problems(instance(**{table: [*listed, listed[0]]}))
    assert problem.startswith(f"table {table}, row {len(listed) + 1}")


def products(**blue):
    return [{"product": "red", "accessory": "blue"}, {"product": "blue", **blue}]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"orders": rows(ORDER, ("O1", "red", 1, 2, 1))}, "is after the order's due day, 1"),
        ({"products": products(accessory_per_unit=2)}, "a part uses no accessories"),
        ({"products": products(accessory="blue")}, "a part uses no accessories"),
        ({"products": products(accessory="ring")}, "'ring': is not declared in products"),
        ({"calendar": rows("machine day hours", ("A", 3, 8))}, "outside the horizon"),
        ({"horizon": limits.MAX_HORIZON_DAYS + 1}, "the limit is 3,660 days"),
        ({"start_date": "9999-12-31"}, "day 2 would fall after the year 9999"),
    ],
)
def test_a_bad_instance_is_refused(change, cause):
    assert cause in problems(instance(**change))[0]


@pytest.mark.parametrize(
    ("limit", "most", "cause"),
    [
        ("MAX_MACHINE_DAYS", 3, "makes 4 machine-days"),
        ("MAX_PRODUCT_DAYS", 3, "makes 4 product-days"),
        ("MAX_ROWS", 14, "the tables have 15 rows"),
    ],
)
def test_sizes_are_limited(monkeypatch, limit, most, cause):
    monkeypatch.setattr(limits, limit, most + 1)
    check_inputs(instance())
    monkeypatch.setattr(limits, limit, most)
    assert cause in problems(instance())[0]


def test_a_column_has_a_common_denominator_within_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_COMMON_DENOMINATOR_DIGITS", 2)
    made = [("O1", 1, "1/9"), ("O1", 2, "5/11"), ("O2", 1, "2/9")]
    check_inputs(instance(), envelope(fulfillment=rows("order day quantity", *made)))
    plan = envelope(fulfillment=rows("order day quantity", *made, ("O2", 2, "1/2")))
    assert problems(instance(), plan) == [
        "table fulfillment, row 4, column quantity, value '1/2': takes the column's common "
        "denominator past the limit of 2 digits: round its fractions"
    ]


def test_rates_count_by_machine(monkeypatch):
    def plant(machine):
        rates = ("A", "red", "1/11"), (machine, "blue", "1/13")
        return instance(rates=rows("machine product seconds_per_unit", *rates))

    monkeypatch.setattr(limits, "MAX_COMMON_DENOMINATOR_DIGITS", 2)
    check_inputs(plant("B"))
    assert "common denominator" in problems(plant("A"))[0]


def test_a_path_in_place_of_a_plan_says_how_to_load_it():
    with pytest.raises(TypeError, match="an Envelope, not a str: read a file with load_envelope"):
        check_inputs(instance(), "plan.xlsx")
