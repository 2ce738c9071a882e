"""The kernel refuses an envelope's bundle that claims more than the shop's terms allow."""

import pytest

from tests.auditing.test_second_refinement import MID_DAY, noisy, two_changes
from tests.auditing.test_shop_terms import FAMILY, LATE_PLAN, STOCKED
from tests.cases import down, orders, quotas, run
from tests.forging import REMOVE, forged, refusal
from tests.support import rows

FULL = {"production": quotas(("A", "red", 1, 2400), ("A", "blue", 1, 1200))}
DUE_FIRST = {"orders": orders(("O1", "red", 1200, 1, 1), ("O2", "blue", 1200, 1, 1))}
AUDITS = {
    "plain": run,
    "overloaded": lambda: run({}, FULL),
    "short": lambda: run({}, {"production": None}, downtime=down(("A", 1, 20))),
    "family": lambda: run(FAMILY, FULL),
    "timed": lambda: two_changes(1, 1600),
    "late": lambda: run(DUE_FIRST, LATE_PLAN, allow_late=True),
    "every option": lambda: run(DUE_FIRST, LATE_PLAN, allow_late=True, slip=5),
    "stock": lambda: run(STOCKED, {"shortfall": rows("order unmet", ("O3", 100))}),
    "as runs": lambda: run(*MID_DAY, as_runs=True),
    "snapped": lambda: run(*noisy("999.995"), as_runs=True),
}


@pytest.mark.parametrize("kind", AUDITS)
def test_an_honest_bundle_holds(kind):
    assert refusal(forged(AUDITS[kind]().files, {})) is None


@pytest.mark.parametrize(
    ("kind", "changes", "says"),
    [
        ("plain", {"instance/setters": 5}, "verdict undecided"),
        ("plain", {"instance/changeovers": rows("to_product hours", ("red", 1))}, "undecided"),
        ("plain", {"instance/closures": rows("start", ("day 1 20:00",))}, "leaves out"),
        ("plain", {"instance/machines/0/efficiency": 0.99}, "leaves out"),
        ("plain", {"instance/products/0/yield": 2}, "out of range"),
        ("overloaded", {"instance/molds/0/family": True}, "invents"),
        ("short", {"instance/molds/0/family": True}, "adds up the parts of one shot"),
        ("family", {"summary/verdict": "executable"}, "verdict undecided"),
        ("overloaded", {"timetable": {}, "schedule_runs": {}}, "no claim rests on"),
        ("timed", {"timetable": REMOVE, "schedule_runs": REMOVE}, "verdict undecided"),
        ("timed", {"schedule/allocations/0/quantity": 1}, "unmade"),
        ("timed", {"instance/setters": 0}, "more setters"),
        ("timed", {"schedule_runs/runs/1/quantity": 1}, "not the schedule's"),
        ("timed", {"schedule_runs/runs/1/day": REMOVE}, "has no day"),
        ("timed", {"schedule_runs/runs/1/changeover_hours": 0}, "not the envelope's"),
        ("late", {"summary/late_orders": []}, "late orders"),
        ("late", {"options/allow_late": False}, "leaves out"),
        ("stock", {"instance/products/0/initial_stock": 299}, "leaves out"),
        ("as runs", {"envelope/production/0/quantity": 1001}, "trace"),
        ("snapped", {"options/tolerance": 0.004}, "not within the tolerance"),
        ("snapped", {"summary/snapped": 0}, "count of snapped"),
        ("snapped", {"changes/moves/0/what": "fulfillment"}, "no run's"),
        ("snapped", {"instance/orders/0/quantity": 1001}, "more than the tolerance"),
        ("snapped", {"summary/verdict": "invalid"}, "not valid"),
        (
            "snapped",
            {"instance/orders/0/quantity": 999, "summary/verdict": "infeasible"},
            "mended nothing",
        ),
        ("snapped", {"instance/orders/1/quantity": 5000}, "more than the tolerance"),
        ("as runs", {"options/pool": True}, "for an envelope"),
    ],
)
def test_a_forgery_is_refused(kind, changes, says):
    assert says in refusal(forged(AUDITS[kind]().files, changes))


def test_a_rule_may_be_missed_by_just_the_tolerance():
    assert refusal(forged(AUDITS["snapped"]().files, {"options/tolerance": "0.005"})) is None
