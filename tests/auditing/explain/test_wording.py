from fractions import Fraction

import pytest

from refinecheck.auditing.explain.wording import day_list, job_names, show_at_least, units
from refinecheck.model.day import Job
from refinecheck.model.instance import Instance


@pytest.mark.parametrize(
    ("days", "text"),
    [
        ([3], "day 3"),
        ([4, 3, 5, 9], "days 3–5 and 9"),
        ([1, 3, 5, 7, 9, 10], "days 1, 3, 5, 7 and 2 more"),
    ],
)
def test_runs_of_days_are_collapsed(days, text):
    assert day_list(Instance.model_construct(), days) == text


@pytest.mark.parametrize(
    ("orders", "products", "text"),
    [
        ("A", "", "A"),
        ("A B C D E F", "", "A, B, C, D and 2 more"),
        ("", "red blue", "the accessory work for red and blue"),
        ("A B C D E", "red", "A, B, C, D, E and the accessory work for red"),
        ("A B C D E F", "red", "A, B, C, D, 2 more and the accessory work for red"),
    ],
)
def test_accessory_work_is_named_however_many_orders_there_are(orders, products, text):
    jobs = [Job("accessory", name, "ring", 1) for name in products.split()]
    jobs += (Job("order", name, "red", 1) for name in orders.split())
    assert job_names(jobs) == text


def test_an_amount_that_must_be_enough_is_rounded_up():
    assert [show_at_least(Fraction(1, n)) for n in (3, 4, 10**9)] == ["0.34", "0.25", "0.01"]


def test_the_noun_agrees_with_the_amount_as_shown():
    assert [units(n) for n in (1, Fraction(1001, 1000), 2)] == ["1 unit", "1 unit", "2 units"]
