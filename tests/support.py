"""What every test shares: the two-presses plant, and ways to vary it and run it."""

import contextlib
import io
import json
from pathlib import Path
from typing import NamedTuple

import pytest

from refinecheck import Envelope, Instance
from refinecheck.cli.main import run

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "tests" / "fixtures"
TWO_PRESSES = FIXTURES / "two-presses"
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(
    not (SHARED / "planted").is_dir(), reason="the sample plants in ../shared are absent"
)


def document(name, **changes):
    """A two-presses file as plain data, with tables replaced, or left out where `None`."""
    data = json.loads((TWO_PRESSES / f"{name}.json").read_text()) | changes
    return {table: rows for table, rows in data.items() if rows is not None}


def instance(**changes):
    return Instance.model_validate(document("instance", **changes))


def envelope(**changes):
    return Envelope.model_validate(document("envelope", **changes))


def rows(columns, *values):
    """A table from its header and rows: `rows("order day", ("O1", 1), ("O2", 1))`."""
    return [dict(zip(columns.split(), row, strict=True)) for row in values]


class Ran(NamedTuple):
    code: int
    out: str
    err: str


def cli(*arguments):
    """Run a command line in this process."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        code = run([str(argument) for argument in arguments])
    return Ran(code, out.getvalue(), err.getvalue())
