"""An unknown table or column gets a notice, unless it looks like one that is absent."""

import pytest

from tests.files.support import folder, json_files, plant, read, refusal, workbook
from tests.support import document, envelope, instance, rows

QUOTAS = document("envelope")["production"]


@pytest.mark.parametrize("name", ["prodution", "productions", "prod", "production_v2", "quotas"])
def test_a_misspelt_or_renamed_table_is_bad_input(tmp_path, name):
    paths = json_files(tmp_path, production=None, **{name: QUOTAS})
    assert "did you mean 'production'?" in refusal(*paths)


def test_beside_the_real_table_it_gets_a_notice(tmp_path):
    _, plan, [notice] = read(*json_files(tmp_path, production_v2=QUOTAS))
    assert plan == envelope()
    assert "table production_v2: is not a known table" in notice


@pytest.mark.parametrize(
    ("absent", "name", "text"),
    [
        ("calendar", "calender", "Machine;Date;Hours\nA;1;0"),
        ("calendar", "holidays", "Shut-downs\nMachine;Date;Hours;Why\nA;1;0;Easter"),
        ("production", "plan", "machine,product,day,qty\nA,red,1,5"),
        ("production", "plan", "machine,product,day,units\nA,red,1,5"),
        ("production", "plan", "machine,product,1,2\nA,red,5,"),
        ("production", "Dispatch", "machine,product,day,quantity\nA,red,1,5"),
        ("shortfall", "bought", "order,outsourced\nO1,5"),
        ("fulfillment", "fulfilment", "order,day,quantity\nO1,1,5"),
    ],
)
def test_a_file_is_recognised_by_its_columns(tmp_path, absent, name, text):
    found, plan, notices = read(folder(tmp_path, **{absent: None, name: text}))
    assert len((dict(found) | dict(plan))[absent]) == 1
    assert f"table {name}: is read as" in notices[0]


def test_a_file_with_a_near_name_and_unknown_columns_is_bad_input(tmp_path):
    path = folder(tmp_path, calendar=None, calender="wer,was\nich,nichts")
    assert "did you mean 'calendar'?" in refusal(path)


def test_a_table_in_another_format_is_not_passed_over(tmp_path):
    path = folder(tmp_path, calendar=None)
    (path / "calendar.xlsx").touch()
    assert "save it as calendar.csv" in refusal(path)


def test_other_files_get_a_notice_however_they_are_formed(tmp_path):
    absent = dict.fromkeys(["calendar", "production", "accessories", "shortfall"])
    extra = {"notes": b'order,comment\n"\xff\x81', "down-6h": "machine,day,hours\nA,1,6"}
    _, plan, notices = read(folder(tmp_path, **absent, **extra))
    assert plan.open_tables == ("production", "accessories")
    assert [notice.rpartition(": ")[2] for notice in notices] == [
        "is no part of the plan; downtime is read from the file that --downtime names",
        "is not a known table, and is ignored",
    ]


def test_a_copy_of_the_orders_is_not_taken_for_the_shortfall(tmp_path):
    old = "order,product,quantity,release,due,outsourcing_cost,unmet_penalty\nO1,red,5,1,1,,"
    assert "gives orders a second time" in refusal(folder(tmp_path, shortfall=None, last_week=old))


def test_the_reports_own_sheets_pass_quietly(tmp_path):
    dispatch = [["machine", "day", "order", "product", "quantity"]]
    path = workbook(tmp_path, production=None, Summary=[["ok"]], Findings=[], Dispatch=dispatch)
    assert read(path) == (plant(), envelope(production=None), [])


def test_a_table_in_the_wrong_file_is_bad_input(tmp_path):
    assert "belongs to the instance" in refusal(*json_files(tmp_path, calendar=[]))
    paths = json_files(tmp_path, {"production": QUOTAS}, production=None)
    assert "belongs to the envelope" in refusal(*paths)


def test_a_table_may_be_given_once(tmp_path):
    assert "a second time" in refusal(folder(tmp_path, **{"machine molds": "machine,mold"}))


@pytest.mark.parametrize(
    ("table", "text", "meant"),
    [
        ("molds", "mold,copeis\nK,1", "copies"),
        ("machines", "machine,hours_per_day,changover_hours\nA,24,5\nB,16,5", "changeover_hours"),
        ("machines", "machine,hours_per_day,mold\nA,24,K\nB,16,K", "initial_mold"),
        ("settings", "name,value\nhorizon,2\nLead time,1", "material_lead_days"),
        ("fulfillment", "order,day,quantiy\nO1,1,5", "quantity"),
        ("rates", "machine,product,units_per_huor\nA,red,100", "units_per_hour"),
    ],
)
def test_a_misspelt_column_is_bad_input(tmp_path, table, text, meant):
    assert f"did you mean '{meant}'?" in refusal(folder(tmp_path, **{table: text}))


def test_a_key_misspelt_in_one_row_is_bad_input(tmp_path):
    molds = [{"mold": "K", "copies": 2}, {"mold": "L", "copeis": 1}]
    message = refusal(*json_files(tmp_path, {"molds": molds}))
    assert "row 2, column copeis, value '1': is not a column; did you mean 'copies'?" in message


@pytest.mark.parametrize("column", ["notes", "unit", "color", "description", "product name"])
def test_any_other_column_gets_a_notice(tmp_path, column):
    products = [row | {column: "x"} for row in rows("product", ["red"], ["blue"])]
    found, _, [notice] = read(*json_files(tmp_path, {"products": products}))
    assert found == instance(products=rows("product", ["red"], ["blue"]))
    assert f"column {column}: is not a known column" in notice


def test_missing_tables_and_columns_are_named(tmp_path):
    assert "Missing: how long a unit takes" in refusal(folder(tmp_path, rates=None))
    assert "needs a column 'mold'" in refusal(folder(tmp_path, installed="machine,day\nA,1"))
