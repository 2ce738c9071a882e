"""The audit's speed beside a plain Z3 script's, as whole processes in one run.

Run as `python -m benchmarks.speed`. Each time is a median of runs taken in turns.
"""

import compileall
import json
import random
import statistics
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

import refinecheck
from benchmarks import SHARED, process

PLANTED = SHARED / "planted"
SMALL = PLANTED / "instance.json", PLANTED / "envelope.json"
LARGE = PLANTED / "instance-x10.json.gz", PLANTED / "envelope-x10.json.gz"
ROUNDS = 5
SHORT_RUNS = 3  # in each round: a short run is the more easily disturbed


def measure(module: str, *arguments: object, exits: int = 0) -> process.Run:
    run = process.run(module, *arguments)
    if run.code != exits:
        raise SystemExit(f"{module} exited with {run.code}: {run.message}")
    return run


def write_downtime(path: Path) -> None:
    """One to eight hours lost on every machine on every day."""
    rng, instance = random.Random(0), refinecheck.load_instance(LARGE[0])
    rows = (
        f"{m.machine},{day},{rng.randint(1, 8)}" for m in instance.machines for day in instance.days
    )
    path.write_text("\n".join(["machine,day,hours", *rows]))


def measure_all(scratch: Path) -> dict[str, list[process.Run]]:
    # As `pip install` does, and as it did for the baseline's Z3.
    compileall.compile_dir(Path(refinecheck.__file__).parent, quiet=1)
    write_downtime(scratch / "down.csv")
    measure("refinecheck", "audit", *LARGE, "--out", scratch / "large")
    stressed = ("--pool", "--downtime", scratch / "down.csv", "--out", scratch / "stressed")
    runs = defaultdict(list)
    for _ in range(ROUNDS):
        for size, files in (*[("small", SMALL)] * SHORT_RUNS, ("large", LARGE)):
            runs[f"{size} baseline"].append(measure("benchmarks.z3_baseline", *files))
            runs[size].append(measure("refinecheck", "audit", *files))
        runs["verify"].append(measure("refinecheck", "verify", scratch / "large"))
        runs["stressed"].append(measure("refinecheck", "audit", *LARGE, *stressed, exits=1))
        runs["help"].append(measure("refinecheck", "--help"))
    return runs


def main() -> None:
    if not PLANTED.is_dir():
        print("Skipped: the sample plants in ../shared are absent.")
        return
    with tempfile.TemporaryDirectory() as scratch:
        runs = measure_all(Path(scratch))
        days = json.loads(Path(scratch, "stressed", "summary.json").read_bytes())["days"]
    seconds = {name: statistics.median(run.seconds for run in runs[name]) for name in runs}

    def against_baseline(size: str) -> str:
        ours, theirs = seconds[size], seconds[f"{size} baseline"]
        return f"{ours:.2f} s against {theirs:.2f} s: {theirs / ours:.1f} times faster"

    statuses = ", ".join(
        f"{n} {status}" for status, n in Counter(d["status"] for d in days).items()
    )
    for name, figure, target in (
        ("audit, planted", against_baseline("small"), "3 times faster"),
        ("audit, ten times the size", against_baseline("large"), "5 times faster"),
        ("  peak memory", f"{max(run.megabytes for run in runs['large']):.0f} MB", "under 500 MB"),
        ("  growth", f"{seconds['large'] / seconds['small']:.1f} times the time", "at most 12"),
        ("verify of that bundle", f"{seconds['verify']:.2f} s", "faster than its audit"),
        (
            "with downtime and --pool",
            f"{seconds['stressed']:.1f} s; {statuses}",
            "under 30 s, all settled",
        ),
        ("--help", f"{seconds['help']:.2f} s", "under 0.3 s"),
    ):
        print(f"{name:27}{figure:47}target: {target}")


if __name__ == "__main__":
    main()
