from refinecheck import Downtime
from refinecheck.model.plant import Plant
from refinecheck.model.tooling import Tooling
from refinecheck.research.gaps.grid import generate_day
from refinecheck.research.gaps.lone_day import DayMachine, DayOrder, LoneDay, cut_out, plan_of
from tests.support import envelope, instance, rows


def day_of(plant, plan, day, downtime=()):
    return cut_out(Tooling(Plant(plant), plan.installed), plan, day, downtime)


def test_a_day_takes_its_own_downtime_with_it():
    downtime = [Downtime(machine="A", day=1, hours=6), Downtime(machine="B", day=2, hours=9)]
    a, b = day_of(instance(), envelope(), 1, downtime).machines
    assert a == DayMachine(
        "A", "K", 24, 6, False, {"red": 36, "blue": 36}, {"red": 1200, "blue": 1200}
    )
    assert (b.hours, b.lost_hours) == (16, 0)
    assert day_of(instance(), envelope(), 2) == LoneDay((), ())


def test_a_case_keeps_its_orders_and_its_machines_days_through_a_plan():
    for day in range(1, 20):
        lone_day = generate_day(0, day)
        plant, plan, downtime = plan_of([lone_day])
        again = day_of(plant, plan, plant.horizon, downtime)
        assert again.orders == lone_day.orders
        assert [machine[:5] for machine in again.machines] == [
            machine[:5] for machine in lone_day.machines
        ]


def test_accessory_work_does_not_take_an_orders_name():
    plant = instance(
        products=[{"product": "red", "accessory": "blue"}, {"product": "blue"}],
        orders=rows("order product quantity release due", ("red", "red", 5, 1, 1)),
    )
    plan = envelope(
        fulfillment=rows("order day quantity", ("red", 1, 5)),
        accessories=rows("product day produced", ("red", 1, 7)),
    )
    assert day_of(plant, plan, 1).orders == (DayOrder("red", "red", 5), DayOrder("red'", "blue", 7))
