"""Which molds fit which machines, where the shop says it by tonnage, by rates, or not at all."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from refinecheck.files.catalog import column_of
from refinecheck.files.cells import is_blank, shown
from refinecheck.files.reading.raw import Allowance, Log, RawTable
from refinecheck.files.reading.sheets.profile import Fit
from refinecheck.files.reading.values import ColumnReader
from refinecheck.model.checks import Contents, declared_names
from refinecheck.model.instance import Machine, MachineMold
from refinecheck.model.numbers import Number, exact

_TONS = re.compile(
    r"(\d{1,3}(?:,\d{3})?|\d{1,5})(\.\d\d?)? ?(?:t|tons?|tonnes?|吨)?", re.IGNORECASE | re.ASCII
)
_AT_LEAST = re.compile(
    r"^(?:≥|>=|min\.?) ?|(?:\+| ?(?:and|or) (?:up|above|more)|以上)$", re.IGNORECASE
)


class Need(NamedTuple):
    """The machines that one cell allows."""

    least: Number = 0
    most: Number | None = None
    only: tuple[Number, ...] = ()

    def allows(self, tons: Number) -> bool:
        is_between = self.least <= tons and (self.most is None or tons <= self.most)
        return is_between and (not self.only or tons in self.only)


def fitting(
    fit: Fit, cells: Mapping[str, Sequence[RawTable]], plant: Contents, file: str, log: Log
) -> tuple[MachineMold, ...]:
    """The rows of `machine_molds`. Tonnage narrows a list too, as both are limits."""
    machines, molds = (declared_names(plant, table) for table in ("machines", "molds"))
    if fit == "listed":
        pairs = [(row.machine, row.mold) for row in plant.get("machine_molds") or ()]
    else:
        Allowance(file).spend_rows(len(machines) * len(molds))
        pairs = [(machine, mold) for machine in machines for mold in molds]
    if fit == "rates":
        rated = set(_rated(plant))
        pairs = [pair for pair in pairs if pair in rated]
    if needs := _needs(cells, plant, fit == "tonnage", log):
        sizes = _sizes(cells, plant, log)
        pairs = [
            (machine, mold)
            for machine, mold in pairs
            if machine not in sizes or all(need.allows(sizes[machine]) for need in needs[mold])
        ]
    columns = {"machine": [machine for machine, _ in pairs], "mold": [mold for _, mold in pairs]}
    return MachineMold.from_checked(columns)


def _molds_of(plant: Contents) -> dict[str, list[str]]:
    molds = defaultdict(list)
    for row in plant.get("product_molds") or ():
        molds[row.product].append(row.mold)
    return molds


def _rated(plant: Contents) -> Iterator[tuple[str, str]]:
    molds_of = _molds_of(plant)
    for row in plant.get("rates") or ():
        yield from (
            (row.machine, mold) for mold in ([row.mold] if row.mold else molds_of[row.product])
        )


def _stated(
    cells: Mapping[str, Sequence[RawTable]], kind: str, column: str, plant: Contents, log: Log
) -> Iterator[tuple[str, RawTable, int]]:
    for raw in cells.get(f"{kind}s", ()):
        if column in raw.columns:
            declared = declared_names(plant, f"{kind}s")
            names = ColumnReader(
                raw, kind, column_of(Machine, "group"), plant, log, declared
            ).read()
            yield from ((name, raw, at) for at, name in enumerate(names) if name is not None)


def _sizes(cells: Mapping[str, Sequence[RawTable]], plant: Contents, log: Log) -> dict[str, Number]:
    sizes: dict[str, Number] = {}
    rows = list(_stated(cells, "machine", "tonnage", plant, log))
    for name, raw, at in rows:
        cell = raw.columns["tonnage"][at]
        if is_blank(cell):
            continue
        if (tons := _tons(shown(cell))) is None:
            log.refuse(raw.problem("is not a tonnage: write it like 150", at, "tonnage"))
        elif sizes.setdefault(name, tons) != tons:
            log.refuse(raw.problem("contradicts this machine's tonnage above", at, "tonnage"))
    for name, raw, at in rows:
        if name not in sizes and is_blank(raw.columns["tonnage"][at]):
            log.refuse(raw.problem("is blank, and tells which molds fit", at, "tonnage"))
    return sizes


def _needs(
    cells: Mapping[str, Sequence[RawTable]], plant: Contents, is_required: bool, log: Log
) -> dict[str, list[Need]]:
    needs: dict[str, list[Need]] = defaultdict(list)
    molds_of, blanks = _molds_of(plant), {}
    for kind in ("mold", "product"):
        for column in ("min_tonnage", "max_tonnage"):
            for name, raw, at in _stated(cells, kind, column, plant, log):
                cell, molds = raw.columns[column][at], [name] if kind == "mold" else molds_of[name]
                need = None if is_blank(cell) else _need(shown(cell), column == "max_tonnage")
                if need is None and not is_blank(cell):
                    message = "is not a tonnage: write it like 150, 90-150 or 90/150"
                    log.refuse(raw.problem(message, at, column))
                for mold in molds:
                    if not is_blank(cell):
                        needs[mold].append(need or Need())
                    elif column == "min_tonnage":
                        blanks[mold] = raw.problem(
                            "is blank, and tells which machines fit", at, column
                        )
    if is_required:
        log.refuse(*(problem for mold, problem in blanks.items() if mold not in needs))
    return needs


def _tons(text: str) -> Number | None:
    match = _TONS.fullmatch(unicodedata.normalize("NFKC", text).strip())
    return exact(match[1].replace(",", "") + (match[2] or "")) if match else None


def _need(text: str, is_most: bool) -> Need | None:
    """150 is a bound, 90-150 a range, and 90/150 just those two sizes."""
    if (tons := _tons(_AT_LEAST.sub("", text.strip()))) is not None:
        return Need(most=tons) if is_most else Need(tons)
    for separator in ("[-–~]", "[/,;、]"):
        parts = re.split(separator, text)
        sizes = [size for size in map(_tons, parts) if size is not None]
        if len(sizes) == len(parts) > 1:
            return Need(min(sizes), max(sizes), tuple(sizes) if "/" in separator else ())
    return None
