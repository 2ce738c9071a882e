"""The rows beneath the headings, without totals and notes, and with "as above" filled in."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from refinecheck.files.cells import Merged, is_blank, shown
from refinecheck.files.reading.raw import Log
from refinecheck.files.reading.sheets.feeds import is_amount_column
from refinecheck.files.reading.sheets.profile import Feed
from refinecheck.files.reading.sheets.shapes import is_date, is_filled, name_in
from refinecheck.files.reading.sheets.sheet import KnownNames, Row, Sheet, SheetColumn, cell_at
from refinecheck.files.reading.sheets.vocabulary import mentions, opens_with, says, setting_meant
from refinecheck.files.reading.times import is_time
from refinecheck.model.assumptions import Rank
from refinecheck.model.checks import DECLARED_IN, SHARED_TABLES
from refinecheck.text import listed

_DITTO_MARKS = {'"', "〃", "″", "”", "''", "ditto", "Ditto", "as above", "As above", "同上"}
_OUTLINED = {
    "installed": ("machine", "day"),
    "production": ("machine", "product", "day"),
    "fulfillment": ("order", "day"),
    "runs": ("machine", "day"),
    "orders": ("order",),
    "rates": ("machine", "product"),
    "machine_molds": ("machine", "mold"),
    "product_molds": ("product", "mold"),
}
"""Where a blank can only mean "as above", if it opens its row."""
_SENTENCE = re.compile(r"(\S+\s+){3}\S|[\u3400-\u9fff]{8}|\D[:：] ?\S")
_REMARKS = {
    "total": ("is read as a total, and is ignored", Rank.QUIET, "delete the row"),
    "ditto": ("has a blank or a mark that is read as the cell above", Rank.READING, "fill it in"),
    "whole-plant": ("names no machine, and is read as for them all", Rank.DECISIVE, "name one"),
    "repeated-header": ("repeats the headings, and is ignored", Rank.QUIET, "delete the row"),
}
_MOST_ROWS_NAMED = 6


class Body:
    def __init__(
        self, sheet: Sheet, feeds: Sequence[Feed], grid: Sequence[SheetColumn], known: KnownNames
    ) -> None:
        self._sheet, self._known, self._beside = sheet, known, known.beside(sheet)
        self._ours: dict[int, str] = {}
        """Each column of names or times, which together tell what a row is about."""
        self._amounts = [column.across for column in grid]
        self._outlined = set()
        for feed in feeds:
            for ours, label in feed.columns.items():
                across = next(c.across for c in sheet.columns if c.label == label)
                if is_amount_column(feed.table, ours):
                    self._amounts.append(across)
                else:
                    self._ours.setdefault(across, ours)
                if ours in _OUTLINED.get(feed.table, ()):
                    self._outlined.add(across)
        self._telling = sorted(self._ours)
        self._has_grid = bool(grid)
        self._tables = {feed.table for feed in feeds}
        self._found: dict[str, list[int]] = defaultdict(list)

    def rows(self, log: Log) -> list[Row]:
        if not self._telling or "settings" in self._tables:
            return self._sheet.rows
        odd = self._odd_cells()
        if not odd:
            return self._sheet.rows
        self._note_blank_machines()
        kept: list[Row] = []
        since, last = 0, self._sheet.header_row
        for number, row in self._sheet.rows:
            if odd.isdisjoint(cell_at(row, across) for across in self._telling):
                kept.append((number, row))
            elif self._is_total(row) or self._is_sum(row, kept[since:]) or self._is_sum(row, kept):
                self._found["total"].append(number)
                since = len(kept)
            elif _is_a_setting(row):
                message = (
                    "looks like a setting: put it above the headings, or in a sheet of settings"
                )
                log.refuse(self._sheet.where(message, row=number))
            elif self._is_header(row):
                self._found["repeated-header"].append(number)
            elif note := self._note(row, is_apart=number > last + 1):
                remark = self._sheet.where("is read as a note, and is ignored", row=number)
                rank = Rank.DECISIVE if self._names_a_resource(note) else Rank.READING
                log.assume("note", remark._replace(value=note), rank, "delete the row", ())
            elif any(not is_blank(cell_at(row, a)) for a in (*self._telling, *self._amounts)):
                kept.append((number, self._filled_in(number, row, kept)))
            last = number
        for kind, numbers in self._found.items():
            self._report(kind, numbers, log)
        return kept

    def _odd_cells(self) -> set[object]:
        """The cells that make a row worth a closer look."""
        odd: set[object] = set()
        for column in (c for c in self._sheet.columns if c.across in self._ours):
            cells = column.distinct
            odd.update(cell for cell in cells if not is_filled(cell) or cell in _DITTO_MARKS)
            odd.update({column.heading}.intersection(cells))
            if len(self._telling) == 1 or len(cells) < 1_000:
                texts = (cell for cell in cells if isinstance(cell, str))
                odd.update(
                    t
                    for t in texts
                    if mentions(t, "total") or _is_marked_as_note(t) or _labels_a_setting(t)
                )
        return odd

    def _note_blank_machines(self) -> None:
        """Our own tables say that a blank is the whole plant. A shop's may mean "as above"."""
        machine = next(iter(self._sheet.meaning("machine")), None)
        if machine and machine.label != "machine" and self._tables <= set(SHARED_TABLES):
            for (_, above), (number, row) in pairwise(self._sheet.rows):
                is_data = sum(map(is_filled, row)) > 1 or any(map(is_date, row))
                cells = (cell_at(one, machine.across) for one in (above, row))
                if is_data and list(map(is_blank, cells)) == [False, True]:
                    self._found["whole-plant"].append(number)

    def _is_total(self, row: list[object]) -> bool:
        filled = [across for across in self._telling if is_filled(cell_at(row, across))]
        if len(filled) == len(self._telling) > 1 and not self._has_grid:
            return False
        for across in filled:
            cell, kind = row[across], self._ours[across]
            if isinstance(cell, str) and says(cell, "total"):
                return kind not in DECLARED_IN or name_in(cell) not in self._names(kind)
        at, first = next(((a, cell) for a, cell in enumerate(row) if is_filled(cell)), (0, None))
        if not isinstance(first, str) or set(filled) - {at} or not mentions(first, "total"):
            return False
        # "P1 total". Where one name makes a whole row, the words may be that name.
        words = re.sub(r"(?i)\s*(sub ?)?total\s*|[小合总]计", "", first)
        columns = self._sheet.columns if words != first else ()
        is_of_a_name = any(words in map(shown, column.cells) for column in columns)
        return not filled or is_of_a_name or not self._could_stand_alone(row)

    def _could_stand_alone(self, row: list[object]) -> bool:
        lists = {"machines", "molds", "products", "shortfall"}
        return len(self._telling) == 1 or self._tables <= lists

    def _names(self, column: str) -> set[str]:
        return self._known.of(DECLARED_IN[column].removesuffix("s"))

    def _is_sum(self, row: list[object], above: Sequence[Row]) -> bool:
        """A total with no label."""
        if len(above) < 2 or any(is_filled(cell_at(row, across)) for across in self._telling):
            return False
        filled = [across for across in self._amounts if is_filled(cell_at(row, across))]
        return bool(filled) and all(
            _number(row[across]) == round(sum(_number(cell_at(r, across)) for _, r in above), 6)
            for across in filled
        )

    def _is_header(self, row: list[object]) -> bool:
        headed = [column for column in self._sheet.columns if column.is_headed]
        return len(headed) > 1 and all(cell_at(row, c.across) == c.heading for c in headed)

    def _note(self, row: list[object], is_apart: bool) -> str | None:
        filled = [(across, cell) for across, cell in enumerate(row) if is_filled(cell)]
        if not filled or not all(isinstance(cell, str) for _, cell in filled):
            return None
        (at, first), text = filled[0], " ".join(shown(cell) for _, cell in filled)
        if len(filled) > 1:
            return text if len(filled) == 2 and says(shown(first), "note") else None
        if "closures" in self._tables and any(map(str.isdigit, text)):
            return text if _is_marked_as_note(text) else None  # a day off is one cell
        beside = self._beside
        if any(
            name_in(first) in beside.of(kind) for kind in ("machine", "mold", "product", "order")
        ):
            return None
        is_spread = isinstance(cell_at(row, at + 1), Merged) and shown(row[at + 1]) == text
        is_sentence = _SENTENCE.search(text) and (is_apart or not self._could_stand_alone(row))
        is_note = is_spread or is_sentence or _is_marked_as_note(text) or at not in self._ours
        return text if is_note and at not in self._amounts else None

    def _names_a_resource(self, note: str) -> bool:
        """Such a note may tell of a limit, as "P3 is down on Friday" does."""
        words = set(re.findall(r"[\w-]+", note))
        return any(words & self._known.of(kind) for kind in ("machine", "mold"))

    def _filled_in(self, number: int, row: list[object], kept: list[Row]) -> list[object]:
        if not kept:
            return row
        copied = [a for a in (*self._telling, *self._amounts) if cell_at(row, a) in _DITTO_MARKS]
        copied += self._opening_blanks(row)
        above = kept[-1][1]
        copied = [across for across in copied if not is_blank(cell_at(above, across))]
        if not copied:
            return row
        if sum(map(is_filled, above)) == 1 and not self._has_grid and len(self._telling) > 1:
            kept.pop()  # a name on a row of its own, which heads the rows beneath
        self._found["ditto"].append(number)
        return [cell_at(above, a) if a in copied else cell for a, cell in enumerate(row)]

    def _opening_blanks(self, row: list[object]) -> list[int]:
        filled = [across for across in self._telling if not is_blank(cell_at(row, across))]
        if not filled or self._telling[0] not in self._outlined:
            return []
        blanks = [across for across in self._telling if across < filled[0]]
        if "runs" not in self._tables:
            return blanks
        times = [a for a in self._telling if self._ours[a] in ("start", "start_time", "day")]
        if times and not set(times) & set(filled):
            return []  # it is not scheduled
        if any(self._ours[a] == "start" and not is_time(row[a]) for a in filled):
            blanks = [a for a in blanks if self._ours[a] != "day"]  # its start has its own date
        # A run may have no order, and may leave its mold to be looked up.
        names_its_work = any(self._ours[across] in ("product", "order") for across in filled)
        return [a for a in blanks if a in self._outlined or not (names_its_work or a in times)]

    def _report(self, kind: str, numbers: Sequence[int], log: Log) -> None:
        message, rank, remedy = _REMARKS[kind]
        if others := listed(map(str, numbers[1:]), _MOST_ROWS_NAMED):
            message += f"; the same goes for row{'s' * (len(numbers) > 2)} {others}"
        log.assume(kind, self._sheet.where(message, row=numbers[0]), rank, remedy)


def _labels_a_setting(text: str) -> bool:
    setting = setting_meant(text)
    return setting == "setters" or (setting is not None and text.rstrip().endswith((":", "：")))


def _is_a_setting(row: list[object]) -> bool:
    filled = list(filter(is_filled, row))
    return len(filled) == 2 and isinstance(filled[0], str) and _labels_a_setting(filled[0])


def _is_marked_as_note(text: str) -> bool:
    is_starred = text.lstrip().startswith(("*", "※", "†")) and " " in text.strip()
    return is_starred or (opens_with(text, "note") and _SENTENCE.search(text) is not None)


def _number(cell: object) -> float:
    """Only to tell a total by: no value that is read passes through here."""
    try:
        return round(float(shown(cell) or 0), 6)
    except ValueError:
        return float("nan")
