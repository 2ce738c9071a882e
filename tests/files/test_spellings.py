"""Numbers and dates as people write them."""

from datetime import date
from fractions import Fraction

import pytest

from refinecheck.files.reading.dates import DateReader
from refinecheck.files.reading.numerals import NumeralReader


def numbers(*column, comma_separated=False, remark=pytest.fail):
    reader = NumeralReader(column, comma_separated=comma_separated, remark=remark)
    return [reader.read(cell) for cell in column]


@pytest.mark.parametrize(
    ("column", "values"),
    [
        (["13,75", "0,125", "1234,567"], ["13.75", "0.125", "1234.567"]),
        (["1,200", "28,8"], ["1.2", "28.8"]),
        (["1,200", "28.8"], ["1200", "28.8"]),
        (["1.200", "28,8"], ["1200", "28.8"]),
        (["1,200", "1,200,000"], ["1200", "1200000"]),
        (["1.200", "1.200.000"], ["1200", "1200000"]),
        (["1,234.5", "1.234,5", "12,34,567"], ["1234.5", "1234.5", "1234567"]),
        (["1 200", "1\u202f200,5", "1'200.5"], ["1200", "1200.5", "1200.5"]),
        (
            ["−5", "１２", "$3", "2,5 €", "1,5E+03", "25/6"],
            ["-5", "12", "3", "2.5", "1500", "25/6"],
        ),
    ],
)
def test_a_column_settles_its_numbers(column, values):
    assert numbers(*column) == list(map(Fraction, values))


@pytest.mark.parametrize(
    "column", [["1,200"], ["1.200", "800"], ["1.125"], ["1,200", "1 200"], ["1,200", "2.5", "2,5"]]
)
def test_what_nothing_settles_is_refused(column):
    with pytest.raises(ValueError, match="is ambiguous"):
        numbers(*column)


def test_between_commas_a_point_is_decimal_with_a_remark_unless_it_looks_like_a_thousand():
    remarks = []
    assert numbers("1.125", comma_separated=True, remark=remarks.append) == [Fraction(9, 8)]
    assert len(remarks) == 1
    with pytest.raises(ValueError, match=r"write 1200 or 1\.2$"):
        numbers("1.200", comma_separated=True)


@pytest.mark.parametrize("text", ["1,2,3", "12 34", "1.2.3", "-", ",", "5%", "12 h", "1,20,0", "½"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match="is not a number"):
        numbers(text)


@pytest.mark.parametrize(
    "text",
    [
        *("2026-03-04", "2026/3/4", "2026.03.04", "20260304", "2026年3月4日", "4.3.2026"),
        *("2026-03-04 00:00:00", "2026-03-04T06:30:00+01:00", "Wed 2026-03-04", "04-Mar-26"),
        *("4 March 2026", "March 4th, 2026", "Wednesday, Mar. 4, 2026", "04MAR2026"),
    ],
)
def test_the_usual_spellings_of_a_date(text):
    assert DateReader([text]).read(text) == date(2026, 3, 4)


def test_a_column_settles_whether_the_day_comes_first():
    assert DateReader(["13/04/2026"]).read("03/04/2026") == date(2026, 4, 3)
    assert DateReader(["4/13/26"]).read("03/04/2026") == date(2026, 3, 4)
    assert DateReader([]).read("04/04/2026") == date(2026, 4, 4)


@pytest.mark.parametrize("column", [[], ["04/04/2026"], ["13/04/2026", "04/13/2026"]])
def test_an_unsettled_date_is_refused(column):
    with pytest.raises(ValueError, match="is ambiguous"):
        DateReader(column).read("03/04/2026")
