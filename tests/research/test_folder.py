"""Both studies refuse a bad folder before they do any work."""

import pytest

from tests.support import TWO_PRESSES, cli

studies = pytest.mark.parametrize(
    "command", [("compare", TWO_PRESSES / "instance.json"), ("gaps", "--days", 1)]
)


@studies
@pytest.mark.parametrize("name", [".progress", "figures"])
def test_a_file_in_place_of_a_folder(tmp_path, command, name):
    (tmp_path / name).write_text("mine")
    ran = cli(*command, "--out", tmp_path)
    assert ran.code == 2 and name in ran.err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@studies
def test_a_folder_in_place_of_the_page(tmp_path, command):
    (tmp_path / "index.html").mkdir()
    ran = cli(*command, "--out", tmp_path)
    assert ran.code == 2 and "index.html: is a folder" in ran.err


@studies
def test_a_name_that_the_system_refuses(tmp_path, command):
    ran = cli(*command, "--out", tmp_path / ("x" * 300))
    assert ran.code == 2 and "cannot be written" in ran.err
