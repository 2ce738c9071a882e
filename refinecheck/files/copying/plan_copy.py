"""A copy of the user's workbook that is read back, and used only if it means the plan."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from refinecheck.errors import InputError
from refinecheck.files import catalog
from refinecheck.files.copying.envelope_edits import edit_table, meaning_of
from refinecheck.files.copying.lost_features import losses
from refinecheck.files.copying.run_edits import edit_runs, meaning_of_runs
from refinecheck.files.copying.table_cells import TableCells, origins_in, spots_read
from refinecheck.files.copying.workbook_copy import CHANGED, CannotCopy, WorkbookCopy
from refinecheck.files.reading.load import Located, locate
from refinecheck.model.envelope import Envelope
from refinecheck.model.input_files import InputFiles
from refinecheck.model.instance import Instance
from refinecheck.model.plant import Plant
from refinecheck.model.run_list import RunList


class Copied(NamedTuple):
    content: bytes | None
    """`None` where the caller is to write our own layout."""
    remarks: list[str]


def copy_of_workbook(
    files: InputFiles,
    instance: Instance,
    new: Envelope | RunList | None,
    finish: Callable[[WorkbookCopy, Located], None] | None = None,
    *,
    has_downtime: bool = False,
) -> Copied:
    """The workbook that holds the plan, with the `new` plan in its place.

    Args:
        files: What the instance and the given plan were read from.
        instance: The plant, which the copy must leave as it is.
        new: Without it, the plan stays as given.
        finish: Adds a report, and the plant's tables if they are from another file.
        has_downtime: Whether the workbook's own downtime was applied.
    """
    assert files.plan is not None
    path = files.plan.path
    try:
        if path.suffix.lower() != ".xlsx":
            raise CannotCopy("only an .xlsx workbook can be copied")
        try:
            original = path.read_bytes()
            drafts = _Drafts(files, instance, original, new, finish, has_downtime)
        except (OSError, InputError):
            raise CannotCopy("it can no longer be read") from None
        content, remarks = drafts.first_that_means_the_plan()
    except CannotCopy as why:
        remark = f"This is in refinecheck's own layout, and not a copy of {path.name}: {why}."
        return Copied(None, [remark])
    return Copied(content, [*remarks, *losses(original, content)])


class _Drafts:
    def __init__(
        self,
        files: InputFiles,
        instance: Instance,
        original: bytes,
        new: Envelope | RunList | None,
        finish: Callable[[WorkbookCopy, Located], None] | None,
        has_downtime: bool,
    ) -> None:
        self._files, self._instance, self._original = files, instance, original
        self._finish, self._has_downtime = finish, has_downtime
        self._given = given = self._read(original, files)
        if not (files.plan and files.plan.holds(given.plan)) or not self._is_same_plant(given):
            raise CannotCopy("it has changed since it was read")
        self._new = new or given.plan
        if type(self._new) is not type(given.plan):
            raise CannotCopy("it holds a plan by days, and the repair is a list of runs")
        plan_places = (p for table, p in given.places.items() if table in catalog.PLAN_TABLES)
        homes = {row[0][0].file for place in plan_places for row in origins_in(place)}
        if homes - {str(files.plan.path)}:
            raise CannotCopy("the plan is spread over several files")

    def _read(self, content: bytes, files: InputFiles) -> Located:
        assert files.plan is not None
        reading = replace(files.plan.reading, strict=False, drafts={files.plan.path: content})
        plant = files.plant.path if files.plant else self._instance
        return locate(plant, files.plan.path, reading, has_downtime=self._has_downtime)

    def first_that_means_the_plan(self) -> tuple[bytes, list[str]]:
        """Each way to help the reader alters more of the workbook, so it is used only if needed."""
        files, why = self._files, ""
        is_edited = self._new is not self._given.plan
        needs_period = False
        for keeps_old_results, spells_out in product(*[(False, True)[: 1 + is_edited]] * 2):
            for states_period in (False, True):
                if states_period != needs_period:
                    continue
                copy = self._edited(spells_out, states_period)
                read = set(spots_read(self._given.places, str(files.plan and files.plan.path)))
                content = copy.saved(read, keeps_old_results=keeps_old_results)
                try:
                    alone = files._replace(plant=files.plan) if self._finish else files
                    found = self._read(content, alone)
                except InputError as error:
                    why = why or f"a copy could not be read back ({error.problems[0].message})"
                    continue
                if self._is_same_plant(found) and self._is_new_plan(found.plan):
                    return content, list(copy.remarks)
                why = "its layout cannot hold the changes"
                periods = {
                    (one.start_date, one.horizon) for one in (found.instance, self._instance)
                }
                needs_period |= len(periods) > 1 and files.is_one_file
        raise CannotCopy(why)

    def _is_same_plant(self, found: Located) -> bool:
        return dict(found.instance) == dict(self._instance)

    def _is_new_plan(self, plan: Envelope | RunList) -> bool:
        return self._meaning(plan) == self._meaning(self._new)

    def _meaning(self, plan: Envelope | RunList) -> object:
        if isinstance(plan, RunList):
            return meaning_of_runs(Plant(self._instance), plan), meaning_of(plan.shortfall)
        return [meaning_of(getattr(plan, table)) for table in catalog.ENVELOPE_TABLES]

    def _edited(self, spells_out: bool, states_period: bool) -> WorkbookCopy:
        copy, given = WorkbookCopy(self._original), self._read(self._original, self._files)
        for table in catalog.PLAN_TABLES:
            before, after = (getattr(plan, table, None) for plan in (given.plan, self._new))
            if after is None or after == before:
                continue
            if table != "runs" and meaning_of(after) == meaning_of(before):
                continue
            cells = TableCells(copy, table, given.places, self._instance)
            if spells_out:
                cells.spell_out(before or ())
            if table == "runs":
                edit_runs(cells, before or (), after)
            else:
                edit_table(cells, before or (), after)
        if states_period:
            self._state_period(copy, given)
        if self._finish:
            self._finish(copy, given)
        return copy

    def _state_period(self, copy: WorkbookCopy, given: Located) -> None:
        """It was told from the plan's dates, and those have changed."""
        own = (name for name in copy.book.sheetnames if catalog.table_named(name) == "settings")
        name = next(own, None) or copy.new_sheet("settings", catalog.column_names("settings"))
        for setting in ("start_date", "horizon"):
            if setting not in given.places and (value := getattr(self._instance, setting)):
                row = copy.new_row(name, None)
                copy.set((name, row, 1), setting)
                copy.set((name, row, 2), value)
                copy.mark((name, row, 2), "Added, to keep the period of the given plan.", CHANGED)
        copy.remarks[f"'{name}' states the period that was told from the given dates."] = None
