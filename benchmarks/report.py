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


def write_page(folder: Path, ending: str) -> Path:
    instance = refinecheck.load_instance(PLANTED / f"instance{ending}")
    envelope = refinecheck.load_envelope(PLANTED / f"envelope{ending}", instance)
    write_report(folder / "report.html", refinecheck.audit(instance, envelope))
    return folder / "report.html"


def slowest_action(path: Path, chromium: str) -> float:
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
        for name, action in actions.items():
            started = time.perf_counter()
            action()
            page.evaluate(PAINTED)
            seconds = time.perf_counter() - started
            slowest = max(slowest, seconds)
            print(f"ten times planted, {name}: {seconds:.2f} s (target: {TARGET_SECONDS:.0f} s)")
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
        return slowest_action(large, chromium) <= TARGET_SECONDS and size < TARGET_BYTES


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
