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


@studies
@pytest.mark.parametrize("name", ["index.html", "results.csv", "days.csv"])
def test_a_file_that_the_study_did_not_write_is_kept(tmp_path, command, name):
    (tmp_path / name).write_text("mine")
    in_the_way = name != ("days.csv" if command[0] == "compare" else "results.csv")
    assert cli(*command, "--out", tmp_path, "--time-limit", 0.2).code == (2 if in_the_way else 0)
    assert (tmp_path / name).read_text() == "mine"


@studies
def test_so_is_a_figure_that_someone_replaced(tmp_path, command):
    assert cli(*command, "--out", tmp_path, "--time-limit", 0.2).code == 0
    figure = min((tmp_path / "figures").iterdir())
    figure.write_text("mine")
    ran = cli(*command, "--out", tmp_path, "--time-limit", 0.2)
    assert ran.code == 2 and figure.name in ran.err and figure.read_text() == "mine"
