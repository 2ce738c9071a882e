"""One table from the rows of several feeds, or of a flat sheet that repeats itself."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from refinecheck.errors import Problem
from refinecheck.files.catalog import PLANT_LISTS
from refinecheck.files.cells import is_blank, shown
from refinecheck.files.reading.raw import Log, RawTable
from refinecheck.model.assumptions import Rank
from refinecheck.model.fields import TableRow
from refinecheck.model.numbers import simplify
from refinecheck.model.spelling import squashed
from refinecheck.text import listed, shortened

Origin = tuple[RawTable, int]
Part = tuple[Sequence[TableRow], RawTable]
ADDING_UP = {"production": "quantity", "fulfillment": "quantity", "accessories": "produced"}
"""The tables whose rows may be split by something that is not read, such as the shift."""
JOINED = (*PLANT_LISTS, "changeovers")
"""The tables of which a flat sheet, or several sheets, may say the same twice."""
_MOST_NAMES = 4


class Origins:
    """Where each row of a table came from, so that a fault names its own sheet and row."""

    def __init__(self, origins: list[list[Origin]]) -> None:
        self.origins = origins
        self.row_numbers = [raw.row_numbers[at] for (raw, at), *_ in origins]

    def problem(self, message: str, position: int, column: str) -> Problem:
        origins = self.origins[position]
        raw, at = next((origin for origin in origins if _states(origin, column)), origins[0])
        return raw.problem(message, at, column)


def joined(
    table: str, parts: Sequence[Part], log: Log
) -> tuple[tuple[Any, ...], RawTable | Origins]:
    first = parts[0][1]
    adds_up = table in ADDING_UP and any("split_by" in raw.columns for _, raw in parts)
    joins = table in JOINED and (len(parts) > 1 or first.is_joined)
    if len(parts) == 1 and not adds_up and not joins:
        return tuple(parts[0][0]), first
    rows: list[TableRow] = []
    origins: list[list[Origin]] = []
    place_of: dict[tuple[object, ...], int] = {}
    for some, raw in parts:
        for at, row in enumerate(some):
            key = tuple(getattr(row, column) for column in row.key)
            place = place_of.setdefault(key, len(rows)) if any(key) else len(rows)
            both = None
            if place < len(rows) and joins:
                both = _merged(rows[place], origins[place], row, (raw, at), log)
            elif place < len(rows) and adds_up:
                both = _added(ADDING_UP[table], rows[place], origins[place], row, (raw, at), log)
            if both is None:
                rows.append(row)
                origins.append([(raw, at)])
            else:
                rows[place] = both
                origins[place].append((raw, at))
    if table in ("machines", "molds", "products") and len(parts) > 1:
        _question_lone_names(table.removesuffix("s"), rows, origins, log)
    return tuple(rows), Origins(origins)


def _states(origin: Origin, column: str) -> bool:
    raw, at = origin
    return column in raw.columns and not is_blank(raw.columns[column][at])


def _merged(
    row: TableRow, origins: Sequence[Origin], other: TableRow, origin: Origin, log: Log
) -> TableRow:
    """What either row says, where they do not contradict each other."""
    raw, at = origin
    update = {}
    for column, value in other:
        if column in row.key or value is None or not _states(origin, column):
            continue
        earlier = next((one for one in origins if _states(one, column)), None)
        if earlier is None:
            update[column] = value
        elif column == "initial_stock" and (
            total := _added(column, row, origins, other, origin, log)
        ):
            update[column] = getattr(total, column)
        elif getattr(row, column) not in (value, None):
            there, row_there = earlier
            sheet = "" if there.name == raw.name else f" of '{there.name}'"
            names = listed(f"'{shortened(name)}'" for c in row.key if (name := getattr(row, c)))
            message = (
                f"contradicts row {there.row_numbers[row_there]}{sheet}, which gives {names} "
                f"'{shown(there.columns[column][row_there])}'"
            )
            log.refuse(raw.problem(message, at, column))
        elif column == "initial_stock" and earlier[0] is raw and value:
            remark = raw.problem(
                "repeats the stock of an earlier row, and is counted once", at, column
            )
            log.assume("stock-once", remark, remedy="give each product's stock in one row")
    return row.model_copy(update=update) if update else row


def _added(
    column: str, row: TableRow, origins: Sequence[Origin], other: TableRow, origin: Origin, log: Log
) -> TableRow | None:
    """The sum, if a column that is not read tells the rows apart. Otherwise the key is repeated."""
    raw, at = origin
    amounts = getattr(row, column), getattr(other, column)
    if "split_by" not in raw.columns or None in amounts or getattr(other, "inventory", None):
        return None
    splits = raw.columns["split_by"]
    stating = [one for one in origins if _states(one, column)]
    if any(there is not raw or splits[position] == splits[at] for there, position in stating):
        return None
    message = "has rows that differ only in a column that is not read, and they are added up"
    remark = Problem(message, raw.file, raw.name)
    log.assume("rows-added", remark, Rank.READING, "give each amount in one row")
    return row.model_copy(update={column: simplify(sum(amounts))})


def _question_lone_names(
    kind: str, rows: Sequence[TableRow], origins: Sequence[Sequence[Origin]], log: Log
) -> None:
    """A name that only a side list has may be a slip, and the limit beside it would be lost."""
    sizes = Counter(id(raw) for group in origins for raw, _ in group)
    spellings: dict[str, str] = {}
    lone = defaultdict(list)
    for row, group in zip(rows, origins, strict=True):
        name, (raw, at) = getattr(row, kind), group[0]
        if name is None:
            continue
        twin = spellings.setdefault(squashed(name).lstrip("0") or name, name)
        is_lone = all(other is raw for other, _ in group)
        if twin != name and is_lone:
            message = f"is spelled '{shortened(twin)}' elsewhere: write it one way"
            log.refuse(raw.problem(message, at, kind))
        elif is_lone and len(raw.columns) > 1 and sizes[id(raw)] < max(sizes.values()):
            lone[raw.file, raw.name].append(shortened(name))
    for (file, sheet), names in lone.items():
        message = f"names {listed(names, _MOST_NAMES)}, which no other list of {kind}s has"
        log.assume("lone-name", Problem(message, file, sheet), Rank.READING, "list them there too")
