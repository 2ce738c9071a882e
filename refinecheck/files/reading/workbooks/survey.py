"""What a look at a workbook's XML tells, before the library that reads its values is let in.

That library reads an error, and a formula with no stored value, as a blank. It also allocates
the whole rectangle up to the furthest cell.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from refinecheck.files.cells import Broken, cell_name
from refinecheck.files.reading.raw import Allowance
from refinecheck.text import shortened

Position = tuple[int, int]
"""A row and a column, from 0."""

_DEEPEST = 100
_LARGEST_ELEMENT = 200_000


@dataclass
class Survey:
    """One sheet."""

    height: int = 0
    width: int = 0
    broken: dict[Position, Broken] = field(default_factory=dict)
    verbatim: list[Position] = field(default_factory=list)
    padded: dict[Position, int] = field(default_factory=dict)
    """The digits that a format such as 0000 shows."""
    merges: list[tuple[Position, Position]] = field(default_factory=list)

    def reach(self, down: int, across: int) -> None:
        if down >= self.height:
            self.height = down + 1
        if across >= self.width:
            self.width = across + 1

    def charge(self, name: str, allowance: Allowance) -> None:
        corner = cell_name(self.height, self.width - 1)
        advice = f", and sheet {shortened(name)} reaches {corner}: clear any stray far cell"
        allowance.spend_cells(self.height * self.width, advice)
        allowance.spend_rows(self.height)


def local(name: str) -> str:
    """A tag or an attribute without its namespace, which differs between dialects."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.attrib.items()}


def elements(archive: ZipFile, part: str, *tags: str) -> Iterator[tuple[Element, list[Element]]]:
    """Each element with one of the tags, and its ancestors, holding only that one in memory."""
    ancestors: list[Element] = []
    wanted, size = None, 0
    with archive.open(part) as stream:
        for event, element in iterparse(stream, ("start", "end")):
            if event == "start":
                if wanted is None and local(element.tag) in tags:
                    wanted, size = element, 0
                ancestors.append(element)
                size += wanted is not None
                if len(ancestors) > _DEEPEST or size > _LARGEST_ELEMENT:
                    raise ValueError("its XML is nested too deeply")
                continue
            ancestors.pop()
            if wanted is not None and element is wanted:
                yield element, ancestors
                wanted = None
            if wanted is None and ancestors:
                del ancestors[-1][:]
