import os

import pytest

from refinecheck import __version__
from refinecheck.cli.main import COMMANDS
from refinecheck.solvers import smt
from tests.cli.support import FILES, in_a_process, written
from tests.support import TWO_PRESSES, cli


def audit_that_raises(monkeypatch, failure):
    def crash(*_):
        raise failure

    monkeypatch.setattr(smt, "all_hold", crash)
    return cli("audit", *FILES)


@pytest.mark.parametrize(
    "arguments",
    [
        (),
        ("audit",),
        ("audit", FILES[0], "absent.json"),
        ("audit", *FILES, "--no-such-flag"),
        ("audit", *FILES, "--tolerance", "-1"),
        ("audit", *FILES, "--time-limit", "nan"),
        ("audit", *FILES, "--report", "report.pdf"),
        ("audit", *FILES, "--out", FILES[0]),
        ("audit", *FILES, "--junit", FILES[1]),
        ("verify", TWO_PRESSES),
        ("no-such-command",),
    ],
)
def test_bad_usage_exits_2_with_a_message_and_no_verdict(arguments):
    ran = cli(*arguments)
    assert ran.code == 2
    assert ran.err or "Usage" in ran.out
    assert "EXECUTABLE" not in ran.out


@pytest.mark.parametrize(
    "failure",
    [RuntimeError("a solver crashed"), MemoryError(), EOFError(), BrokenPipeError(32, "")],
)
def test_a_failure_of_the_tool_exits_4_with_no_traceback(monkeypatch, failure):
    monkeypatch.delenv("REFINECHECK_DEBUG", raising=False)
    ran = audit_that_raises(monkeypatch, failure)
    assert (ran.code, ran.out, ran.err.count("\n")) == (4, "", 1)


def test_asking_for_the_traceback_leaves_the_exit_code_alone(monkeypatch):
    monkeypatch.setenv("REFINECHECK_DEBUG", "1")
    ran = audit_that_raises(monkeypatch, RuntimeError("a solver crashed"))
    assert (ran.code, ran.err.splitlines()[0]) == (4, "Traceback (most recent call last):")


def test_ctrl_c_is_neither_a_pass_nor_a_verdict(monkeypatch):
    assert audit_that_raises(monkeypatch, KeyboardInterrupt()).code == 130


@pytest.mark.parametrize(("changes", "code"), [({}, 0), ({"horizon": -1}, 2)])
def test_a_reader_that_leaves_early_does_not_change_the_exit_code(tmp_path, changes, code):
    twice = ("--junit", tmp_path / "j.xml") * 2  # for a notice
    files = *written(tmp_path, changes), *twice
    assert cli("audit", *files).err
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as closed:
        ran = in_a_process("audit", *files, stdout=closed, stderr=closed, PYTHONUNBUFFERED="")
    assert ran.returncode == code


def test_an_answer_that_cannot_be_written_exits_4(tmp_path):
    (tmp_path / "out").touch()
    with (tmp_path / "out").open("rb") as read_only:
        ran = in_a_process("audit", *FILES, stdout=read_only, PYTHONUNBUFFERED="")
    assert ran.returncode == 4
    assert b"standard output could not be written" in ran.stderr


def test_help_describes_each_command_in_full():
    listing = cli("--help").out.partition("Commands:")[2]
    assert all(f"\n  {name} " in listing for name in COMMANDS)
    assert "..." not in listing


def test_help_has_a_short_flag():
    assert cli("audit", "-h").out == cli("audit", "--help").out != ""


def test_help_and_version_load_no_heavy_library():
    assert cli("--version").out == f"refinecheck {__version__}\n"
    imported = in_a_process("--help", PYTHONPROFILEIMPORTTIME="1").stderr.decode()
    assert "refinecheck.cli.main" in imported
    assert not [
        name for name in ("pydantic", "z3", "numpy", "rich", "networkx") if f" {name}\n" in imported
    ]
