"""`python -m tests.model.test_schemas` writes the schemas again after a model has changed."""

import json

import jsonschema
import pytest

from refinecheck import Envelope, Instance, Options, RunList, Schedule
from refinecheck.files.template.writer import starter_plan
from refinecheck.files.writing.json_text import json_text
from tests.support import ROOT, document, envelope, instance, rows

MODELS = {
    "instance": Instance,
    "envelope": Envelope,
    "runs": RunList,
    "schedule": Schedule,
    "options": Options,
}


def schema_path(name):
    return ROOT / "specs" / f"{name}.schema.json"


def published(name):
    return json.loads(schema_path(name).read_text(encoding="utf-8"))


def derived(name):
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return dialect | MODELS[name].model_json_schema()


def without_defaults(schema):
    """How a default is spelled differs between releases of pydantic."""
    if not isinstance(schema, dict):
        return schema
    return {key: without_defaults(value) for key, value in schema.items() if key != "default"}


@pytest.mark.parametrize("name", MODELS)
def test_the_published_schema_is_the_models(name):
    jsonschema.Draft202012Validator.check_schema(published(name))
    assert without_defaults(published(name)) == without_defaults(derived(name))


def test_what_we_write_fits_the_schemas():
    allocations = rows("order machine day quantity", ("O1", "A", 1, "25/6"))
    written = {
        "instance": instance(start_date="2026-03-02"),
        "envelope": envelope(production=None),
        "runs": starter_plan(runs=True)[1],
        "schedule": Schedule(allocations=allocations, accessory_allocations=[]),
        "options": Options(downtime=rows("machine day hours", ("A", 1, 0.5))),
    }
    for name, record in written.items():
        jsonschema.validate(json.loads(json_text(record)), published(name))


@pytest.mark.parametrize(
    "change",
    [
        {"format": None},
        {"horizon": 0},
        {"orders": None},
        {"machines": rows("machine hours_per_day", ("A", 25))},
        {"machines": rows("machine hours_per_day", ("A", "a lot"))},
        {"rates": rows("machine product seconds_per_unit", ("A", "red", 0))},
    ],
)
def test_the_schema_refuses_a_bad_instance(change):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document("instance", **change), published("instance"))


if __name__ == "__main__":
    for model in MODELS:
        schema_path(model).write_text(json.dumps(derived(model), indent=1) + "\n", encoding="utf-8")
