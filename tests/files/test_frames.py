"""Tables in memory go through the same reader as files."""

import subprocess
import sys
from datetime import date, timedelta
from fractions import Fraction

import pytest

from refinecheck import InputError, load_downtime, load_envelope, load_instance
from refinecheck.model.assumptions import carried_by
from tests.files.support import plant
from tests.support import document, envelope

pandas, polars = pytest.importorskip("pandas"), pytest.importorskip("polars")
QUIET = {"notify": lambda _: None}
FRAMES = pytest.mark.parametrize("frame", [pandas.DataFrame, polars.DataFrame, polars.LazyFrame])


def tables(frame, name, **changes):
    data = document(name, **changes)
    return {key: frame(value) if isinstance(value, list) else value for key, value in data.items()}


def plant_tables(frame, **changes):
    return tables(frame, "instance", horizon=60, start_date=date(2026, 3, 2), **changes)


@pytest.mark.parametrize("frame", [list, pandas.DataFrame, polars.DataFrame, polars.LazyFrame])
def test_frames_and_records_give_the_same_plan(frame):
    assert load_instance(plant_tables(frame), **QUIET) == plant()
    assert load_envelope(tables(frame, "envelope"), plant(), **QUIET) == envelope()


@FRAMES
def test_blanks_dates_and_extra_columns(frame):
    orders = {
        "order": [1001.0, 1002.0],
        "Customer": ["Acme", None],
        "product": ["red", "blue"],
        "quantity": [5, 6],
        "release": [date(2026, 3, 3), None],
        "due": pandas.to_datetime(["2026-03-04", "2026-03-05"]).to_pydatetime().tolist(),
        "unit_revenue": [28.8, float("nan")],
    }
    notices = []
    found = load_instance(plant_tables(frame) | {"orders": frame(orders)}, notify=notices.append)
    assert [(o.order, o.release, o.due, o.unit_revenue) for o in found.orders] == [
        ("1001", 2, 3, Fraction(144, 5)),
        ("1002", 1, 4, None),
    ]
    assert ["Customer" in notice for notice in notices] == [True]


def test_an_index_and_pandas_own_types():
    machines = pandas.DataFrame(
        {
            "hours_per_day": pandas.Series([7.2, 16], dtype="float32").to_numpy(),
            "changeover_hours": [timedelta(minutes=90), pandas.NaT],
            "initial_mold": pandas.array(["K", pandas.NA], dtype="string"),
        },
        index=pandas.Index(["A", "B"], name="machine"),
    )
    found = load_instance(plant_tables(list) | {"machines": machines}, **QUIET)
    assert [
        (m.machine, m.hours_per_day, m.changeover_hours, m.initial_mold) for m in found.machines
    ] == [
        ("A", Fraction(36, 5), Fraction(3, 2), "K"),
        ("B", 16, 0, None),
    ]


@FRAMES
def test_a_blank_where_a_number_is_needed_is_named(frame):
    down = frame({"machine": ["A", "A"], "day": [1, 1], "hours": [6.0, float("nan")]})
    with pytest.raises(InputError, match="table downtime, row 3, column hours"):
        load_downtime(down, plant())


def test_ends_that_are_all_at_midnight():
    def closures(end):
        days = {"start": pandas.to_datetime(["2026-03-03"]), "end": pandas.to_datetime([end])}
        found = load_instance(plant_tables(list) | {"closures": pandas.DataFrame(days)}, **QUIET)
        return found.clock.end(found.closures[0].end) // 3_600, [a.kind for a in carried_by(found)]

    assert closures("2026-03-03") == (48, [])
    assert closures("2026-03-04") == (48, ["midnight"])


@pytest.mark.parametrize("table", [7, [1, 2], {"mold": ["K"], "copies": []}])
def test_what_is_no_table(table):
    with pytest.raises(InputError, match="table molds: must be a frame"):
        load_instance(plant_tables(list) | {"molds": table})


def test_neither_library_is_imported():
    code = (
        "import sys, refinecheck.files.reading.frames; print({'pandas', 'polars'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
