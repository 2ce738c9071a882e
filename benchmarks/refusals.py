"""Measures what it costs to be refused, for an input or a bundle that is beyond a limit."""

import multiprocessing
import re
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from benchmarks import process

MOST_SECONDS = 10
MOST_MEGABYTES = 2_000


class Refusal(NamedTuple):
    label: str
    cause: str
    """A pattern for what the message must say."""
    file_name: str
    write: Callable[[Path], None]


def measure_refusals(command: str, refusals: Iterable[Refusal], words: list[str]) -> int:
    """Print a line for each refusal whose label has all the words. Returns the exit code."""
    print(f"target: exit 2 and the limit named, in {MOST_SECONDS} s of CPU and {MOST_MEGABYTES} MB")
    misses = 0
    for refusal in refusals:
        if not all(word in refusal.label for word in words):
            continue
        run = _run(command, refusal)
        is_refused = run.code == 2 and re.search(refusal.cause, run.message) is not None
        is_met = is_refused and run.cpu_seconds <= MOST_SECONDS and run.megabytes <= MOST_MEGABYTES
        misses += not is_met
        figures = f"exit {run.code}{run.cpu_seconds:6.1f} s{run.megabytes:6.0f} MB"
        print(f"{refusal.label:50}", figures, "met" if is_met else "MISSED", flush=True)
        if not is_refused:
            print(f"  {run.message[:300]!r}")
    return 1 if misses else 0


def _run(command: str, refusal: Refusal) -> process.Run:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, refusal.file_name)
        # In a process of its own, so that its memory is not counted as the command's.
        writer = multiprocessing.get_context("fork").Process(target=refusal.write, args=[path])
        writer.start()
        writer.join()
        return process.run("refinecheck", command, path)
