"""JSON text as tables, with every number exact and no repeated key passed over."""

import json
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any

from refinecheck import limits
from refinecheck.errors import Problem, refusal
from refinecheck.files import catalog
from refinecheck.files.cells import ABSENT, Broken, JsonDecimal, shown
from refinecheck.files.reading.headers import check_columns, match_columns, resembled
from refinecheck.files.reading.raw import Allowance, Log, Member, RawTable, check_width
from refinecheck.text import shortened

Row = dict[str, object]

_AMOUNT = re.compile(r"\d[\d.,:/]{0,40} ?(?:%|[hms]|hrs?|hours?|mins?|minutes?|secs?|seconds?)?")
_CONTAINERS = {list, dict}
_STRETCH = 4_000_000
_TOO_DEEP = f"is nested too deeply: the limit is {limits.MAX_NESTING} levels"


def read_json(text: str, allowance: Allowance) -> list[Member]:
    """The document's members. A bare list is taken for downtime, the only input of one table."""
    file = allowance.file
    containers = text.count("{") + text.count("[")
    allowance.spend_rows(containers)
    allowance.spend_cells(text.count(","))
    _refuse_vast_object(text, file)
    document = _parse(text, file, None)
    # Watching for repeated keys is slow, and there are none if every colon has left a key behind.
    is_flat = isinstance(document, dict) and _flat_size(document) == (containers, text.count(":"))
    if not is_flat and isinstance(document, list | dict):
        if _is_too_deep(document):
            raise refusal(file, _TOO_DEEP)
        del document
        document = _parse(text, file, _object)
    if isinstance(document, list):
        document = {"downtime": document}
    if not isinstance(document, dict):
        raise refusal(file, "must hold a JSON object, in { and }")
    allowance.spend_tables(len(document))
    return [Member(file, name, value) for name, value in document.items()]


def _refuse_vast_object(text: str, file: str) -> None:
    """Millions of keys in one object are slow to parse. They show as a stretch with no brace."""
    for start in range(0, len(text) - _STRETCH, _STRETCH):
        if text.find("{", start, start + _STRETCH) >= 0:
            continue
        stretch = text[start : start + _STRETCH]
        if stretch.count('":') - stretch.count('\\":') > limits.MAX_COLUMNS + limits.MAX_TABLES:
            most = f"{limits.MAX_TABLES:,} tables, each of {limits.MAX_COLUMNS:,} columns"
            raise refusal(file, f"has an object with too many keys: the limit is {most}")


def _parse(text: str, file: str, make_object: Callable[[Any], object] | None) -> object:
    try:
        return json.loads(
            text,
            object_pairs_hook=make_object,
            parse_float=JsonDecimal,
            parse_constant=lambda word: Broken(word, "is not a finite number"),
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        message = f"is not valid JSON at {place}: {error.msg.removesuffix(' at')}"
    except RecursionError:
        message = _TOO_DEEP
    except ValueError:
        message = f"holds a number beyond the limit of {limits.MAX_NUMBER_CHARACTERS:,} digits"
    raise refusal(file, message if text.strip() else "is empty")


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members = dict(pairs)
    if len(members) < len(pairs):
        seen = set()
        for key, value in pairs:
            if key in seen:
                members[key] = Broken(shown(value), "this key is given twice: keep one")
            seen.add(key)
    return members


def _flat_size(document: dict[str, object]) -> tuple[int, int]:
    """The objects and lists, and the keys, of the document and of its tables' rows."""
    tables = [_objects(value) for value in document.values() if isinstance(value, list)]
    keys = len(document) + sum(map(len, chain.from_iterable(tables)))
    return 1 + len(tables) + sum(map(len, tables)), keys


def _is_too_deep(document: object) -> bool:
    level: list[Any] = [document]
    for _depth in range(limits.MAX_NESTING):
        children = chain.from_iterable(c.values() if isinstance(c, dict) else c for c in level)
        level = [child for child in children if type(child) in _CONTAINERS]
    return bool(level)


def json_headings(member: Member) -> list[str]:
    return _keys(_objects(member.value)) if isinstance(member.value, list) else []


def _objects(listed: list[Any]) -> list[Row]:
    return [row for row in listed if type(row) is dict]


def _keys(rows: list[Row]) -> list[str]:
    if rows and len(set().union(*rows)) == len(rows[0]):
        return list(rows[0])
    return list(dict.fromkeys(chain.from_iterable(rows)))


def json_table(member: Member, table: str, log: Log) -> RawTable | None:
    """The table's cells, or `None` where it is too far from a table to read."""
    file, name, listed = member
    if not isinstance(listed, list):
        cause = listed.cause if isinstance(listed, Broken) else "must be a list of rows"
        log.refuse(Problem(cause, file, name, value=shown(listed)))
        return None
    rows = _objects(listed)
    numbers: Sequence[int] = range(1, len(rows) + 1)
    if len(rows) < len(listed):
        numbers = [number for number, row in enumerate(listed, 1) if isinstance(row, dict)]
        for number, row in enumerate(listed, 1):
            if not isinstance(row, dict):
                message = "must be an object of columns, in { and }"
                log.refuse(Problem(message, file, name, number, value=shown(row)))
    headings = _keys(rows)
    check_width(file, table, len(headings))
    own = catalog.accepted_columns(table)
    for heading in list(headings):
        if log.reading.ignores(name, heading, is_own=heading in own):
            log.leave_out(Problem("", file, name, column=shortened(heading)))
            headings.remove(heading)
    found = match_columns(headings, table)
    key_of = {column: headings[index] for column, index in found.items()}
    where = Problem("", file, name)
    unknown = [heading for heading in headings if heading not in key_of.values()]
    slips = _slips(zip(numbers, rows, strict=True), unknown, key_of, where, log)
    others = {key: any(map(_is_number, _cells(rows, key))) for key in unknown if key not in slips}
    if rows and not check_columns(found, others, table, where, log):
        return None
    columns = {column: _cells(rows, key) for column, key in key_of.items()}
    return RawTable(file, name, "json", columns, numbers)


def has_numbers_beside(member: Member, names: Collection[str]) -> bool:
    """Whether some row holds one of these names, and a number."""
    rows = _objects(member.value) if isinstance(member.value, list) else []
    return any(
        any(isinstance(cell, str) and cell in names for cell in row.values())
        and any(map(_is_number, row.values()))
        for row in rows
    )


def json_names(member: Member, key: str) -> set[str]:
    rows = _objects(member.value) if isinstance(member.value, list) else []
    return {cell for cell in _cells(rows, key) if isinstance(cell, str)}


def _is_number(cell: object) -> bool:
    is_numeral = isinstance(cell, str) and _AMOUNT.fullmatch(cell.strip()) is not None
    return is_numeral or isinstance(cell, int | JsonDecimal)


def _cells(rows: list[Row], key: str) -> list[object]:
    try:
        return list(map(itemgetter(key), rows))
    except KeyError:
        return [row.get(key, ABSENT) for row in rows]


def _slips(
    rows: Iterable[tuple[int, Row]],
    unknown: list[str],
    key_of: dict[str, str],
    where: Problem,
    log: Log,
) -> set[str]:
    """Refuse each key that stands, in its row, for a column that other rows spell right."""
    meant = {key: column for key in unknown if (column := resembled(key, key_of))}
    slips = set()
    for number, row in rows if meant else ():
        for key, value in row.items():
            if key in meant and key_of[meant[key]] not in row:
                slips.add(key)
                message = f"is not a column; did you mean '{meant[key]}'?"
                log.refuse(Problem(message, where.file, where.table, number, key, shown(value)))
    return slips
