import pytest

from refinecheck.rules.linear import Row
from refinecheck.solvers.deadline import NEVER
from refinecheck.solvers.exact.duality import is_best

X, Y = ("x",), ("y",)
ROWS = [Row(("both",), {X: 1, Y: 1}, "<=", 4), Row(("x alone",), {X: 1}, "<=", 3)]


@pytest.mark.parametrize(
    ("x", "y", "best"), [(3, 1, True), (3, 0, False), (0, 4, False), (2, 2, False), (0, 0, False)]
)
def test_only_the_optimum_has_prices_at_which_it_breaks_even(x, y, best):
    assert is_best({X: x, Y: y}, {X: 2, Y: 1}, ROWS, NEVER) == best
