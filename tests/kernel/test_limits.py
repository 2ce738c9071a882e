"""Evidence beyond a limit is `TooLarge`, and evidence just inside it is checked."""

from fractions import Fraction

import pytest

from refinecheck.kernel import bundle, proof
from refinecheck.kernel.basics import TooLarge, totals
from refinecheck.kernel.proof import check_proof
from refinecheck.kernel.tables import Reader
from refinecheck.kernel.verify import verify
from tests.cases import down, installed, machines
from tests.forging import altered, honest, written
from tests.support import rows

X, Y = ("x",), ("y",)
ROWS = {("low",): ({X: -1}, -1), ("high",): ({X: 1}, 0), ("both",): ({X: 1, Y: 1}, 1)}
CLOSE = {"rule": "farkas", "weights": [[["low"], 1], [["high"], 1]]}
# Each is within the limit, and their sum is not.
FINE = [f"1/{2**7000}", f"1/{3**5000}"]


def rounding(*weights):
    return {"rule": "round", "weights": list(weights)}


@pytest.mark.parametrize(
    ("horizon", "table", "most"), [(2000, "machines", 1000), (3125, "products", 6400)]
)
def test_the_horizon_is_limited_by_the_size_of_the_plant(horizon, table, most):
    def plant(count):
        return {"horizon": horizon, "machines": [], "molds": [], "products": [], "orders": []} | {
            table: [{table[:-1]: "A"}] * count
        }

    assert Reader(plant(most))
    with pytest.raises(TooLarge, match=f"horizon {horizon}"):
        Reader(plant(most + 1))


def test_one_product_day_or_one_day_too_many():
    with pytest.raises(TooLarge, match="horizon 21"):
        Reader({"horizon": 21, "machines": [], "products": range(20_000_001 // 21)})
    with pytest.raises(TooLarge, match="horizon 3661"):
        verify(altered("greedy", {"instance/horizon": 3661}))


def test_a_folder_is_read_no_further_than_the_limit(tmp_path, monkeypatch):
    files = honest("farkas")
    folder, size = written(files, tmp_path), sum(map(len, files.values()))
    monkeypatch.setattr(bundle, "MAX_BYTES", size)
    assert bundle.read_folder(folder) == files
    monkeypatch.setattr(bundle, "MAX_BYTES", size - 1)
    with pytest.raises(TooLarge, match="bytes"):
        bundle.read_folder(folder)
    monkeypatch.setattr(bundle, "MAX_BYTES", 1000)
    monkeypatch.setattr(bundle, "check_size", lambda _: None)
    assert sum(map(len, bundle.read_folder(folder).values())) == 1001


@pytest.mark.parametrize("certificates", [[], [b",,,", b",,,,,"]])
def test_values_are_counted_in_the_documents_and_one_certificate(monkeypatch, certificates):
    files = {"summary.json": b",,", "trace.jsonl": b"\n"}
    files |= {f"certificates/{n}.json": content for n, content in enumerate(certificates)}
    held = 8 if certificates else 3
    monkeypatch.setattr(bundle, "MAX_VALUES", held)
    bundle.check_size(files)
    monkeypatch.setattr(bundle, "MAX_VALUES", held - 1)
    with pytest.raises(TooLarge, match="values"):
        bundle.check_size(files)


@pytest.mark.parametrize(
    ("text", "values"),
    [(b"[1,22]", 2), (b"{}", 4), (b"28.8", 8), (b'"25/6"', 8), (b"1E-9", 12), (b"7" * 4000, 640)],
)
def test_a_value_that_costs_more_to_read_counts_for_more(text, values):
    assert bundle.count_values(text) == values


def test_a_long_number_is_refused_unread():
    with pytest.raises(TooLarge, match="4,000 digits"):
        bundle.check_size({"summary.json": b"7" * 4001})


def test_deep_nesting_is_beyond_a_limit():
    with pytest.raises(TooLarge, match=r"summary\.json is nested"):
        verify(honest("farkas") | {"summary.json": b"[" * 100_000})


def test_a_sum_has_a_denominator_of_at_most_4000_digits():
    def total(twos):
        return totals([(X, Fraction(1, 2**twos)), (X, Fraction(1, 5**4000))])[X]

    assert total(3999).denominator == 10**4000 // 2
    assert totals([(X, Fraction(1, 10**4000))])[X] > 0  # one amount is no sum
    with pytest.raises(TooLarge, match="sum of fractions"):
        total(4000)


FINEST_GIVEN = [f"1/{10**479 + n}" for n in range(10)]


def on_each_day(columns, *values):
    return rows(columns, *((*values, day, fine) for day, fine in enumerate(FINEST_GIVEN, 1)))


SUMS = {
    "an order's": {
        "envelope/fulfillment": on_each_day("order day quantity", "O1"),
        "instance/orders/0/due": 10,
    },
    "a stock": {"envelope/accessories": on_each_day("product day produced", "red")},
    "a day's downtime": {"options/downtime": down(*(("A", 1, fine) for fine in FINEST_GIVEN))},
    "a changeover's rest": {
        "instance/machines": machines(A={"changeover_hours": 99}),
        "instance/calendar": on_each_day("machine day hours", "A"),
        "instance/machines/0/initial_mold": "K",
        "envelope/installed": installed(),
    },
    "a schedule's": {
        "schedule/allocations": rows(
            "order machine day quantity", ("O1", "A", 1, FINE[0]), ("O1", "B", 1, FINE[1])
        )
    },
}


@pytest.mark.parametrize("name", SUMS)
def test_no_sum_grows_beyond_the_limit(name):
    with pytest.raises(TooLarge, match="sum of fractions"):
        changes = {"instance/horizon": 10} | SUMS[name]
        verify(altered("exact" if name == "a schedule's" else "greedy", changes))


def test_the_weights_of_a_step_share_a_denominator_within_the_limit():
    def check(twos):
        tiny = [[["both"], f"1/{2**twos}"], [["both"], f"1/{5**3999 * 5}"]]
        return check_proof([CLOSE | {"weights": CLOSE["weights"] + tiny}], ROWS, set())

    assert check(3999)
    with pytest.raises(TooLarge, match="4,000 digits"):
        check(4000)


def test_one_weight_may_have_the_longest_denominator():
    longest = CLOSE | {"weights": [*CLOSE["weights"], [["both"], "1/" + "9" * 4000]]}
    assert ("both",) in check_proof([longest], ROWS, set())


def test_a_row_has_a_denominator_within_the_limit():
    fine = ROWS | {("high",): ({X: Fraction(FINE[0])}, Fraction(FINE[1]))}
    with pytest.raises(TooLarge, match="4,000 digits"):
        check_proof([CLOSE], fine, set())


def cost(terms, bits=0):
    return terms * (1 + bits // 512) ** 2


def to_make(terms, bits=0):
    return cost(60 + 10 * (terms + 1), bits)


TO_CITE = 20
TO_CLOSE = 2 * (to_make(1) + TO_CITE + cost(2))
WORK = {
    "a sum": ([CLOSE], TO_CLOSE),
    "a row cited twice is scaled once": (
        [CLOSE | {"weights": CLOSE["weights"] * 2}],
        TO_CLOSE + 2 * (TO_CITE + cost(2)),
    ),
    "a branch": (
        [{"rule": "branch", "terms": [[["y"], 1]], "at": 0}, CLOSE, CLOSE],
        2 * to_make(1) + TO_CLOSE + 2 * (TO_CITE + cost(2)),
    ),
    "a long weight": (
        [rounding([["both"], 2**1022]), CLOSE],
        to_make(2) + TO_CITE + cost(3, 1024) + to_make(2, 1024) + TO_CLOSE,
    ),
    "a long divisor, which leaves no term to keep": (
        [rounding([["both"], f"1/{2**1022}"]), rounding([0, 1]), CLOSE],
        to_make(2) + cost(TO_CITE, 1023) + cost(3, 1024) + to_make(2)
        + TO_CITE + cost(1) + to_make(0) + TO_CLOSE,
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", WORK)
def test_the_work_of_a_proof_is_limited(monkeypatch, name):
    steps, work = WORK[name]
    monkeypatch.setattr(proof, "MAX_WORK", work)
    assert check_proof(steps, ROWS, {X, Y})
    monkeypatch.setattr(proof, "MAX_WORK", work - 1)
    with pytest.raises(TooLarge, match="terms to add up"):
        check_proof(steps, ROWS, {X, Y})


def test_numbers_that_grow_step_by_step_reach_that_limit():
    growing = [rounding([["high"], 1]), *(rounding([n, 10**3000]) for n in range(100))]
    with pytest.raises(TooLarge, match="terms to add up"):
        check_proof(growing, ROWS, {X})
