from fractions import Fraction

import pytest

from refinecheck import InputError
from refinecheck.cli.audit_options import read_options
from refinecheck.errors import Problem
from refinecheck.files.reading.choices import Reading
from tests.support import TWO_PRESSES, cli, instance

FLAGS = {"pool": True, "whole_units": False, "no_split": True, "keep_molds": False}


def test_options_are_exact():
    path = TWO_PRESSES / "down-6h.csv"
    options = read_options(instance(), Reading(downtime=path), **FLAGS, tolerance="1e-3")
    assert (options.tolerance, options.downtime[0].hours) == (Fraction(1, 1000), 6)
    assert {flag: getattr(options, flag) for flag in FLAGS} == FLAGS


@pytest.mark.parametrize("tolerance", ["-1", "nan", "tiny"])
def test_a_bad_tolerance_is_bad_input(tolerance):
    with pytest.raises(InputError, match="--tolerance"):
        read_options(instance(), Reading(), **FLAGS, tolerance=tolerance)


def test_a_folder_with_no_csv_files_names_the_file_that_may_be_meant(tmp_path):
    (folder := tmp_path / "plant").mkdir()
    assert "is a folder with no CSV files\n" in cli("audit", folder).err
    (folder / "instance.json").write_text("{}")
    assert f"did you mean {folder / 'instance.json'}?" in cli("audit", folder).err


def test_a_column_with_no_heading_is_named_once():
    problem = Problem("is wrong", "a.xlsx", "Crew", 3, "column A")
    assert str(problem) == "a.xlsx, table Crew, row 3, column A: is wrong"
