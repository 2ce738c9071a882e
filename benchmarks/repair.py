"""Repairs a three-day breakdown in the synthetic plant, and a real shop's history.

Run as `python -m benchmarks.repair [envelope] [runs] [history]`.
Each figure is for the whole command.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from benchmarks import SHARED
from refinecheck import Envelope, load_envelope, load_instance, save
from refinecheck.model.as_runs import quotas_as_runs
from refinecheck.model.numbers import exact, show
from refinecheck.model.plant import Plant

PLANTED = SHARED / "planted" / "instance.json", SHARED / "planted" / "envelope.json"
HISTORY = tuple(
    SHARED / "public" / "optimoldiq" / name for name in ("instance.json", "history-envelope.json")
)
BREAKDOWN_TARGET_SECONDS = 20
BREAKDOWN_DAYS = 3


def command(*arguments: object) -> dict[str, Any]:
    line = [sys.executable, "-m", "refinecheck", *map(str, arguments), "--json"]
    summary: dict[str, Any] = json.loads(subprocess.run(line, stdout=subprocess.PIPE).stdout)
    return summary


def measure(
    title: str,
    target: str,
    plan: tuple[Path, ...],
    out: Path,
    *options: object,
    own: Sequence[object] = (),
) -> None:
    """`options` are for the audit too, and `own` for the repair alone."""
    began = time.monotonic()
    summary = command("repair", *plan, "--out", out, *options, *own)
    seconds, verdict = time.monotonic() - began, "no plan"
    if out.exists():
        verdict = command("audit", plan[0], out, *options, "--tolerance", 0)["verdict"]
        out.unlink()
    print(f"{title}: {verdict} in {seconds:.1f} s (target: {target})")
    for goal in summary["goals"]:
        standing = "least" if goal in summary["least"] else "not shown least"
        print(f"  {goal}: {show(exact(summary[goal]))} ({standing})")


def busiest_spells(count: int) -> list[tuple[str, int]]:
    """The busiest three days of the plan, as a machine and a first day, one for each machine."""
    instance = load_instance(PLANTED[0])
    rates = {(row.machine, row.product): row.seconds_per_unit for row in instance.rates}
    spells: Counter[tuple[str, int]] = Counter()
    for quota in load_envelope(PLANTED[1], instance).production or ():
        for first in range(max(1, quota.day - BREAKDOWN_DAYS + 1), quota.day + 1):
            spells[quota.machine, first] += int(
                quota.quantity * rates[quota.machine, quota.product]
            )
    firsts: dict[str, int] = {}
    for (machine, first), _ in spells.most_common():
        firsts.setdefault(machine, first)
    return list(firsts.items())[:count]


def breakdowns(folder: Path, as_runs: bool) -> None:
    out, downtime, plan = folder / "repaired.json", folder / "downtime.csv", PLANTED
    if as_runs:
        instance, plan = load_instance(PLANTED[0]), (PLANTED[0], folder / "runs.json")
        envelope = load_envelope(PLANTED[1], instance)
        assert isinstance(envelope, Envelope)
        save(plan[1], envelope=quotas_as_runs(Plant(instance), envelope))
    target = f"executable in {BREAKDOWN_TARGET_SECONDS} s"
    for machine, first in busiest_spells(4):
        lost = (f"{machine},{first + day},24\n" for day in range(BREAKDOWN_DAYS))
        downtime.write_text("machine,day,hours\n" + "".join(lost))
        title = f"planted{' as runs' * as_runs}, {machine} down for {BREAKDOWN_DAYS} days"
        title += f" from day {first}"
        measure(title, target, plan, out, "--downtime", downtime)
        if as_runs:
            frozen = ("--from-day", first)
            measure(
                f"{title}, frozen until then", target, plan, out, "--downtime", downtime, own=frozen
            )


def main() -> None:
    if not all(path.exists() for path in (*PLANTED, *HISTORY)):
        print("Skipped: the sample plants in ../shared are absent.")
        return
    parts = sys.argv[1:] or ["envelope", "runs", "history"]
    with tempfile.TemporaryDirectory() as name:
        for part in ("envelope", "runs"):
            if part in parts:
                breakdowns(Path(name), as_runs=part == "runs")
        if "history" in parts:
            out = Path(name, "repaired.json")
            measure("optimoldiq", "none", HISTORY, out)
            measure("optimoldiq with --remold", "executable", HISTORY, out, own=["--remold"])
            measure("optimoldiq as runs", "executable", HISTORY, out, own=["--as-runs"])


if __name__ == "__main__":
    main()
