"""Whole units and unsplit orders: rcmax, full days on like machines, and small busy days."""

import argparse
import csv
import itertools
import random
import time
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

from benchmarks import SHARED
from refinecheck import Envelope, Instance, Options, audit
from refinecheck.auditing.examine import examine
from refinecheck.auditing.explain.account import give_account
from refinecheck.auditing.result import AuditResult
from refinecheck.files.reading.choices import Reading
from refinecheck.files.reading.load import load_plan
from refinecheck.kernel.verify import verify
from refinecheck.model.plant import Plant
from refinecheck.solvers.deadline import Deadline, quietly

RCMAX = SHARED / "public" / "rcmax"
CONDITIONS = ("whole_units", "no_split", "pool", "downtime")
MACHINES = ("A", "B", "C", "D")
RATES = ("12", "18", "20", "28.8", "30", "36", "43.1", "25/6", "33.333333333333336")

Rates = dict[tuple[str, str], Any]


def one_day(
    hours: dict[str, Any], rates: Rates, orders: list[tuple[str, int]], quotas: Rates | None
) -> tuple[Instance, Envelope]:
    """A plant in which one mold makes everything, and a plan to deliver every order on day 1."""
    products = list(dict.fromkeys(product for _, product in rates))
    instance = {
        "horizon": 1,
        "machines": [{"machine": m, "hours_per_day": h} for m, h in hours.items()],
        "molds": [{"mold": "K"}],
        "products": [{"product": product} for product in products],
        "machine_molds": [{"machine": machine, "mold": "K"} for machine in hours],
        "product_molds": [{"product": product, "mold": "K"} for product in products],
        "rates": [
            {"machine": m, "product": p, "seconds_per_unit": t} for (m, p), t in rates.items()
        ],
        "orders": [
            {"order": f"O{n}", "product": product, "quantity": units, "release": 1, "due": 1}
            for n, (product, units) in enumerate(orders)
        ],
    }
    envelope = {
        "installed": [{"machine": machine, "day": 1, "mold": "K"} for machine in hours],
        "fulfillment": [
            {"order": f"O{n}", "day": 1, "quantity": units} for n, (_, units) in enumerate(orders)
        ],
        "accessories": [],
    }
    if quotas is not None:
        envelope["production"] = [
            {"machine": m, "product": p, "day": 1, "quantity": q} for (m, p), q in quotas.items()
        ]
    return Instance.model_validate(instance), Envelope.model_validate(envelope)


def makespan_day(path: Path, seconds: int) -> tuple[Instance, Envelope]:
    jobs = [line.split() for line in path.read_text().splitlines()[2:] if line.strip()]
    rates = {
        (f"M{machine}", f"P{job}"): time_taken
        for job, fields in enumerate(jobs)
        for machine, time_taken in zip(fields[::2], fields[1::2], strict=True)
    }
    hours = {machine: Fraction(seconds, 3600) for machine, _ in rates}
    return one_day(hours, rates, [(f"P{job}", 1) for job in range(len(jobs))], None)


def run_rcmax(folder: Path, names: list[str], time_limit: float) -> None:
    if not (folder / "optima.csv").is_file():
        print(f"rcmax: skipped, since {folder / 'optima.csv'} is absent")
        return
    rows = csv.DictReader((folder / "optima.csv").read_text().splitlines())
    optima = {row["instance"]: int(row["makespan"]) for row in rows}
    if unknown := [name for name in names if name not in optima]:
        raise SystemExit(f"optima.csv has no instance {', '.join(unknown)}")
    names = names or list(optima)
    statuses: Counter[tuple[int, str]] = Counter()
    for name, less in itertools.product(names, (0, 1)):
        plan = makespan_day(folder / f"{name}.txt", optima[name] - less)
        started = time.monotonic()
        result = audit(*plan, Options(pool=True, no_split=True), time_limit=time_limit)
        seconds, (day,) = time.monotonic() - started, result.days
        statuses[less, "schedule" if day.refined else day.status] += 1
        detail = f"{len(day.proof):,} steps" if day.proof else day.reason or ""
        print(f"{name} at {optima[name] - less:>4}  {day.status:<10} {seconds:5.1f} s  {detail}")
    count, wrong = len(names), statuses[0, "infeasible"] + statuses[1, "schedule"]
    print(f"schedules at the makespan: {statuses[0, 'schedule']} of {count} (target: all)")
    print(f"certificates one below it: {statuses[1, 'infeasible']} of {count} (target: 8 of 10)")
    print(f"wrong answers: {wrong} (target: 0)")


def packing_day(sizes: list[int], rooms: list[int]) -> tuple[Instance, Envelope]:
    hours = {f"M{n}": Fraction(room, 3600) for n, room in enumerate(rooms)}
    return one_day(hours, {(m, "P"): 1 for m in hours}, [("P", size) for size in sizes], None)


def synthetic_full_days(rng: random.Random) -> Iterator[tuple[str, tuple[Instance, Envelope]]]:
    for machines, room in ((20, 1000), (40, 1000), (83, 1000), (20, 86_400)):
        sizes = []
        for _ in range(machines):
            first = rng.randint(room * 38 // 100, room * 49 // 100)
            second = rng.randint(room // 4, (room - first) // 2)
            sizes += [first, second, room - first - second]
        rng.shuffle(sizes)
        yield f"triplets, {machines} × {room} s", packing_day(sizes, [room] * machines)
    for count, low, high, room in ((250, 20, 100, 150), (60, 35, 70, 150), (80, 200, 700, 1000)):
        sizes = [rng.randint(low, high) for _ in range(count)]
        least = -(-sum(sizes) // room)
        yield f"{count} of {low} to {high} s", packing_day(sizes, [room] * least)
        rooms = [room - rng.choice((0, 0, room // 10, room // 5)) for _ in range(least * 11 // 10)]
        yield f"{count} of {low} to {high} s, downtime", packing_day(sizes, rooms)


def run_full_days(seed: int, time_limit: float) -> None:
    cases = SHARED / "cases" / "search"
    paths = [cases / f"{name}.json" for name in ("overload", "repeated-sizes", "full-day")]
    paths += sorted((SHARED / "public" / "falkenauer").glob("*.json"))
    if not cases.is_dir():
        print(f"stored full days: skipped, since {cases} is absent")
    stored = ((path.stem, load_plan(path, None, Reading())) for path in paths if path.exists())
    for name, plan in itertools.chain(stored, synthetic_full_days(random.Random(seed))):
        started = time.monotonic()
        result = audit(*plan, Options(pool=True, no_split=True), time_limit=time_limit)
        found = " ".join(finding.text[-70:] for finding in result.findings if result.days[0].proof)
        print(f"{name:<32} {result.verdict:<11} {time.monotonic() - started:5.1f} s  {found}")


def busy_day(rng: random.Random) -> tuple[Instance, Envelope]:
    """A valid plan whose quotas fill every machine, with orders for 85 to 100% of them."""
    products = [f"P{n}" for n in range(rng.randint(1, 5))]
    alike = rng.random() < 0.3
    rates: Rates = {}
    for product in products:
        usual = rng.choice(RATES)
        for machine in MACHINES if alike else rng.sample(MACHINES, rng.randint(2, 4)):
            rates[machine, product] = Fraction(usual if alike else rng.choice(RATES))
    hours = {machine: 24 if alike else rng.choice([16, 24]) for machine in MACHINES}
    shares = {pair: rng.randint(1, 9) for pair in rates}
    totals = {m: sum(share for (at, _), share in shares.items() if at == m) for m in MACHINES}
    quotas = {
        (m, p): hours[m] * 3600 * shares[m, p] // (totals[m] * rate)
        for (m, p), rate in rates.items()
    }
    counts = Counter(products + rng.choices(products, k=rng.randint(8, 12) - len(products)))
    percent = rng.choice([85, 90, 95, 98, 100])
    orders = []
    for product, count in counts.items():
        units = sum(q for (_, p), q in quotas.items() if p == product) * percent // 100
        cuts = [0, *sorted(rng.sample(range(1, units), count - 1)), units]
        orders += [(product, end - start) for start, end in itertools.pairwise(cuts)]
    return one_day(hours, rates, orders, quotas)


def unexplained_audit(
    instance: Instance, envelope: Envelope, options: Options, time_limit: float
) -> AuditResult:
    """The audit with no time for explanations, which cost more than the verdict."""
    evidence = examine(Plant(instance), envelope, options, Deadline.after(time_limit), quietly)
    return AuditResult(evidence, give_account(evidence, Deadline(0), quietly))


def run_busy_days(count: int, seed: int, time_limit: float) -> None:
    for flags in itertools.product((False, True), repeat=len(CONDITIONS)):
        on = dict(zip(CONDITIONS, flags, strict=True))
        rng = random.Random(seed)
        statuses: Counter[str] = Counter()
        for _ in range(count):
            plan = busy_day(rng)
            lost = {"machine": rng.choice(MACHINES), "day": 1, "hours": rng.randint(1, 24) / 4}
            options = Options.model_validate(on | {"downtime": [lost] * on["downtime"]})
            result = unexplained_audit(*plan, options, time_limit)
            verify(result.files)
            statuses[result.days[0].status] += 1
        name = "+".join(word for word in CONDITIONS if on[word]).replace("_", "-") or "none"
        counts = "  ".join(f"{s} {statuses[s]:>4}" for s in ("greedy", "exact", "infeasible"))
        undecided = statuses["undecided"] / count
        print(f"{name:<35} {counts}  undecided {undecided:.1%} (target: at most 1%)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=("rcmax", "full", "busy"), help="default: all")
    parser.add_argument("--instances", nargs="+", default=[], metavar="NAME", help="such as 111")
    parser.add_argument("--folder", type=Path, default=RCMAX, help="with an optima.csv")
    parser.add_argument("--days", type=int, default=200, help="busy days under each condition")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each question")
    given = parser.parse_args()
    if given.part in (None, "rcmax"):
        run_rcmax(given.folder, given.instances, given.time_limit)
    if given.part in (None, "full"):
        run_full_days(given.seed, given.time_limit)
    if given.part in (None, "busy"):
        run_busy_days(given.days, given.seed, given.time_limit)


if __name__ == "__main__":
    main()
