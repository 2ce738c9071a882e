"""What a workbook held that its copy does not."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from zipfile import ZipFile

from refinecheck.text import listed

_SIGNS = {
    "charts": (r"xl/charts/chart", rb"<(?:\w+:)?chartSpace\b"),
    "pictures": (r"xl/drawings/", rb"<(?:\w+:)?pic\b"),
    "pictures in cells": (r"xl/(richData/|cellimages)", rb"\A"),
    "shapes and text boxes": (r"xl/drawings/", rb"<(?:\w+:)?(?:sp|cxnSp)\b"),
    "buttons and other controls": (r"xl/(ctrlProps|activeX)/", rb"\A"),
    "embedded files": (r"xl/embeddings/", rb"\A"),
    "pivot tables": (r"xl/pivotTables/pivot", rb"\A"),
    "slicers": (r"xl/(slicers|timelines)/", rb"\A"),
    "data connections": (r"xl/(connections|queryTables/|model/)", rb"\A"),
    "comment threads": (r"xl/threadedComments/", rb"\A"),
    "sparklines": (r"xl/worksheets/", rb"<\w+:sparklineGroup\b"),
    "some conditional formats": (r"xl/worksheets/", rb"<\w+:conditionalFormatting\b"),
    "some drop-down lists": (r"xl/worksheets/", rb"<\w+:dataValidation\b"),
    "mixed fonts within a cell": (r"xl/sharedStrings", rb"<rPr>"),
}
"""For each thing, the parts of the file that it is in, and what it begins with there."""


def losses(original: bytes, copy: bytes) -> Iterator[str]:
    before, after = _things(original), _things(copy)
    if lost := before - after:
        yield f"The copy has lost the original's {listed(lost)}."
    if after["charts"]:
        yield "The copy's charts are redrawn, and may have lost some formatting."


def _things(workbook: bytes) -> Counter[str]:
    found = Counter[str]()
    with ZipFile(io.BytesIO(workbook)) as archive:
        for part in archive.namelist():
            for thing, (folder, sign) in _SIGNS.items():
                if re.match(folder, part):
                    found[thing] += len(re.findall(sign, archive.read(part)))
    return found
