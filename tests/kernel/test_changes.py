"""Which snaps the kernel allows."""

from fractions import Fraction

import pytest

from refinecheck import Options
from refinecheck.kernel.basics import Refused, gap
from refinecheck.kernel.changes import undo_moves
from tests.cases import quotas
from tests.forging import kernel_plan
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
