import json
from fractions import Fraction

import pytest

from refinecheck.research.gaps import synthesis
from tests.support import cli


def synthesized(out, condition, *more):
    ran = cli("synthesize", "--condition", condition, "--out", out, *more)
    assert ran.code == 0, ran.out + ran.err
    assert cli("verify", out).code == 0
    plant, summary, options = (
        json.loads((out / f"{name}.json").read_text())
        for name in ("instance", "summary", "options")
    )
    (day,) = summary["days"]
    assert (summary["verdict"], day["status"]) == ("executable", "exact")
    on = [name for name in ("pool", "whole_units", "no_split", "downtime") if options[name]]
    assert "+".join(on).replace("_", "-") == condition
    size = tuple(len(plant[table]) for table in ("orders", "machines", "products"))
    units = sum(Fraction(order["quantity"]) for order in plant["orders"])
    return size, Fraction(day["stranded"]) / units


@pytest.mark.parametrize(
    ("condition", "size"),
    [
        ("downtime", (2, 2, 2)),
        ("pool", (2, 2, 2)),
        ("no-split", (2, 2, 1)),
        ("pool+whole-units+downtime", (2, 2, 2)),
    ],
)
def test_a_smallest_true_gap_is_a_bundle_that_verifies(tmp_path, condition, size):
    assert synthesized(tmp_path / "gap", condition)[0] == size


@pytest.mark.parametrize(
    ("condition", "more", "share"),
    [
        ("pool", ("--ratio", 3, "--units", 20), Fraction(3, 4)),  # the bound is tight
        ("downtime", ("--ratio", 1, "--units", 20), Fraction(1, 2)),
        ("no-split", ("--ratio", 1, "--units", 20), Fraction(19, 20)),  # and needs divisible work
    ],
)
def test_the_worst_gap(tmp_path, condition, more, share):
    assert synthesized(tmp_path / "gap", condition, "--worst", *more)[1] == share


@pytest.mark.parametrize(
    "arguments",
    [("none",), ("whole-units",), ("pool", "--size", 1), ("none", "--worst", "--size", 1)],
)
def test_none_up_to_the_size_exits_1_and_writes_nothing(tmp_path, arguments):
    ran = cli("synthesize", "--out", tmp_path / "gap", "--condition", *arguments)
    assert ran.code == 1 and "There is no true gap" in ran.out
    assert not (tmp_path / "gap").exists()


@pytest.mark.parametrize("more", [(), ("--worst",)])
def test_no_answer_is_never_none(tmp_path, more):
    ran = cli("synthesize", "--out", tmp_path, "--condition", "none", "--time-limit", 0, *more)
    assert ran.code == 3 and "Undecided" in ran.out and "no true gap" not in ran.out


def test_a_size_that_is_neither_ruled_out_nor_has_a_plain_gap_is_undecided(tmp_path, monkeypatch):
    monkeypatch.setattr(synthesis, "_PLAIN", synthesis._PLAIN._replace(units=1))
    assert cli("synthesize", "--out", tmp_path, "--condition", "no-split").code == 3


@pytest.mark.parametrize("more", [("poool",), ("pool", "--size", 0), ("pool", "--ratio", 2)])
def test_bad_usage(tmp_path, more):
    assert cli("synthesize", "--out", tmp_path, "--condition", *more).code == 2


def test_someone_elses_folder_is_refused(tmp_path):
    (tmp_path / "mine.txt").write_text("mine")
    assert cli("synthesize", "--out", tmp_path, "--condition", "pool").code == 2
