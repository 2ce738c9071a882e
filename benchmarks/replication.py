"""The paper's experiments on several generated plants, with 95% intervals over the plants."""

import argparse
import statistics
from collections import defaultdict
from fractions import Fraction
from functools import partial
from pathlib import Path

from benchmarks import SHARED
from refinecheck import Instance, load_instance
from refinecheck.research.compare.experiment import Comparison, Settings, compare_under
from refinecheck.research.compare.metric_rows import Row
from refinecheck.research.compare.perturbations import Perturbation
from refinecheck.research.generator import generate
from refinecheck.research.runner import Checkpoints, WorkItem, run_tasks
from refinecheck.research.workers import Workers

PIECE_RATES = (Fraction(10, 100), Fraction(12, 100), Fraction(15, 100))
STUDENT_T = (12.71, 4.30, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26)  # from two plants to ten
# Each metric's factor and decimals.
METRICS = {
    "otd": (100, 1),
    "in_house_otd": (100, 1),
    "outsourcing_share": (100, 1),
    "changeovers": (1, 0),
    "cor": (100, 1),
    "sync_acc": (1, 2),
    "load_sigma": (1, 3),
    "profit": (1e-6, 2),
}
# Plants differ more than schemes do, so a claim is tested on the difference within each plant.
PAIRS = (
    ("A-MILP", "C"),
    ("B", "C"),
    ("C", "B-dispatch"),
    ("EDD", "SPT"),
    ("C", "NoPlan"),
    ("C", "NoPlan-buy"),
)


def interval(values: list[float], decimals: int) -> str:
    if not values:
        return "–"
    text = f"{statistics.fmean(values):.{decimals}f}"
    if len(values) > 1:
        half = STUDENT_T[len(values) - 2] * statistics.stdev(values) / len(values) ** 0.5
        text += f" ± {half:.{decimals}f}"
    return text


def difference(first: Row, second: Row) -> Row:
    return {
        name: None if None in (first[name], second[name]) else first[name] - second[name]
        for name in METRICS
    }


def print_table(title: str, rows: list[Row]) -> None:
    by_scheme = defaultdict(list)
    for row in rows:
        by_scheme[row["scheme"]].append(row)
    for first, second in PAIRS:
        by_scheme[f"{first} − {second}"] = list(
            map(difference, by_scheme[first], by_scheme[second])
        )
    print(f"\n{title}\n\n| scheme | {' | '.join(METRICS)} |")
    for scheme, found in by_scheme.items():
        cells = (
            interval([row[name] * factor for row in found if row[name] is not None], decimals)
            for name, (factor, decimals) in METRICS.items()
        )
        print(f"| {scheme} | {' | '.join(cells)} |")
    for row in by_scheme["C"]:
        print(f"C by {row['planned_by']}: profit {row['profit']:,.0f}; windows: {row['windows']}")
    print("A-MILP by", ", ".join(sorted({row["planned_by"] for row in by_scheme["A-MILP"]})))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="keeps finished work, so that a run can go on")
    parser.add_argument("--plants", type=int, default=5, choices=range(1, 11))
    parser.add_argument("--optimoldiq", action="store_true", help="that shop, not generated plants")
    parser.add_argument("--formulation", default="compact", choices=("compact", "literal"))
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for each plan")
    parser.add_argument("--scales", nargs="+", default=["1,1", "1.2,1", "1,1.2", "1.2,1.2"])
    parser.add_argument("--jobs", type=int, default=1)
    given = parser.parse_args()
    shop = SHARED / "public" / "optimoldiq" / "instance.json"
    if given.optimoldiq and not shop.is_file():
        print(f"skipped, since {shop} is absent")
        return
    plants: dict[str, Instance] = {f"seed {n}": generate(n) for n in range(1, given.plants + 1)}
    if given.optimoldiq:
        plants = {"OptiMoldIQ": load_instance(shop)}
    settings = Settings(given.time_limit, 0, PIECE_RATES, given.formulation)
    checkpoints = Checkpoints(given.out, ["replication", settings])
    for scales in given.scales:
        change = Perturbation(*map(Fraction, scales.split(",")))
        tasks = [
            WorkItem(f"{name}, {change}", partial(compare_under, change, plant, settings))
            for name, plant in plants.items()
        ]
        found = run_tasks(tasks, Comparison, Workers(given.jobs), checkpoints, print, "plants")
        print_table(str(change), [row for part in found for row in part.results])


if __name__ == "__main__":
    main()
