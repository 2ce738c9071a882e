"""Each guess about a sheet and its headings, as an assumption. A doubtful unit is refused."""

from collections.abc import Sequence

from refinecheck.errors import Problem
from refinecheck.files.cells import shown
from refinecheck.files.reading.raw import Log
from refinecheck.files.reading.sheets.extraction import counts_days, is_own_heading
from refinecheck.files.reading.sheets.profile import Feed, Fit
from refinecheck.files.reading.sheets.sheet import Sheet, SheetColumn
from refinecheck.files.reading.sheets.shortcomings import tables_in_words
from refinecheck.files.reading.sheets.vocabulary import measure_in
from refinecheck.model.assumptions import Rank
from refinecheck.text import shortened

_UNITS = {"s": "seconds", "min": "minutes", "h": "hours", "%": "percent", "day": "days"}
_MOST_HOURS_FOR_A_CHANGEOVER = 12
_LEAST_SECONDS_FOR_A_CYCLE = 3
_TIME_RULES = ("capacity", "infeasible")
_FIT_RULES = ("mold-fit", "compatibility")
_FITS = {
    "tonnage": ("a mold is taken to fit each machine that has the tonnage for it", _FIT_RULES),
    "rates": ("a mold is taken to fit each machine that has a rate for it", _FIT_RULES),
    "any": ("every mold is taken to fit every machine", ()),
}
_REMEDY = "state it in a profile (refinecheck map)"


def say_guesses(sheet: Sheet, feeds: Sequence[Feed], log: Log, is_named: bool) -> None:
    """`is_named` says that the user gave the sheet as this table, as `--downtime` does."""
    name = f"'{shortened(sheet.grid.name)}'"
    if not is_named and [feed.table for feed in feeds] != [sheet.own_table]:
        tables = tables_in_words([f for f in feeds if not _is_own_mold(f, feeds)])
        remark = sheet.where(f"is read as {tables}")
        log.assume("sheet", remark, Rank.READING, _REMEDY, brief=f"{name} as {tables}")
    if any(_is_own_mold(feed, feeds) for feed in feeds):
        remark = sheet.where("names no molds, so each product has one of its own, under its name")
        log.assume("own-molds", remark, Rank.READING, "add a column of molds")
    said = set()
    for feed in (
        feed for feed in feeds if feed.table != "settings" and not _is_own_mold(feed, feeds)
    ):
        for ours, label in feed.columns.items():
            column = sheet.labelled(label)
            if column and label not in said and not is_own_heading(label, ours):
                said.add(label)
                _say_heading(sheet, feed, ours, column, log)
        if feed.across and feed.across != "day":
            _say_grid(sheet, feed, log)


def _is_own_mold(feed: Feed, feeds: Sequence[Feed]) -> bool:
    products = {other.columns.get("product") for other in feeds} - {None}
    return feed.columns.get("mold") in products


def _say_heading(sheet: Sheet, feed: Feed, ours: str, column: SheetColumn, log: Log) -> None:
    unit = feed.units.get(ours)
    if unit is None and _settle_unit(sheet, feed, ours, [column], log):
        return
    if counts_days(column.label):
        remark = sheet.where("is counted from Monday, so that 5 is Monday to Friday", column.label)
        log.assume("heading", remark, Rank.DECISIVE, "head it Working days, and name them")
        return
    meant = f"{ours}, in {_UNITS[unit]}" if unit and _UNITS[unit] not in ours else ours
    log.assume(
        "heading",
        sheet.where(f"is read as {meant}", column.label),
        Rank.READING,
        f"head it {ours}, or {_REMEDY}",
        brief=f"'{shortened(column.label)}' as {meant}",
    )


def _say_grid(sheet: Sheet, feed: Feed, log: Log) -> None:
    grid = [c for c in sheet.columns if c.concept is None and c.label not in feed.columns.values()]
    if feed.cells and feed.cells not in feed.units:
        _settle_unit(sheet, feed, feed.cells, grid, log)
    unit = (
        f" in {_UNITS[feed.units[feed.cells]]}" if feed.cells and feed.cells in feed.units else ""
    )
    cells = f"{feed.cells}{unit}" if feed.cells else "yes or no"
    remark = sheet.where(f"is read as a grid of {cells}, with a column for each {feed.across}")
    log.assume("grid", remark, Rank.READING, _REMEDY)


def _settle_unit(
    sheet: Sheet, feed: Feed, ours: str, columns: Sequence[SheetColumn], log: Log
) -> bool:
    """Whether bare numbers left the unit of a time open, so that it was assumed or refused."""
    is_changeover = ours == "changeover_hours" or (feed.table, ours) == ("changeovers", "hours")
    if not is_changeover and ours not in ("cycle_seconds", "seconds_per_unit"):
        return False
    texts = (shown(cell).strip().replace(",", ".") for column in columns for cell in column.cells)
    sizes = [float(text) for text in texts if text.replace(".", "", 1).isdecimal()]
    if not any(sizes) or (
        len(columns) == 1 and columns[0].concept == "hours" and "hour" in columns[0].label.lower()
    ):
        return False
    label = columns[0].label if not feed.across else None
    likely, other = ("h", "min") if is_changeover else ("s", "min")
    is_likely = max(sizes) <= _MOST_HOURS_FOR_A_CHANGEOVER
    if not is_changeover:
        is_likely = ours == "cycle_seconds" and max(sizes) >= _LEAST_SECONDS_FOR_A_CYCLE
    if (titled := measure_in(sheet.title)) and titled.unit == other:
        is_likely = False
    remedy = f"add ({likely}) or ({other}) to its {'heading' if label else 'title'}"
    if is_likely:
        remark = sheet.where(f"has no unit, and is read as {ours}, in {_UNITS[likely]}", label)
        explains = _TIME_RULES if is_changeover else ()
        log.assume("unit", remark, Rank.DECISIVE, remedy, explains)
    else:
        log.refuse(
            sheet.where(f"may be in {_UNITS[likely]} or in {_UNITS[other]}: {remedy}", label)
        )
    return True


def say_fit(fit: Fit, file: str, log: Log) -> None:
    if fit in _FITS:
        rule, explains = _FITS[fit]
        remark = Problem(f"does not list which molds fit which machines, so {rule}", file)
        rank = Rank.DECISIVE if fit == "any" else Rank.READING
        log.assume("fit", remark, rank, "add a sheet of Machine and Mold", explains)
