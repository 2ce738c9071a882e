"""Runs Coq on a development, in a scratch folder, with no need of `make`."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Mapping
from graphlib import TopologicalSorter
from pathlib import Path

from refinecheck.auditing.coq.coverage import RULES
from refinecheck.auditing.coq.development import Development, library
from refinecheck.errors import InputError, ToolError

_INSTALL = (
    "--coq needs Coq 8.16, and coqc is not on the PATH. Install it with `apt-get install coq` on"
    " Debian or Ubuntu, or with the Coq Platform (https://github.com/coq/platform) on Windows or"
    " macOS"
)
_CLOSED = "Closed under the global context"
_REQUIRES = re.compile(r"^From Refinecheck Require (?:Import |Export )?([\w ]+)\.", re.MULTILINE)
_SHOW_FAULTS = """\
From Refinecheck Require Import Checker Plan Evidence.
Eval vm_compute in faults plan claims.
"""
_FAULTS = {
    "UndeclaredName": "a name is not declared",
    "WrongRule": "whether the rule {} holds is stated wrongly",
    "WrongTrace": "day {}: the trace is not the greedy rule's",
    "WrongStatus": "day {}: whether the greedy rule leaves a residual is stated wrongly",
    "WrongSchedule": "day {}: the schedule is not executable",
    "WrongCertificate": "day {}: the certificate does not hold",
    "WrongConflict": "the certificate over open tables does not hold",
    "WrongVerdict": "the verdict does not follow from the evidence",
}


class CoqFailed(ToolError):
    """Coq did not accept a file."""


def coq_faults(development: Development, show: Callable[[str], None] = lambda _: None) -> list[str]:
    """The claims that the proved checker refuses. With none, Coq has proved the theorem.

    Args:
        development: What to prove.
        show: Told what is going on.
    """
    with tempfile.TemporaryDirectory(prefix="refinecheck-") as scratch:
        folder = Path(scratch)
        build(folder, library() | development.texts, "Evidence", show)
        show("Coq is running the checker")
        try:
            assumptions = run_coq(folder, "Verdict", development.texts["Verdict.v"])
        except CoqFailed:
            if faults := faults_in(run_coq(folder, "Faults", _SHOW_FAULTS)):
                return faults
            raise
    if assumptions.strip() != _CLOSED:
        raise ToolError(f"Coq's proof rests on assumptions: {assumptions.strip():.300}")
    return []


def build(
    folder: Path, texts: Mapping[str, str], goal: str, show: Callable[[str], None] = lambda _: None
) -> None:
    """Compile one module, after those that it needs."""
    needs: dict[str, list[str]] = {}
    waiting = [goal]
    while waiting:
        if (module := waiting.pop()) not in needs:
            needs[module] = " ".join(_REQUIRES.findall(texts[f"{module}.v"])).split()
            waiting += needs[module]
    for module in TopologicalSorter(needs).static_order():
        show(f"Coq is checking {module}.v")
        run_coq(folder, module, texts[f"{module}.v"])


def run_coq(folder: Path, module: str, text: str) -> str:
    """Compile one file, and return what it printed."""
    if (coqc := shutil.which("coqc")) is None:
        raise InputError(_INSTALL)
    (folder / f"{module}.v").write_text(text, "utf-8")
    command = [coqc, "-q", "-noglob", "-Q", ".", "Refinecheck", f"{module}.v"]
    try:
        ran = subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace"
        )
    except OSError as error:
        raise ToolError(f"{coqc} could not be run: {error.strerror}") from error
    if ran.returncode:
        said = " ".join(ran.stderr.split()) or f"it ended with code {ran.returncode}"
        raise CoqFailed(f"Coq could not check {module}.v (it is written for Coq 8.16): {said:.500}")
    return ran.stdout


def faults_in(printed: str) -> list[str]:
    """In words, each fault of a list that Coq printed."""
    found = re.findall(rf"\b({'|'.join(_FAULTS)})\b\s*(\w*)", printed)
    words = {name: rule for rule, name in RULES.items()}
    return [_FAULTS[fault].format(words.get(place, place)) for fault, place in found]
