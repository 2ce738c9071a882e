"""What a look at a workbook's XML tells, before the library that reads its values is let in.

That library reads an error, and a formula with no stored value, as a blank. It also allocates
the whole rectangle up to the furthest cell.

Nearly every cell holds a plain value, spelled as the usual programs spell it. A pattern sifts
those out many times faster than the XML parser, which gets whatever the pattern does not match.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element, XMLPullParser
from zipfile import ZipFile, ZipInfo

from refinecheck.files.cells import Broken, cell_name
from refinecheck.files.reading.raw import Allowance, check_width
from refinecheck.text import shortened

Position = tuple[int, int]
"""A row and a column, from 0."""

Sift = Callable[[bytes], bytes]
"""From a piece of XML, cut anywhere, to what is left of it for the parser."""

_CHUNK_BYTES = 1 << 20
_DEEPEST = 100
_LARGEST_ELEMENT = 200_000


@dataclass
class Survey:
    """One sheet."""

    height: int = 0
    width: int = 0
    broken: list[tuple[Position, Position, Broken]] = field(default_factory=list)
    """The first and the last cell of each block that has the same fault."""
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
        check_width(allowance.file, name, self.width)


def local(name: str) -> str:
    """A tag or an attribute without its namespace, which differs between dialects."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.attrib.items()}


def elements(
    archive: ZipFile, part: str, *tags: str, sift: Sift = bytes
) -> Iterator[tuple[Element, list[Element]]]:
    """Each element with one of the tags, and its ancestors, holding only that one in memory."""
    ancestors: list[Element] = []
    wanted, size = None, 0
    for event, element in _events(archive, part, sift):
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


def _events(archive: ZipFile, part: str, sift: Sift) -> Iterator[Any]:
    parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
    for chunk in chunks(archive, part):
        parser.feed(sift(chunk))
        yield from parser.read_events()
    parser.close()
    yield from parser.read_events()


def chunks(archive: ZipFile, part: str | ZipInfo) -> Iterator[bytes]:
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            yield chunk
