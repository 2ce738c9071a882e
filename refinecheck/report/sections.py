"""What a command adds to a report, beside the audit."""

from collections.abc import Sequence
from typing import NamedTuple

REPAIR_TITLE = "Repair"


class Section(NamedTuple):
    """Plain text that stands near the top, such as a plan's figures or a repair's changes."""

    title: str
    lines: Sequence[str]
