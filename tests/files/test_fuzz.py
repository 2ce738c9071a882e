"""Whatever the bytes, a reader gives a sound result or a refusal."""

import random
import zipfile

import pytest

from refinecheck import InputError
from refinecheck.files.writing.json_text import json_text
from refinecheck.files.writing.save import file_content
from refinecheck.model.checks import check_inputs
from tests.files.support import folder, plant, read
from tests.support import envelope

ROUNDS = 150
PIECES = [
    *(bytes([byte]) for byte in b"\"',;:.-/\t\r\n\0 {}[]0179eE\xff\x81"),
    *(b"null", b"true", b"NaN", b"1e400", b"[]", b"{}", b"\\ud800", b"\xef\xbb\xbf", b"Total"),
    *(b"1,200", b"03/04/2026", b"2026-03-02", b"#REF!", b"day", b"group", b"machine", b"9" * 40),
]


def mutated(data, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(data) + 1)
        copied = data[chance.randrange(len(data) + 1) :][:30]
        piece = chance.choice([b"", copied, *chance.choices(PIECES, k=4)])
        data = data[:start] + piece + data[start + chance.choice([0, 1, 1, 2, 8]) :]
    return data


def is_accepted(path):
    try:
        *plan, _ = read(path)
    except InputError as error:
        assert error.problems
        assert str(error).replace("\n", "").isprintable()
        return False
    check_inputs(*plan)
    for record in plan:
        assert type(record).model_validate_json(json_text(record)) == record
    return True


def test_json(tmp_path):
    chance, path = random.Random(1), tmp_path / "plan.json"
    clean = file_content("json", plant(), envelope())
    outcomes = set()
    for _ in range(ROUNDS * 2):
        path.write_bytes(mutated(clean, chance))
        outcomes.add(is_accepted(path))
    assert outcomes == {True, False}


@pytest.mark.parametrize("wide", [False, True])
def test_csv(tmp_path, wide):
    chance = random.Random(2)
    drawn = {"installed": "machine,1,2\nA,K,K\n", "rates": "group,product,units_per_day\n"}
    path = folder(tmp_path, **(drawn if wide else {}))
    outcomes = set()
    for _ in range(ROUNDS):
        table = path / f"{chance.choice(list(drawn))}.csv"
        table = table if wide else chance.choice(sorted(path.iterdir()))
        clean = table.read_bytes()
        table.write_bytes(mutated(clean, chance))
        outcomes.add(is_accepted(path))
        table.write_bytes(clean)
    assert outcomes == {True, False}


def test_the_parts_of_a_workbook(tmp_path):
    chance, path = random.Random(3), tmp_path / "plan.xlsx"
    path.write_bytes(file_content("xlsx", plant(), envelope()))
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    outcomes = set()
    for _ in range(ROUNDS // 3):
        chosen = chance.choice(list(parts))
        with zipfile.ZipFile(path, "w") as archive:
            for name, data in parts.items():
                archive.writestr(name, mutated(data, chance) if name == chosen else data)
        outcomes.add(is_accepted(path))
    assert outcomes == {True, False}
