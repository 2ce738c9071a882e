"""What a look at a workbook's sheet tells, before the library that reads plain values is let in.

That library reads an error, and a formula with no stored value, as a blank, and has its own idea
of what is a time. It also allocates the whole rectangle up to the furthest cell.

Nearly every cell holds a plain value, spelled as the usual programs spell it. A pattern sifts
those out many times faster than the XML parser, which gets whatever the pattern does not match.
"""

import posixpath
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element, XMLPullParser
from zipfile import ZipFile, ZipInfo

from refinecheck import limits
from refinecheck.files.cells import BLANK, Broken, Markings, Verbatim, cell_name, uncomputed_cell
from refinecheck.files.reading.raw import Allowance, check_width
from refinecheck.files.reading.workbooks.formats import CellStyle, as_shown
from refinecheck.text import shortened

Position = tuple[int, int]
"""A row and a column, from 0."""

Sift = Callable[[bytes], bytes]
"""From a piece of XML, cut anywhere, to what is left of it for the parser."""

ERROR_TEXTS = {
    0: "#NULL!",
    7: "#DIV/0!",
    15: "#VALUE!",
    23: "#REF!",
    29: "#NAME?",
    36: "#NUM!",
}
"""By their codes in the binary formats."""

_CHUNK_BYTES = 1 << 20
_DEEPEST = 100
_LARGEST_ELEMENT = 200_000


@dataclass
class Survey:
    """One sheet."""

    height: int = 0
    width: int = 0
    values: dict[Position, object] = field(default_factory=dict)
    """The cells that the library is not trusted with, as they are shown."""
    blocks: list[tuple[Position, Position, object]] = field(default_factory=list)
    """The same for repeated cells: the first, the last and the value."""
    verbatim: list[Position] = field(default_factory=list)
    merges: list[tuple[Position, Position]] = field(default_factory=list)
    markings: Markings = field(default_factory=Markings)
    placeholders: dict[Position, Broken] = field(default_factory=dict)
    """Formulas with the zero or blank that a program stores when it cannot calculate."""
    has_results: bool = False

    def put(self, position: Position, value: object, style: CellStyle, from_1904: bool) -> None:
        self.reach(*position)
        if isinstance(value, float) and style.code:
            value = as_shown(value, style.code, from_1904)
        elif isinstance(value, str) and value and style.verbatim:
            value = Verbatim(value)
        self.values[position] = value
        if style.struck:
            self.strike(position)

    def strike(self, position: Position) -> None:
        self.markings.struck.add((position[0] + 1, position[1]))

    def hide_columns(self, first: int, last: int) -> None:
        hidden = self.markings.hidden_columns
        if first not in hidden:
            hidden.update(range(first, min(last + 1, limits.MAX_COLUMNS)))

    def note_result(
        self, position: Position, result: object, formula: str, *, doubted: bool
    ) -> None:
        """`doubted` says that the workbook was saved by a program that may not calculate."""
        if result not in (0, BLANK):
            self.has_results = True
        elif doubted:
            self.reach(*position)
            self.placeholders[position] = uncomputed_cell(formula)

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


def parts_of(archive: ZipFile) -> dict[str, str]:
    """Each part's name, under the spelling that links to it are compared in."""
    return {name.lower().replace("\\", "/"): name for name in archive.namelist()}


def sheet_parts(archive: ZipFile, links_part: str) -> dict[str, str]:
    """The part that each of the workbook's links leads to."""
    links = (link for link, _ in elements(archive, parts_of(archive)[links_part], "Relationship"))
    targets = {link.get("Id", ""): link.get("Target", "") for link in links}
    return {
        link: posixpath.normpath(posixpath.join("/xl", target))[1:].lower()
        for link, target in targets.items()
    }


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
