"""The planner against its targets: `python -m benchmarks.planning [PLANT ...]`.

Each plant is planned by the command itself, in a process of its own. The envelope that it wrote is
then read back, measured, and audited with no tolerance. Exits 1 if a target is missed.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import SHARED
from refinecheck import Envelope, Instance, Options, audit, load_envelope, load_instance, save
from refinecheck.model import metrics
from refinecheck.model.numbers import Number, divide, show
from refinecheck.research.generator import generate

# The command, then its peak memory.
_MEASURED_COMMAND = """
import resource, sys
from refinecheck.cli.main import run
code = run(sys.argv[1:])
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(peak * (1 if sys.platform == "darwin" else 1024))
sys.exit(code)
"""


class Case(NamedTuple):
    source: str | dict[str, Any]
    """A file in ../shared, or the generator's arguments."""
    seconds: float = 60
    optimum: Number | None = None
    least_share: Fraction | None = None
    most_changeovers: int | None = None
    least_on_time: int | None = None
    least_units: int | None = None
    most_gigabytes: int | None = None
    most_seconds: int | None = None
    """By default, the time limit."""
    least_share_of_bound: Fraction | None = None
    baseline: str = ""
    """What commit c390c66 reached."""


def _every_order(source: str, orders: int, baseline: str) -> Case:
    return Case(source, least_on_time=orders, most_seconds=10, baseline=baseline)


CASES = {
    "lot-a-day": _every_order("cases/search/one-lot-a-day.json", 90, "86 orders"),
    "csplib-100": _every_order("public/csplib-058/PSP_100_1.json", 95, ""),
    "csplib-200": _every_order("public/csplib-058/ps-200-10-100.json", 200, ""),
    "csplib-400": _every_order("public/csplib-058/ps-400-30-100.json", 400, "371 orders"),
    "overloaded": Case(
        {"seed": 12, "load": 1.4}, least_share_of_bound=Fraction("0.999"), baseline="99.56%"
    ),
    "tight": Case(
        {"seed": 13, "tightness": 2}, least_share_of_bound=Fraction("0.999"), baseline="99.88%"
    ),
    "planted": Case(
        "planted/instance.json",
        optimum=Fraction("18107174.5"),
        least_share=Fraction(1),
        most_changeovers=117,
        least_on_time=150,
        baseline="the optimum, 117 changeovers, 3 s",
    ),
    "optimoldiq": Case(
        "public/optimoldiq/instance.json",
        seconds=120,
        least_on_time=183,
        least_units=16_066_884,
        baseline="183 orders, 16,066,884 units, 91 changeovers",
    ),
    "x10": Case(
        "planted/instance-x10.json.gz",
        seconds=600,
        optimum=Fraction("183884676.5"),
        least_share=Fraction(1),
        most_changeovers=1_425,
        most_gigabytes=4,
        baseline="the optimum, 1,425 changeovers, 43 s",
    ),
    "generated": Case({"seed": 11}, baseline="99.99%"),
    "unlike": Case({"seed": 14, "rate_spread": 0.2}),
}


class Figure(NamedTuple):
    label: str
    value: Number
    least: Number | None = None
    most: Number | None = None

    @property
    def is_met(self) -> bool:
        too_low = self.least is not None and self.value < self.least
        return not (too_low or (self.most is not None and self.value > self.most))

    def __str__(self) -> str:
        target = "" if self.least is None else f"at least {show(self.least)}"
        target += "" if self.most is None else f"at most {show(self.most)}"
        verdict = f"  target: {target}, {'met' if self.is_met else 'MISSED'}" if target else ""
        return f"  {self.label:<20}{show(self.value, 3):>16}{verdict}"


def measure(case: Case, source: Path, out: Path, options: list[str]) -> Iterator[Figure]:
    arguments = ["plan", str(source), "--out", str(out), "--time-limit", str(case.seconds)]
    started = time.monotonic()
    command = [sys.executable, "-c", _MEASURED_COMMAND, *arguments, *options]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    yield Figure(
        "seconds",
        Fraction(time.monotonic() - started),
        most=Fraction(case.most_seconds or case.seconds),
    )
    yield Figure("peak memory, GB", Fraction(int(lines[-1]), 10**9), most=case.most_gigabytes)
    print(" ", next(line for line in lines if line.startswith("Found by")))
    instance = load_instance(source)
    envelope = load_envelope(out, instance)
    bound = next(line for line in lines if "Upper bound" in line).split()[-1].replace(",", "")
    yield from _quality(case, instance, envelope, Fraction(bound))


def _quality(case: Case, instance: Instance, envelope: Envelope, bound: Number) -> Iterator[Figure]:
    verdict = audit(instance, envelope, Options(tolerance=0)).verdict
    yield Figure("executable", int(verdict == "executable"), least=1)
    profit = metrics.profit(instance, envelope)
    yield Figure("profit", profit)
    least = case.least_share_of_bound and 100 * case.least_share_of_bound
    yield Figure("% of the bound", divide(100 * profit, bound), least)
    if case.optimum and case.least_share:
        yield Figure(
            "% of the optimum", divide(100 * profit, case.optimum), least=100 * case.least_share
        )
    yield Figure("changeovers", metrics.changeovers(instance, envelope), most=case.most_changeovers)
    yield Figure("on-time orders", metrics.on_time_orders(instance, envelope), case.least_on_time)
    yield Figure(
        "units in house", sum(metrics.delivered(instance, envelope).values()), case.least_units
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plants", nargs="*", metavar="PLANT", help=f"any of {', '.join(CASES)}")
    parser.add_argument("--time-limit", type=float, help="in place of each plant's own")
    parser.add_argument("--formulation", default="compact", choices=["compact", "literal"])
    chosen = parser.parse_args()
    if unknown := [name for name in chosen.plants if name not in CASES]:
        parser.error(f"no plant is called {unknown[0]}")
    all_met = True
    for name in chosen.plants or CASES:
        case = CASES[name]._replace(seconds=chosen.time_limit or CASES[name].seconds)
        with tempfile.TemporaryDirectory() as folder:
            if isinstance(case.source, dict):
                source = Path(folder, "instance.json")
                save(source, generate(**case.source))
            elif not (source := SHARED / case.source).exists():
                print(f"{name}: skipped, because ../shared/{case.source} is absent")
                continue
            print(f"{name} (baseline: {case.baseline})" if case.baseline else name, flush=True)
            options = ["--formulation", chosen.formulation]
            for figure in measure(case, source, Path(folder, "envelope.json"), options):
                print(figure, flush=True)
                all_met &= figure.is_met
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
