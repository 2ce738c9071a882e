import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from refinecheck import limits
from refinecheck.model.numbers import divide, exact, show, to_json


@pytest.mark.parametrize(
    ("written", "number"),
    [
        (28.8, Fraction(144, 5)),
        ("28.8", Fraction(144, 5)),
        (Decimal("0.1"), Fraction(1, 10)),
        ("25/6", Fraction(25, 6)),
        (" -1e-9 ", Fraction(-1, 10**9)),
        ("0.1000000000000000000001", Fraction(10**21 + 1, 10**22)),
        ("12/4", 3),
        (1200.0, 1200),
        (1e23, 10**23),
        (2.0**53 - 1, 2**53 - 1),
        ("007", 7),
    ],
)
def test_numbers_are_exact_and_whole_ones_are_ints(written, number):
    assert exact(written) == number
    assert type(exact(written)) is type(number)


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        *((bad, "is not a number") for bad in (True, None, [], "", "1,5", "1_000", "٣", "1/2/3")),
        (float("nan"), "is not a number"),
        (float("inf"), "is not a number"),
        ("6/0", "divides by zero"),
        ("1e999999999", "exponent"),
        ("1e-999999999", "exponent"),
        ("9" * 1001, "too long"),
        ("0." + "1" * 900, "too fine"),
        (10**30 + 1, "too large"),
    ],
)
def test_what_is_no_number_is_refused_with_its_cause(written, cause):
    with pytest.raises(ValueError, match=cause):
        exact(written)


@given(st.fractions(min_value=-(10**30), max_value=10**30))
def test_json_loses_nothing(number):
    assert exact(json.loads(json.dumps(to_json(number)), parse_float=str)) == number


def test_the_finest_number_can_be_written_and_read_again():
    finest = exact("-" + "9" * 30 + "." + "7" * (limits.MAX_DENOMINATOR_DIGITS - 1))
    assert exact(to_json(finest)) == finest


@given(st.text("0123456789+-./eE _", max_size=8))
def test_any_text_is_refused_or_read_as_python_reads_it(text):
    try:
        number = exact(text)
    except ValueError:
        return
    assert number == Fraction(text)


def test_division_stays_exact():
    assert divide(1, 3) == Fraction(1, 3)
    assert type(divide(Fraction(3, 2), Fraction(1, 2))) is int


def test_a_shown_number_never_reads_as_zero():
    assert show(Fraction(2401, 2)) == "1,200.5"
    assert show(Fraction(1, 10**9)) == "1e-9"


def test_numpy_numbers_are_read_like_pythons():
    values = [exact(n) for n in (np.int64(1200), np.float32(28.8), np.float64(0.1))]
    assert values == [1200, Fraction(144, 5), Fraction(1, 10)]
    assert type(values[0]) is int
