"""`map` writes a profile, and `--profile` reads a shop's own files by it."""

import json
import shutil
import tomllib
from fractions import Fraction

import openpyxl
import pytest

from refinecheck import InputError, audit, load_envelope, load_instance, save
from refinecheck.model.assumptions import carried_by, unsettled
from tests.files.support import plant
from tests.support import FIXTURES, SHARED, TWO_PRESSES, cli, document, envelope, needs_shared

EIGHT_PRESSES = FIXTURES / "sheets" / "eight-presses.xlsx"
RAW = SHARED / "public" / "optimoldiq" / "raw"
QUIET = {"notify": lambda _: None}


@pytest.fixture
def shop(tmp_path):
    shutil.copytree(FIXTURES / "released" / "2" / "profile", tmp_path, dirs_exist_ok=True)
    return tmp_path / "shop.toml"


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def read(place, profile, **options):
    instance = load_instance(place, profile=profile, **QUIET, **options)
    return instance, load_envelope(place, instance, profile=profile, **QUIET, **options)


def mapped(tmp_path, *files):
    ran = cli("map", *files, "--out", tmp_path / "shop.toml")
    assert ran.code == 0, ran.err
    return tmp_path / "shop.toml"


def changed_copy(target, change):
    book = openpyxl.load_workbook(EIGHT_PRESSES)
    change(book)
    book.save(target)
    return target


def test_the_released_profile_reads_its_shop(shop):
    instance, plan = read(shop.parent / "exports", shop, strict=True)
    assert [(m.hours_per_day, m.changeover_hours) for m in instance.machines] == [
        (24, Fraction(3, 2)),
        (24, 2),
    ]
    assert [(o.order, o.product, o.due) for o in instance.orders] == [
        ("A1", "Deckel", 2),
        ("A3", "Deckel", 3),
        ("A4", "Kiste", 3),
    ]
    assert {(f.machine, f.mold) for f in instance.machine_molds} == {
        ("S1", "F1"),
        ("S2", "F1"),
        ("S2", "F2"),
    }
    assert (instance.setters, instance.molds[0].cycle_seconds) == (1, Fraction(144, 5))
    assert [run.order for run in plan.runs] == ["A1", "A3", "A4"]


@pytest.mark.parametrize(
    "inputs",
    [[], ["exports"], ["exports/belegung.csv"], ["exports/anlagen.csv", "exports/belegung.csv"]],
)
def test_every_way_to_name_the_files(shop, inputs):
    ran = cli(
        "audit", *(shop.parent / name for name in inputs), "--profile", shop, "--strict", "--json"
    )
    assert (ran.code, json.loads(ran.out)["assumptions"]) == (0, [])


def test_the_command_line_goes_before_the_profiles_options(shop, tmp_path):
    def options(*flags):
        assert cli("audit", "--profile", shop, "--out", tmp_path / "b", *flags).code == 0
        return json.loads((tmp_path / "b" / "options.json").read_text())

    assert (options()["slip"], options()["allow_late"]) == (5, True)
    assert "slip" not in options("--slip", "1")


def test_other_commands_take_it(shop, tmp_path):
    folder, both = shop.parent / "exports", tmp_path / "both.json"
    assert cli("convert", folder, both, "--profile", shop).code == 0
    assert (load_instance(both), load_envelope(both, load_instance(both))) == read(folder, shop)
    assert cli("audit", folder, "--profile", shop, "--out", tmp_path / "b").code == 0
    about = ("--instance", folder, "--envelope", folder, "--profile", shop)
    assert cli("verify", tmp_path / "b", *about).code == 0
    assert cli("audit", folder, both, "--profile", shop).code == 0


def test_a_file_that_is_given_stands_for_the_one_that_it_is_like(shop):
    text = (shop.parent / "exports" / "belegung.csv").read_text().replace("S2;A4;1500", "S2;A4;15")
    (new := shop.parent / "exports" / "neu.csv").write_text(text)
    assert cli("audit", new, "--profile", shop).code == 1


def test_no_output_replaces_a_file_that_the_profile_names(tmp_path):
    source = shutil.copy(EIGHT_PRESSES, tmp_path / "week.xlsx")
    ran = cli("audit", "--profile", mapped(tmp_path, source), "--report", source)
    assert (ran.code, source.read_bytes()) == (2, EIGHT_PRESSES.read_bytes())


def test_a_workbook_in_the_folder_that_the_profile_does_not_name(shop):
    save(shop.parent / "exports" / "wartung.xlsx", plant())
    assert (
        "wartung.xlsx" in cli("audit", shop.parent / "exports", "--profile", shop, "--strict").err
    )
    shop.write_text(shop.read_text() + '[[sheet]]\nfile = "wartung.*"\nignore = true\n')
    assert cli("audit", shop.parent / "exports", "--profile", shop, "--strict").code == 0


def test_a_profile_that_does_not_apply_says_so(shop):
    paths = TWO_PRESSES / "instance.json", TWO_PRESSES / "envelope.json"
    edit(shop, "slip = 5", "")
    assert "profile-not-applied" in {one.kind for one in audit(*paths, profile=shop).assumptions}


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("profile/1", "profile/2", "has a format that this version does not read"),
        ("fit =", "fit", "is not valid TOML"),
        ("setters", "seters", "did you mean 'setters'?"),
        ("setters = 1", "setters = -1", "must be a whole number"),
        ("allow_late = true", 'allow_late = "no"', "must be true or false"),
        ("slip = 5", "slip = -5", "must not be negative"),
        ("[sheet.orders]", "[sheet.order]", "did you mean 'orders'?"),
        ("cavities =", "cavity =", "'cavity' is not known here"),
        ('unit = "min"', 'unit = "?"', "could not be told"),
        ('unit = "min"', 'unit = "%"', "is a percentage"),
        ("{ value = 1 }", "1", "must be text in quotes"),
        ('"Termin"', '"Termn"', "has no column 'Termn'"),
        ("{ Stand", "{ Stnd", "has no column 'Stnd'"),
        ('"formen.csv"', '"form.csv"', "there is no such file"),
        ('"formen.csv"', '"../shop.toml"', "must name a file in the profile's folder"),
        ('ignore = ["Baujahr"]', "ignore = true", "needs either a table"),
        ('replace.Teil = { "Dekel" = "Deckel" }', "", "auftrag_10.csv, table auftrag_10, row 2"),
    ],
)
def test_a_mistake_in_a_profile_is_bad_input(shop, old, new, cause):
    edit(shop, old, new)
    ran = cli("audit", "--profile", shop)
    assert ran.code == 2
    assert cause in " ".join(ran.err.split())


def test_a_unit_in_a_heading_counts_where_the_profile_gives_none(shop):
    edit(shop.parent / "exports" / "formen.csv", "Takt", "Takt (min)")
    edit(shop, '{ column = "Takt", unit = "s" }', '"Takt (min)"')
    assert read(shop.parent / "exports", shop)[0].molds[1].cycle_seconds == 45 * 60


def test_a_list_in_a_cell_is_split_by_the_names_that_the_profile_declares(shop):
    (shop.parent / "exports" / "passung.csv").write_text("Wo;Was\nS2;F1/F2\nS1;F1")
    feed = '[sheet.machine_molds]\nmachine = "Wo"\nmold = "Was"'
    shop.write_text(f'{shop.read_text()}[[sheet]]\nfile = "passung.csv"\n{feed}')
    assert len(read(shop.parent / "exports", shop)[0].machine_molds) == 3


def test_a_row_that_is_sorted_above_the_headings_is_not_lost(shop):
    edit(shop.parent / "exports" / "auftrag_10.csv", "Nr;", "A0;Kiste;5;04.03.2026;offen\nNr;")
    assert "looks like data" in cli("audit", "--profile", shop).err


def test_a_profile_as_notepad_saves_it(shop):
    shop.write_bytes(shop.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert cli("audit", "--profile", shop).code == 0


def test_map_writes_what_was_guessed_and_so_settles_it(tmp_path):
    profile = mapped(tmp_path, EIGHT_PRESSES)
    instance, plan = read(EIGHT_PRESSES, profile, strict=True)
    guessed = load_instance(EIGHT_PRESSES, **QUIET)
    assert (instance, plan) == (guessed, load_envelope(EIGHT_PRESSES, guessed, **QUIET))
    assert unsettled(carried_by(guessed))
    edit(profile, 'unit = "h"', 'unit = "min"')
    assert read(EIGHT_PRESSES, profile)[0].machines[0].changeover_hours == Fraction(1, 30)
    assert cli("map", EIGHT_PRESSES, "--out", profile).code == 2  # it holds a correction


def test_next_weeks_workbook_is_read_by_the_same_profile(tmp_path):
    profile = mapped(tmp_path, shutil.copy(EIGHT_PRESSES, tmp_path / "week1.xlsx"))
    later = changed_copy(tmp_path / "next.xlsx", lambda b: b["Stock"].__setitem__("B2", 7))
    assert read(later, profile, strict=True)[0].products[0].initial_stock == 7
    with pytest.raises(InputError, match="has no sheet 'Stock'"):
        read(changed_copy(later, lambda book: book.__delitem__("Stock")), profile)
    with pytest.raises(InputError, match="Faktor"):
        read(
            changed_copy(
                later,
                lambda b: [b["Presses"].cell(n, 5, 2 if n > 1 else "Faktor") for n in range(1, 10)],
            ),
            profile,
        )


def test_map_never_settles_what_it_could_not_read(tmp_path):
    def change(book):
        book["Presses"]["C1"], book["Presses"]["C2"] = "Setup", 45
        book.create_sheet("Wartung").append(["Anlage", "Wann", "Dauer"])
        book["Wartung"].append(["P1", "2027-01-05", 8])

    profile = mapped(tmp_path, changed_copy(tmp_path / "week.xlsx", change))
    assert "could not be told" in cli("audit", "--profile", profile).err
    edit(profile, 'unit = "?"', 'unit = "min"')
    assert "Wartung" in cli("audit", "--profile", profile).err


def test_map_joins_files_that_differ_by_their_number(tmp_path):
    save(tmp_path / "in", plant(), envelope())
    head, *lines = (tmp_path / "in" / "orders.csv").read_text().splitlines()
    (tmp_path / "in" / "orders.csv").unlink()
    for number, line in enumerate(lines, 9):
        (tmp_path / "in" / f"orders {number}.csv").write_text(f"{head}\n{line}")
    profile = mapped(tmp_path, tmp_path / "in" / "*.csv")
    assert "orders *.csv" in [
        sheet["file"] for sheet in tomllib.loads(profile.read_text())["sheet"]
    ]
    assert set(read(tmp_path / "in", profile, strict=True)[0].orders) == set(plant().orders)


def test_any_heading_stays_text_in_the_profile(tmp_path):
    heading = 'Note "a"\\\n[[sheet]]\x7f'
    source = changed_copy(tmp_path / "a.xlsx", lambda b: [b["Open Orders"].cell(1, 2, heading)])
    sheets = tomllib.loads(mapped(tmp_path, source).read_text(encoding="utf-8"))["sheet"]
    assert len(sheets) == 6
    assert read(source, tmp_path / "shop.toml", strict=True)


def test_audit_takes_paths_tables_and_a_profile(shop):
    paths = TWO_PRESSES / "instance.json", str(TWO_PRESSES / "envelope.json")
    for given in (
        paths,
        (plant(), paths[1]),
        (paths[0], envelope()),
        [document("instance") | document("envelope")],
    ):
        assert audit(*given).verdict == "executable"
    assert audit(shop.parent / "exports", profile=shop, strict=True).verdict == "executable"
    (shop.parent / "down.csv").write_text("machine,day,hours\nS1,1,20")
    edit(shop, "slip = 5", 'downtime = "down.csv"')
    assert audit(shop.parent / "exports", profile=shop).verdict == "infeasible"
    assert cli("audit", "--profile", shop).code == 1


@needs_shared
def test_a_real_shops_own_files(tmp_path):
    profile = shutil.copy(FIXTURES / "profiles" / "optimoldiq.toml", tmp_path / "shop.toml")
    instance, plan = read(RAW, profile, strict=True)
    sizes = [
        len(t) for t in (instance.machines, instance.molds, instance.products, instance.orders)
    ]
    assert sizes == [11, 66, 116, 190]
    assert (len(plan.runs), sum(run.quantity for run in plan.runs)) == (2_030, 15_365_717)
    edit(profile, "\nreplace.", "\n# ")
    with pytest.raises(InputError) as refused:
        read(RAW, profile)
    assert {(p.file[-11:], p.row) for p in refused.value.problems} == {("201901.xlsb", 750)}


def test_headings_and_values_as_another_export_spells_them(shop):
    before, runs = read(shop.parent / "exports", shop), shop.parent / "exports" / "belegung.csv"
    edit(runs, "Werk;Anlage", "WERK;anlage")
    edit(runs, "\n1;S1", "\n1.0;S1")
    assert read(shop.parent / "exports", shop) == before
