"""What it costs to be refused: an input just beyond each limit, in each format.

Run as `python -m benchmarks.input_limits [WORD ...]`. Words pick the cases whose lines have them.
"""

import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, repeat
from pathlib import Path
from typing import NamedTuple

from benchmarks import bulk_files
from benchmarks.bulk_files import FORMATS, Row, Tables, ods_row
from benchmarks.refusals import Refusal, measure_refusals
from refinecheck import limits

PLAN: dict[str, list[Row]] = {
    "settings": [("name", "value"), ("horizon", 1_000)],
    "machines": [("machine", "hours_per_day"), ("A", 24)],
    "molds": [("mold",), ("K",)],
    "products": [("product",), ("red",)],
    "machine_molds": [("machine", "mold")],
    "product_molds": [("product", "mold")],
    "rates": [("machine", "product", "seconds_per_unit")],
    "orders": [("order", "product", "quantity", "release", "due")],
    "installed": [("machine", "day", "mold")],
    "fulfillment": [("order", "day", "quantity")],
}
HUGE = "1e999999999"
TOO_LONG: list[Row] = [("name", "value"), ("horizon", limits.MAX_HORIZON_DAYS + 1)]
LONGEST: list[Row] = [("name", "value"), ("horizon", limits.MAX_HORIZON_DAYS)]
JSON, WORKBOOKS = ("json", "json.gz"), ("xlsx", "ods")
# Rows of three cells that just fit. An .xlsx sheet ends sooner, and .ods reaches its bytes.
MOST_ROWS = dict.fromkeys(FORMATS, limits.MAX_ROWS - 5_000) | {"xlsx": 1_048_000, "ods": 740_000}


class Case(NamedTuple):
    name: str
    cause: str
    """A pattern for what the message must say."""
    write: Callable[[Path], None]
    formats: tuple[str, ...] = FORMATS


def plan_with(**tables: Callable[[], Iterable[Row]]) -> Callable[[Path], None]:
    return lambda path: bulk_files.write(path, PLAN | {n: make() for n, make in tables.items()})


def named(table: str, count: int, *rest: str | int) -> Iterator[Row]:
    return chain(PLAN[table], ((f"N{number}", *rest) for number in range(count)))


def quantity(text: str) -> Callable[[Path], None]:
    return plan_with(orders=lambda: [*PLAN["orders"], ("O1", "red", text, 1, 1)])


def full_plan(path: Path, last: str | int = 1, prefix: str = "N") -> Tables:
    """As many rows of fulfillment as the format holds, no two with the same quantity."""
    count = MOST_ROWS[path.name.partition(".")[2]]
    rows = ((f"{prefix}{n // 1_000}", n % 1_000 + 1, n) for n in range(count - 1))
    return PLAN | {
        "orders": named("orders", count // 1_000 + 1, "red", 1, 1, 1),
        "fulfillment": chain(PLAN["fulfillment"], rows, [(f"N{count // 1_000}", 1, last)]),
    }


def json_with(member: Callable[[], str]) -> Callable[[Path], None]:
    return lambda path: bulk_files.write_json(path, [*bulk_files.json_members(PLAN), member()])


def many_keys() -> str:
    return ",".join(f'"{number}":0' for number in range(limits.MAX_CELLS - 100))


def nested(depth: int) -> str:
    return '"notes":' + "[" * depth + "]" * depth


def nested_after_a_full_plan(path: Path) -> None:
    members = bulk_files.json_members(full_plan(path))
    bulk_files.write_json(path, [*members, nested(limits.MAX_NESTING)])


def far_cell_after_a_full_plan(path: Path) -> None:
    tables = dict(full_plan(path))
    tables["fulfillment"] = chain(tables["fulfillment"], [[1] * 20])
    bulk_files.write(path, tables)


def shared_strings(count: int) -> Callable[[Path], None]:
    sheets = {"far": '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'}
    return lambda path: bulk_files.write_xlsx(path, sheets, map(str, range(count)))


def rows_of_formulas(path: Path) -> None:
    rows = "<row><c><f>1</f><v>1</v></c></row>" * (limits.MAX_ROWS + 1_000)
    bulk_files.write_xlsx(path, {"molds": rows}, [])


def repeated(value: str | int, down: int, across: int) -> Callable[[Path], None]:
    return lambda path: bulk_files.write_ods(path, {"molds": ods_row([value], down, across)})


def repeated_errors(path: Path) -> None:
    row = ods_row([1], 1_000_000, 10).replace("float", "error")
    bulk_files.write_ods(path, {f"t{number}": row for number in range(100)})


def by_group() -> Tables:
    machines = ((f"N{number}", 24, "G") for number in range(2_000))
    rates = (("G", f"N{number}", 1) for number in range(1_001))
    return PLAN | {
        "machines": chain([("machine", "hours_per_day", "group")], machines),
        "products": named("products", 1_001),
        "rates": chain(PLAN["rates"], rates),
    }


def unlike_fractions() -> Iterator[Row]:
    yield from PLAN["orders"]
    for number in range(100_000):
        yield f"N{number}", "red", f"1/{10**470 + number}", 1, 1


def wide_layout() -> Iterator[Row]:
    yield "order", *range(1, 1_001)
    for number in range(limits.MAX_ROWS // 1_000 + 1):
        yield f"N{number}", *repeat(1, 1_000)


CASES = [
    Case("horizon", "3,660 days", plan_with(settings=lambda: TOO_LONG)),
    Case(
        "horizon of a full plan",
        "3,660 days",
        lambda path: bulk_files.write(path, {**full_plan(path), "settings": TOO_LONG}),
    ),
    Case(
        "machine-days",
        "machine-days",
        plan_with(settings=lambda: LONGEST, machines=lambda: named("machines", 547, 24)),
    ),
    Case(
        "product-days",
        "product-days",
        plan_with(settings=lambda: LONGEST, products=lambda: named("products", 5_465)),
    ),
    Case("name", "a name may have", plan_with(molds=lambda: [("mold",), ("x" * 1_001,)])),
    Case(
        "name that fills the file",
        "limit|is too long",
        plan_with(molds=lambda: [("mold",), ("😀" + "x" * (limits.MAX_UNPACKED_BYTES - 9_000),)]),
    ),
    Case("size of a number", "is too large", quantity(str(limits.MAX_MAGNITUDE + 1))),
    Case("digits", "a number may have", quantity("0" * 1_001)),
    Case("exponent", "exponent", quantity(HUGE)),
    Case("denominator", "is too fine", quantity("0." + "1" * 480)),
    Case("common denominator", "common denominator", plan_with(orders=unlike_fractions)),
    Case(
        "exponent in the last row",
        "exponent",
        lambda path: bulk_files.write(path, full_plan(path, last=HUGE)),
    ),
    Case(
        "a problem in every row",
        "problems",
        lambda path: bulk_files.write(path, full_plan(path, prefix="X")),
    ),
    Case(
        "bytes",
        "bytes when unpacked",
        plan_with(molds=lambda: [("mold",), ("x" * limits.MAX_UNPACKED_BYTES,)]),
    ),
    Case(
        "rows",
        "2,000,000 rows",
        plan_with(molds=lambda: chain(PLAN["molds"], repeat((1,), limits.MAX_ROWS))),
    ),
    Case("rows, of formulas", "2,000,000 rows", rows_of_formulas, ("xlsx",)),
    Case("rows, by groups", "2,000,000 rows", lambda path: bulk_files.write(path, by_group())),
    Case(
        "rows, in the wide layout",
        "2,000,000 rows",
        plan_with(fulfillment=wide_layout),
        ("csv", *WORKBOOKS),
    ),
    Case(
        "cells, all tiny",
        "10,000,000 cells",
        plan_with(molds=lambda: chain([tuple("abcdefghij")], repeat((1,) * 10, 1_000_001))),
        (*JSON, "csv"),
    ),
    Case("cells, by a far one in the last row", "cells", far_cell_after_a_full_plan, WORKBOOKS),
    Case("cells, after 4,900,000 shared strings", "cells", shared_strings(4_900_000), ("xlsx",)),
    Case("tags, in shared strings", "XML tags", shared_strings(5_000_001), ("xlsx",)),
    Case("cells, repeated", "cells", repeated(1, 1_000_001, 10), ("ods",)),
    Case("rows, repeated", "rows", repeated(1, limits.MAX_ROWS + 1, 1), ("ods",)),
    Case("text, repeated", "characters of text", repeated("x" * 21, 1_000_000, 10), ("ods",)),
    Case("cells, as repeated errors in many sheets", "cells", repeated_errors, ("ods",)),
    Case(
        "tables",
        "1,000 tables",
        lambda path: bulk_files.write(path, {f"t{n}": [("a",)] for n in range(1_001)}),
    ),
    Case("tables, in millions", "1,000 tables", json_with(many_keys), JSON),
    Case(
        "columns",
        "16,384 columns",
        plan_with(molds=lambda: [("mold", *map(str, range(16_384))), (1,) * 16_385]),
    ),
    Case(
        "columns, in millions",
        "columns",
        json_with(lambda: f'"calendar":[{{{many_keys()}}}]'),
        JSON,
    ),
    Case(
        "columns, in millions",
        "columns",
        plan_with(molds=lambda: [("mold",), range(limits.MAX_CELLS - 100)]),
        ("csv",),
    ),
    Case("nesting", "nested", json_with(lambda: nested(limits.MAX_NESTING)), JSON),
    Case("nesting, a million deep", "nested", json_with(lambda: nested(1_000_000)), JSON),
    Case("nesting, after a full plan", "nested", nested_after_a_full_plan, JSON),
    Case(
        "nesting, after millions of tiny values",
        "nested",
        json_with(lambda: f'"tiny":[{"0.5," * (limits.MAX_CELLS - 100)}0],{nested(20)}'),
        JSON,
    ),
]


if __name__ == "__main__":
    refusals = (
        Refusal(f"{case.name:42}{form}", case.cause, f"plan.{form}", case.write)
        for case in CASES
        for form in case.formats
    )
    sys.exit(measure_refusals("audit", refusals, sys.argv[1:]))
