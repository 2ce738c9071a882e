"""Run a Python module as a whole process, and measure what it costs."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

MOST_ADDRESS_SPACE = 6 * 2**30
MOST_CPU_SECONDS = 120


class Run(NamedTuple):
    code: int
    """The exit code, or minus the signal that ended the process."""
    seconds: float
    cpu_seconds: float
    megabytes: float
    """The peak. A child starts as a copy of its parent, so this is at least the caller's size."""
    message: str
    """What it wrote to standard error."""


def run(module: str, *arguments: object) -> Run:
    """Run `python -m MODULE ARGUMENTS`, capped so that a bad case cannot starve the machine."""
    command = [sys.executable, "-m", module, *map(str, arguments)]
    with tempfile.TemporaryFile("w+", errors="replace") as errors:
        began = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors, preexec_fn=_cap)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        child.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        cpu_seconds = usage.ru_utime + usage.ru_stime
        return Run(child.returncode, seconds, cpu_seconds, usage.ru_maxrss / 1024, errors.read())


def _cap() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MOST_ADDRESS_SPACE, MOST_ADDRESS_SPACE))
    resource.setrlimit(resource.RLIMIT_CPU, (MOST_CPU_SECONDS, MOST_CPU_SECONDS))
