"""The inputs in a bundle: well formed, undamaged, and the ones that it is said to be about."""

import json

import pytest

from tests.forging import REMOVE, altered, honest, opened, refusal

INPUTS = [
    ({"instance/format": "other"}, "instance's format"),
    ({"envelope/format": "other"}, "envelope's format"),
    ({"options/no_split": "true"}, "neither true nor false"),
    ({"options/keep_molds": 0}, "neither true nor false"),
    ({"options/no-split": True}, "an option is unknown"),
    ({"instance/orders/0/release": 3}, "released after it is due"),
    (
        {"instance/products/0/accessory": "red", "instance/products/0/accessory_per_unit": 0},
        "a part uses accessories",
    ),
    (
        {"instance/products/0/accessory": "blue", "instance/products/1/accessory_per_unit": 1},
        "a part uses accessories",
    ),
    ({"instance/calender": []}, "instance has an unknown table"),
    ({"envelope/producton": []}, "envelope has an unknown table"),
    ({"instance/molds/0/copys": 1}, "molds has an unknown column"),
    ({"instance/rates": {}}, "rates is not a table"),
    ({"instance/rates/0/seconds_per_unit": 0}, "out of range"),
    ({"instance/machines/0/hours_per_day": 24.5}, "out of range"),
    ({"instance/calendar": [{"machine": "A", "day": 1, "hours": 25}]}, "out of range"),
    ({"instance/machines/0/changeover_hours": -1}, "out of range"),
    ({"options/downtime": [{"machine": "A", "day": 1, "hours": "-1/2"}]}, "out of range"),
    ({"instance/material_lead_days": -1}, "material_lead_days that is out of range"),
    ({"instance/material_lead_days": "1/2"}, "material_lead_days that is out of range"),
    ({"instance/molds/0/copies": 2.5}, "copies that is out of range"),
    ({"instance/orders/0/release": 0.5}, "release that is out of range"),
    ({"instance/orders/0/due": 2.5}, "due that is out of range"),
    ({"instance/orders/0/unit_revenue": 10**30 + 1}, "unit_revenue that is out of range"),
    ({"instance/orders/0/unit_revenue": f"1/{10**480}"}, "unit_revenue that is out of range"),
    ({"envelope/production/0/quantity": -(10**31)}, "quota that is out of range"),
    ({"options/tolerance": -1}, "tolerance that is out of range"),
    ({"instance/start_date": "9999-12-31"}, "start_date is out of range"),
    ({"instance/start_date": "2027-02-30"}, "malformed"),
    ({"instance/molds/+": {"mold": ""}}, "empty or too long"),
    ({"summary/most_off_a_day": 1}, "most taken off"),
    ({"instance/rates/0/machine": "C"}, "machine that is not declared"),
    ({"instance/machines/0/initial_mold": "L"}, "initial_mold that is not declared"),
    ({"instance/products/0/accessory": "ring"}, "accessory that is not declared"),
    ({"envelope/fulfillment/0/day": 3}, "day that is not declared"),
    ({"envelope/fulfillment/0/day": 0}, "day that is not declared"),
    ({"envelope/fulfillment/0/day": True}, "day that is not declared"),
    ({"envelope/fulfillment/1/order": "O1"}, "fulfillment repeats a key"),
    ({"envelope/fulfillment/0/quantity": REMOVE}, "malformed"),
    ({"instance/horizon": 0}, "horizon 0"),
    ({"instance/horizon": "2"}, "horizon '2'"),
]


@pytest.mark.parametrize(("changes", "reason"), INPUTS)
def test_bad_input_is_refused_with_its_reason(changes, reason):
    assert reason in refusal(altered("greedy", changes))


@pytest.mark.parametrize("digest", ["missing", None])
def test_the_manifest_lists_no_file_that_is_absent(digest):
    manifest = opened(honest("greedy"))["manifest"]
    manifest["sha256"]["approval.json"] = digest
    files = honest("greedy") | {"manifest.json": json.dumps(manifest).encode()}
    assert refusal(files) == "approval.json does not match manifest.json"


def test_the_first_of_many_mismatches_is_named_whatever_the_hash_seed():
    manifest = opened(honest("greedy"))["manifest"]
    manifest["sha256"] |= {f"note-{n:04}": "" for n in range(5000)}
    files = honest("greedy") | {"manifest.json": json.dumps(manifest).encode()}
    assert refusal(files) == "note-0000 does not match manifest.json"


def test_a_certificate_is_not_parsed_until_a_claim_rests_on_it():
    assert "no claim rests on" in refusal(honest("greedy") | {"certificates/day-1.json": b"["})


@pytest.mark.parametrize("name", ["instance", "envelope"])
def test_a_bundle_is_not_about_a_file_that_holds_null(name):
    assert "malformed" in refusal(honest("greedy"), **{name: b"null"})


@pytest.mark.parametrize("name", ["summary.json", "instance.json"])
def test_damage_that_no_claim_depends_on_still_shows_in_the_hashes(name):
    files = honest("farkas") | {name: honest("farkas")[name] + b" "}
    assert refusal(files) == f"{name} does not match manifest.json"


@pytest.mark.parametrize(
    ("kind", "name", "changes", "same"),
    [
        ("greedy", "instance", {}, True),
        ("greedy", "instance", {"instance/rates/0/seconds_per_unit": "72/2"}, True),
        ("greedy", "instance", {"instance/orders/0/due": 3}, False),
        ("greedy", "envelope", {"envelope/shortfall": [{"order": "O1"}]}, True),
        ("greedy", "envelope", {"envelope/installed/0": REMOVE}, False),
        ("greedy", "envelope", {"envelope/accessories": REMOVE}, False),
        ("greedy", "envelope", {"envelope/shortfall": [{"order": "O1", "unmet": 0}]}, True),
        ("rings", "envelope", {"envelope/accessories/1/inventory": 0}, False),
        ("snapped", "envelope", {}, False),
        (
            "snapped",
            "envelope",
            {"envelope/production/0/quantity": 1200.004, "envelope/production/2/quantity": -0.002},
            True,
        ),
        ("kept", "envelope", {}, False),
        (
            "kept",
            "envelope",
            {"envelope/installed": lambda b: b["envelope"]["installed"][:2]},
            True,
        ),
    ],
)
def test_a_bundle_is_about_the_files_as_they_were_given(kind, name, changes, same):
    given = json.dumps(opened(altered(kind, changes))[name]).encode()
    expected = None if same else f"the bundle is about another {name}"
    assert refusal(honest(kind), **{name: given}) == expected
