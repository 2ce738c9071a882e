"""Which snaps the kernel allows."""

from fractions import Fraction

import pytest

from refinecheck import Options
from refinecheck.kernel.basics import Refused, gap
from refinecheck.kernel.changes import kept_molds, most_off_a_day, undo_kept_molds, undo_moves
from tests.cases import TWO_MOLDS, installed, machines, quotas
from tests.forging import kernel_plan, plain_plan
from tests.support import document, envelope, instance, rows

CENT = Fraction(1, 100)
# Press A is full. Slow takes ten times as long as red or blue, and grey has no rate.
PLANT = {
    "products": [{"product": name} for name in ("red", "blue", "slow", "grey")],
    "product_molds": [{"product": name, "mold": "K"} for name in ("red", "blue", "slow")],
    "rates": document("instance")["rates"]
    + rows("machine product seconds_per_unit", ("A", "slow", 360)),
}
PLAN = {
    "production": document("envelope")["production"]
    + quotas(("A", "slow", 1, 0), ("A", "grey", 1, 0), ("B", "blue", 1, CENT)),
    "fulfillment": rows("order day quantity", ("O1", 1, 1200), ("O2", 1, 1200 - CENT)),
    "shortfall": rows("order outsourced unmet", ("O1", 0, 0), ("O2", 0, CENT)),
}


def quota(machine, product, before, after):
    place = {"machine": machine, "product": product, "day": 1}
    return {"what": "quota", **place, "from": before, "to": after}


def short(what, order, before, after):
    return {"what": what, "order": order, "from": before, "to": after}


def undo(moves, verdict="infeasible"):
    largest = max(gap(move["from"], move["to"]) for move in moves)
    summary = {"snapped": len(moves), "largest_move": largest, "verdict": verdict}
    plan = kernel_plan(instance(**PLANT), envelope(**PLAN), Options())
    return undo_moves(plan, moves, CENT, summary, verdict == "executable")


@pytest.mark.parametrize(
    ("move", "place"),
    [
        (quota("A", "slow", CENT, 0), ("A", "slow", 1)),
        (quota("A", "grey", CENT, 0), ("A", "grey", 1)),
        (short("unmet", "O2", 0, CENT), ("O2",)),
    ],
)
def test_a_move_that_mends_a_small_miss_is_undone(move, place):
    assert undo([move])[move["what"]][place] == move["from"]


def test_a_valid_envelope_is_snapped_only_to_become_executable():
    moves = [quota("B", "red", 1200 + CENT, 1200)]
    assert undo(moves, "executable")["quota"]["B", "red", 1] == 1200 + CENT
    with pytest.raises(Refused, match="mended nothing"):
        undo(moves, "infeasible")


@pytest.mark.parametrize(
    ("moves", "reason"),
    [
        ([quota("B", "blue", 0, CENT)], "raises it from zero"),
        ([quota("A", f, 1200 + CENT, 1200) for f in ("red", "blue")], "capacity .* missed by more"),
        ([short(what, "O1", CENT, 0) for what in ("outsourced", "unmet")], "demand .* by more"),
    ],
)
def test_a_snap_that_goes_too_far_is_refused(moves, reason):
    with pytest.raises(Refused, match=reason):
        undo(moves)


def test_no_more_comes_off_a_day_than_it_had():
    moves = [{"what": "fulfillment", "day": 1, "from": CENT, "to": -CENT}]
    assert most_off_a_day(moves, ()) == CENT


def one_copy(held, *made):
    """Both presses have K on day 1, and there is one copy for the days after it."""
    plant = TWO_MOLDS | {"horizon": 4, "molds": [{"mold": "K", "copies": 1}, {"mold": "L"}]}
    stated = installed(("A", 1, "K"), ("B", 1, "K"), *held)
    return plain_plan(plant, {"installed": stated, "production": quotas(*made)})


@pytest.mark.parametrize(
    ("held", "made", "keeper"),
    [
        ([], [], "A"),
        ([("B", 4, "K")], [], "B"),
        ([("B", 3, "L"), ("B", 4, "K")], [], "A"),
        ([], [("B", "red", 4, "0.01")], "B"),
        ([], [("B", "red", 4, 0)], "A"),
    ],
)
def test_the_copy_stays_where_it_is_needed_next(held, made, keeper):
    plan = one_copy(held, *made)
    assert {m for m, _, day in kept_molds(plan, plan.installed) if day == 2} == {keeper}


@pytest.mark.parametrize("keeper", "AB")
def test_the_first_release_let_the_first_machine_keep_the_copy(keeper):
    kept = installed((keeper, 2, "K"), (keeper, 3, "K"))
    plan = one_copy([("B", 4, "K"), (keeper, 2, "K"), (keeper, 3, "K")])
    assert undo_kept_molds(plan, kept, keep_molds=True) == one_copy([("B", 4, "K")]).installed


def test_every_mold_may_be_a_kept_one():
    kept = installed(("A", 1, "K"), ("A", 2, "K"))
    plan = plain_plan({"machines": machines(A={"initial_mold": "K"})}, {"installed": kept})
    assert undo_kept_molds(plan, kept, keep_molds=True) == set()
