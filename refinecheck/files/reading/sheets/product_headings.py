"""Headings such as "Material", which mostly head a remark, and in some shops the product."""

from collections.abc import Sequence

from refinecheck.files.reading.sheets.kinds import QUANTITIES
from refinecheck.files.reading.sheets.shapes import name_in
from refinecheck.files.reading.sheets.sheet import KnownNames, Sheet, SheetColumn
from refinecheck.files.reading.sheets.vocabulary import says


def settle_products(sheets: Sequence[Sheet], known: KnownNames) -> None:
    """Such a column is the product if it holds products, or is all that an order asks for."""
    doubtful = [
        (sheet, column)
        for sheet in sheets
        for column in sheet.columns
        if column.concept == "record" and says(column.label, "product_heading")
        if not sheet.has("product")
    ]
    if not doubtful:
        return
    if known.has_plant or any(sheet.has("product") for sheet in sheets):
        products = [column for _, column in doubtful if known.kind_among(column.cells, ["product"])]
    else:
        ordered = {
            name_in(cell)
            for sheet, column in doubtful
            if sheet.has("due") and sheet.has(*QUANTITIES) and not sheet.has("mold")
            for cell in column.cells
        }
        sharing = [(s, c) for s, c in doubtful if not ordered.isdisjoint(map(name_in, c.cells))]
        is_ambiguous = any(_has_finer_name(sheet, column) for sheet, column in sharing)
        products = [] if is_ambiguous else [column for _, column in sharing]
    for column in products:
        column.means("product")


def _has_finer_name(sheet: Sheet, column: SheetColumn) -> bool:
    """Two things of one resin are not one product, and taking them for one would hide a lack."""
    for other in sheet.columns:
        if other.concept in (None, "label", "note"):
            pairs = {(name_in(a), name_in(b)) for a, b in sheet.side_by_side(column, other)}
            if len(dict(pairs)) < len(pairs):
                return True
    return False
