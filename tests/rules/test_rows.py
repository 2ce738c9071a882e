"""The rules' rows as solvers get them, where evaluation alone would not show a difference."""

from fractions import Fraction

import pytest

from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling
from refinecheck.rules import validity
from refinecheck.rules.quantities import Quantities, stated_values
from tests.cases import installed, machines
from tests.support import envelope, instance, rows


def quantities(plant, plan):
    given = envelope(**plan)
    return Quantities(Tooling(Plant(instance(**plant)), given.installed), stated_values(given))


def test_one_mold_allows_none():
    assert [row.miss({}) for row in validity.one_mold(quantities({}, {}))] == [0] * 4


@pytest.mark.parametrize(("seconds_over", "days"), [(Fraction(1, 2), [2]), (0, [])])
def test_an_idle_machine_has_a_capacity_row_only_where_it_fails(seconds_over, days):
    plant = {"machines": machines(A={"changeover_hours": 24 + Fraction(seconds_over, 3600)})}
    plan = quantities(plant, {"installed": installed(("A", 1, "K")), "production": []})
    assert [row.name[-1] for row in validity.capacity(plan)] == days


def test_each_days_stock_is_defined_by_the_one_before():
    made = rows("product day produced", ("red", 8, 1), ("red", 1, 1))
    plan = quantities({"horizon": 8}, {"accessories": made})
    assert plan.stock_days() == {"red": [1, 8]}
    first, second = (("stock", "red", day) for day in (1, 8))
    assert [row[1:] for row in validity.inventory(plan) if row.name[1] == "balance"] == [
        ({first: 1, ("produced", "red", 1): -1}, "=", 0),
        ({second: 1, first: -1, ("produced", "red", 8): -1}, "=", 0),
    ]
