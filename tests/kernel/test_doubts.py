"""Which failures the kernel takes to be due, perhaps, to a family mold alone."""

import pytest

from refinecheck.kernel.doubts import adds_up_a_family, due_to_family
from tests.cases import quotas
from tests.forging import plain_plan
from tests.support import rows

FAMILY = {"molds": rows("mold family", ("K", True))}
TIME, RED, BLUE = ("time", "A", 1), ("work", "order", "O1", 1), ("work", "order", "O2", 1)


@pytest.mark.parametrize(
    ("plant", "made", "spared"),
    [
        ({}, {"red": 3, "blue": 2}, 0),
        (FAMILY, {"red": 3, "blue": 2}, 72),
        (FAMILY, {"red": 3, "blue": -2}, 0),
        (FAMILY, {"red": 3}, 0),
        (FAMILY | {"rates": []}, {"red": 3, "blue": 2}, 0),
    ],
)
def test_one_shot_spares_all_but_its_longest_part(plant, made, spared):
    plan = plain_plan(plant, {"production": quotas(*(("A", f, 1, n) for f, n in made.items()))})
    assert due_to_family(plan, ("capacity", ("A", 1), 1000 + spared, 1000))
    assert not due_to_family(plan, ("capacity", ("A", 1), 1001 + spared, 1000))
    assert not due_to_family(plan, ("one-mold", ("A", 1), 1, 1))


@pytest.mark.parametrize(
    ("cited", "adds_up"),
    [
        ({TIME, RED, BLUE}, True),
        ({TIME, ("time", "A", 2), RED, BLUE}, True),
        ({TIME, RED, ("work", "accessory", "box", 1)}, True),
        ({("capacity", "A", 1), ("production-cover", "red", 1), BLUE}, True),
        ({TIME, RED, ("accessory-supply", "blue", 1)}, True),
        ({("time", "A", 2), ("production-cover", "red", 2), ("work", "order", "O2", 2)}, True),
        ({TIME, RED}, False),
        ({TIME, RED, ("work", "order", "O2", 2)}, False),
        ({RED, BLUE}, False),
        ({TIME, RED, ("quota", "A", "blue", 1)}, False),
    ],
)
def test_a_proof_adds_up_a_family_if_it_cites_two_parts_and_their_time(cited, adds_up):
    products = [{"product": "red"}, {"product": "blue"}, {"product": "box", "accessory": "blue"}]
    assert adds_up_a_family(plain_plan(FAMILY | {"products": products}), cited) == adds_up
