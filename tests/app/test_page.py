"""A planner's whole path in Chromium. A request elsewhere or a logged error fails any test."""

import shutil
import zipfile

import openpyxl
import pytest

import refinecheck
from tests.app.shop import EIGHT_PRESSES, MARKUP, SLOW, UNCLEAR, workbook
from tests.support import cli

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
expect = playwright.expect
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, BROWSERS)), None)
    if program is None:
        pytest.skip("no chromium is on PATH, so the page is not tested in a browser")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser, server):
    tab, requests, errors = browser.new_page(viewport={"width": 390, "height": 844}), [], []
    tab.on("request", lambda request: requests.append(request.url))
    tab.on("console", lambda message: errors.append(message.text))
    tab.on("pageerror", lambda error: errors.append(error))
    tab.goto(server.address)
    yield tab
    tab.close()
    assert [url for url in requests if not url.startswith(server.address)] == []
    assert errors == []


def settled(page, title):
    expect(page.locator("#answer h1")).to_have_text(title)
    expect(page.locator("#progress")).to_be_hidden()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def choose(page, label, choice):
    page.get_by_label(label, exact=True).select_option(label=choice)


def download(page, name, folder):
    with page.expect_download() as started:
        page.get_by_role("link", name=name, exact=True).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def test_from_a_dropped_workbook_to_a_repair_and_its_evidence(page, tmp_path):
    dropped = page.evaluate_handle(
        """(bytes) => {
            const data = new DataTransfer();
            data.items.add(new File([new Uint8Array(bytes)], "eight-presses.xlsx"));
            return data;
        }""",
        list(EIGHT_PRESSES.read_bytes()),
    )
    page.dispatch_event(".drop", "drop", {"dataTransfer": dropped})
    settled(page, "Executable")
    expect(page.frame_locator("iframe").locator("body.live h1")).to_contain_text("Executable")

    page.select_option("#breakdown [name=day]", "2027-01-05")
    page.fill("[name=from]", "08:00")
    page.select_option("[name=last_day]", "2027-01-06")
    press(page, "Add the breakdown")
    settled(page, "Infeasible")
    assert "makes 3 orders late: SO-1001, SO-1009 and SO-1013." in page.inner_text("#effect")
    assert zipfile.is_zipfile(download(page, "Workbook", tmp_path))

    assert page.input_value("#repair [name=time]") == "08:00"
    press(page, "Repair the plan")
    settled(page, "Repaired")
    down = tmp_path / "down.csv"
    down.write_text("machine,start,end\nP1,2027-01-05 08:00,2027-01-06\n")
    repaired = download(page, "Repaired workbook", tmp_path)
    assert "Open Orders" in openpyxl.load_workbook(repaired).sheetnames
    assert cli("audit", repaired, "--downtime", down).code == 0
    zipfile.ZipFile(download(page, "Evidence", tmp_path)).extractall(tmp_path / "evidence")
    assert refinecheck.verify(tmp_path / "evidence") == ("executable", None)


def test_a_refused_workbook_is_corrected_and_its_profile_serves_the_command(page, tmp_path):
    page.set_input_files("#picker", workbook(tmp_path / "mine.xlsx", UNCLEAR))
    settled(page, "No verdict yet")
    choose(page, "Machines: Changeover time, unit", "hours")
    choose(page, "What <b>Woche holds", "The schedule (runs)")
    for ours, theirs in {"Machine": "Anlage", "Order": "Auftrag", "Quantity": MARKUP}.items():
        choose(page, f"The schedule (runs): {ours}", theirs)
    press(page, "Check again")
    settled(page, "Infeasible")
    expect(page.locator("#answer td").first).to_have_text(MARKUP)

    press(page, "How it was read")
    choose(page, "Machines: Changeover time, unit", "minutes")
    settled(page, "Not checked")
    expect(page.locator("#downloads")).to_be_hidden()
    press(page, "Options")
    page.get_by_label("Mold changes at one time").fill("1")
    page.get_by_label("Orders may be late").last.check()
    press(page, "Check again")
    settled(page, "Executable")
    assert page.locator("img").count() == 0

    assert "<b>Woche" in openpyxl.load_workbook(download(page, "Workbook", tmp_path)).sheetnames
    profile = download(page, "Profile", tmp_path)
    assert refinecheck.load_instance(profile, profile=profile, notify=print).setters == 1
    ran = cli("audit", "--profile", profile)
    assert (ran.code, "--allow-late" in ran.out) == (0, True)


def test_long_work_shows_its_stage_and_is_cancelled(page, server):
    page.set_input_files("#picker", {"name": SLOW[0], "mimeType": "text/csv", "buffer": SLOW[1]})
    expect(page.locator("#stage")).to_have_text("Reading your files")
    with page.expect_response(lambda response: response.request.method == "DELETE"):
        press(page, "Cancel")
    settled(page, "Cancelled")
    assert not list(server.scratch.iterdir())
