"""Plants on which nearly every day changes over."""

from random import Random

import pytest

from refinecheck import plan
from refinecheck.planning.bookkeeping.filling import filled
from refinecheck.planning.heuristics.annealing import for_gain
from tests.planning.plants import AMPLE, orders, shop
from tests.planning.test_search_steps import annealed, search_plant
from tests.support import rows


def lots(wanted, *, machines=1, days):
    """A lot of 8 fills a day with its changeover. Each product has a mold of its name."""
    presses, names = [f"M{n}" for n in range(machines)], sorted({row[1] for row in wanted})
    pairs = [(machine, name) for machine in presses for name in names]
    return shop(
        horizon=days,
        machines=rows("machine hours_per_day changeover_hours", *((m, 10, 2) for m in presses)),
        molds=rows("mold", *zip(names)),
        products=rows("product unit_cost", *((name, 1) for name in names)),
        machine_molds=rows("machine mold", *pairs),
        product_molds=rows("product mold", *((name, name) for name in names)),
        rates=rows("machine product seconds_per_unit", *((*pair, 3600) for pair in pairs)),
        orders=orders(*wanted),
    )


@pytest.mark.parametrize("machines", [1, 2, 3])
def test_every_order_is_met_where_due_date_order_meets_them(machines, brief_search):
    chance, days, wanted = Random(machines), 20, []
    for number in range(days * machines):
        day = 1 + number // machines
        window = day - chance.randint(0, 9), min(days, day + chance.randint(0, 2))
        wanted.append((f"O{number}", chance.choice("abcdefg"), 8, *window))
    result = plan(lots(wanted, machines=machines, days=days), time_limit=AMPLE)
    assert (result.on_time_orders, result.planned_by) == (len(wanted), "construction")


def test_annealing_makes_room_though_the_spare_day_is_many_runs_away():
    names = "abcdefghijklmnop"
    wanted = [(name, name, 8, day - 1, day) for day, name in enumerate(names, 2)]
    plant = search_plant(lots([*wanted, ("last", "z", 8, 17, 17)], days=17))
    best = annealed(plant, {"M0": [None, None, *names]}, for_gain(plant, plant.day_gain()))
    assert not any(filled(plant, best).left.values())
