"""The accept and reject table of each kind of evidence. Every forgery has its hashes recomputed."""

import copy

import pytest

from refinecheck.kernel.verify import verify
from tests.cases import down, fulfillment, orders, quotas, run, with_rings
from tests.forging import AUDITS, REMOVE, altered, honest, opened, refusal, sealed

STEP = {"day": 1, "step": 3, "order": "O2", "machine": "A", "amount": 1, "limit": "order"}
ON_B = {"machine": "B", "residual": {"fulfillment": 0, "quota": 0, "capacity": 14400}}
ALLOCATION = {"order": "O1", "machine": "A", "day": 1, "quantity": 1}
VIOLATION = {"rule": "demand", "order": "O1", "left": 0, "right": 1, "amount": 1}
MOVE = {"what": "quota", "machine": "A", "product": "blue", "day": 1, "to": 1200}
CERTIFICATE = "certificates/day-1.json"

TRACES = [
    ("greedy", {"trace/0": REMOVE}, "day 1: trace step 1: the capacity invariant"),
    ("greedy", {"trace/1": REMOVE}, "day 1: trace step 2 is missing"),
    ("greedy", {"trace/0/residual/fulfillment": 1}, "step 1: the fulfillment invariant"),
    ("greedy", {"trace/0/residual/quota": None}, "step 1: the quota invariant"),
    ("pooled", {"trace/0/residual/quota": 0}, "step 1: the quota invariant"),
    ("greedy", {"trace/3/residual/capacity": "1/1000000000"}, "day 2: trace step 2: the capacity"),
    ("greedy", {"trace/0/amount": 1201}, "step 1: nonnegativity"),
    ("greedy", {"trace/0/amount": 0}, "step 1: nonnegativity"),
    (
        "exact",
        {"trace/1/amount": "600.01"},
        "step 2: nonnegativity: O2 on A leaves -9/25 of the capacity",
    ),
    ("greedy", {"trace/1/machine": "B"}, "step 2: compatibility"),
    ("greedy", {"trace/0/order": "O3"}, "no such work"),
    ("greedy", {"trace/0": lambda b: b["trace"][0] | ON_B}, "step 1: the greedy rule prescribes"),
    ("greedy", {"trace/0/limit": "quota"}, "step 1: the greedy rule prescribes"),
    ("greedy", {"trace/1/step": 5}, "step 2: the greedy rule prescribes"),
    ("exact", {"trace/+": STEP}, "step 3: O2 has no such work"),
    ("exact", {"trace/+": STEP | {"day": 2}}, "a day without work"),
    ("greedy", {"trace/0/residual": REMOVE}, "malformed"),
]

SCHEDULES = [
    ("greedy", {"schedule/allocations/0/machine": "B"}, "not the trace's"),
    (
        "rings",
        {"schedule/accessory_allocations/0": REMOVE},
        "day 1: the schedule is not the trace's",
    ),
    ("exact", {"schedule/allocations": []}, "leaves 1200 of O1 unmade"),
    (
        "exact",
        {
            "schedule/allocations": lambda b: [
                ALLOCATION | {"quantity": 1200},
                ALLOCATION | {"order": "O2", "quantity": 1200},
            ]
        },
        "of the capacity",
    ),
    (
        "exact",
        {"schedule/allocations": [ALLOCATION | {"order": "O2", "machine": "B"}]},
        "compatibility",
    ),
    (
        "exact",
        {"schedule/allocations": [ALLOCATION | {"quantity": "1200.5"}]},
        "of the fulfillment",
    ),
    ("exact", {"schedule/allocations": [ALLOCATION, ALLOCATION]}, "repeats a key"),
    ("exact", {"schedule/allocations": [ALLOCATION | {"quantity": -1}]}, "out of range"),
    (
        "exact",
        {"schedule/allocations": [ALLOCATION | {"quantity": "1/2"}], "options/whole_units": True},
        "the options allow",
    ),
    ("exact", {"schedule/allocations/+": ALLOCATION | {"day": 2}}, "a day without work"),
    ("exact", {"schedule/format": "other"}, "schedule's format"),
    ("farkas", {"schedule/allocations/+": ALLOCATION}, "infeasible, yet is scheduled"),
    ("undecided", {"schedule/allocations/+": ALLOCATION}, "undecided, yet is scheduled"),
]

CERTIFICATES = [
    ("farkas", {"day-1/proof/0/weights/0/1": -36}, "negative weight"),
    ("farkas", {"day-1/proof/0/weights/0/1": 30}, "no contradiction"),
    ("farkas", {"day-1/proof/0/weights/1": REMOVE}, "nothing limits"),
    ("farkas", {"day-1/proof/0/weights/1/0": ["time", "C", 1]}, "no row of the model"),
    ("farkas", {"day-1/proof/0/rule": "round"}, "rounds a continuous|leaves a case out"),
    ("farkas", {"day-1/proof": []}, "leaves a case out"),
    ("farkas", {"day-1/format": "other"}, "unknown format"),
    ("farkas", {"day-1": lambda b: b["day-2"]}, "another day's certificate"),
    ("farkas", {"day-1/proof": lambda b: b["day-2"]["proof"]}, "no row of the model"),
    ("farkas", {"summary/days/1/certificate": CERTIFICATE}, "not a certificate of its own"),
    ("farkas", {"day-1": REMOVE}, "not a certificate of its own"),
    ("farkas", {"summary/days/0/certificate": "../elsewhere/day-1.json"}, "inside the bundle"),
    ("farkas", {"summary/days/0/certificate": "instance.json"}, "inside the bundle"),
    ("farkas", {"day-9": lambda b: b["day-1"]}, "no claim rests on"),
    ("farkas", {"summary/days/0/linked": True}, "no open stock"),
    ("conflict", {"summary/violations": lambda b: b["summary"]["violations"] * 2}, "the only"),
    ("unsplit", {"day-1/proof/-1": REMOVE}, "leaves a case out"),
    ("linked", {"summary/days/0/linked": REMOVE}, "no row of the model"),
    ("linked", {"options/downtime/0/hours": 8}, "no contradiction"),
    ("linked", {"instance/products/0/initial_accessories": 100}, "no contradiction"),
    ("conflict", {"summary/days/0": {"day": 2, "status": "infeasible", "linked": True}}, "no open"),
    ("open", {"summary/violations/+": {"rule": "capacity", "certificate": CERTIFICATE}}, "no open"),
    ("conflict", {"instance/material_lead_days": 0}, "nothing limits"),
    ("conflict", {"instance/products/0/initial_accessories": 800}, "no contradiction"),
    ("conflict", {"summary/violations/0/rule": "window"}, "wrong rule"),
    ("conflict", {"summary/violations/0/day": 3, "open-tables/day": 3}, "ends on another day"),
    (
        "greedy",
        {"summary/violations/+": {"rule": "inventory", "certificate": CERTIFICATE}},
        "no open values",
    ),
    (
        "rings",
        {"summary/violations/+": {"rule": "inventory", "certificate": CERTIFICATE}},
        "no open values",
    ),
]

STATUSES = [
    ("greedy", {"summary/days/1": REMOVE}, "day 2 has work or a status, but not both"),
    ("exact", {"summary/days/+": {"day": 2, "status": "greedy"}}, "day 2 has work or a status"),
    ("exact", {"summary/days/+": {"day": 1, "status": "exact"}}, "repeated or out of order"),
    ("exact", {"summary/days/0/status": "greedy"}, "leaves a residual"),
    ("greedy", {"summary/days/0/status": "exact"}, "leaves no residual"),
    ("greedy", {"summary/days/0/status": "undecided"}, "leaves no residual"),
    ("rings", {"summary/days/0/status": "undecided"}, "leaves no residual"),
    ("open", {"summary/days/0/status": "undecided", "summary/verdict": "undecided"}, "no residual"),
    ("linked", {"summary/days/0/status": "fine"}, "is unknown"),
    ("undecided", {"summary/days/0/status": "fine"}, "is unknown"),
    ("undecided", {"summary/days/0/status": "infeasible"}, "malformed"),
    ("undecided", {"summary/verdict": "executable"}, "gives the verdict undecided"),
    ("farkas", {"summary/verdict": "executable"}, "gives the verdict infeasible"),
    (
        "farkas",
        {
            "summary/days/1": {"day": 2, "status": "undecided"},
            "day-2": REMOVE,
            "summary/verdict": "undecided",
        },
        "verdict infeasible",
    ),
    ("invalid", {"summary/verdict": "executable"}, "gives the verdict invalid"),
    ("greedy", {"summary/verdict": "invalid"}, "gives the verdict executable"),
    ("greedy", {"summary/format": "other"}, "summary's format"),
]

VIOLATIONS = [
    ("invalid", {"summary/violations/0": REMOVE}, "leaves out a violation: mold-copies"),
    ("invalid", {"summary/violations/0/amount": 2}, "leaves out a violation"),
    (
        "invalid",
        {"summary/violations/0/mold": REMOVE, "summary/violations/0/machine": "K"},
        "a place is given by",
    ),
    ("invalid", {"summary/violations/0/day": 2}, "leaves out a violation"),
    ("invalid", {"summary/violations/1": lambda b: b["summary"]["violations"][0]}, "leaves out"),
    ("greedy", {"summary/violations/+": VIOLATION}, "invents a violation: demand"),
    ("greedy", {"instance/orders/0/quantity": "2400.000000001"}, "leaves out a violation: demand"),
]

CHANGES = [
    ("snapped", {"changes/moves/0/from": "1200.02"}, "not within the tolerance"),
    ("snapped", {"changes/moves/0/from": 1200}, "not within the tolerance"),
    ("snapped", {"changes/moves/0/to": 1200.001}, "does not end at the envelope's value"),
    ("snapped", {"changes/moves/0/product": REMOVE, "changes/moves/0/order": "red"}, "a place is"),
    ("snapped", {"options/tolerance": 0}, "not within the tolerance"),
    ("snapped", {"summary/snapped": 0}, "count of snapped values"),
    ("snapped", {"summary/largest_move": 0.002}, "largest move"),
    ("greedy", {"summary/largest_move": 1}, "largest move"),
    (
        "snapped",
        {"changes/moves/+": MOVE | {"from": 0}, "options/tolerance": 2000},
        "raises it from zero",
    ),
    (
        "snapped",
        {
            "changes/moves/+": MOVE | {"from": 1200.004},
            "summary/snapped": 3,
            "options/tolerance": 0.004,
        },
        "missed by more",
    ),
    (
        "farkas",
        {
            "changes/moves/+": MOVE | {"machine": "B", "product": "red", "from": 1200.004},
            "summary/snapped": 1,
            "summary/largest_move": 0.004,
        },
        "mended nothing",
    ),
    (
        "invalid",
        {
            "changes/moves/+": MOVE | {"from": 1199.5},
            "summary/snapped": 1,
            "summary/largest_move": 0.5,
            "options/tolerance": 1,
        },
        "snapped envelope is not valid",
    ),
    ("kept", {"changes/kept_molds/0": REMOVE}, "count of kept molds"),
    ("kept", {"options/keep_molds": False}, "not those that the options give"),
    ("kept", {"envelope/installed/-1": REMOVE}, "not those that the options give"),
    (
        "kept",
        {"envelope/installed/-1": REMOVE, "changes/kept_molds/-1": REMOVE},
        "not those that the options give",
    ),
    ("chosen", {"summary/open_tables": ["production"]}, "wrong open tables"),
    ("chosen", {"chosen": {}}, "open tables have no values"),
    ("open", {"chosen": {}}, "open tables have no values"),
    ("linked", {"chosen": {}}, "open tables have no values"),
    ("chosen", {"chosen/accessories": []}, "break inventory"),
    ("chosen", {"chosen/production": []}, "break accessory-supply"),
    ("chosen", {"chosen/fulfillment": []}, "other than the open tables"),
    ("greedy", {"chosen/production": []}, "other than the open tables"),
]

FORGERIES = [*TRACES, *SCHEDULES, *CERTIFICATES, *STATUSES, *VIOLATIONS, *CHANGES]


@pytest.mark.parametrize("kind", AUDITS)
def test_an_honest_bundle_is_accepted_however_it_is_laid_out(kind):
    bundle = opened(honest(kind))
    assert verify(sealed(bundle)) == bundle["summary"]["verdict"]


@pytest.mark.parametrize(("kind", "changes", "reason"), FORGERIES)
def test_a_forgery_is_refused_with_its_reason(kind, changes, reason):
    assert any(part in (refusal(altered(kind, changes)) or "") for part in reason.split("|")), (
        refusal(altered(kind, changes))
    )


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("farkas", {"day-1/proof/0/weights/0/1": 35}),
        ("farkas", {"summary/days/1": {"day": 2, "status": "undecided"}, "day-2": REMOVE}),
        ("greedy", {"instance/horizon": 3660, "instance/machines/0/group": "presses"}),
        (
            "undecided",
            {
                "instance/horizon": 1,
                "envelope/installed": lambda b: b["envelope"]["installed"][::2],
            },
        ),
        ("greedy", {"instance/machines/1/changeover_hours": 30, "trace/0/amount": "2400/2"}),
        ("snapped", {"options/tolerance": 0.004}),
        ("greedy", {"instance/start_date": "2027-01-04", "trace/0/residual/quota": "0/5"}),
        ("greedy", {"options/downtime": down(("B", 1, 25))}),
        (
            "linked",
            {
                "summary/days/0": {"day": 2, "status": "undecided"},
                "summary/verdict": "undecided",
                "day-2": REMOVE,
                "chosen": {},
            },
        ),
    ],
)
def test_other_true_evidence_is_accepted(kind, changes):
    assert refusal(altered(kind, changes)) is None


def test_a_split_schedule_is_refused_for_unsplit_work():
    split = [ALLOCATION | {"quantity": 600}, ALLOCATION | {"machine": "B", "quantity": 600}]
    changes = {"summary/days/0": {"day": 1, "status": "exact"}, "schedule/allocations": split}
    assert "O1 is split between machines" in refusal(altered("unsplit", changes))


@pytest.mark.parametrize("day_2", ["infeasible", "undecided"])
def test_one_days_fault_does_not_make_a_later_day_infeasible(day_2):
    """Day 3 can be run. Its forged proof is day 2's, with a row of its own that adds nothing."""
    plant, plan = with_rings(accessories=None, orders=orders(("O1", "red", 2401, 1, 3)))
    plan["production"] += quotas(("A", "red", 3, 1))
    plan["fulfillment"] += fulfillment(("O1", 3, 1))
    bundle = opened(run(plant, plan, downtime=down(("A", 2, 1))).files)
    bundle["day-3"] = copy.deepcopy(bundle["day-2"]) | {"day": 3}
    bundle["day-3"]["proof"][0]["weights"].append([["time", "A", 3], 0])
    claim = {"status": "infeasible", "linked": True, "certificate": "certificates/day-3.json"}
    bundle["summary"]["days"][0]["status"] = day_2
    bundle["summary"]["days"][1] |= claim
    bundle["schedule"]["allocations"] = []
    assert refusal(sealed(bundle)) == "day 3: it is linked, yet another day has no schedule"


def test_open_quotas_need_no_values_where_a_day_has_too_much_work():
    plant, plan = with_rings(production=None, accessories=None)
    too_much = {"fulfillment": fulfillment(("O1", 2, 2401))}
    result = run(plant | {"orders": orders(("O1", "red", 2401, 1, 3))}, plan | too_much)
    assert (result.verdict, opened(result.files)["chosen"]) == ("infeasible", {})
