from fractions import Fraction

import pytest

from tests.files.support import folder, plant, problems, read, refusal
from tests.support import envelope, rows

MACHINES = "machine,hours_per_day,changeover_hours\nA,24,5\nB,16,5\n"
ORDERS = "order,product,quantity,release,due\nO1,red,1200,{}\nO2,blue,1200,1,2\n"


@pytest.mark.parametrize(
    "content",
    [
        *(MACHINES.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be")),
        *(MACHINES.replace(",", separator) for separator in (";", "\t", " , ", "|")),
        *(MACHINES.replace("\n", end) for end in ("\r\n", "\r", "\n\n", ",,\n")),
        "sep=;\n" + MACHINES.replace(",", ";"),
        "Machines, week 10\n\n" + MACHINES.replace(",", ";"),
        ",Changeover Hours,,MACHINE, Hours per day \n,5,,A ,24.0\n,,,,\n,5,,\xa0B,16",
        'machine,HoursPerDay,changeover-hours\n "A" , "24" ,5:00\n="B",16,5',
    ],
)
def test_a_file_as_people_save_it_reads_as_the_clean_one(tmp_path, content):
    assert read(folder(tmp_path, machines=content)) == (plant(), envelope(), [])


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(("cp1252", name) for name in ("Größe", "café", "Müller", "Ø 12", "peça ação", "5 €")),
        *(("gbk", name) for name in ("模具一", "红", "A线", "外壳 02", "蓝色")),
    ],
)
def test_legacy_encodings_are_told_apart_with_a_notice(tmp_path, encoding, name):
    found, _, [notice] = read(folder(tmp_path, molds=f"mold\nK\n{name}\n".encode(encoding)))
    assert found.molds[1].mold == name
    assert ("GBK" if encoding == "gbk" else "Windows-1252") in notice


@pytest.mark.parametrize(("encoding", "name"), [("cp1251", "Форма"), ("shift_jis", "金型")])
def test_another_encoding_must_be_named(tmp_path, encoding, name):
    path = folder(tmp_path, molds=f"mold\nK\n{name}\n".encode(encoding))
    assert "--encoding" in refusal(path)
    assert read(path, encoding=encoding)[0].molds[1].mold == name
    assert "line 3 is not utf-8 text" in refusal(path, encoding="utf-8")


@pytest.mark.parametrize("name", ["klingon", "hex", ""])
def test_an_unknown_encoding_is_bad_input(tmp_path, name):
    assert "is no text encoding" in refusal(folder(tmp_path), encoding=name)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A,1,", "row 2, column hours: is blank, and a number is required (cell C2)"),
        ("A,1", "is blank"),
        ("A,1,\u200b \u200b", "is blank"),
        ("A,1,#REF!", "is a spreadsheet error"),
        ("A,1,13,75", "value '75': has no heading"),
        ('A,1,"1,200"', "is ambiguous"),
        ('A,1,"8\nB,1,8', "a quote that is not closed"),
        ("A,03/04/2026,8", "is ambiguous"),
        ("A,61,8", "value '61': lies outside the horizon"),
        ("A,soon,8", "is neither a day number nor a date"),
        ("A,1,8\n\nA,2026-03-02,9", "repeats the machine 'A' and day '1' of row 2 (cell A4)"),
    ],
)
def test_a_bad_cell_is_refused_in_its_place(tmp_path, text, cause):
    assert cause in refusal(folder(tmp_path, calendar=f"machine,day,hours\n{text}"))


@pytest.mark.parametrize("when", ["2026-03-01", "2026-05-01"])
def test_a_date_outside_the_horizon_is_refused_in_a_plan_only(tmp_path, when):
    found, _, [notice] = read(folder(tmp_path, calendar=f"machine,day,hours\nA,{when},8"))
    assert (found.calendar, when in notice) == ((), True)
    path = folder(tmp_path, installed=f"machine,day,mold\nA,{when},K")
    assert f"value '{when}': lies outside the horizon" in refusal(path)


def test_rows_sorted_above_the_header_are_not_lost(tmp_path):
    text = "A,1,8\nmachine,day,hours\nB,1,8"
    assert "stands above the header" in refusal(folder(tmp_path, calendar=text))


def test_any_other_full_row_above_the_header_gets_a_notice(tmp_path):
    _, _, [notice] = read(folder(tmp_path, installed="A,K,K\nmachine,1,2\nB,K,K"))
    assert "row 1: stands above the header" in notice


def test_a_column_may_be_given_once(tmp_path):
    assert "given twice" in refusal(folder(tmp_path, molds="mold,copies,Copies\nK,1,2"))


def test_a_closing_total_is_left_out_with_a_notice(tmp_path):
    found, _, [notice] = read(folder(tmp_path, machines=MACHINES + "Total:,40,10"))
    assert found == plant()
    assert "row 4: is read as a total" in notice


def test_an_order_named_total_is_kept(tmp_path):
    orders = ORDERS.format("1,1") + "Total,red,5,1,1"
    _, plan, notices = read(folder(tmp_path, orders=orders, shortfall="order,unmet\nTotal,5"))
    assert (plan.shortfall[0].order, notices) == ("Total", [])


def test_gbk_that_is_also_valid_utf8_is_read_like_the_rest_of_its_folder(tmp_path):
    molds, fits = "mold\nK\n模1", "product,mold,备注\nred,K,\nblue,模1,圆环"
    path = folder(tmp_path, molds=molds.encode("gbk"), product_molds=fits.encode("gbk"))
    assert [row.mold for row in read(path)[0].molds] == ["K", "模1"]


def test_ids_are_text(tmp_path):
    orders = ORDERS.format("1,1") + "1001.0,red,5,1,1\n007,red,5,1,1\n7,red,5,1,1"
    found, plan, _ = read(folder(tmp_path, orders=orders, shortfall="order\n1001\n007\n7.0"))
    assert [row.order for row in found.orders[2:]] == ["1001", "007", "7"]
    assert [row.order for row in plan.shortfall] == ["1001", "007", "7"]


def test_lost_zeros_are_not_guessed_back(tmp_path):
    path = folder(tmp_path, orders=ORDERS.format("1,1") + "007,red,5,1,1", shortfall="order\n7")
    assert "did you mean '007'?" in refusal(path)


def test_dates_stand_for_days(tmp_path):
    found, _, _ = read(folder(tmp_path, orders=ORDERS.format("2026-01-15,2027-03-02")))
    assert (found.orders[0].release, found.orders[0].due) == (0, 366)
    assert found.format == "refinecheck-instance/1"


def test_an_overdue_order_keeps_its_true_due_day(tmp_path):
    found, _, _ = read(folder(tmp_path, orders=ORDERS.format("2026-01-15,2026-02-20")))
    assert (found.orders[0].release, found.orders[0].due) == (-45, -9)
    assert found.format == "refinecheck-instance/2"


def test_a_date_that_lost_its_format_does_not_lift_a_due_day(tmp_path):
    assert "looks like a date" in refusal(folder(tmp_path, orders=ORDERS.format("1,46083")))


def test_a_date_with_no_year_is_not_read_as_a_fraction(tmp_path):
    assert "no year" in refusal(folder(tmp_path, orders=ORDERS.format("1,6/2")))


def test_a_short_year_that_may_come_first_does_not_lift_a_due_day(tmp_path):
    message = refusal(folder(tmp_path, orders=ORDERS.format("1,26-03-28")))
    assert "write 2026-03-28 or 2028-03-26" in message


def test_a_short_year_comes_last_where_that_is_nearer_the_plan(tmp_path):
    found, _, _ = read(folder(tmp_path, orders=ORDERS.format("26/03/26,28/03/26")))
    assert (found.orders[0].release, found.orders[0].due) == (25, 27)


def test_a_date_needs_a_start_date(tmp_path):
    path = folder(tmp_path, plant(start_date=None), orders=ORDERS.format("1,2026-03-02"))
    assert "needs a start_date in the settings" in refusal(path)


def grouped():
    return plant(machines=rows("machine group hours_per_day", ("A", "P", 24), ("B", "P", 16)))


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("group,product,units_per_hour\nP,red,864", [Fraction(25, 6)] * 2),
        ("machine,product,units_per_day\nP,red,1600", [54, 36]),
        ("machine,group,product,seconds_per_unit,units_per_hour\nA,P,red,9,\nB,,red,,100", [9, 36]),
    ],
)
def test_rates_by_group_and_by_output(tmp_path, text, seconds):
    found, _, _ = read(folder(tmp_path, grouped(), rates=text, machine_molds="group,mold\nP,K"))
    assert [row.machine for row in found.rates] == ["A", "B"]
    assert [row.seconds_per_unit for row in found.rates] == seconds
    assert found.machine_molds == plant().machine_molds


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("group,product,units_per_hour\np,red,1", "is the group of no machine; did you mean 'P'?"),
        ("group,product,units_per_hour\n,red,1", "needs a machine or a group"),
        ("machine,product,units_per_hour\nP,red,1\nB,red,2", "row 3"),
        ("machine,product,units_per_hour\nA,red,0", "must be above zero"),
        ("machine,product,units_per_hour,seconds_per_unit\nA,red,100,35", "two different rates"),
        ("machine,product,units_per_hour,seconds_per_unit\nA,red,,", "gives no rate"),
    ],
)
def test_a_doubtful_rate_is_refused(tmp_path, text, cause):
    assert cause in refusal(folder(tmp_path, grouped(), rates=text))


def test_the_wide_layout_reads_as_the_long_one(tmp_path):
    path = folder(
        tmp_path,
        installed="Machine \\ Day,Day 1,D2,3\nA,K,K,\nB,K,K",
        production="machine,product,02/03/2026,13/03/2026\nA,red,1200\nA,blue,1200\nB,red,1200,",
        fulfillment="Week 10\norder,1,2,Total\nO1,1200,,1200\nO2,1200,,1200\nTotal,2400,0,2400",
    )
    assert read(path)[1] == envelope()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("order,1,2\nO1,5,x", "row 2, column quantity, value 'x': is not a number"),
        ("order,1,Quantity\nO1,5,5", "has a column per day, so rename or remove the column"),
        ("order,1,61\nO1,5,5\nO2,5,5", "row 1, column day, value '61': lies outside the horizon"),
        ("order,1,Dya 2\nO1,5,5", "is neither a day number nor a date"),
        ("order,1,1\nO1,,5", "heads two columns"),
        ("order,1,,3\nO1,5,5,5", "has no heading"),
    ],
)
def test_a_bad_wide_cell_is_refused_in_its_place(tmp_path, text, cause):
    message = refusal(folder(tmp_path, fulfillment=text))
    assert cause in message
    assert "(cell C" in message


def test_an_empty_file_is_an_empty_table_and_not_an_open_one(tmp_path):
    _, plan, [notice] = read(folder(tmp_path, production=""))
    assert plan.production == ()
    assert "is empty" in notice


def test_one_csv_file_is_no_plan(tmp_path):
    assert "give the whole folder" in problems(folder(tmp_path) / "orders.csv")[0].message


def test_a_number_that_a_comma_split_into_an_optional_column_is_refused(tmp_path):
    machines = "machine,hours_per_day,changeover_hours\nA,22,5,\nB,16,\n"
    assert "more cells than the header" in refusal(folder(tmp_path, machines=machines))
