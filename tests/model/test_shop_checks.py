"""A shop's terms that make no sense are bad input, and only those that are used make version 2."""

import pytest

from refinecheck import InputError, Options, RunList, audit
from tests.cases import TWO_MOLDS
from tests.support import document, envelope, instance, rows

RUN = {"machine": "A", "order": "O1", "quantity": 5}


def problem_of(plant=None, plan=None, **options):
    with pytest.raises(InputError) as caught:
        audit(instance(**plant or {}), plan or envelope(), Options(**options))
    [problem] = caught.value.problems
    return problem.table, problem.column


@pytest.mark.parametrize(
    ("plant", "table", "column"),
    [
        (
            {"machines": [{"machine": "A"}, {"machine": "B", "hours_per_day": 8}]},
            "machines",
            "hours_per_day",
        ),
        ({"shifts": rows("weekday start end", ("mon", "06:00", "14:00"))}, "shifts", "weekday"),
        ({"closures": rows("machine start", ("C", "day 1"))}, "closures", "machine"),
        ({"closures": rows("start", ("2026-03-02",))}, "closures", "start"),
        ({"closures": rows("start end", ("day 2 10:00", "day 2 08:00"))}, "closures", "end"),
        ({"closures": rows("start end", ("day 2", "day 1"))}, "closures", "end"),
        ({"calendar": rows("day hours", (1, 4), (1, 5))}, "calendar", "day"),
        ({"changeovers": rows("from_mold hours", ("K", 1))}, "changeovers", "to_mold"),
        (
            {"changeovers": rows("to_mold to_product hours", ("K", "red", 1))},
            "changeovers",
            "to_product",
        ),
        ({"changeovers": rows("to_mold hours", ("K", 1), ("K", 2))}, "changeovers", "to_mold"),
    ],
)
def test_a_bad_instance(plant, table, column):
    assert problem_of(plant) == (table, column)


@pytest.mark.parametrize(
    ("run", "column"),
    [({"product": "blue"}, "product"), ({"order": None}, "product"), ({"day": 1, "end": 1}, "day")],
)
def test_a_bad_run(run, column):
    assert problem_of(plan=RunList(runs=[RUN | run])) == ("runs", column)


def test_a_run_must_name_its_mold_where_two_fit():
    both = {"product_molds": rows("product mold", ("red", "K"), ("red", "L"))}
    assert problem_of(TWO_MOLDS | both, RunList(runs=[RUN])) == ("runs", "mold")


def test_downtime_is_by_the_day_or_by_the_clock():
    assert problem_of(downtime=rows("machine start", ("A", "day 1"))) == ("downtime", "end")


def test_an_order_that_is_overdue_needs_no_release():
    [order] = instance(orders=rows("order product quantity due", ("O1", "red", 5, -3))).orders
    assert order.release <= order.due == -3


@pytest.mark.parametrize(
    ("changes", "version"),
    [
        ({"format": "refinecheck-instance/2"}, 1),
        ({"molds": rows("mold family", ("K", False))}, 1),
        ({"molds": rows("mold family", ("K", True))}, 2),
        ({"setters": 0}, 2),
        ({"calendar": rows("day hours", (1, 4))}, 2),
        ({"products": [row | {"yield": 0.9} for row in document("instance")["products"]]}, 2),
    ],
)
def test_the_version_that_is_written_is_the_lowest_that_will_do(changes, version):
    assert instance(**changes).model_dump()["format"] == f"refinecheck-instance/{version}"
