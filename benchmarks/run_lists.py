"""Run lists: job shops beside a plain Z3 script, long lists, few setters, and random lists."""

import argparse
import csv
import gzip
import json
import random
import time
from collections import Counter
from collections.abc import Callable
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any

import z3

from benchmarks import SHARED
from refinecheck import Envelope, Instance, Options, RunList, audit

JOBSHOP, PLANTED = SHARED / "public" / "jobshop", SHARED / "planted"
AS_RUNS = Options(as_runs=True)
CLOCK = time.perf_counter
Jobs = list[list[tuple[int, int]]]  # each job's steps: a machine, and minutes


def timed(job: Callable[[], Any]) -> tuple[Any, float]:
    began = CLOCK()
    return job(), CLOCK() - began


def read_jobs(path: Path) -> Jobs:
    lines = [line.split() for line in path.read_text().splitlines() if line.strip()[:1].isdigit()]
    numbers = [list(map(int, line)) for line in lines[1:]]
    return [list(zip(row[::2], row[1::2], strict=True)) for row in numbers]


def as_run_list(jobs: Jobs, minutes: int) -> tuple[Instance, RunList]:
    """A job is a press, and a job-shop machine is a mold with one copy."""
    presses = [f"J{job}" for job in range(len(jobs))]
    molds = sorted({f"M{machine}" for job in jobs for machine, _ in job})
    instance = {
        "horizon": minutes // 1440 + 1,
        "machines": [{"machine": press, "hours_per_day": 24} for press in presses],
        "molds": [{"mold": mold, "copies": 1, "cycle_seconds": 60} for mold in molds],
        "products": [{"product": mold} for mold in molds],
        "machine_molds": [{"machine": press, "mold": mold} for press in presses for mold in molds],
        "product_molds": [{"product": mold, "mold": mold} for mold in molds],
        "orders": [],
    }
    end = f"day {minutes // 1440 + 1} {minutes % 1440 // 60}:{minutes % 60:02d}"
    runs = [
        {"machine": press, "product": f"M{machine}", "quantity": units, "end": end}
        for press, job in zip(presses, jobs, strict=True)
        for machine, units in job
    ]
    return Instance.model_validate(instance), RunList.model_validate({"runs": runs})


def plain_z3(jobs: Jobs, minutes: int, seconds: float) -> str:
    """What anyone would write first. It gives no certificate."""
    solver = z3.SolverFor("QF_IDL")
    solver.set(timeout=int(seconds * 1000))
    steps = [
        [(z3.Int(f"s{j}_{k}"), machine, length) for k, (machine, length) in enumerate(job)]
        for j, job in enumerate(jobs)
    ]
    for job in steps:
        solver.add(job[0][0] >= 0, job[-1][0] <= minutes - job[-1][2])
        solver.add(*(b - a >= length for (a, _, length), (b, _, _) in pairwise(job)))
    for (a, one, p), (b, other, q) in combinations([step for job in steps for step in job], 2):
        if one == other:
            solver.add(z3.Or(b - a >= p, a - b >= q))
    return {"sat": "executable", "unsat": "infeasible"}.get(str(solver.check()), "undecided")


def job_shops(arguments: argparse.Namespace) -> None:
    with (arguments.folder / "optima.csv").open(newline="") as file:
        optima = {row["instance"]: int(row["makespan"]) for row in csv.DictReader(file)}
    names, settled = arguments.only or list(optima), Counter[tuple[str, str]]()
    print(f"{'':22}{'refinecheck':>20}{'plain Z3':>22}")
    for name in names:
        jobs = read_jobs(arguments.folder / f"{name}.txt")
        for minutes, right in ((optima[name], "executable"), (optima[name] - 1, "infeasible")):
            print(f"{name:8}{minutes:>6} minutes", end="")
            plan, limit = as_run_list(jobs, minutes), arguments.time_limit
            ways = {
                "ours": lambda: audit(*plan, Options(slip=0), time_limit=limit).verdict,  # noqa: B023
                "Z3": lambda: plain_z3(jobs, minutes, limit),  # noqa: B023
            }
            for way in ("ours",) if arguments.no_baseline else ways:
                verdict, seconds = timed(ways[way])
                if verdict != "undecided" and (verdict != right or seconds <= limit):
                    settled[way, right if verdict == right else "wrong"] += 1
                print(f"{verdict:>13}{seconds:7.1f} s", end="", flush=True)
            print()
    for what, target in (("executable", 11), ("infeasible", 10), ("wrong", 0)):
        baseline = "" if arguments.no_baseline else f"; plain Z3 {settled['Z3', what]}"
        print(f"{what}: {settled['ours', what]} of {len(names)} (target {target} of 12){baseline}")


def planted(suffix: str) -> tuple[Instance, Envelope]:
    def read(name: str) -> Any:
        content = (PLANTED / f"{name}{suffix}").read_bytes()
        return json.loads(gzip.decompress(content) if suffix.endswith(".gz") else content)

    return Instance.model_validate(read("instance")), Envelope.model_validate(read("envelope"))


def long_lists(arguments: argparse.Namespace) -> None:
    for suffix in (".json", "-x10.json.gz"):
        instance, envelope = planted(suffix)
        by_day = min(timed(lambda: audit(instance, envelope))[1] for _ in range(3))  # noqa: B023
        tries = [timed(lambda: audit(instance, envelope, AS_RUNS)) for _ in range(3)]  # noqa: B023
        result, seconds = min(tries, key=lambda one: one[1])
        count = len(result.run_list.runs)
        print(
            f"{count:,} runs: {result.verdict} ({result.status}) in {seconds:.2f} s, "
            f"{seconds / count * 1e6:.0f} µs a run; the envelope's audit takes {by_day:.2f} s; "
            f"ratio {seconds / by_day:.1f} (target: at most 3)"
        )


def few_setters(arguments: argparse.Namespace) -> None:
    for suffix, counts in ((".json", (1, 2, 3, 4)), ("-x10.json.gz", arguments.large_setters)):
        for setters in counts:
            instance, envelope = planted(suffix)
            plant = instance.model_copy(update={"setters": setters})
            limit = arguments.time_limit
            result, seconds = timed(lambda: audit(plant, envelope, AS_RUNS, time_limit=limit))  # noqa: B023
            print(
                f"{len(result.run_list.runs):,} runs, {setters} setters: {result.verdict} "
                f"({result.status}) in {seconds:.1f} s (target: settled in 60 s at case size)"
            )


def random_list(seed: int, machines: int, most_runs: int) -> tuple[Instance, RunList]:
    """A synthetic week or two, with due days near where each machine alone would finish."""
    rng = random.Random(seed)
    names, molds = [f"P{n}" for n in range(machines)], [f"K{n}" for n in range(machines + 2)]
    shifts = {name: rng.choice([("00:00", "00:00", 24), ("06:00", "22:00", 16)]) for name in names}
    cycles = {mold: rng.randint(100, 600) for mold in molds}  # in tenths of a second
    runs, orders, stretch = [], [], rng.uniform(1.1, 2.2)
    for name in names:
        busy = 0.0
        for _ in range(rng.randint(2, most_runs)):
            mold, hours, order = rng.choice(molds), rng.uniform(2, 14), f"O{len(orders)}"
            units, busy = int(hours * 36000 / cycles[mold]), busy + hours + 3
            due = int(busy * stretch / shifts[name][2]) + 1
            orders.append({"order": order, "product": mold, "quantity": units, "due": due})
            run = {"machine": name, "product": mold, "quantity": units}
            if rng.random() < 0.6:
                run["order"] = order
            if rng.random() < 0.2:
                run["start"] = max(1, due - 2)
            runs.append(run)
    instance = {
        "horizon": max(order["due"] for order in orders),
        "setters": rng.choice([1, 1, 2]),
        "machines": [
            {"machine": name, "changeover_hours": rng.randint(2, 10) / 2, "initial_mold": mold}
            for name, mold in zip(names, molds, strict=False)
        ],
        "shifts": [
            {"machine": name, "weekday": "mon-sun", "start": start, "end": end}
            for name, (start, end, _) in shifts.items()
        ],
        "molds": [
            {"mold": mold, "copies": rng.choice([1, 1, 1, 2]), "cycle_seconds": f"{tenths}/10"}
            for mold, tenths in cycles.items()
        ],
        "products": [{"product": mold} for mold in molds],
        "machine_molds": [{"machine": name, "mold": mold} for name in names for mold in molds],
        "product_molds": [{"product": mold, "mold": mold} for mold in molds],
        "orders": orders,
    }
    return Instance.model_validate(instance), RunList.model_validate({"runs": runs})


def random_lists(arguments: argparse.Namespace) -> None:
    statuses, slowest = Counter[str](), (0.0, 0)
    for seed in range(arguments.lists):
        plan = random_list(seed, arguments.machines or 2 + seed % 3, arguments.most_runs)
        result, seconds = timed(lambda: audit(*plan, time_limit=arguments.time_limit))  # noqa: B023
        searched = result.status == "infeasible" and not result.chain.unavoidable
        statuses["infeasible through waiting" if searched else result.status] += 1
        slowest = max(slowest, (seconds, seed))
    print(", ".join(f"{status} {count}" for status, count in statuses.most_common()))
    print(f"undecided: {statuses['undecided']} (target 0)")
    print(f"the slowest is seed {slowest[1]}, at {slowest[0]:.2f} s")


PARTS = {"jobshop": job_shops, "long": long_lists, "setters": few_setters, "random": random_lists}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default all")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each question")
    parser.add_argument("--cpu", action="store_true", help="report CPU time, on a busy machine")
    parser.add_argument("--folder", type=Path, default=JOBSHOP, help="job shops and optima.csv")
    parser.add_argument("--only", nargs="*", help="the job shops to ask about")
    parser.add_argument("--no-baseline", action="store_true", help="leave out plain Z3")
    parser.add_argument("--large-setters", type=int, nargs="*", default=[], help="at ten times")
    parser.add_argument("--lists", type=int, default=1000, help="how many random lists")
    parser.add_argument("--machines", type=int, help="in each of them; by default 2 to 4")
    parser.add_argument("--most-runs", type=int, default=10, help="on each machine")
    given = parser.parse_args()
    CLOCK = time.process_time if given.cpu else CLOCK
    for part in given.parts or PARTS:
        needed = {"jobshop": given.folder, "long": PLANTED, "setters": PLANTED}.get(part)
        if needed and not needed.is_dir():
            print(f"{part}: skipped, as {needed} is absent")
        else:
            print(f"{part}:")
            PARTS[part](given)
