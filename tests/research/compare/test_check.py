"""The independent check accepts a sound timetable, and names each kind of fault."""

import pytest

from refinecheck.model.activity import Work
from refinecheck.research.compare.timetable_check import faults
from tests.research.compare.plants import change, plant, run, timetable
from tests.support import rows

OPENING = {"M": "red", "N": None}
RED, TO_BLUE, BLUE = (
    run("M", 0, 4, "red", "R"),
    change("M", 4, 6, "blue"),
    run("M", 6, 8, "blue", "B"),
)


def shop(**changes):
    orders = ("R", "red", 400, 1, 1), ("B", "blue", 3000, 1, 2), ("L", "red", 100, 2, 2)
    return plant(*orders, **{"machines": "MN", "copies": 1} | changes)


def found(steps, changes=None, strict=True, **more):
    return list(faults(shop(**changes or {}), timetable(OPENING, *steps, **more), strict=strict))


def test_a_sound_timetable_passes():
    assert found([RED, TO_BLUE, BLUE, change("N", 4, 6, "red"), run("N", 24, 25, "red", "L")]) == []


SHORT_DAY = {"calendar": rows("machine day hours", ("M", 1, 5))}
FAULTS = {
    "run 2 has the wrong columns": ([RED, BLUE], {}),
    "changeover before run 2 does not take": ([RED, change("M", 4, 5, "blue"), BLUE], {}),
    "before run 2 does not take its time": (
        [RED, TO_BLUE, run("M", 24, 26, "blue", "B")],
        SHORT_DAY,
    ),
    "starts before its machine is free": ([RED, change("M", 3, 5, "blue"), BLUE], {}),
    "run 1 does not take its time": ([run("M", 2, 6, "red", "R")], SHORT_DAY),
    "past midnight": ([TO_BLUE, run("M", 20, 26, "blue", "B")], {}),
    "1 does not take its time": ([RED._replace(end=RED.end - 1)], {}),
    "more red than exist": ([RED, change("N", 3, 5, "red"), run("N", 24, 25, "red", "L")], {}),
    "mold-fit": ([TO_BLUE, BLUE], {"machine_molds": rows("machine mold", ("M", "red"))}),
    "compatibility": ([RED], {"rates": []}),
    "run 1 has the wrong columns": ([RED], {"machines_with": {"M": {"initial_mold": "blue"}}}),
    "before the material": ([RED], {"material_lead_days": 1}),
    "L is outside its window": ([run("M", 0, 1, "red", "L")], {}),
    "R is outside its window": ([run("M", 24, 25, "red", "R")], {}),
    "more than its quantity": ([run("M", 0, 5, "red", "R")], {}),
    "is not for red": ([RED._replace(work=Work("red", "B"))], {}),
    "neither ordered nor an accessory": ([run("M", 0, 1, "red", parts_for="blue")], {}),
    "short of accessories": ([RED], {"products_with": {"red": {"accessory": "ring"}}}),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_is_named(fault):
    assert fault in found(*FAULTS[fault])[0]


def test_outsourced_units_count_toward_the_quantity():
    assert found([RED], outsourced={"R": 1}) == ["R gets more than its quantity"]


def test_a_dispatching_rule_may_be_late_but_never_early():
    assert found([run("M", 24, 25, "red", "R")], strict=False) == []
    assert found([run("M", 0, 1, "red", "L")], strict=False) != []


@pytest.mark.parametrize(
    ("units", "changes", "fault"),
    [
        (2400, {}, None),
        (2401, {}, "more work than the copies of blue have hours"),
        (2900, {"copies": 2}, None),
        (2901, {"copies": 2}, "more work than the group has hours"),
        (100, {"rates": []}, "cannot be made"),
    ],
)
def test_groups_keep_to_their_hours_and_to_the_molds(units, changes, fault):
    grouped = {"machines_with": {"M": {"group": "G"}, "N": {"group": "G"}}, **SHORT_DAY, **changes}
    messages = found(
        [run("G", 0, 24, "blue", "B")._replace(quantity=units)], grouped, by_group=True
    )
    assert [fault in message for message in messages] == ([True] if fault else [])
