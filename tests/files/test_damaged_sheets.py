"""Whatever its cells, a planner's own workbook gives a sound plant or a refusal."""

from datetime import date, time
from random import Random

from refinecheck import InputError, Instance
from refinecheck.files.catalog import TABLE_NAMES
from refinecheck.files.reading.raw import Grid, Source
from refinecheck.model.checks import check_inputs
from tests.files.shops import MON, SHOPS, TUE, at
from tests.files.test_own_sheets import load

ODD_CELLS = [
    *(
        None,
        "-",
        "all",
        "Total",
        '"',
        "x",
        "OFF",
        "Note: see P1 and T1",
        "P1, P2",
        "P1",
        "T1",
        "cap",
    ),
    *(
        0,
        -1,
        1,
        2.5,
        1e30,
        True,
        "９０",
        "²",
        "1/0",
        "50%",
        "6:00-6:00",
        "Mon",
        "31/02/2027",
        "3 Mar",
    ),
    *(MON, date(1900, 3, 1), date(9999, 12, 31), at(TUE, 6), time(6), "Qty", "Press", "Cycle (s)"),
    *("Date", "From", "Mold", "Part", "Hours", "Tonnage", "Setup", "Due", "Days", "Value", "#REF!"),
]


def damaged(sheets, random):
    sheets = {
        name: [list(r) for r in rows if not isinstance(r, str)] for name, rows in sheets.items()
    }
    for _ in range(random.randint(1, 3)):
        name = random.choice(list(sheets))
        rows, step = sheets[name], random.random()
        row = random.choice(rows or [[]])
        if step < 0.7 and row:
            row[random.randrange(len(row))] = random.choice(ODD_CELLS)
        elif step < 0.8:
            del rows[random.randrange(len(rows) + 1) :]
        elif step < 0.9:
            across = random.randrange(6)
            sheets[name] = [row[:across] + row[across + 1 :] for row in rows]
        else:
            sheets[random.choice(TABLE_NAMES)] = sheets.pop(name)
    return sheets


def read_damaged(seed, monkeypatch):
    random = Random(seed)
    sheets = damaged(random.choice(list(SHOPS.values())), random)
    grids = [
        Grid("shop.xlsx", name, [["" if cell is None else cell for cell in row] for row in rows])
        for name, rows in sheets.items()
    ]
    source = Source("shop.xlsx", "workbook", grids)
    monkeypatch.setattr("refinecheck.files.reading.load.open_source", lambda *_: source)
    try:
        instance, plan = load("shop.xlsx")
    except InputError:
        return False
    check_inputs(Instance.model_validate(dict(instance)), plan)
    return True


def test_a_damaged_workbook_is_refused_or_gives_a_sound_plant(monkeypatch):
    assert {read_damaged(seed, monkeypatch) for seed in range(60)} == {False, True}
