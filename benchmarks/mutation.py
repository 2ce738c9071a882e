"""Mutation testing of the kernel and the rules: does some test notice each small fault?

python -m benchmarks.mutation [TEXT ...] [--seconds N] [--tests PATH ...]

TEXT picks the mutants whose key holds it, such as `rules/` or `day_work.py Ledger`. Each mutant
lives in a forked process (so not on Windows), and meets the tests that run its line. No file is
changed. Those in `equivalent_mutants.txt` are not run.

A survivor is slow to find, since it meets every such test. With `--seconds` a mutant survives once
its tests have taken that much CPU time, and `--tests` names fewer tests. Either can only
add survivors.
"""

import argparse
import functools
import gc
import importlib
import inspect
import math
import os
import pickle
import signal
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

from benchmarks.mutants import Mutant, mutants_of

ROOT = Path(__file__).resolve().parent.parent
SOURCES = [
    path for name in ("kernel", "rules") for path in sorted(ROOT.glob(f"refinecheck/{name}/*.py"))
]
TESTS = [
    "tests/kernel",
    "tests/rules",
    "tests/runs",
    "tests/model/test_working_time.py",
    "tests/auditing/margins",
    "tests/auditing/explain",
    "tests/auditing/test_keep_molds.py",
    "tests/auditing/test_second_refinement.py",
    "tests/auditing/test_shop_terms.py",
    "--ignore=tests/kernel/test_tampering.py",
]
OUTCOMES = ("killed", "equivalent", "surviving")


class Hunt:
    """A pytest plugin that runs the collected tests against each mutant."""

    def __init__(self, mutants: list[Mutant], patience: float) -> None:
        self.mutants, self.patience, self.failed = mutants, patience, False
        self.outcomes: dict[str, str] = {}

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, item: Any, call: Any) -> Any:
        """Notes a failure, and spares pytest the slow work of describing it."""
        self.failed |= call.excinfo is not None
        outcome: Any = "passed" if call.excinfo is None else "failed"
        return pytest.TestReport(item.nodeid, item.location, {}, outcome, None, call.when)

    def pytest_runtestloop(self, session: Any) -> bool:
        from tests.forging import AUDITS, RUN_AUDITS, honest

        self.items = session.items
        # Made once. A test that only reads them runs no line of the rules, and is not counted on.
        for kind in AUDITS | RUN_AUDITS:
            honest(kind)
        survey = None if session.testsfailed else _forked(self.survey)
        if survey is None:
            pytest.exit("the tests must pass before any mutant is tried")
        self.seconds, self.reach = survey
        gc.freeze()  # or a collection in a fork copies the whole heap
        killers: dict[Path, list[int]] = defaultdict(list)
        for mutant in self.mutants:
            recent = killers[mutant.path]
            killer = _forked(functools.partial(self.first_failure, mutant, recent))
            self.outcomes[mutant.key] = "surviving" if killer == "none" else "killed"
            if killer == "none":
                print(f"surviving, line {mutant.node.lineno}: {mutant.key}", flush=True)
            elif killer is None:
                print(f"killed by the time limit: {mutant.key}", flush=True)
            else:
                recent[:] = [killer, *(test for test in recent if test != killer)]
        return True

    def passes(self, test: int) -> bool:
        importlib.import_module("refinecheck.kernel.basics")._parse.cache_clear()
        self.items[test].ihook.pytest_runtest_protocol(item=self.items[test], nextitem=None)
        return not self.failed

    def survey(self) -> tuple[list[float], dict[tuple[str, int], set[int]]] | None:
        """Each test's time, and the tests that run each line."""
        watched, seconds = {str(mutant.path) for mutant in self.mutants}, []
        reach = defaultdict(set)

        def trace(frame: Any, *_: Any) -> Any:
            if frame.f_code.co_filename not in watched:
                return None
            reach[frame.f_code.co_filename, frame.f_lineno].add(len(seconds))
            return trace

        for test, item in enumerate(self.items):
            started = time.process_time()
            sys.settrace(trace)
            if not self.passes(test):
                print(f"{item.nodeid} fails", file=sys.stderr)
                return None
            seconds.append(time.process_time() - started)
        return seconds, reach

    def in_turn(self, tests: set[int]) -> list[int]:
        """An equal share of time for each file, quickest first, so that no slow one uses it all."""
        spent, turn = defaultdict[Path, float](float), {}
        for test in sorted(tests, key=self.seconds.__getitem__):
            spent[path := self.items[test].path] += self.seconds[test]
            turn[test] = spent[path]
        return sorted(tests, key=turn.__getitem__)

    def first_failure(self, mutant: Mutant, recent: list[int]) -> int | str:
        lines = range(mutant.node.lineno, mutant.node.end_lineno + 1)
        tests = set().union(*(self.reach[str(mutant.path), line] for line in lines))
        module = importlib.import_module(
            f"refinecheck.{mutant.path.parent.name}.{mutant.path.stem}"
        )
        target = functools.reduce(getattr, mutant.name.split("."), module)
        for holder in ("fget", "func", "__func__"):  # a property, a cached one, a class method
            target = getattr(target, holder, target)
        inspect.unwrap(target).__code__ = mutant.code()
        likely = [test for test in recent if test in tests][:8]
        for test in likely + self.in_turn(tests - set(likely)):
            signal.setitimer(signal.ITIMER_PROF, 1 + 5 * self.seconds[test])  # an endless loop
            if not self.passes(test):
                return test
            if time.process_time() > self.patience:  # a fork's clock starts at zero
                break
        return "none"


def _forked(job: Callable[[], Any]) -> Any:
    """The job's result, or `None` if it ran out of time. Any other end stops the run."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(job(), pipe)
        except BaseException:
            sys.excepthook(*sys.exc_info())
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        answer = pipe.read()
    timed_out = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGPROF
    return None if timed_out else pickle.loads(answer)


def equivalents() -> dict[str, str]:
    """The file holds a key, then an indented line that says why no test can tell the difference."""
    text = Path(__file__).with_name("equivalent_mutants.txt").read_text(encoding="utf-8")
    lines = [line for line in text.splitlines() if line and not line.startswith("#")]
    return dict(zip(lines[::2], lines[1::2], strict=True))


def main(picks: list[str], seconds: float, tests: list[str]) -> bool:
    everything = [mutant for path in SOURCES for mutant in mutants_of(path)]
    picked = [m for m in everything if not picks or any(pick in m.key for pick in picks)]
    if not picked:
        sys.exit(f"no mutant's key holds any of {picks}")
    excused = equivalents()
    hunt = Hunt([mutant for mutant in picked if mutant.key not in excused], seconds)
    os.chdir(ROOT)
    with tempfile.TemporaryDirectory() as scratch:
        quiet = ["-qq", "-s", "--assert=plain", "-p", "no:cacheprovider", f"--basetemp={scratch}"]
        if pytest.main([*tests, *quiet], plugins=[hunt]):
            return False
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for mutant in picked:
        counts[mutant.key.split()[0]][hunt.outcomes.get(mutant.key, "equivalent")] += 1
    counts["all"] = sum(counts.values(), Counter())
    print(f"{'':24}", *(f"{outcome:>10}" for outcome in OUTCOMES), " (target: none surviving)")
    for name, count in counts.items():
        print(f"{name:24}", *(f"{count[outcome]:>10,}" for outcome in OUTCOMES))
    stale = sorted(set(excused) - {mutant.key for mutant in everything})
    for key in stale:
        print(f"listed as equivalent, but no longer a mutant: {key}")
    return not stale and not counts["all"]["surviving"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("picks", nargs="*")
    parser.add_argument("--seconds", type=float, default=math.inf)
    parser.add_argument("--tests", nargs="+", default=TESTS)
    sys.exit(0 if main(**vars(parser.parse_args())) else 1)
