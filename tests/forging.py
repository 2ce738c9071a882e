"""Honest bundles of every kind, and ways to alter them as a forger would: hashes recomputed."""

import functools
import hashlib
import json

from refinecheck.files.writing.json_text import json_text
from refinecheck.kernel.basics import Refused
from refinecheck.kernel.bundle import parse
from refinecheck.kernel.plan import Plan
from refinecheck.kernel.verify import verify
from tests.cases import down, fulfillment, installed, orders, quotas, run, with_rings
from tests.runs import small_shop as shop
from tests.support import document

_OPEN = {"production": None, "accessories": None}
_NOISY = quotas(("A", "red", 1, "1200.004"), ("A", "blue", 1, 1200), ("B", "red", 1, "-0.002"))
_TWO_DAYS = (
    {"orders": orders(("O1", "red", 2400, 1, 2), ("O2", "blue", 2400, 1, 2))},
    {
        "production": quotas(
            *(
                (m, f, d, 1200)
                for d in (1, 2)
                for m, f in (("A", "red"), ("A", "blue"), ("B", "red"))
            )
        ),
        "fulfillment": fulfillment(
            *((order, day, 1200) for day in (1, 2) for order in ("O1", "O2"))
        ),
    },
)

AUDITS = {
    "greedy": lambda: run(*_TWO_DAYS),
    "exact": lambda: run(downtime=down(("A", 1, 6))),
    "farkas": lambda: run(*_TWO_DAYS, downtime=down(("A", 1, 14), ("A", 2, 14))),
    "pooled": lambda: run(downtime=down(("A", 1, 14)), pool=True),
    "unsplit": lambda: run(downtime=down(("A", 1, 14)), pool=True, no_split=True),
    "whole": lambda: run(downtime=down(("A", 1, "11.995"), ("B", 1, "4.005")), whole_units=True),
    "undecided": lambda: run(downtime=down(("A", 1, 6)), time_limit=0),
    "invalid": lambda: run({"molds": [{"mold": "K", "copies": 1}]}),
    "snapped": lambda: run({}, {"production": _NOISY}),
    "kept": lambda: run(
        {}, {"installed": installed(("A", 1, "K"), ("B", 1, "K"))}, keep_molds=True
    ),
    "open": lambda: run({}, _OPEN),
    "open and short": lambda: run({}, _OPEN, downtime=down(("A", 1, 20))),
    "rings": lambda: run(*with_rings()),
    "chosen": lambda: run(*with_rings(**_OPEN)),
    "linked": lambda: run(*with_rings(**_OPEN), downtime=down(("B", 1, 9))),
    "conflict": lambda: run(*with_rings(**_OPEN, material_lead_days=1)),
}


def _one_setter(hours, **more):
    """B is on time only if the setter goes there first, and then A has 16 hours."""
    runs = shop.run("A", "K", hours), shop.run("B", "L", 20)
    wanted = [shop.order("O", "cap", hours * 100, 1), shop.order("P", "lid", 2000, 1)]
    mounted = {"initial_mold": "R"}
    return shop.audited(*runs, orders=wanted, changeover=4, setters=1, A=mounted, B=mounted, **more)


def _one_family_mold():
    """A has it from hour 0: three runs together from 4 to 6, a product change, and one till 9."""
    together = (("cap", 1), ("lid", 2), ("cap", 1))
    return shop.audited(
        *(shop.run("A", "F", hours, product=f, start="day 1 04:00") for f, hours in together),
        shop.run("A", "F", 2, product="lid", start="day 1 07:00", end="day 1 08:59"),
        shop.run("B", "F", 1, order="O", changeover_hours=1),
        orders=[shop.order("O", "cap", 100, 0)],
        changeovers=[{"to_product": "lid", "hours": 1}],
        copies=1,
        A={"initial_mold": "F"},
        options={"slip": 1},
    )


RUN_AUDITS = {
    "timed greedily": _one_family_mold,
    "timed exactly": lambda: _one_setter(16),
    "no timetable": lambda: _one_setter(17),
    "not timed": lambda: _one_setter(16, time_limit=0),
    "invalid runs": lambda: shop.audited(shop.run("A", "K", -1), shop.run("A", "K", 1)),
}


@functools.cache
def honest(kind):
    return (AUDITS | RUN_AUDITS)[kind]().files


def written(files, folder):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def opened(files):
    """A bundle as documents by file name, with no suffix or folder: `bundle["day-1"]`."""
    return {
        name.removeprefix("certificates/").partition(".")[0]: (
            [json.loads(line) for line in content.splitlines()]
            if name.endswith(".jsonl")
            else json.loads(content)
        )
        for name, content in files.items()
    }


def sealed(bundle):
    files = {"trace.jsonl": "".join(json.dumps(step) + "\n" for step in bundle["trace"]).encode()}
    for name, content in bundle.items():
        if name not in ("trace", "manifest"):
            folder = "certificates/" if "-" in name or name == "runs" else ""
            files[f"{folder}{name}.json"] = json.dumps(content).encode()
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    return files | {"manifest.json": json.dumps(bundle["manifest"] | {"sha256": digests}).encode()}


REMOVE = object()


def altered(kind, changes):
    return forged(honest(kind), changes)


def forged(files, changes):
    """A bundle with values set or removed, each named by a path like `trace/0/amount`."""
    bundle = opened(files)
    for path, value in changes.items():
        *parents, last = (
            int(part) if part.lstrip("-").isdigit() else part for part in path.split("/")
        )
        holder = functools.reduce(lambda node, part: node[part], parents, bundle)
        if value is REMOVE:
            del holder[last]
        elif last == "+":
            holder.append(value(bundle) if callable(value) else value)
        else:
            holder[last] = value(bundle) if callable(value) else value
    return sealed(bundle)


def kernel_plan(*records):
    """An instance, an envelope and options as the kernel reads them, with defaults left out."""
    instance, envelope, options = (parse("record", json_text(r).encode()) for r in records)
    for row in (instance, *instance["machines"], *instance["products"]):
        for column in ("material_lead_days", "changeover_hours", "initial_accessories"):
            if row.get(column) == 0:
                del row[column]
    return Plan(instance, envelope, options)


def plain_inputs(plant=None, plan=None, **options):
    """Two-presses with tables replaced, as the kernel parses it. The model does not check it."""
    flags = dict.fromkeys(("pool", "whole_units", "no_split", "keep_molds"), False)
    records = document("instance", **plant or {}), document("envelope", **plan or {})
    records += (flags | {"downtime": []} | options,)
    return [parse("record", json.dumps(record).encode()) for record in records]


def plain_plan(plant=None, plan=None, **options):
    return Plan(*plain_inputs(plant, plan, **options))


def refusal(files, **inputs):
    """Why the kernel refuses a bundle, or `None` if it accepts it."""
    try:
        verify(files, **inputs)
    except Refused as reason:
        return str(reason)
    return None
