"""Output never replaces anything but the ordinary file that its path names."""

import os
from pathlib import Path

import pytest

from refinecheck import InputError
from refinecheck.files.writing.atomic import write_file
from refinecheck.files.writing.places import refuse_overwriting


def test_a_detour_through_a_missing_folder_does_not_reach_an_input(tmp_path):
    source, detour = tmp_path / "plan.json", tmp_path / "missing" / ".." / "plan.json"
    source.write_text("mine")
    with pytest.raises(InputError, match="does not exist"):
        refuse_overwriting(detour, [source])
    with pytest.raises(InputError, match="does not exist"):
        write_file(detour, "other")
    assert source.read_text() == "mine"


def test_a_path_may_go_up_from_a_folder_that_exists(tmp_path):
    (tmp_path / "plans").mkdir()
    write_file(tmp_path / "plans" / ".." / "new" / "out.xml", "text")
    assert (tmp_path / "new" / "out.xml").read_text() == "text"


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_a_pipe_is_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="device or a stream"):
        write_file(tmp_path / "pipe", "text")
    assert (tmp_path / "pipe").is_fifo()


@pytest.mark.skipif(not Path("/proc/self/fd").is_dir(), reason="this system has no /proc")
def test_a_link_to_standard_output_is_not_replaced(tmp_path):
    (tmp_path / "stdout").symlink_to("/proc/self/fd/1")
    with pytest.raises(InputError, match="device or a stream"):
        write_file(tmp_path / "stdout", "text")
    assert (tmp_path / "stdout").is_symlink()
