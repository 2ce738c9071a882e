import pytest

from refinecheck.files.reading.load import load_any
from tests.cli.support import FILES
from tests.support import cli, envelope, instance

INSTANCE, ENVELOPE = FILES


@pytest.mark.parametrize("source", [INSTANCE, ENVELOPE])
def test_a_document_survives_every_format_in_turn(tmp_path, source):
    place = source
    for name in ("a.xlsx", "folder", "a.json.gz", "a.json"):
        assert cli("convert", place, tmp_path / name).code == 0
        place = tmp_path / name
    assert load_any(place) == load_any(source)


def test_two_documents_are_joined_and_parted(tmp_path):
    ran = cli("convert", INSTANCE, tmp_path / "a.xlsx", "--envelope", ENVELOPE)
    assert ran.out.startswith("Wrote the instance and the envelope to")
    for flags, held in (
        ([], (instance(), envelope())),
        (["--only", "instance"], (instance(), None)),
        (["--only", "envelope"], (None, envelope())),
    ):
        cli("convert", tmp_path / "a.xlsx", tmp_path / "a.json", *flags)
        assert load_any(tmp_path / "a.json") == held


def test_nothing_is_written_for_a_document_that_is_not_there(tmp_path):
    ran = cli("convert", INSTANCE, tmp_path / "a.json", "--only", "envelope")
    assert (ran.code, list(tmp_path.iterdir())) == (2, [])
    assert "holds no envelope" in ran.err


def test_the_source_is_never_overwritten(tmp_path):
    (tmp_path / "a.json").write_bytes(INSTANCE.read_bytes())
    assert cli("convert", tmp_path / "a.json", tmp_path / "a.json").code == 2
    assert (tmp_path / "a.json").read_bytes() == INSTANCE.read_bytes()
