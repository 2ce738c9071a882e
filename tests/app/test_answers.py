"""What the server tells the page, for each kind of upload."""

import io
import json
import zipfile

import refinecheck
from tests.app.client import ask
from tests.app.shop import CLEAR, EIGHT_PRESSES, workbook
from tests.support import TWO_PRESSES, cli

BY_DAYS = TWO_PRESSES / "envelope.json", TWO_PRESSES / "instance.json"


def evidence(told, folder):
    zipfile.ZipFile(io.BytesIO(told["evidence"])).extractall(folder)
    assert refinecheck.verify(folder).ok
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))


def test_a_workbook_gets_the_commands_own_answer(tmp_path):
    summary = evidence(ask(EIGHT_PRESSES), tmp_path)
    assert summary == json.loads(cli("audit", EIGHT_PRESSES, "--json").out)


def test_a_plan_by_days_names_its_orders_at_risk_and_is_repaired(tmp_path):
    down = [{"machine": "A", "day": "1", "hours": "14"}]
    orders = ask(*BY_DAYS, breakdowns=down)["answer"]["orders"]
    assert orders["sentence"] == "The breakdown puts 1 order at risk: O2."
    told = ask(*BY_DAYS, breakdowns=down, repair={"frozen_until": "day 1"})
    assert told["answer"]["title"] == "Repaired"
    (tmp_path / "new.xlsx").write_bytes(told["plan"])
    downtime = TWO_PRESSES / "down-14h.csv"
    assert cli("audit", BY_DAYS[1], tmp_path / "new.xlsx", "--downtime", downtime).code == 0


def test_a_piece_that_is_half_made_counts_as_late():
    down = [{"machine": "P3", "start": "2027-01-05 13:30", "end": "2027-01-07"}]
    [first, _] = ask(EIGHT_PRESSES, breakdowns=down)["answer"]["orders"]["rows"]
    assert first["outcome"] == "1 day late for 1,747 units"


def test_breakdowns_add_to_those_of_a_file():
    form = {"options": {"downtime": "down-6h.csv"}}
    more = [{"machine": "A", "day": "1", "hours": "8"}]
    told = ask(*BY_DAYS, TWO_PRESSES / "down-6h.csv", form=form, breakdowns=more)
    assert told["answer"]["verdict"] == "infeasible"


def test_a_bad_breakdown_gets_no_verdict():
    told = ask(*BY_DAYS, breakdowns=[{"machine": "A", "day": "1", "hours": "many"}])
    assert "answer" not in told
    assert told["problems"][0]["text"].startswith("Breakdown 1, column hours, value 'many'")


def test_several_workbooks_are_read_as_one_with_their_guesses_listed(tmp_path):
    files = [workbook(tmp_path / f"{name}.xlsx", {"Sheet1": rows}) for name, rows in CLEAR.items()]
    told = ask(*files)
    summary = evidence(told, tmp_path / "guessed")
    assert summary["verdict"] == "executable"
    assert "sheet" in {one["kind"] for one in summary["assumptions"]}

    # The same sheets, once confirmed, are facts; one that comes later is not.
    form = told["form"] | {"is_stated": True}
    summary = evidence(ask(*files, form=form), tmp_path / "stated")
    assert "sheet" not in {one["kind"] for one in summary["assumptions"]}
    holidays = ("holidays.csv", b"Holiday\n2027-03-02\n")
    told = ask(*files, holidays, form=form | {"is_current": False})
    assert told["problems"][0]["text"].startswith("holidays.csv: is new")


def test_a_profile_serves_next_weeks_file_and_keeps_its_rules_through_the_form(tmp_path):
    last_week = workbook(tmp_path / "week-11.xlsx", CLEAR)
    assert cli("map", last_week, "--out", tmp_path / "shop.toml").code == 0
    text = (tmp_path / "shop.toml").read_text(encoding="utf-8").replace("# setters", "setters")
    rules = 'name = "Schedule"\nskip.Press = ["K2"]\nreplace.Press."K-1" = "K1"'
    profile = "shop.toml", text.replace('name = "Schedule"', rules).encode()
    schedule = [*CLEAR["Schedule"], ("K2", "A1", 90_000), ("K-1", "A1", 1)]
    this_week = workbook(tmp_path / "week-12.xlsx", CLEAR | {"Schedule": schedule})
    told = ask(this_week, profile)
    assert (told["answer"]["verdict"], told["plant"]["settings"]["setters"]) == ("executable", "1")
    again = ask(this_week, form=told["form"] | {"is_stated": True})
    assert (again["answer"], again["plant"]) == (told["answer"], told["plant"])


def test_a_file_that_does_not_open_is_named_without_our_folder():
    told = ask(("plan.xlsx", b"no workbook"))
    assert told["problems"][0]["text"].startswith("plan.xlsx: is not a workbook")
