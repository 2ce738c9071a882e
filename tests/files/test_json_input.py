import gzip
import json
from fractions import Fraction

import pytest

from tests.files.support import json_files, problems, read, refusal
from tests.support import document, envelope, instance, rows


def edited(tmp_path, old, new):
    paths = json_files(tmp_path)
    text = paths[0].read_text()
    assert old in text
    paths[0].write_text(text.replace(old, new, 1))
    return paths


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_any_unicode_json_gives_the_model(tmp_path, encoding, pack):
    paths = json_files(tmp_path)
    paths[0].write_bytes(pack(paths[0].read_text().encode(encoding)))
    assert read(*paths) == (instance(), envelope(), [])


def test_no_digit_is_lost(tmp_path):
    plant, _, _ = read(*edited(tmp_path, "36", "36.000000000000000000001"))
    assert plant.rates[0].seconds_per_unit == 36 + Fraction(1, 10**21)


def test_the_problems_of_both_files_are_listed_together(tmp_path):
    machines = rows("machine hours_per_day", ("A", 25), ("B", "lots"))
    fulfillment = rows("order day quantity", ("O1", 1, True), ("O-2", 3, 1))
    found = problems(*json_files(tmp_path, {"machines": machines}, fulfillment=fulfillment))
    plant_file, plan_file = str(tmp_path / "instance.json"), str(tmp_path / "envelope.json")
    assert [problem[1:] for problem in found] == [
        (plant_file, "machines", 1, "hours_per_day", "25"),
        (plant_file, "machines", 2, "hours_per_day", "lots"),
        (plan_file, "fulfillment", 1, "quantity", "true"),
        (plan_file, "fulfillment", 2, "order", "O-2"),
        (plan_file, "fulfillment", 2, "day", "3"),
    ]
    assert found[3].message.endswith("did you mean 'O2'?")


def test_a_file_that_cannot_be_read_does_not_hide_the_others_problems(tmp_path):
    paths = json_files(tmp_path, fulfillment=rows("order day quantity", ("O1", 0, 1)))
    paths[0].write_text("{")
    assert [problem.file for problem in problems(*paths)] == list(map(str, paths))


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("NaN", "is not a finite number"),
        ("-Infinity", "is not a finite number"),
        ("true", "is not a number"),
        ("null", "is not a number"),
        ("[5]", "is not a number"),
        ('""', "is not a number"),
        ('"1,5"', "is not a number"),
        ('"6/0"', "divides by zero"),
        ("-1", "must not be negative"),
        ("1e999999999", "has an exponent beyond the limit"),
        ('5, "changeover_hours": 0', "this key is given twice"),
    ],
)
def test_a_bad_number_is_refused_in_its_place(tmp_path, written, cause):
    message = refusal(*edited(tmp_path, '"changeover_hours": 5', f'"changeover_hours": {written}'))
    assert "table machines, row 1, column changeover_hours" in message
    assert cause in message


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"horizon": 2', '"horizon": 2, "horizon": 2', "given twice"),
        ('"horizon": 2', '"horizon": 2, "molds": []', "given twice"),
        ('"horizon": 2', '"horizon": 1.5', "must be a whole day number"),
        ('"horizon": 2,', "", "needs a 'horizon'"),
        ('"horizon": 2', '"horizon": 2,', "is not valid JSON at line 1"),
        ('"horizon": 2', '"horizon": 2, "start_date": 0', "is not a date"),
        ('"horizon": 2', '"horizon": 2, "start_date": "2026-02-30"', "not a date of the calendar"),
        ('"horizon": 2', '"horizon": 2, "start_date": "9999-12-31"', "is too late"),
        ('"horizon": 2', '"horizon": 2, "calendar": null', "must be a list of rows"),
        ('"format": "refinecheck-instance/1",', "", 'add "format": "refinecheck-instance/1"'),
        ("instance/1", "instance/3", "is not a format that this version reads"),
        ('{"mold": "K"}', '{"mold": "K"}, 7', "row 2, value '7': must be an object"),
        ('{"mold": "K"}', '{"mold": "K"}, {"mold": "\\ud800"}', "half of a surrogate pair"),
        ('{"mold": "K"}', '{"mold": "K"}, {"mold": ""}', "must not be empty"),
        ('{"mold": "K"}', '{"mold": "K"}, {"mold": false}', "is not a name"),
        ('{"mold": "K"}', '{"mold": "K"}, {}', "is missing, and a name is required"),
    ],
)
def test_a_bad_document_is_refused_with_one_cause(tmp_path, old, new, cause):
    assert cause in refusal(*edited(tmp_path, old, new))


def test_a_repeated_key_is_found_beside_names_with_colons_and_braces(tmp_path):
    name = '{"mold": "K"}, {"mold": "a:{b}"'
    assert read(*edited(tmp_path, '{"mold": "K"', name))[0].molds[1].mold == "a:{b}"
    assert "twice" in refusal(*edited(tmp_path, '{"mold": "K"', name + ', "mold": "c"'))


def test_swapped_files_are_told_apart(tmp_path):
    plant_file, plan_file = json_files(tmp_path)
    first, second = problems(plan_file, plant_file)
    assert "holds an envelope, where the instance belongs" in first.message
    assert "holds an instance and no envelope" in second.message
    assert "give the envelope after the instance" in refusal(plant_file)


def test_a_missing_file_gets_a_suggestion(tmp_path):
    plant_file, _ = json_files(tmp_path)
    assert "did you mean 'envelope.json'?" in refusal(plant_file, tmp_path / "envelop.json")


def test_null_leaves_out_what_has_no_default(tmp_path):
    paths = json_files(tmp_path, {"molds": [{"mold": "K", "copies": None}]})
    paths[1].write_text(json.dumps(document("envelope") | {"production": None}))
    assert read(*paths) == (instance(), envelope(production=None), [])


def test_names_in_json_are_not_tidied(tmp_path):
    fulfillment = rows("order day quantity", ("O1 ", 1, 1))
    assert "did you mean 'O1'?" in refusal(*json_files(tmp_path, fulfillment=fulfillment))


@pytest.mark.parametrize("names", [[1.0, "1.0"], ["1.0", 1.0]])
def test_a_number_and_a_text_that_are_spelled_alike_stay_two_names(tmp_path, names):
    found, _, _ = read(*json_files(tmp_path, {"molds": [{"mold": n} for n in ["K", *names]]}))
    assert [row.mold for row in found.molds[1:]] == ["1" if n == 1 else n for n in names]
