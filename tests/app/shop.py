"""Synthetic uploads: a shop that is read at once, one that must be explained, and a slow one."""

from datetime import datetime

import xlsxwriter

from tests.support import FIXTURES

EIGHT_PRESSES = FIXTURES / "sheets" / "eight-presses.xlsx"
MARKUP = "<img src=x onerror=alert(1)>"
SLOW = ("runs.csv", b"Press,Part,Qty\n" + b"".join(b"P1,cap,%d\n" % n for n in range(900_000)))

CLEAR = {
    "Presses": [("Press", "Hours per day", "Setup (min)"), ("K1", 24, 45), ("K2", 24, 30)],
    "Tools": [
        ("Mold", "Part", "Cavities", "Cycle (s)"),
        ("T1", "cap", 4, 36),
        ("T3", "tub", 1, 36),
    ],
    "Orders": [
        ("Order", "Part", "Qty", "Order date", "Due date"),
        ("A1", "cap", 6000, datetime(2027, 3, 1), datetime(2027, 3, 1)),
        (MARKUP, "tub", 2000, datetime(2027, 3, 1), datetime(2027, 3, 2)),
    ],
    "Schedule": [("Press", "Order", "Qty"), ("K1", "A1", 6000), ("K1", MARKUP, 2000)],
}
"""K1 works 15 h for A1, changes its mold, and works 20 h: 35.75 of the 48 h that it has."""

UNCLEAR = {
    "Presses": [("Press", "Hours per day", "Setup"), *CLEAR["Presses"][1:]],
    "Tools": CLEAR["Tools"],
    "Orders": CLEAR["Orders"],
    "<b>Woche": [("Anlage", "Auftrag", MARKUP), *CLEAR["Schedule"][1:]],
}


def workbook(path, sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path
