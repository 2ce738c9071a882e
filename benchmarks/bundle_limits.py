"""Bundles made to be slow or large, each beyond one limit: `verify` must refuse them quickly.

Run as `python -m benchmarks.bundle_limits [WORD ...]`; words select cases by name.
"""

import json
import sys
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.hard_days import one_day, unexplained_audit
from benchmarks.refusals import Refusal, measure_refusals
from refinecheck import Options
from refinecheck.kernel.bundle import MAX_BYTES, MAX_VALUES

JOBS = 2_000
CERTIFICATE = "certificates/day-1.json"
TIME, WORK = ["time", "A", 1], ["work", "order", "O0", 1]
LONG = 10**3990

Alter = Callable[[Path], None]


def write_honest(folder: Path) -> None:
    """One machine and many small orders that it has no time for, so that one row is long."""
    plan = one_day({"A": 0}, {("A", "red"): 7}, [("red", 1)] * JOBS, None)
    unexplained_audit(*plan, Options(no_split=True), time_limit=60).save(folder)


def with_member(name: str, key: str, text: Callable[[], str]) -> Alter:
    """Replace a member of one of the bundle's documents with this JSON text."""

    def alter(folder: Path) -> None:
        others = json.loads((folder / name).read_bytes())
        others.pop(key, None)
        (folder / name).write_text(f'{json.dumps(others)[:-1]}, "{key}": {text()}}}')

    return alter


def with_list(name: str, key: str, items: Callable[[], Iterable[Any]]) -> Alter:
    return with_member(name, key, lambda: json.dumps(list(items()), separators=(",", ":")))


def with_proof(steps: Callable[[], Iterable[Any]]) -> Alter:
    return with_list(CERTIFICATE, "proof", steps)


def step(rule: str, *weights: tuple[Any, Any]) -> dict[str, Any]:
    return {"rule": rule, "weights": weights}


def bad_number_after(value: Callable[[int], str], weight: int) -> Alter:
    """As many values as the limit allows, each counting as `weight`, and then a bad one."""
    count = int(MAX_VALUES * 0.98) // weight
    return with_member(
        "summary.json", "notes", lambda: f"[{','.join(map(value, range(count)))},1e999999999]"
    )


def every_order(**columns: Callable[[int], Any]) -> Iterable[dict[str, Any]]:
    for n in range(JOBS):
        yield {"order": f"O{n}", "day": 1} | {name: value(n) for name, value in columns.items()}


def many_machine_days(folder: Path) -> None:
    machines = [{"machine": name, "hours_per_day": 0} for name in ["A", *map(str, range(999))]]
    with_list("instance.json", "machines", lambda: machines)(folder)
    with_member("instance.json", "horizon", lambda: "2001")(folder)


CASES: dict[str, tuple[str, Alter]] = {
    "bytes": ("bytes", with_member("summary.json", "notes", lambda: f'"{"x" * MAX_BYTES}"')),
    "values": ("values", with_list("summary.json", "notes", lambda: [0] * MAX_VALUES)),
    "horizon": ("horizon", with_member("instance.json", "horizon", lambda: "1" + "0" * 99)),
    "machine-days": ("horizon", many_machine_days),
    "nesting": ("nested", with_member(CERTIFICATE, "proof", lambda: "[" * 5_000_000)),
    "digits": ("digits", with_member(CERTIFICATE, "day", lambda: "9" * 50_000_000)),
    "exponent, after names": ("limits", bad_number_after(lambda n: f'"O{n}"', 1)),
    "exponent, after objects": ("limits", bad_number_after(lambda n: f'{{"{n}":[]}}', 6)),
    "exponent, after decimals": ("limits", bad_number_after(lambda n: f"{n}.7", 9)),
    "exponent, after tiny numbers": ("limits", bad_number_after(lambda n: f"{n}e-399", 13)),
    "exponent, after long numbers": (
        "limits",
        bad_number_after(lambda n: f"{n + 1}{'1' * 3900}.{'3' * 299}", 665),
    ),
    "sum of quantities": (
        "4,000 digits",
        with_list(
            "envelope.json",
            "fulfillment",
            lambda: every_order(quantity=lambda n: f"1/{10**479 + n}"),
        ),
    ),
    "sum of downtime": (
        "4,000 digits",
        with_list(
            "options.json",
            "downtime",
            lambda: ({"machine": "A", "day": 1, "hours": f"1/{n}"} for n in range(1, 900_000)),
        ),
    ),
    "proof: a long row, again and again": (
        "terms",
        with_proof(lambda: [step("farkas", *[(TIME, 1)] * 100_000)]),
    ),
    "proof: a short row, again and again": (
        "terms",
        with_proof(lambda: [step("round", (WORK, 1)), step("farkas", *[(0, 1)] * 4_500_000)]),
    ),
    "proof: fractions": (
        "terms",
        with_proof(
            lambda: [
                step("round", (WORK, 1)),
                step("farkas", *((0, f"{n}/7") for n in range(1_300_000)), *[(TIME, 1)] * 9_000),
            ]
        ),
    ),
    "proof: many steps": (
        "terms",
        with_proof(
            lambda: [step("round", (WORK, 1)), *(step("round", (n, 1)) for n in range(1_400_000))]
        ),
    ),
    "proof: many branches": (
        "terms",
        with_proof(lambda: [{"rule": "branch", "terms": [], "at": 0}] * 1_800_000),
    ),
    "proof: rows to keep": (
        "terms",
        with_proof(lambda: [step("round", (TIME, 2**500))] * 100_000),
    ),
    "proof: long weights": (
        "terms",
        with_proof(lambda: [step("round", (TIME, f"{LONG}/{LONG // 10**2000 + 1}"))] * 10_000),
    ),
    "proof: numbers that grow": (
        "terms",
        with_proof(
            lambda: [step("round", (WORK, 1)), *(step("round", (n, LONG)) for n in range(10_000))]
        ),
    ),
    "proof: denominators": (
        "4,000 digits",
        with_proof(lambda: [step("farkas", *((TIME, f"1/{LONG + n}") for n in range(20_000)))]),
    ),
}


def write(alter: Alter, folder: Path) -> None:
    write_honest(folder)
    alter(folder)


if __name__ == "__main__":
    refusals = (
        Refusal(name, cause, "bundle", partial(write, alter))
        for name, (cause, alter) in CASES.items()
    )
    sys.exit(measure_refusals("verify", refusals, sys.argv[1:]))
