"""A command loads only what it uses. Imports are most of the time that a small audit takes."""

import re
import subprocess
import sys

import pytest

from tests.support import ROOT, TWO_PRESSES

PLAN = TWO_PRESSES / "instance.json", TWO_PRESSES / "envelope.json"
COMMAND = "from refinecheck.cli.main import run; assert run(sys.argv[1:]) == 0"
LIBRARY = "import refinecheck; assert refinecheck.audit(*sys.argv[1:]).verdict == 'executable'"

OTHER_LIBRARIES = r"highspy|pulp|numpy|networkx|jinja2|xlsxwriter|python_calamine|xlrd"
OTHER_JOBS = r"refinecheck\.(planning|repairing|research|app|auditing\.(margins|coq))"
RUN_LISTS = r"refinecheck\.(refine|auditing)\.runs"
SHEETS = r"refinecheck\.files\.(profiles|reading\.(sheets|workbooks))"
NOT_FOR_JSON = "|".join([OTHER_LIBRARIES, OTHER_JOBS, RUN_LISTS, SHEETS])
MODELS_AND_SOLVERS = r"z3|pydantic|refinecheck\.(model\.fields|rules|solvers|kernel)"


def loaded(packages, code, *arguments):
    """Those of the packages, and their modules, that a new process has loaded after the code."""
    script = f"import sys; {code}; print(*sys.modules, file=sys.stderr)"
    command = [sys.executable, "-c", script, *map(str, arguments)]
    ran = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stderr
    modules = ran.stderr.splitlines()[-1].split()
    assert "refinecheck" in modules
    return [name for name in modules if re.match(rf"({packages})(\.|$)", name)]


def test_help_loads_no_model_and_no_solver():
    assert loaded(f"{NOT_FOR_JSON}|{MODELS_AND_SOLVERS}", COMMAND, "--help") == []


def test_an_audit_of_an_envelope_in_json_loads_nothing_for_other_inputs_or_jobs(tmp_path):
    outputs = "--out", tmp_path / "bundle"
    assert loaded(NOT_FOR_JSON, COMMAND, "audit", *PLAN, *outputs) == []


@pytest.mark.parametrize("code", ["import refinecheck", LIBRARY])
def test_nor_does_the_library(code):
    assert loaded(NOT_FOR_JSON, code, *PLAN) == []
