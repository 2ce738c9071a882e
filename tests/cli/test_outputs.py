import pytest

from tests.cli.support import FILES
from tests.support import cli


@pytest.mark.parametrize(
    "outputs",
    [
        ("--out", "nope/.."),
        ("--out", "."),
        ("--junit", "q", "--emit-smt", "q"),
        ("--report", "r.html", "--junit", "r.html/j.xml"),
        ("--out", "b/in", "--junit", "b"),
        ("--out", "b", "--junit", "b/summary.json"),
        ("--out", "b", "--junit", "b/certificates/day-1.json"),
        ("--out", "b", "--emit-smt", "b/summary.json"),
        ("--report", "x" * 300 + ".html"),
    ],
)
def test_outputs_that_cannot_all_be_written_are_refused_first(tmp_path, monkeypatch, outputs):
    monkeypatch.chdir(tmp_path)
    assert cli("audit", *FILES, *outputs).code == 2
    assert list(tmp_path.iterdir()) == []


def test_a_report_may_go_into_the_bundle(tmp_path):
    bundle = tmp_path / "bundle"
    assert cli("audit", *FILES, "--out", bundle, "--report", bundle / "report.html").code == 0
    assert (bundle / "report.html").is_file()
    assert cli("verify", bundle).code == 0
