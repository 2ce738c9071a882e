"""Bundles altered at random: the kernel refuses clearly, and whatever it still accepts is true."""

import copy
import random

import pytest

from refinecheck import Envelope, Instance, Options
from refinecheck.kernel.basics import Refused, Unreadable
from refinecheck.kernel.verify import verify
from tests.forging import AUDITS, honest, opened, sealed
from tests.oracle import Oracle

ODD_VALUES = [
    None,
    True,
    0,
    -1,
    1,
    2,
    "",
    "A",
    "B",
    "O1",
    "1/3",
    "1e999999999",
    [],
    {},
    [[]],
    1e300,
]
WORDS = ["greedy", "exact", "infeasible", "undecided", "executable", "invalid", "round", "farkas"]


def places(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def alter(rng, bundle):
    name = rng.choice([name for name in bundle if name != "manifest" and bundle[name]])
    holder, key = rng.choice(list(places(bundle[name])))
    value, how = holder[key], rng.random()
    if how < 0.2:
        del holder[key]
    elif how < 0.3 and isinstance(holder, list):
        holder.append(copy.deepcopy(value))
    elif how < 0.8 and isinstance(value, bool):
        holder[key] = not value
    elif how < 0.8 and isinstance(value, int):
        holder[key] = value + rng.choice([-1, 1, 2, -value, value, 200])
    else:
        holder[key] = copy.deepcopy(rng.choice(WORDS if value in WORDS else ODD_VALUES))


def assert_true(bundle, verdict):
    # The kernel reads no date and no group.
    plant = bundle["instance"] | {"start_date": None}
    flags = {flag: bundle["options"][flag] for flag in ("pool", "whole_units", "no_split")}
    envelope = Envelope.model_validate({"installed": [], "fulfillment": []} | bundle["envelope"])
    tables = dict.fromkeys(("machine_molds", "product_molds", "rates"), ())
    options = Options(downtime=bundle["options"]["downtime"], **flags)
    oracle = Oracle(Instance.model_validate(tables | plant), envelope, options)
    assert verdict == "undecided" or verdict == oracle.verdict()
    for day in bundle["summary"]["days"]:
        if day["status"] != "undecided" and not day.get("linked"):
            assert oracle.day_runs(int(day["day"])) == (day["status"] != "infeasible")


@pytest.mark.parametrize("kind", AUDITS)
def test_whatever_is_accepted_after_random_changes_is_true(kind):
    rng, refused = random.Random(kind), 0
    for _ in range(60):
        bundle = opened(honest(kind))
        for _ in range(rng.choice([1, 1, 2])):
            alter(rng, bundle)
        try:
            verdict = verify(sealed(bundle))
        except (Refused, Unreadable):
            refused += 1
        else:
            assert_true(bundle, verdict)
    assert refused > 30


@pytest.mark.parametrize("kind", ["farkas", "unsplit", "snapped"])
def test_damaged_bytes_end_in_a_refusal_and_never_in_a_crash(kind):
    rng = random.Random(kind)
    for _ in range(200):
        name = rng.choice(list(honest(kind)))
        content = honest(kind)[name]
        at = rng.randrange(len(content))
        noise = rng.choice([b"\xff", b"[" * 5000, b"9" * 5000, b'"', b"e9999", b"-", b"NaN", b"{}"])
        damaged = content[:at] + noise + content[at + rng.randint(0, 9) :]
        if damaged != content:
            with pytest.raises((Refused, Unreadable)):
                verify(honest(kind) | {name: damaged})
