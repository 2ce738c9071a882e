"""Which table or setting each key of a JSON document is, and what to do about the others."""

from collections.abc import Collection

from refinecheck.errors import Problem, refusal
from refinecheck.files import catalog
from refinecheck.files.cells import Broken, shown
from refinecheck.files.reading.choices import Reading
from refinecheck.files.reading.headers import (
    known_headings,
    match_columns,
    missing_columns,
    resembled,
)
from refinecheck.files.reading.json_reader import (
    has_numbers_beside,
    json_headings,
    json_names,
    json_table,
)
from refinecheck.files.reading.raw import Given, Log, Member, RawTable, Source
from refinecheck.model.assumptions import Rank
from refinecheck.model.spelling import squashed
from refinecheck.text import listed, shell_word, shortened

_TIMES = {"day", "start", "end"}
_LENGTHS = {"hours", "hours_left", "hours_lost", "end"}


class JsonDocument:
    """A program writes JSON, so only our own names are read in it."""

    def __init__(self, source: Source, reading: Reading) -> None:
        self._file, self._reading = source.file, reading
        members = [part for part in source.parts if isinstance(part, Member)]
        self._ignored = [member for member in members if reading.ignores(member.name)]
        self._members = [member for member in members if not reading.ignores(member.name)]
        formats = (member.value for member in members if squashed(member.name) == "format")
        self._format = next(map(shown, formats), None)
        self._names = set(map(_name_of, self._members))

    @property
    def held(self) -> tuple[str, ...]:
        """Which of the instance and the envelope it holds, by its format or its tables."""
        if self._format in catalog.FORMATS:
            return catalog.FORMATS[self._format]
        telling = self._names.difference(catalog.OPTIONAL_TABLES)
        tables_of = {"instance": catalog.INSTANCE_TABLES, "envelope": catalog.PLAN_TABLES}
        return tuple(document for document, tables in tables_of.items() if telling & set(tables))

    def read(self, documents: Collection[str], log: Log) -> Given:
        """The tables and settings of `documents`. Everything else is reported or refused."""
        for document in documents:
            self._check_holds(document)
        self._check_format(log)
        wanted = [name for document in documents for name in self._names_of(document)]
        found: dict[str, Member] = {}
        others = []
        for member in self._members:
            name = _name_of(member)
            if name is None or name not in wanted:
                others.append(member)
            elif found.setdefault(name, member) is not member:
                message = f"is {name} a second time, after '{found[name].name}': keep one"
                log.refuse(Problem(message, member.file, member.name))
        absent = [name for name in wanted if name not in found]
        explained = {self._judge(member, absent, log) for member in others}
        for name in absent:
            if name in catalog.TABLE_NAMES and name not in {*catalog.OPTIONAL_TABLES, *explained}:
                columns = ", ".join(catalog.required_columns(name))
                log.refuse(
                    Problem(f"needs a table '{name}', with the columns {columns}", self._file)
                )
        if "horizon" in absent and "horizon" not in explained:
            log.refuse(Problem("needs a 'horizon': the number of days", self._file))
        for member in self._ignored:
            log.leave_out(Problem("", member.file, shortened(member.name)))
        return self._given(found, log)

    def plan_cells(self) -> dict[str, list[RawTable]]:
        """The plan's cells, with nothing said of them, for its dates to tell the period by."""
        found = {name: m for m in self._members if (name := _name_of(m)) in catalog.PLAN_TABLES}
        return self._given(found, Log(Reading(notify=lambda _: None))).tables

    def read_downtime(self, log: Log) -> Given:
        named = [member for member in self._members if _name_of(member) == "downtime"]
        if len(named) != 1:
            near = next((m.name for m in self._members if resembled(m.name, ["downtime"])), None)
            hint = f"; is that '{shortened(near)}'?" if near and not named else ""
            message = "needs one table 'downtime', with the columns machine, day, hours"
            raise refusal(self._file, message + hint)
        for member in self._members:
            if not _name_of(member) and squashed(member.name) != "format":
                _ignore(member, "is not read as downtime", log)
        log.apply_downtime(self._file, named[0].name)
        return self._given({"downtime": named[0]}, log)

    def _given(self, found: dict[str, Member], log: Log) -> Given:
        given = Given(self._file)
        for name, member in found.items():
            if name in catalog.SETTINGS:
                cells = {name: [member.value]}
                given.settings[name] = RawTable(self._file, None, "json", cells, [None])
            elif member.value is None and name in ("production", "accessories"):
                continue
            elif (raw := json_table(member, name, log)) is not None:
                given.tables[name] = [raw]
        return given

    def _check_holds(self, document: str) -> None:
        """Raise where the file is something else altogether, so that one line says so."""
        if document in self.held:
            return
        if self.held == ("envelope",):
            message = "holds an envelope, where the instance belongs: the instance comes first"
        elif self.held:
            message = "holds an instance and no envelope: give the envelope after the instance"
        else:
            tables = catalog.TABLES_OF[document]
            needed = (t for t in tables if t not in (*catalog.OPTIONAL_TABLES, "settings"))
            message = f"holds no {document}: that needs the tables {listed(needed)}"
        raise refusal(self._file, message)

    def _check_format(self, log: Log) -> None:
        file, stated = self._file, self._format
        expected = next((f for f, held in catalog.FORMATS.items() if held == self.held), None)
        if "runs" in self._names:
            expected = catalog.RUNS_FORMAT if len(self.held) == 1 else "refinecheck-plan/2"
        if stated is None:
            log.refuse(Problem(f'has no format: add "format": "{expected}"', file))
        elif stated not in catalog.FORMATS:
            message = f"is not a format that this version reads; did you mean '{expected}'?"
            log.refuse(Problem(message, file, column="format", value=stated))
        for member in self._members:
            if member.name == "format" and isinstance(member.value, Broken):
                log.refuse(Problem(member.value.cause, file, column="format", value=stated))

    def _names_of(self, document: str) -> list[str]:
        if document == "instance":
            return [*catalog.SETTINGS, *catalog.INSTANCE_TABLES]
        days = [t for t in catalog.ENVELOPE_TABLES if t in self._names and t != "shortfall"]
        if "runs" in self._names and days:
            message = f"holds two plans, in runs and in {listed(days)}: remove or --ignore one"
            raise refusal(self._file, message)
        is_run_list = "runs" in self._names or (self._format == catalog.RUNS_FORMAT and not days)
        return list(catalog.RUN_LIST_TABLES if is_run_list else catalog.ENVELOPE_TABLES)

    def _judge(self, member: Member, absent: list[str], log: Log) -> str | None:
        """Report a key that is not read. Returns the absent table that it seems to be."""
        where = Problem("", member.file, shortened(member.name))
        name, label = _name_of(member), squashed(member.name)
        flag = f"--ignore {shell_word(member.name)}"
        if label == "format":
            return None
        if "downtime" in label or (label.startswith("down") and _is_time_of_machines(member)):
            if member.value and not self._reading.is_downtime(self._file):
                log.leave_downtime(self._file, member.name)
        elif name == "settings":
            log.refuse(where._replace(message="in JSON, each setting is a key of the document"))
        elif name is not None:
            self._judge_misplaced(member, name, log)
        elif meant := _table_meant(member, absent):
            message = f"is not a known name; did you mean '{meant}'? If not, add {flag}"
            log.refuse(where._replace(message=message))
            return meant
        elif _is_time_of_machines(member):
            message = (
                "has machines and times, which may be hours lost or hours left: name it downtime, "
                f"closures or calendar, or add {flag}"
            )
            log.refuse(where._replace(message=message))
        elif "instance" in self.held and has_numbers_beside(member, self._resources()):
            message = f"has machines or molds, and numbers: if it limits nothing, add {flag}"
            log.refuse(where._replace(message=message))
        else:
            _ignore(member, "is not a known table, and is ignored", log)
        return None

    def _resources(self) -> set[str]:
        lists = ((m, _name_of(m) or "") for m in self._members)
        names = (json_names(m, name[:-1]) for m, name in lists if name in ("machines", "molds"))
        return set().union(*names)

    def _judge_misplaced(self, member: Member, name: str, log: Log) -> None:
        home = "envelope" if name in catalog.PLAN_TABLES else "instance"
        if home in self.held:
            return
        if name in (*catalog.OPTIONAL_TABLES, "setters", "material_lead_days"):
            message = f"belongs to the {home}: move it there, or remove it"
            log.refuse(Problem(message, member.file, shortened(member.name)))
        else:
            _ignore(member, f"is read from the {home} only, and is ignored here", log)


def _name_of(member: Member) -> str | None:
    return catalog.setting_named(member.name) or catalog.table_named(member.name)


def _ignore(member: Member, message: str, log: Log) -> None:
    name = shortened(member.name)
    rank = Rank.DECISIVE if json_headings(member) else Rank.QUIET
    remedy = f"add --ignore {shell_word(member.name)}"
    log.assume("ignored-table", Problem(message, member.file, name), rank, remedy, (), f"'{name}'")


def _is_time_of_machines(member: Member) -> bool:
    from refinecheck.files.reading.sheets.vocabulary import meaning_of

    concepts = {
        meaning.concept for key in json_headings(member)[:100] if (meaning := meaning_of(key))
    }
    is_timed = bool(concepts & _TIMES and concepts & _LENGTHS)
    return "machine" in concepts and is_timed and "quantity" not in concepts


def _table_meant(member: Member, absent: list[str]) -> str | None:
    tables = (table for table in absent if table in catalog.TABLE_NAMES)
    fitting = [table for table in tables if _has_columns_of(member, table)]
    widest = max(fitting, key=lambda table: len(catalog.required_columns(table)), default=None)
    return resembled(member.name, absent) or (None if _is_time_of_machines(member) else widest)


def _has_columns_of(member: Member, table: str) -> bool:
    headings = json_headings(member)[:100]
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
