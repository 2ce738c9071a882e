"""Lines for the terminal, and the ways of laying them out that the commands share."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from refinecheck.report.sections import Section


class Line(NamedTuple):
    text: str = ""
    color: str | None = None


def figure_lines(figures: Mapping[str, str], label_width: int) -> Iterator[Line]:
    width = max(map(len, figures.values()))
    yield Line()
    for label, figure in figures.items():
        yield Line(f"  {label:<{label_width}}{figure:>{width}}")


def section_lines(section: Section) -> Iterator[Line]:
    yield Line()
    yield Line(section.title, "cyan")
    yield from (Line(f"  {line}") for line in section.lines)


def most_of_each(sizes: Sequence[int], room: int) -> int:
    """How many items each list may show, for all to fit in the room. Each shows at least one."""
    fitting = (n for n in range(1, room + 1) if sum(min(n, size) for size in sizes) <= room)
    return max(fitting, default=1)
