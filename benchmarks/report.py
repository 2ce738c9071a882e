"""How large the report page is, and how quickly it answers in Chromium.

python -m benchmarks.report
"""

import shutil
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

import refinecheck
from benchmarks import SHARED
from refinecheck.report.write import write_report

PLANTED = SHARED / "planted"
TARGET_BYTES, TARGET_SECONDS = 3_000_000, 1.0
PAINTED = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"


def write_page(folder: Path, ending: str, as_runs: bool = False) -> Path:
    instance = refinecheck.load_instance(PLANTED / f"instance{ending}")
    envelope = refinecheck.load_envelope(PLANTED / f"envelope{ending}", instance)
    options = refinecheck.Options(as_runs=as_runs)
    write_report(folder / "report.html", refinecheck.audit(instance, envelope, options))
    return folder / "report.html"


def slowest_action(path: Path, chromium: str, title: str) -> float:
    slowest = 0.0
    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=chromium).new_page()
        actions = {
            "load": lambda: page.goto(path.as_uri()),
            "show every machine": lambda: page.click("#machines .more"),
            "open a day": lambda: page.click('#strip [data-day="100"]'),
            "close it": lambda: page.keyboard.press("Escape"),
            "filter by product": lambda: page.select_option("#filter-product", index=1),
            "clear the filter": lambda: page.click("#clear"),
            "show four weeks": lambda: page.select_option("#span", label="4 weeks"),
        }
        if "as runs" in title:
            actions = {
                "load": actions["load"],
                "later": lambda: page.click("#clock-later"),
                "show the whole plan": lambda: page.select_option("#clock-span", "Whole plan"),
                "find a machine": lambda: page.select_option("#clock-find", index=1),
            }
        for name, action in actions.items():
            started = time.perf_counter()
            action()
            page.evaluate(PAINTED)
            seconds = time.perf_counter() - started
            slowest = max(slowest, seconds)
            print(f"{title}, {name}: {seconds:.2f} s (target: {TARGET_SECONDS:.0f} s)")
    return slowest


def main() -> bool:
    chromium = shutil.which("chromium")
    if chromium is None or not PLANTED.is_dir():
        print("Skipped: this needs chromium on PATH, and the sample plants in ../shared.")
        return True
    with tempfile.TemporaryDirectory() as folder:
        size = write_page(Path(folder), ".json").stat().st_size
        print(f"planted: {size / 1e6:.2f} MB (target: under {TARGET_BYTES / 1e6:.0f} MB)")
        large = write_page(Path(folder), "-x10.json.gz")
        print(f"ten times planted: {large.stat().st_size / 1e6:.2f} MB")
        slowest = slowest_action(large, chromium, "ten times planted")
        for title, ending in (("planted", ".json"), ("ten times planted", "-x10.json.gz")):
            page = write_page(Path(folder), ending, as_runs=True)
            print(f"{title} as runs: {page.stat().st_size / 1e6:.2f} MB")
            slowest = max(slowest, slowest_action(page, chromium, f"{title} as runs"))
        return slowest <= TARGET_SECONDS and size < TARGET_BYTES


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
