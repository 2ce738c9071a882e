"""Workbooks whose cells are formatted in many ways, and a writer of .xlsb.

The fixtures `shown.*` and `misleading.*` are these workbooks as LibreOffice saves them.
"""

import io
from fractions import Fraction
from struct import pack
from zipfile import ZipFile

import openpyxl
from openpyxl.styles import Font
from openpyxl.styles.numbers import BUILTIN_FORMATS_REVERSE
from openpyxl.utils.datetime import to_excel

from refinecheck.files.writing.save import file_content
from tests.files.support import plant
from tests.support import envelope

HOUR = 1 / 24
SHOWN_HOURS = [
    (7.5 * HOUR, "h:mm", Fraction(15, 2)),
    (7.5 * HOUR, '[=0]"";h:mm', Fraction(15, 2)),
    (7.5 * HOUR, "[$-409]h:mm AM/PM;@", Fraction(15, 2)),
    (7.5 * HOUR, '[Red]h"h"mm', Fraction(15, 2)),
    (31.5 * HOUR, "[h]:mm", Fraction(63, 2)),
    (1.5 * HOUR, "[mm]:ss", Fraction(3, 2)),
    (HOUR / 40, "mm:ss", Fraction(1, 40)),
    (HOUR / 3, "hh:mm:ss", Fraction(1, 3)),
    (1, "h:mm", 24),
    (0, '[=0]"";h:mm', 0),
    (90, '0 "min"', Fraction(3, 2)),
    (7.5, '0.0 "hours"', Fraction(15, 2)),
    (7.5, '[Red]#,##0.00 "ddd"', Fraction(15, 2)),
    (7.5, "0.00E+00", Fraction(15, 2)),
]
MISLEADING_HOURS = [
    (0.5, "0%", "is a percentage"),
    (50, '0"%"', "is a percentage"),
    (8, "h:mm", "is a longer time than its format shows"),
    (1.5 * HOUR, "mm:ss", "is a longer time than its format shows"),
    (46083, "d-mmm", "is a date"),
]


def with_changeovers(cells):
    """The two presses, and a spare machine from row 4 on for each value and format."""
    book = openpyxl.load_workbook(io.BytesIO(file_content("xlsx", plant(), envelope())))
    sheet = book["machines"]
    for number, (value, code, _) in enumerate(cells, 4):
        sheet.append([f"M{number}", None, 8, value])
        sheet.cell(number, 4).number_format = code
    return book


def shown_workbook():
    book = with_changeovers(SHOWN_HOURS)
    book["machines"].row_dimensions[5].hidden = True
    book["machines"]["D6"].font = Font(strike=True)
    book["orders"].column_dimensions["C"].hidden = True
    book["rates"].sheet_state = "hidden"
    book["molds"].append([7])
    book["molds"]["A3"].number_format = "000"
    return book


def _record(kind, body=b""):
    def variable(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128, number >> 7])

    return variable(kind) + variable(len(body)) + body


def _string(text):
    return pack("<I", len(text)) + text.encode("utf-16-le")


def _cell(cell, styles):
    style = styles.setdefault((cell.number_format, bool(cell.font.strike)), len(styles))
    start, value = pack("<II", cell.column - 1, style), cell.value
    if cell.data_type == "e":
        return _record(3, start + b"\x2a")
    if isinstance(value, str):
        return _record(6, start + _string(value))
    if isinstance(value, int):
        return _record(2, start + pack("<i", value << 2 | 2))
    return _record(5, start + pack("<d", value if isinstance(value, float) else to_excel(value)))


def save_xlsb(book, path):
    styles, sheets, links = {("General", False): 0}, b"", ""
    with ZipFile(path, "w") as archive:
        for sheet in book:
            name, records = sheet.title, b""
            sheets += _record(
                156, pack("<II", sheet.sheet_state != "visible", 1) + _string(name) * 2
            )
            links += f'<Relationship Id="{name}" Target="worksheets/{name}.bin"/>'
            for column in sheet.column_dimensions.values():
                if column.hidden:
                    records += _record(60, pack("<IIIIH", column.min - 1, column.min - 1, 9, 0, 1))
            for down, row in enumerate(sheet.iter_rows()):
                hidden = 16 * sheet.row_dimensions[down + 1].hidden
                records += _record(0, pack("<IIHBB", down, 0, 300, 0, hidden))
                records += b"".join(_cell(cell, styles) for cell in row if cell.value is not None)
            archive.writestr(f"xl/worksheets/{name}.bin", records)
        formats, cells = b"", _record(617)
        for index, (code, struck) in enumerate(styles):
            number = BUILTIN_FORMATS_REVERSE.get(code, 164 + index)
            formats += _record(44, pack("<H", number) + _string(code)) if number >= 164 else b""
            cells += _record(47, pack("<HHH10x", 0, number, struck))
        fonts = _record(43, pack("<HH", 220, 0)) + _record(43, pack("<HH", 220, 8))
        archive.writestr("xl/styles.bin", formats + fonts + cells)
        archive.writestr("xl/workbook.bin", sheets)
        archive.writestr("xl/_rels/workbook.bin.rels", f"<Relationships>{links}</Relationships>")
