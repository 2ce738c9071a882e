"""The time for all margins of the planted plant, and the size of a bundle with explanations.

Run as `python -m benchmarks.margins [small|large|gate|bundle ...]`.
"""

import argparse
import json
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import refinecheck
from benchmarks.speed import LARGE, PLANTED, SMALL, measure

PARTS = ("small", "large", "gate", "bundle")
TARGET_SECONDS = {"small": 10, "large": 100}
OUTAGE_DAYS = range(100, 130)


def run_margins(size: str, scratch: Path) -> None:
    files = {"small": SMALL, "large": LARGE}[size]
    for flags in ((), ("--pool",)):
        audit = measure("refinecheck", "audit", *files, *flags)
        found = measure("refinecheck", "margins", *files, *flags, "--out", scratch)
        checked = measure("refinecheck", "verify", scratch)
        claims = json.loads((scratch / "margins.json").read_bytes())
        exact = sum(row["hours"] == row["at_most"] for row in claims["machines"])
        exact += sum(row["growth"] == row["at_most"] for row in claims["days"])
        print(
            f"margins, {size} {' '.join(flags):6} {found.seconds:5.1f} s"
            f" ({found.cpu_seconds:.1f} s of CPU; target {TARGET_SECONDS[size]} s;"
            f" the audit alone {audit.seconds:.1f} s); verify {checked.seconds:.1f} s;"
            f" {exact:,} of {len(claims['machines']) + len(claims['days']):,} exact"
        )


def run_gate() -> None:
    """The planted plan has no time to lose, so its machines are made quicker."""
    instance = refinecheck.load_instance(SMALL[0])
    envelope = refinecheck.load_envelope(SMALL[1], instance)
    rates = tuple(
        rate.model_copy(update={"seconds_per_unit": rate.seconds_per_unit * Fraction(3, 5)})
        for rate in instance.rates
    )
    instance, pooled = instance.model_copy(update={"rates": rates}), refinecheck.Options(pool=True)
    for machines, hours in ((1, 4), (3, 7), (2, 12)):
        began = time.perf_counter()
        found = refinecheck.survives(instance, envelope, pooled, machines=machines, hours=hours)
        seconds = time.perf_counter() - began
        print(f"gate, any {machines} for {hours} h: {found.verdict} in {seconds:.1f} s")


def run_bundle() -> None:
    """The baseline is the same bundle without the evidence for its explanations."""
    instance = refinecheck.load_instance(SMALL[0])
    envelope = refinecheck.load_envelope(SMALL[1], instance)
    for name, machines in (("one machine", instance.machines[:1]), ("all", instance.machines)):
        lost = [
            {"machine": m.machine, "day": d, "hours": 24} for m in machines for d in OUTAGE_DAYS
        ]
        options = refinecheck.Options.model_validate({"downtime": lost})
        files = refinecheck.audit(instance, envelope, options).files
        size = sum(map(len, files.values()))
        before = size - len(files["explanations.json"])
        print(
            f"bundle, a month's outage of {name}: {size:,} bytes,"
            f" {size / before:.2f} times the {before:,} without that evidence (target: under 2)"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    parts = parser.parse_args().parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"there is no part {min(unknown)}")
    if not PLANTED.is_dir():
        print("Skipped: the sample plants in ../shared are absent.")
        return
    for part in parts:
        if part in TARGET_SECONDS:
            with tempfile.TemporaryDirectory() as scratch:
                run_margins(part, Path(scratch))
        else:
            {"gate": run_gate, "bundle": run_bundle}[part]()


if __name__ == "__main__":
    main()
