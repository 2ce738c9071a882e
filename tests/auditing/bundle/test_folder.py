"""A bundle is written whole or not at all, and costs nobody their files."""

import errno
import signal
import subprocess
import sys

import pytest

from refinecheck import InputError, verify
from refinecheck.files.writing import atomic
from tests.cases import down, run
from tests.support import TWO_PRESSES, cli


def contents(path):
    return {p.relative_to(path).as_posix(): p.read_bytes() for p in path.rglob("*") if p.is_file()}


@pytest.fixture
def earlier(tmp_path):
    run(downtime=down(("A", 1, 14))).save(tmp_path / "bundle")
    return tmp_path / "bundle"


@pytest.mark.parametrize("platform", [sys.platform, "another"])
def test_a_new_bundle_leaves_no_stale_certificate_and_keeps_a_users_notes(
    earlier, monkeypatch, platform
):
    (earlier / "notes.txt").write_text("ask maintenance")
    result = run()
    monkeypatch.setattr(sys, "platform", platform)
    result.save(earlier)
    assert contents(earlier) == result.files | {"notes.txt": b"ask maintenance"}
    assert list(earlier.parent.iterdir()) == [earlier]


@pytest.mark.parametrize("name", ["thesis.docx", "manifest.json", "summary.json"])
def test_a_folder_that_is_not_a_bundle_is_left_alone(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="not a bundle"):
        run().save(tmp_path)
    assert contents(tmp_path) == {name: b"mine"}


def test_a_path_through_a_missing_folder_does_not_get_past_that(tmp_path):
    (tmp_path / "instance.json").write_text("mine")
    with pytest.raises(InputError):
        run().save(tmp_path / "nope" / "..")
    assert contents(tmp_path) == {"instance.json": b"mine"}


def test_a_bundle_is_not_written_over_its_own_inputs(earlier):
    before = contents(earlier)
    ran = cli("audit", earlier / "instance.json", earlier / "envelope.json", "--out", earlier)
    assert (ran.code, contents(earlier)) == (2, before)


@pytest.mark.parametrize(
    ("failure", "code"),
    [(OSError(errno.ENOSPC, "No space left on device"), 4), (KeyboardInterrupt(), 130)],
)
def test_a_full_disk_or_ctrl_c_leaves_the_earlier_bundle_whole(earlier, monkeypatch, failure, code):
    before, write = contents(earlier.parent), atomic.write_through

    def fail_halfway(path, content):
        if path.name == "schedule.json":
            raise failure
        write(path, content)

    monkeypatch.setattr(atomic, "write_through", fail_halfway)
    ran = cli(
        "audit", TWO_PRESSES / "instance.json", TWO_PRESSES / "envelope.json", "--out", earlier
    )
    assert (ran.code, contents(earlier.parent)) == (code, before)


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs POSIX signals")
def test_a_kill_in_the_middle_of_writing_leaves_the_earlier_bundle_whole(earlier):
    before = contents(earlier)
    code = (
        "import os, signal, sys; from refinecheck.cli.main import run;"
        "os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL); run(sys.argv[1:])"
    )
    ran = subprocess.run([sys.executable, "-c", code, "demo", "--out", earlier], check=False)
    assert (ran.returncode, contents(earlier)) == (-signal.SIGKILL, before)
    assert verify(earlier).verdict == "infeasible"
