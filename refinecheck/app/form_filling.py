"""Filling in the page's form: from a profile where one was given, and otherwise by guessing."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from refinecheck.app.form_profile import uploaded_profile
from refinecheck.app.page_wording import without_a_terminal
from refinecheck.app.question import ColumnSample, FeedForm, ReadingForm, SheetForm, Typed
from refinecheck.app.uploads import Uploads
from refinecheck.files.cells import shown
from refinecheck.files.profiles.drafting import DraftedSheet, draft_profile
from refinecheck.files.profiles.gathering import Gathering
from refinecheck.files.profiles.shop_profile import SheetRule, is_named
from refinecheck.files.reading.choices import Reading
from refinecheck.files.reading.raw import Allowance, Grid, Log
from refinecheck.files.reading.sheets.header_row import laid_out
from refinecheck.files.reading.sheets.sheet import cell_at
from refinecheck.files.reading.source import open_source
from refinecheck.text import shortened

_SAMPLE_ROWS = 3


def first_form(uploads: Uploads) -> ReadingForm:
    """All but the sheets."""
    if (shop := uploaded_profile(uploads)) is None:
        return ReadingForm()
    return ReadingForm(
        settings=_typed_values(shop.settings),
        options=_typed_values(shop.options),
        encoding=shop.encoding,
        accepts=list(shop.accepts),
    )


def with_sheets(form: ReadingForm, uploads: Uploads) -> ReadingForm:
    """With each sheet that has cells. What the planner has stated of one is kept."""
    if uploads.has_json:
        return form.model_copy(update={"sheets": [], "is_stated": False, "is_current": True})
    reading = Reading(form.encoding, notify=lambda _: None)
    log, allowance = Log(reading), Allowance(uploads.folder.name)
    sources = [open_source(path, form.encoding, log) for path in uploads.data]
    parts = [part for source in sources for part in allowance.counting(source.parts)]
    grids = [part for part in parts if isinstance(part, Grid) and any(map(any, part.rows))]
    draft = draft_profile(uploads.data, uploads.folder / "draft.toml", reading)
    given = uploaded_profile(uploads) or replace(draft.profile, rules=(), fit=None)
    gathering = Gathering(given, log)
    for source in sources:
        gathering.add(source)
    stated = {(sheet.file, sheet.name): sheet for sheet in form.sheets if form.is_stated}
    order = {place: position for position, place in enumerate(stated)}
    ranked = []
    for grid in grids:
        rule = gathering.rule_for(grid)
        drafted = DraftedSheet(rule) if rule else next(_drafts_of(grid, draft.sheets), None)
        sheet = stated.get(_place(grid)) or _sheet(grid, drafted)
        # Runs are read in the order of the rules.
        rank = given.rules.index(rule) if rule else len(given.rules)
        ranked.append(((order.get(_place(grid), len(order)), rank), _sampled(sheet, grid)))
    sheets = [sheet for _, sheet in sorted(ranked, key=lambda pair: pair[0])]
    fit = form.fit if form.is_stated else given.fit
    return form.model_copy(update={"sheets": sheets, "fit": fit, "is_current": True})


def _place(grid: Grid) -> tuple[str, str | None]:
    return Path(grid.file).name, None if grid.separator else grid.name


def _drafts_of(grid: Grid, sheets: list[DraftedSheet]) -> Iterator[DraftedSheet]:
    for sheet in sheets:
        if is_named(sheet.rule.files, Path(grid.file)) and sheet.rule.name == _place(grid)[1]:
            yield sheet


def _sheet(grid: Grid, drafted: DraftedSheet | None) -> SheetForm:
    """A sheet with no draft is one that the reader passes over, such as the template's help."""
    file, name = _place(grid)
    rule = drafted.rule if drafted else SheetRule(())
    return SheetForm(
        file=file,
        name=name,
        is_left_out=not rule.feeds and (drafted is None or drafted.is_understood),
        feeds=[
            FeedForm.model_validate(vars(feed) | {"constants": _typed_values(feed.constants)})
            for feed in rule.feeds
        ],
        header_row=rule.header_row,
        ignored=list(rule.ignored),
        accepts=list(rule.accepts),
        only={heading: list(map(_typed, values)) for heading, values in rule.only.items()},
        skip={heading: list(map(_typed, values)) for heading, values in rule.skip.items()},
        replace={heading: _typed_values(values) for heading, values in rule.replace.items()},
        doubts=list(map(without_a_terminal, drafted.doubts)) if drafted else [],
    )


def _sampled(sheet: SheetForm, grid: Grid) -> SheetForm:
    sought = [heading for feed in sheet.feeds for heading in feed.columns.values()]
    found = laid_out(grid, sheet.header_row, sought)
    rows = [row for _, row in found.rows[:_SAMPLE_ROWS]]
    samples = [
        ColumnSample(
            heading=column.label,
            concept=column.concept,
            cells=[shortened(shown(cell_at(row, column.across)), 30) for row in rows],
        )
        for column in found.columns
    ]
    facts = {"samples": samples, "found_header_row": found.header_row, "rows": len(found.rows)}
    return sheet.model_copy(update=facts)


def _typed_values(values: Mapping[str, object]) -> dict[str, Typed]:
    return {name: _typed(value) for name, value in values.items()}


def _typed(value: object) -> Typed:
    if isinstance(value, Path):
        return value.name
    return value if isinstance(value, bool) else shown(value)
