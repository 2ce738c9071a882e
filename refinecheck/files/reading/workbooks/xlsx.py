"""Surveying an .xlsx workbook."""

import posixpath
import re
from collections.abc import Iterator
from functools import lru_cache, partial
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from refinecheck.files.cells import error_cell, uncomputed_cell
from refinecheck.files.reading.raw import Allowance
from refinecheck.files.reading.workbooks.survey import (
    Position,
    Sift,
    Survey,
    attributes,
    elements,
    local,
)

_PADDING = re.compile(r"0{2,30}")
_MOST_STYLES_TRIED = 500
# A cell or a row with no `r` counts on from the one before, which must then stay.
_PLAIN_CELL = (
    r'<c r="([A-Z]{1,3})([1-9]\d{0,8})"(?: s="(?!(?:%s)")\d+")?'
    r'(?: t="s"><v>(\d+)</v>|(?: t="n")?><v>[^<>]*</v>| t="inlineStr"><is><t>[^<>]*</t></is>)'
    r"</c>(?=<c r=|</row>)"
)
_EMPTY_ROW = re.compile(rb'<row r="\d+"(?: [\w:]+="[^<>"]*")*(?:/>|></row>)(?=<row r=)')
_PLAIN_STRING = re.compile(rb'<si><t(?: xml:space="preserve")?>([^<]*)</t></si>')


def survey_xlsx(archive: ZipFile, allowance: Allowance) -> dict[str, Survey]:
    return dict(_Workbook(archive, allowance).surveys())


class _Workbook:
    def __init__(self, archive: ZipFile, allowance: Allowance) -> None:
        self._archive, self._allowance = archive, allowance
        self._parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        if "xl/workbook.xml" not in self._parts:
            raise ValueError("it holds no .xlsx or .ods workbook")
        self._string_sizes = self._read_string_sizes("xl/sharedstrings.xml")
        self._read_styles()
        self._plain_cell = _plain_cell({*self._verbatim_styles, *self._paddings})
        # A program that cannot calculate stores 0 for each formula, and asks Excel to mend that.
        modes = [mode.get("fullCalcOnLoad") for mode in self._each("xl/workbook.xml", "calcPr")]
        self._placeholder = "0" if {"1", "true"}.intersection(modes) else None

    def surveys(self) -> Iterator[tuple[str, Survey]]:
        links = self._each("xl/_rels/workbook.xml.rels", "Relationship")
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        for sheet in map(attributes, self._each("xl/workbook.xml", "sheet")):
            self._allowance.spend_tables(1)
            part = posixpath.normpath(posixpath.join("/xl", targets[sheet["id"]]))[1:].lower()
            if part not in self._parts:
                raise ValueError(f"the sheet {sheet['name']} is missing from it")
            survey = self._survey(part)
            survey.charge(sheet["name"], self._allowance)
            yield sheet["name"], survey

    def _each(self, part: str, *tags: str, sift: Sift = bytes) -> Iterator[Element]:
        if part in self._parts:
            for found, _ in elements(self._archive, self._parts[part], *tags, sift=sift):
                yield found

    def _read_string_sizes(self, part: str) -> list[int]:
        xml = self._archive.read(self._parts[part]) if part in self._parts else b""
        texts = _PLAIN_STRING.findall(xml)
        # Four tags to a string, and the table's own two.
        if xml.count(b"<") - xml.startswith(b"<?") == 4 * len(texts) + 2:
            return [len(text.decode(errors="replace")) for text in texts]
        del xml, texts
        return [sum(map(len, string.itertext())) for string in self._each(part, "si")]

    def _read_styles(self) -> None:
        formats = self._each("xl/styles.xml", "numFmt")
        codes = {found.get("numFmtId"): found.get("formatCode", "") for found in formats}
        self._verbatim_styles: set[str] = set()
        self._paddings: dict[str, int] = {}
        for styles in self._each("xl/styles.xml", "cellXfs"):
            for index, style in enumerate(styles):
                if style.get("quotePrefix") in ("1", "true"):
                    self._verbatim_styles.add(str(index))
                if _PADDING.fullmatch(code := codes.get(style.get("numFmtId"), "")):
                    self._paddings[str(index)] = len(code)

    def _survey(self, part: str) -> Survey:
        survey, down = Survey(), -1
        for element in self._each(part, "row", "mergeCell", sift=partial(self._sift, survey)):
            if local(element.tag) == "mergeCell":
                first, _, last = element.attrib["ref"].partition(":")
                survey.merges.append((_position(first), _position(last or first)))
                continue
            down, across, text = int(element.get("r", down + 2)) - 1, -1, 0
            for cell in element:
                reference = cell.get("r")
                position = _position(reference) if reference else (down, across + 1)
                across = position[1]
                if len(cell) or cell.get("t") == "e":
                    text += self._note(cell, position, survey)
            self._allowance.spend_text(text)
        return survey

    def _sift(self, survey: Survey, xml: bytes) -> bytes:
        """Take out the plain cells, which tell only their reach and their shared text."""
        pieces = self._plain_cell.split(xml)
        rest, columns, rows, strings = (pieces[start::4] for start in range(4))
        if columns:
            across = max(_column_index(letters.decode()) for letters in set(columns))
            survey.reach(max(map(int, set(rows))) - 1, across)
            shared = map(int, filter(None, strings))
            self._allowance.spend_text(sum(map(self._string_sizes.__getitem__, shared)))
        return _EMPTY_ROW.sub(b"", b"".join(rest))

    def _note(self, cell: Element, position: Position, survey: Survey) -> int:
        """Record what is special about a cell, and return the size of its shared text."""
        survey.reach(*position)
        kind, style = cell.get("t"), cell.get("s", "")
        held = {local(child.tag): child.text or "" for child in cell}
        value = held.get("v")
        if kind == "e":
            survey.broken.append((position, position, error_cell(value or "#N/A")))
        elif "f" in held and "is" not in held and not self._is_result(value, kind):
            survey.broken.append((position, position, uncomputed_cell(held["f"])))
        elif style in self._verbatim_styles:
            survey.verbatim.append(position)
        elif style in self._paddings:
            survey.padded[position] = self._paddings[style]
        return self._string_sizes[int(value)] if kind == "s" and value else 0

    def _is_result(self, value: str | None, kind: str | None) -> bool:
        if value == "":
            return kind == "str" and self._placeholder is None
        return value not in (None, self._placeholder)


def _plain_cell(special_styles: set[str]) -> re.Pattern[bytes]:
    """The pattern tries the styles one by one, so with very many it passes over every style."""
    styles = sorted(special_styles) if len(special_styles) <= _MOST_STYLES_TRIED else [r"\d+"]
    return re.compile((_PLAIN_CELL % "|".join(styles)).encode())


def _position(reference: str) -> Position:
    letters = reference.rstrip("0123456789")
    row = int(reference[len(letters) :])
    if row < 1:
        raise ValueError("it has a row before the first")
    return row - 1, _column_index(letters)


@lru_cache(maxsize=4096)
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("it has a cell in no column")
    index = 0
    for letter in letters.upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1
