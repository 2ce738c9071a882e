import pickle
from fractions import Fraction

import pytest
from pydantic import ValidationError

from refinecheck import Rate
from refinecheck.files.writing.json_text import json_text
from tests.support import envelope, instance, rows

RATES = rows("machine product seconds_per_unit", ("A", "red", "25/6"), ("A", "blue", 28.8))


@pytest.mark.parametrize(
    "record", [instance(rates=RATES, start_date="2026-03-02"), envelope(production=None)]
)
def test_records_round_trip(record):
    assert type(record).model_validate_json(json_text(record)) == record
    assert type(record).model_validate_json(record.model_dump_json()) == record
    assert pickle.loads(pickle.dumps(record)) == record


def test_records_are_immutable():
    plant = instance()
    with pytest.raises(ValidationError, match="frozen"):
        plant.horizon = 3
    with pytest.raises(ValidationError, match="frozen"):
        plant.machines[0].hours_per_day = 1
    assert isinstance(plant.machines, tuple)


def test_rows_from_checked_columns_are_like_any_others():
    times = [Fraction(25, 6), Fraction(144, 5)]
    columns = {
        "seconds_per_unit": times,
        "machine": "AA",
        "product": ["red", "blue"],
        "mold": [None, None],
    }
    built, validated = Rate.from_checked(columns), instance(rates=RATES).rates
    assert built == validated == pickle.loads(pickle.dumps(built))
    assert hash(built) == hash(validated)
    assert built[0].model_dump_json() == validated[0].model_dump_json()
    assert built[0].model_copy(update={"machine": "B"}).machine == "B"
    with pytest.raises(ValidationError, match="frozen"):
        built[0].machine = "B"
