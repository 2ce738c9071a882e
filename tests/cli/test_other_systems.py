"""Windows and macOS, by their errors and their habits."""

import errno
import io
import json
import os
import shlex
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import refinecheck
from refinecheck.auditing.bundle import storing
from refinecheck.cli.main import run
from refinecheck.text import shell_word
from tests.cli.support import DOWN_6, DOWN_14, FILES
from tests.support import cli, envelope, instance


def snapshot(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.fixture
def lock(monkeypatch):
    """As Excel locks a file: neither it nor a folder around it can be replaced or renamed."""

    def hold(locked, noticed=False):
        def guarded(real):
            def call(*paths, **options):
                if any(locked.is_relative_to(Path(path).absolute()) for path in paths):
                    raise PermissionError(errno.EACCES, "Access is denied")
                return real(*paths, **options)

            return call

        for name in ("replace", "rename"):
            monkeypatch.setattr(os, name, guarded(getattr(os, name)))
        monkeypatch.setattr(storing, "sys", SimpleNamespace(platform="win32"))  # no quick exchange
        if noticed:
            opening = Path.open

            def shared_for_reading(path, mode="r", *rest, **options):
                if path == locked and "+" in mode:
                    raise PermissionError(errno.EACCES, "Permission denied")
                return opening(path, mode, *rest, **options)

            monkeypatch.setattr(Path, "open", shared_for_reading)

    return hold


@pytest.mark.parametrize(
    "command",
    [
        ("audit", *FILES, "--report"),
        ("repair", *FILES, "--out"),
        ("plan", FILES[0], "--out"),
        ("convert", FILES[0]),
    ],
)
def test_an_output_that_is_open_is_noticed_before_the_work(tmp_path, lock, command):
    target = tmp_path / "open.xlsx"
    target.write_text("earlier")
    lock(target, noticed=True)
    ran = cli(*command, target)
    assert (ran.code, ran.out) == (2, "") and "open in another program" in ran.err
    assert snapshot(tmp_path) == {Path("open.xlsx"): b"earlier"}


@pytest.mark.parametrize("marker", ["~$r.xlsx", ".~lock.r.xlsx#"])
def test_so_is_one_that_a_spreadsheet_has_only_marked(tmp_path, marker):
    for name in ("r.xlsx", marker):
        (tmp_path / name).touch()
    ran = cli("audit", *FILES, "--report", tmp_path / "r.xlsx")
    assert ran.code == 2 and f"delete {marker}" in ran.err


def test_a_report_locked_later_is_kept_and_the_stale_one_announced(tmp_path, lock):
    report, outputs = tmp_path / "r.html", ("--out", tmp_path / "b", "--junit", tmp_path / "j.xml")
    assert cli("audit", *FILES, "--report", report, *outputs).code == 0
    passing = report.read_bytes()
    lock(report)
    ran = cli("audit", *FILES, *DOWN_14, "--report", report, *outputs, "--json")
    assert ran.code == 1 and json.loads(ran.out)["verdict"] == "infeasible"
    assert f"{report} is open" in ran.err and "out of date" in ran.err and "r-2.html" in ran.err
    assert report.read_bytes() == passing
    assert "infeasible" in (tmp_path / "r-2.html").read_text(encoding="utf-8").lower()
    assert "<failure" in (tmp_path / "j.xml").read_text(encoding="utf-8")


def test_a_plan_locked_later_is_kept_and_no_script_takes_the_old_one(tmp_path, lock):
    target = tmp_path / "mended.json"
    target.write_text("earlier")
    lock(target)
    ran = cli("repair", *FILES, *DOWN_14, "--out", target)
    assert ran.code == 4 and "mended-2.json" in ran.err
    assert cli("audit", FILES[0], tmp_path / "mended-2.json", *DOWN_14).code == 0


def test_a_bundle_with_a_locked_file_stays_whole_and_the_new_one_is_beside_it(tmp_path, lock):
    bundle = tmp_path / "b"
    assert cli("audit", *FILES, "--out", bundle).code == 0
    before = snapshot(bundle)
    lock(bundle / "summary.json")
    ran = cli("audit", *FILES, *DOWN_14, "--out", bundle)
    assert ran.code == 1 and f"Wrote {tmp_path / 'b-2'}" in ran.out and "out of date" in ran.err
    assert snapshot(bundle) == before
    assert refinecheck.verify(tmp_path / "b-2").verdict == "infeasible"


def test_a_folder_of_tables_is_never_half_replaced(tmp_path, lock):
    tables = tmp_path / "tables"
    refinecheck.save(tables, instance(), envelope())
    before = snapshot(tables)
    lock(tables / "orders.csv")
    with pytest.raises(refinecheck.ToolError, match="tables-2"):
        refinecheck.save(tables, instance(horizon=9), envelope(production=None))
    assert snapshot(tables) == before
    assert refinecheck.load_instance(tmp_path / "tables-2").horizon == 9


def test_an_earlier_report_inside_a_new_bundle_is_announced(tmp_path):
    bundle = tmp_path / "b"
    assert cli("audit", *FILES, "--out", bundle, "--report", bundle / "r.html").err == ""
    assert "r.html is older than this audit" in cli("audit", *FILES, *DOWN_14, "--out", bundle).err


@pytest.mark.parametrize(("options", "code"), [((), 0), (DOWN_14, 1), ((*DOWN_14, "--json"), 1)])
def test_a_pipe_closed_on_windows_keeps_the_verdicts_exit_code(monkeypatch, options, code):
    class Closed(io.StringIO):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", Closed())
    assert run(["audit", *map(str, (*FILES, *options))]) == code


def test_what_macos_leaves_in_a_folder_is_not_in_the_way(tmp_path):
    for name in (".DS_Store", "._machines.csv"):
        (tmp_path / name).write_bytes(b"\0\5\26\7")
    assert cli("audit", *FILES, "--out", tmp_path).code == 0
    assert cli("convert", FILES[0], tmp_path).code == 0


def test_every_report_that_is_asked_for_is_written(tmp_path):
    reports = [tmp_path / name for name in ("a.html", "b.xlsx", "c.html")]
    ran = cli("audit", *FILES, *(word for path in reports for word in ("--report", path)))
    assert ran.code == 0
    assert all(path.stat().st_size and f"Wrote {path}" in ran.out for path in reports)


def test_a_second_downtime_file_does_not_lift_the_first():
    ran = cli("audit", *FILES, *DOWN_14, *DOWN_6)
    assert ran.code == 2 and "--downtime: may be given only once" in ran.err


@pytest.mark.parametrize("name", ["a.xlsx", "my plan.xlsx", "Bob's (2).xlsx", r"C:\a b\c&d.xlsx"])
def test_a_name_in_a_printed_command_has_only_quotes_that_every_shell_knows(name):
    assert shell_word(name) in (name, f'"{name}"')
    assert shlex.split(shell_word(name)) == [name]


@pytest.mark.parametrize("name", ["$(x).xlsx", "%PATH%.xlsx", "a`b", 'a"b', "a\nb", "a b\\"])
def test_a_name_that_some_shell_would_expand_is_left_for_the_user_to_type(name):
    assert shell_word(name) == "FILE"
