"""Which table each sheet, file or JSON key is, and what to do about those that are none."""

from collections.abc import Collection

from refinecheck.errors import Problem, refusal
from refinecheck.files import catalog
from refinecheck.files.cells import Broken, is_blank, shown
from refinecheck.files.reading.headers import (
    known_headings,
    match_columns,
    missing_columns,
    resembled,
)
from refinecheck.files.reading.json_reader import json_headings
from refinecheck.files.reading.layout import filled_rows, find_header
from refinecheck.files.reading.raw import Grid, Log, Member, OtherFile, Part, Source
from refinecheck.model.spelling import squashed
from refinecheck.text import listed, shortened


def name_of(part: Part) -> str | None:
    """The table, or in JSON the setting, that the part is."""
    if isinstance(part, OtherFile):
        return None
    setting = catalog.setting_named(part.name) if isinstance(part, Member) else None
    return setting or catalog.table_named(part.name)


def documents_in(source: Source) -> tuple[str, ...]:
    """Which of the instance and the envelope the source holds, by its format or its tables."""
    if source.kind == "json":
        stated = _stated_format(source)
        if stated in catalog.FORMATS:
            return catalog.FORMATS[stated]
    names = set(map(name_of, source.parts))
    telling = names.difference(catalog.OPTIONAL_TABLES, ["settings"])
    tables_of = {"instance": catalog.INSTANCE_TABLES, "envelope": catalog.PLAN_TABLES}
    return tuple(document for document, tables in tables_of.items() if telling & set(tables))


def _is_run_list(source: Source, log: Log) -> bool:
    """A run list is told by its tables. Two plans in one place leave open which is meant."""
    parts = (part for part in source.parts if not log.reading.ignores(part.name))
    names = set(map(name_of, parts))
    days = [table for table in catalog.ENVELOPE_TABLES if table in names and table != "shortfall"]
    if "runs" in names and days:
        message = f"holds two plans, in runs and in {listed(days)}: remove or --ignore one"
        raise refusal(source.file, message)
    return "runs" in names or (_stated_format(source) == catalog.RUNS_FORMAT and not days)


def _stated_format(source: Source) -> str | None:
    members = (part for part in source.parts if isinstance(part, Member))
    return next((shown(m.value) for m in members if squashed(m.name) == "format"), None)


def check_holds(source: Source, document: str) -> None:
    """Raise where the source is something else altogether, so that one line says so."""
    held = documents_in(source)
    if document in held:
        return
    if source.kind == "csv":
        message = f"is a single table, and an {document} has several: give the whole folder"
    elif held == ("envelope",):
        message = "holds an envelope, where the instance belongs: the instance comes first"
    elif held:
        message = "holds an instance and no envelope: give the envelope after the instance"
    else:
        needed = (t for t in catalog.TABLES_OF[document] if t not in catalog.OPTIONAL_TABLES)
        message = f"holds no {document}: that needs the tables {listed(needed)}"
    raise refusal(source.file, message)


def check_format(source: Source, log: Log) -> None:
    if source.kind != "json":
        return
    stated = _stated_format(source)
    expected = next(
        (f for f, held in catalog.FORMATS.items() if held == documents_in(source)), None
    )
    if "runs" in map(name_of, source.parts):
        expected = catalog.RUNS_FORMAT if len(documents_in(source)) == 1 else "refinecheck-plan/2"
    if stated is None:
        log.refuse(Problem(f'has no format: add "format": "{expected}"', source.file))
    elif stated not in catalog.FORMATS:
        message = f"is not a format that this version reads; did you mean '{expected}'?"
        log.refuse(Problem(message, source.file, column="format", value=stated))
    for part in source.parts:
        if isinstance(part, Member) and part.name == "format" and isinstance(part.value, Broken):
            log.refuse(Problem(part.value.cause, source.file, column="format", value=stated))


def recognise(source: Source, documents: Collection[str], log: Log) -> dict[str, Grid | Member]:
    """The tables and JSON settings of `documents`. Everything else is reported or refused."""
    wanted = [name for document in documents for name in _names_of(document, source, log)]
    found: dict[str, Grid | Member] = {}
    others = []
    for part in source.parts:
        name = name_of(part)
        if name is None or name not in wanted or isinstance(part, OtherFile):
            others.append(part)
        elif found.setdefault(name, part) is not part:
            message = f"is {name} a second time, after '{found[name].name}': keep one"
            log.refuse(Problem(message, part.file, part.name))
    absent = [name for name in wanted if name not in found]
    held = documents_in(source)
    explained = {_judge(part, absent, held, log) for part in others}
    for name in absent:
        if name in catalog.TABLE_NAMES and name not in {*catalog.OPTIONAL_TABLES, *explained}:
            columns = ", ".join(catalog.required_columns(name))
            log.refuse(Problem(f"needs a table '{name}', with the columns {columns}", source.file))
    if source.kind == "json" and "horizon" in absent and "horizon" not in explained:
        log.refuse(Problem("needs a 'horizon': the number of days", source.file))
    return found


def _names_of(document: str, source: Source, log: Log) -> list[str]:
    if document == "envelope" and _is_run_list(source, log):
        return list(catalog.RUN_LIST_TABLES)
    tables = catalog.TABLES_OF[document]
    if document == "instance" and source.kind == "json":
        return [*catalog.SETTINGS, *(table for table in tables if table != "settings")]
    return list(tables)


def _judge(part: Part, absent: list[str], held: Collection[str], log: Log) -> str | None:
    """Report a part that is not read. Returns the absent table that it seems to be."""
    where = Problem("", part.file, shortened(part.name))
    name, label = name_of(part), squashed(part.name)
    if isinstance(part, OtherFile):
        if meant := resembled(part.name, absent):
            message = f"is not read: if it is the table {meant}, save it as {meant}.csv"
            log.refuse(Problem(message + "; if not, move it away", part.file))
        return meant
    if label == "format" and isinstance(part, Member):
        return None
    if "downtime" in label or (label.startswith("down") and _has_columns_of(part, "downtime")):
        message = "is no part of the plan; downtime is read from the file that --downtime names"
        log.notice(where._replace(message=message))
        return None
    if name == "settings" and isinstance(part, Member):
        log.refuse(where._replace(message="in JSON, each setting is a key of the document"))
        return None
    if name is not None:
        _judge_misplaced(name, held, where, log)
        return None
    if label in catalog.PROSE_SHEETS and isinstance(part, Grid):
        meant = next((table for table in absent if _has_only_columns_of(part, table)), None)
    elif not (meant := _table_meant(part, absent)):
        log.notice(where._replace(message="is not a known table, and is ignored"))
    if meant:
        message = f"is not a known name; did you mean '{meant}'? If not, rename or remove it"
        log.refuse(where._replace(message=message))
    return meant


def _judge_misplaced(name: str, held: Collection[str], where: Problem, log: Log) -> None:
    home = "envelope" if name in catalog.PLAN_TABLES else "instance"
    if home in held:
        return
    if name in catalog.OPTIONAL_TABLES:
        log.refuse(where._replace(message=f"belongs to the {home}: move it there, or remove it"))
    else:
        log.notice(where._replace(message=f"is read from the {home} only, and is ignored here"))


def _table_meant(part: Grid | Member, absent: list[str]) -> str | None:
    tables = (table for table in absent if table in catalog.TABLE_NAMES)
    by_columns = [table for table in tables if _has_columns_of(part, table)]
    return resembled(part.name, absent) or max(by_columns, key=_width, default=None)


def _width(table: str) -> int:
    return len(catalog.required_columns(table))


def _headings(part: Grid | Member, table: str) -> list[str]:
    if isinstance(part, Member):
        return json_headings(part)[:100]
    header = find_header(part, table)
    if header is None:
        return []
    days = set(header.days)
    cells = (c for across, c in enumerate(header.cells) if across not in days and not is_blank(c))
    implied = ["day", catalog.WIDE_VALUE[table]] if days else []
    return [*map(shown, cells), *implied][:100]


def _has_columns_of(part: Grid | Member, table: str) -> bool:
    headings = _headings(part, table)
    found = match_columns(headings, table)
    rest = [heading for index, heading in enumerate(headings) if index not in found.values()]
    lacking = [column for column in catalog.accepted_columns(table) if column not in found]
    # A heading that is right for another table, as unmet_penalty is, is no slip for unmet.
    slips = (heading for heading in rest if not known_headings([heading]))
    near = {*found, *filter(None, (resembled(heading, lacking) for heading in slips))}
    missing = missing_columns(near, table)
    # Quotas go by many names: beside their whole key, any one other heading will do.
    is_quota = table == "production" and missing == ["quantity"] and len(rest) == 1
    return len(near) >= 2 and (not missing or is_quota)


def _has_only_columns_of(part: Grid, table: str) -> bool:
    headings = _headings(part, table)
    return len(match_columns(headings, table)) == len(headings) and _has_columns_of(part, table)


def downtime_part(source: Source, log: Log) -> Grid | Member:
    """The table named downtime, or else the only one that there is."""
    parts = [part for part in source.parts if not isinstance(part, OtherFile)]
    parts = [part for part in parts if isinstance(part, Member) or any(filled_rows(part))]
    if source.kind in ("csv", "workbook") and len(parts) == 1:
        return parts[0]
    named = [part for part in parts if name_of(part) == "downtime"]
    if len(named) != 1:
        message = "needs one table 'downtime', with the columns machine, day, hours"
        near = next((part.name for part in parts if resembled(part.name, ["downtime"])), None)
        hint = f"; is that '{shortened(near)}'?" if near and not named else ""
        raise refusal(source.file, message + hint)
    for part in parts:
        is_ours = name_of(part) or squashed(part.name) in catalog.PROSE_SHEETS
        if not is_ours:
            log.notice(Problem("is not read as downtime", part.file, shortened(part.name)))
    return named[0]
