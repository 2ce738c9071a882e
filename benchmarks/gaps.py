"""How fast the census is, and how many gaps the best policy closes.

python -m benchmarks.gaps [DAYS]
"""

import sys
import tempfile
import time
from pathlib import Path

import refinecheck

DIVISIBLE = ("none", "downtime", "pool", "pool+downtime")
TARGET_DAYS, TARGET_SECONDS, TARGET_SHARE = 100_000, 600, 0.5
JOBS = 2


def main(days: int) -> bool:
    """Each divisible condition gets its own quarter of the days, so no day is counted twice."""
    met, seconds, decided = True, 0.0, 0
    for seed, condition in enumerate(DIVISIBLE, 101):
        started = time.perf_counter()
        census = refinecheck.census(
            days // len(DIVISIBLE), seed=seed, conditions=[condition], jobs=JOBS
        )
        with tempfile.TemporaryDirectory() as folder:
            census.save(Path(folder))
        seconds += time.perf_counter() - started
        decided += sum(day.day_class != "undecided" for day in census.days)
        if condition in ("downtime", "pool"):
            met &= report_policies(census, condition)
    print(
        f"{decided:,} divisible days, generated, classified, checked and tried with five policies"
        f" in {JOBS} processes: {seconds:.0f} s (target: {TARGET_DAYS:,} in {TARGET_SECONDS} s)"
    )
    return met and seconds * TARGET_DAYS <= TARGET_SECONDS * decided


def report_policies(census: refinecheck.Census, condition: str) -> bool:
    best = 0.0
    for policy in ("least-flexible", "fastest-machine", "least-contested", "rehearsed"):
        closed, gaps = census.closed(policy, condition)
        best = max(best, closed / max(gaps, 1))
        print(f"{condition}: {policy} closes {closed:,} of {gaps:,} gaps")
    print(f"{condition}: the best policy closes {best:.1%} (target: {TARGET_SHARE:.0%} or more)")
    return best >= TARGET_SHARE


if __name__ == "__main__":
    sys.exit(0 if main(int(sys.argv[1]) if sys.argv[1:] else TARGET_DAYS) else 1)
