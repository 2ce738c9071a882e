"""Settings in sheets, each as a table of one cell, so that the table reader serves them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from refinecheck import limits
from refinecheck.errors import Problem, refusal
from refinecheck.files import catalog
from refinecheck.files.cells import is_blank, shown
from refinecheck.files.reading.headers import resembled
from refinecheck.files.reading.raw import Log, RawTable
from refinecheck.files.reading.sheets.profile import Feed
from refinecheck.files.reading.sheets.shapes import is_amount, is_date, is_filled
from refinecheck.files.reading.sheets.sheet import Sheet, UnclearError
from refinecheck.files.reading.sheets.vocabulary import setting_meant
from refinecheck.model.assumptions import Rank
from refinecheck.model.spelling import squashed
from refinecheck.text import shell_word

VALUE_HEADINGS = ("value", "值", "数值")


def settings_feed(sheet: Sheet) -> Feed:
    """The column headed "value" and the first other one, or else the first two."""
    values = [column for column in sheet.columns if squashed(column.label) in VALUE_HEADINGS]
    others = [column for column in sheet.columns if column not in values]
    others.sort(key=lambda column: squashed(column.label) != "name")
    columns = [*others[:1], *values, *others[1:]]
    if len(columns) < 2:
        raise UnclearError("needs two columns, name and value")
    return Feed("settings", {"name": columns[0].label, "value": columns[1].label})


def listed_settings(raw: RawTable, log: Log) -> dict[str, RawTable]:
    if len(raw) > limits.MAX_TABLES:
        raise refusal(raw.file, f"has too many settings: the limit is {limits.MAX_TABLES:,}")
    cells: dict[str, RawTable] = {}
    unknown: dict[str, int] = {}
    for position, label in enumerate(map(shown, raw.columns.get("name", ()))):
        name = setting_meant(label)
        if log.reading.ignores(raw.name or "", label):
            log.leave_out(Problem("", raw.file, raw.name, column=label))
        elif name in cells:
            log.refuse(raw.problem("this setting is given twice: keep one", position, "name"))
        elif name is not None:
            row = raw.take([position])
            columns, across = {name: row.columns["value"]}, {name: raw.across["value"]}
            cells[name] = replace(row, columns=columns, across=across)
            if catalog.setting_named(label) is None:
                remark = raw.problem(f"is read as {name}", position, "name")
                brief = f"'{label}' as {name}"
                log.assume("heading", remark, Rank.READING, f"name it {name}", brief=brief)
        elif squashed(label) != "format":
            unknown.setdefault(label, position)
    for label, position in unknown.items():
        _judge(raw, label, position, [name for name in catalog.SETTINGS if name not in cells], log)
    return cells


def _judge(raw: RawTable, label: str, position: int, absent: list[str], log: Log) -> None:
    value, flag = raw.columns["value"][position], f"--ignore {shell_word(label)}"
    if is_blank(value) and "name" not in squashed(label) and not resembled(label, absent):
        return  # a title, or a label with nothing to say
    if meant := resembled(label, absent):
        message = f"is not a setting; did you mean '{meant}'? If not, add {flag}"
        log.refuse(raw.problem(message, position, "name"))
    elif is_amount(value):
        message = f"is not a setting that is known, and may be a limit: if it is none, add {flag}"
        log.refuse(raw.problem(message, position, "name"))
    else:
        remark = raw.problem("is not a known setting, and is ignored", position, "name")
        log.assume("ignored-setting", remark, Rank.QUIET, f"add {flag}")


def settings_above(sheet: Sheet) -> Iterator[tuple[str, int, object]]:
    """Each setting above a sheet's headings, such as "Start date" and a date, with its row."""
    for number, row in sheet.preamble:
        cells = list(filter(is_filled, row))
        for label, value in pairwise(cells):
            name = setting_meant(label) if isinstance(label, str) else None
            is_of_its_kind = is_date(value) if name and "date" in name else is_amount(value)
            if name and is_of_its_kind and (len(squashed(shown(label))) > 5 or len(cells) == 2):
                yield name, number, value


def as_cells(values: Mapping[str, object], file: str) -> dict[str, RawTable]:
    return {
        name: RawTable(file, None, "sheet", {name: [value]}, [None])
        for name, value in values.items()
    }
