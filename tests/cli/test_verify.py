from tests.cli.support import DOWN_14, FILES, written
from tests.support import cli


def test_verify_exits_1_and_names_the_claim(tmp_path):
    cli("audit", *FILES, *DOWN_14, "--out", tmp_path / "bundle")
    other = written(tmp_path, {"horizon": 3}, {"shortfall": [{"order": "O1", "unmet": 1}]})
    for option, path in zip(("--instance", "--envelope"), other, strict=True):
        ran = cli("verify", tmp_path / "bundle", option, path)
        assert (ran.code, ran.out) == (1, f"REFUSED: the bundle is about another {option[2:]}\n")
    (tmp_path / "bundle" / "certificates" / "day-1.json").unlink()
    ran = cli("verify", tmp_path / "bundle")
    assert (ran.code, ran.out.startswith("REFUSED: day 1: ")) == (1, True)
