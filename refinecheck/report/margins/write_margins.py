"""Writing margins for people, in the format that the file's name asks for."""

from pathlib import Path

from refinecheck.auditing.margins.results import Margins
from refinecheck.files.writing.atomic import write_file


def write_margins(path: Path, found: Margins) -> None:
    if path.suffix.lower() == ".html":
        from refinecheck.report.margins.margin_page import render_margin_page

        write_file(path, render_margin_page(found))
    else:
        from refinecheck.report.margins.margin_workbook import render_margin_workbook

        write_file(path, render_margin_workbook(found))
