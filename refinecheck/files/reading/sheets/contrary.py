"""A sheet whose name or title gainsays what its columns would be read as."""

import re

from refinecheck.files.reading.sheets.feeds import ignoring
from refinecheck.files.reading.sheets.kinds import QUANTITIES
from refinecheck.files.reading.sheets.sheet import Sheet, UnclearError
from refinecheck.files.reading.sheets.vocabulary import mentions, topics_of

_THOUSANDS = re.compile(r"(?<![\d,.' ])\s*['‘’(]000|(?<![\d,.])000'?s\b|\b[x×] ?1,?000\b")
_ALLOWING = ("plant", "matrix", "runs", "shifts", "week", "hours")


def refuse_contrary(sheet: Sheet, kind: str) -> None:
    """The columns of "Breaks" are those of "Shifts", and of "Not allowed" those of "Approved"."""
    leave_out = f"If it limits nothing, add {ignoring(sheet)}"
    # A title may hold any remark, so it counts only where the name says nothing.
    topics = topics_of(sheet.grid.name) or sheet.topics
    is_time_off = "calendar" not in topics and not topics.isdisjoint(["closures", "downtime"])
    if kind in ("shifts", "week") and (is_time_off or "breaks" in topics):
        raise UnclearError(
            "has weekly times, which may be time off or time at work. Take time off out of the "
            f"shifts, or list it by date as closures; name time at work shifts. {leave_out}"
        )
    if kind in _ALLOWING and "barred" in topics:
        raise UnclearError(
            "may list what cannot be used, or what can. Take what cannot out of the other "
            f"sheets; rename a list of what can. {leave_out}"
        )
    texts = (sheet.title, sheet.grid.name)
    is_scaled = any(mentions(text, "multiple") or _THOUSANDS.search(text) for text in texts)
    if is_scaled and (kind in ("runs", "orders") or sheet.has(*QUANTITIES, "initial_stock")):
        raise UnclearError(
            "may count in thousands or packs, by its name or title: give single units, and take "
            "those words out"
        )
