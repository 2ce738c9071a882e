"""Finding a sheet's headings: below any title, and in one row or two."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from datetime import date

from refinecheck.files import catalog
from refinecheck.files.cells import BLANK, Merged, cell_name, is_blank, shown
from refinecheck.files.reading.headers import HEADER_SEARCH_ROWS
from refinecheck.files.reading.raw import Grid, check_width
from refinecheck.files.reading.sheets.shapes import (
    is_amount,
    is_date,
    is_day,
    is_filled,
    is_nothing,
    unmerged,
    weekdays_in,
)
from refinecheck.files.reading.sheets.sheet import (
    KINDS_OF_NAME,
    Row,
    Sheet,
    SheetColumn,
    cell_at,
)
from refinecheck.files.reading.sheets.vocabulary import (
    Meaning,
    is_unit,
    meaning_of,
    setting_meant,
    topics_of,
)
from refinecheck.model.clock import WEEKDAYS
from refinecheck.model.spelling import squashed

_MOST_CELLS_SCORED = 200
_MOST_SETTING_ROWS = 100


def filled_rows(grid: Grid) -> Iterator[Row]:
    return ((number, row) for number, row in enumerate(grid.rows, 1) if not all(map(is_blank, row)))


def laid_out(grid: Grid, header_row: int | None = None, sought: Collection[str] = ()) -> Sheet:
    """The grid as a table. A profile may give the row, or some of the headings in it."""
    check_width(grid.file, grid.name, max(map(len, grid.rows), default=0))
    rows = list(filled_rows(grid))
    if header_row is not None:
        at = next((p for p, (number, _) in enumerate(rows) if number >= header_row > 0), -1)
    else:
        at = _header_position(rows[:HEADER_SEARCH_ROWS], sought)
        if at >= 0 and not sought and _lists_settings(grid, rows, at):
            at = next((p for p, (_, row) in enumerate(rows[:5]) if _heads_settings(row)), -1)
        elif at >= 0 and _is_bare_list_of_days_off(grid, rows[at][1]):
            rows, at = (
                [row for row in rows if any(map(is_date, row[1])) or row[0] > rows[at][0]],
                -1,
            )
        elif at >= 0 and _continues(rows[at], rows[at + 1 : at + 2]):
            at += 1
    is_lower = at > 0 and _continues(rows[at - 1], rows[at : at + 1])
    header = rows[at][1] if at >= 0 else []
    upper = rows[at - 1][1] if is_lower or (at > 0 and _spans(rows[at - 1], rows[at])) else []
    preamble, body = rows[: max(0, at - bool(upper))], rows[at + 1 :]
    width = max(len(header), len(upper), max((len(row) for _, row in body), default=0))
    columns = [_column(a, cell_at(upper, a), cell_at(header, a), body) for a in range(width)]
    columns = [column for column in columns if column.is_headed or column.cells]
    _set_apart(columns)
    title = " ".join(shown(cell) for _, row in preamble for cell in row if is_filled(cell))
    topics = topics_of(grid.name) or topics_of(title)
    return Sheet(grid, rows[at][0] if at >= 0 else 0, columns, body, preamble, topics, title)


def _meaning(cell: object) -> Meaning | None:
    return meaning_of(cell) if isinstance(cell, str) else None


def _header_position(rows: Sequence[Row], sought: Collection[str]) -> int:
    """The first row that names the most, or else the first of several cells."""

    def score(position: int) -> tuple[int, ...]:
        cells = list(filter(is_filled, rows[position][1][:_MOST_CELLS_SCORED]))
        found = set(filter(None, map(_meaning, cells)))
        concepts = {meaning.concept for meaning in found}
        if len(cells) == 1 and any(sum(map(is_filled, row)) > 2 for _, row in rows[position:]):
            concepts.clear()  # a title
        stated = len({shown(cell).strip() for cell in cells}.intersection(sought))
        if not concepts:
            return stated, 0, len(cells) > 1
        has_days = sum(map(is_day, cells)) > 0 and not concepts.isdisjoint(KINDS_OF_NAME)
        own = sum(meaning.strength == 2 for meaning in found)
        is_all_text = not any(is_amount(cell) or is_date(cell) for cell in cells)
        return stated, len(concepts), has_days or is_all_text, has_days, own, len(cells)

    return max(range(len(rows)), key=score, default=-1)


def _lists_settings(grid: Grid, rows: Sequence[Row], at: int) -> bool:
    if catalog.table_named(grid.name):
        return catalog.table_named(grid.name) == "settings"
    if len(rows) > _MOST_SETTING_ROWS or len(set(filter(None, map(_meaning, rows[at][1])))) > 2:
        return False
    pairs = [list(filter(is_filled, row)) for _, row in rows]
    return all(len(pair) <= 3 for pair in pairs) and any(
        setting_meant(shown(label)) and (is_amount(value) or is_date(value))
        for label, value, *_ in (pair for pair in pairs if len(pair) > 1)
    )


def _is_bare_list_of_days_off(grid: Grid, best: list[object]) -> bool:
    is_about_names = any(m and m.concept in (*KINDS_OF_NAME, "day") for m in map(_meaning, best))
    is_one_date = sum(map(is_date, best)) == 1 and not is_about_names
    return is_one_date and "closures" in topics_of(grid.name)


def _heads_settings(row: list[object]) -> bool:
    return not {"value", "值", "数值"}.isdisjoint(squashed(shown(cell)) for cell in row)


def _continues(upper: Row, following: Sequence[Row]) -> bool:
    """Whether the next row is the lower half of these headings, and not data."""
    if not following or following[0][0] != upper[0] + 1:
        return False
    above, below = upper[1], [BLANK if is_nothing(cell) else cell for cell in following[0][1]]
    lower = list(filter(is_filled, below))
    named = [a for a, cell in enumerate(above) if is_filled(cell) and _meaning(cell)]
    if not named or not lower:
        return False
    first = cell_at(below, named[0])
    if isinstance(first, Merged):
        return first.value == above[named[0]]
    if is_filled(first):
        return False
    filled = [across for across, cell in enumerate(below) if is_filled(cell)]
    under = [cell_at(above, across) for across in filled]
    spanned = {
        a + step for a, cell in enumerate(above) if isinstance(cell, Merged) for step in (-1, 0)
    }
    return (
        spanned.issuperset(filled)
        or all(isinstance(cell, str) and (is_unit(cell) or _meaning(cell)) for cell in lower)
        or (all(map(weekdays_in, lower)) and all(map(is_day, under)))
        or (all(map(is_day, lower)) and all(map(weekdays_in, under)))
    )


def _spans(upper: Row, header: Row) -> bool:
    """Whether the row above holds headings too, for some columns or for groups of them."""
    above, below = upper[1], header[1]
    if upper[0] != header[0] - 1:
        return False
    for across, cell in enumerate(above):
        lower = cell_at(below, across)
        if isinstance(lower, Merged) and is_filled(cell) and lower.value == cell:
            return True
    under = [cell for a, cell in enumerate(below) if is_day(cell_at(above, a)) and is_filled(cell)]
    if len(under) > 1 and all(map(weekdays_in, under)):
        return True
    first = next((across for across, cell in enumerate(below) if not is_blank(cell)), 0)
    if is_blank(cell_at(above, first)) and any(isinstance(cell, Merged) for cell in above):
        return True
    bare = [cell for a, cell in enumerate(above) if is_blank(cell_at(below, a)) and is_filled(cell)]
    return len(bare) < sum(map(is_filled, above)) and any(map(_meaning, bare))


def _column(across: int, upper: object, lower: object, body: list[Row]) -> SheetColumn:
    above = shown(upper).strip()
    weekday = weekdays_in(lower) or weekdays_in(upper)
    if isinstance(lower, Merged):  # down from the row above, or across from its neighbour
        lower, above = lower.value if lower.value == unmerged(upper) else BLANK, ""
    elif is_blank(lower) or (above and is_nothing(lower)) or (weekdays_in(lower) and is_day(upper)):
        lower, above = BLANK if isinstance(upper, Merged) else upper, ""
    if weekday and isinstance(lower, date) and WEEKDAYS[lower.weekday()] not in weekday:
        lower = f"{weekday[0]} {shown(lower)}"  # to be refused, as a date with the wrong weekday
    text = " ".join(shown(lower).split())
    meaning = None if isinstance(lower, date) else _meaning(text)
    if above and text:
        both = f"{above} ({text.strip('()')})" if is_unit(text) else f"{above} {text}"
        if together := _meaning(both):
            text, meaning = both, together
    label = text or f"column {cell_name(0, across)[:-1]}"
    return SheetColumn(across, lower, label, above, meaning, body)


def _set_apart(columns: Sequence[SheetColumn]) -> None:
    counts = Counter(column.label for column in columns)
    for column in columns:
        if counts[column.label] > 1 and column.above:
            column.label = f"{column.above} {column.label}"
    seen = set()
    for column in columns:
        if column.label in seen:
            column.label += f" (column {cell_name(0, column.across)[:-1]})"
        seen.add(column.label)
