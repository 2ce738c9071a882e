import shutil

from tests.cases import down, fulfillment, orders, run
from tests.cli.support import DOWN_14, FILES, written
from tests.support import FIXTURES, cli

CASES = FIXTURES / "claims"


def test_verify_exits_1_and_names_the_claim(tmp_path):
    cli("audit", *FILES, *DOWN_14, "--out", tmp_path / "bundle")
    other = written(tmp_path, {"horizon": 3}, {"shortfall": [{"order": "O1", "unmet": 1}]})
    for option, path in zip(("--instance", "--envelope"), other, strict=True):
        ran = cli("verify", tmp_path / "bundle", option, path)
        assert (ran.code, ran.out) == (1, f"REFUSED: the bundle is about another {option[2:]}\n")
    (tmp_path / "bundle" / "certificates" / "day-1.json").unlink()
    ran = cli("verify", tmp_path / "bundle")
    assert (ran.code, ran.out.startswith("REFUSED: day 1: ")) == (1, True)


def test_verify_says_what_its_claims_hold_under(tmp_path):
    cli("audit", *FILES, *DOWN_14, "--pool", "--whole-units", "--out", tmp_path)
    assert cli("verify", tmp_path).out.splitlines()[1:4] == [
        "Options: --pool and --whole-units; tolerance 0.01.",
        "Downtime: A loses 14 h on day 1.",
        "Snapping: none.",
    ]


def test_many_small_moves_are_said_to_make_another_plan_and_by_how_much():
    case = CASES / "many-small-moves"
    given = ("--instance", case / "instance.json", "--envelope", case / "envelope.json")
    ran = cli("verify", case / "bundle", *given)
    assert ran.code == 0
    assert (
        "about a changed plan, not the one that was given. 400 values moved; the largest move is"
        " 0.01 units, and the most taken off one day's work is 2 units."
    ) in ran.out


def test_the_audit_says_the_most_that_snapping_took_off_a_day():
    plant = {"orders": orders(("O1", "red", 1200, 1, 1), ("O2", "blue", 1200, 1, 1))}
    plan = {"fulfillment": fulfillment(("O1", 1, "1200.004"), ("O2", 1, "1200.008"))}
    summary = run(plant, plan, downtime=down(("B", 2, 1))).summary()
    assert [summary[key] for key in ("snapped", "largest_move", "most_off_a_day")] == [
        2,
        0.008,
        0.012,
    ]


def test_a_linked_day_with_no_witness_is_not_said_to_be_the_one_at_fault():
    ran = cli("verify", CASES / "blamed-day" / "bundle")
    assert "proves only that days 1 to 3 cannot all run" in ran.out.partition("Not checked:")[2]


def test_numbers_with_no_evidence_are_named_as_unchecked():
    unchecked = cli("verify", CASES / "false-shortfall" / "bundle").out.partition("Not checked:")[2]
    assert all(f"- {claim}\n" in unchecked for claim in ("shortfalls", "causes", "suggestions"))


def test_numbers_that_the_audit_would_refuse_are_refused():
    ran = cli("verify", CASES / "out-of-range" / "bundle")
    assert (ran.code, "out of range" in ran.out) == (1, True)


def test_what_macos_adds_is_ignored_and_changed_line_ends_are_named(tmp_path):
    bundle = shutil.copytree(FIXTURES / "released" / "1" / "bundles" / "farkas", tmp_path / "copy")
    for name in (".DS_Store", "._summary.json", "certificates/._day-1.json"):
        (bundle / name).write_bytes(b"\x00\x05\x16\x07")
    assert cli("verify", bundle).code == 0
    for path in bundle.rglob("*.json*"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    ran = cli("verify", bundle)
    assert (ran.code, "line ends were changed" in ran.out) == (1, True)
