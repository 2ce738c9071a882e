"""Ways to put the two-presses plan on disk, as people do, and to read it back."""

import io
import json

import openpyxl
import pytest

from refinecheck import InputError, save
from refinecheck.files.reading.choices import Reading
from refinecheck.files.reading.load import load_plan
from refinecheck.files.writing.save import file_content
from tests.support import document, envelope, instance

START = "2026-03-02"


def plant(**changes):
    return instance(**{"start_date": START, "horizon": 60} | changes)


def folder(tmp_path, base=None, **tables):
    """A CSV folder, with tables replaced by text or bytes, or left out where `None`."""
    path = tmp_path / "plan"
    save(path, base or plant(), envelope())
    for table, content in tables.items():
        (path / f"{table}.csv").unlink(missing_ok=True)
        if content is not None:
            data = content.encode() if isinstance(content, str) else content
            (path / f"{table}.csv").write_bytes(data)
    return path


def workbook(tmp_path, edit=None, **sheets):
    """A workbook saved by another program, with sheets replaced, or left out where `None`."""
    book = openpyxl.load_workbook(io.BytesIO(file_content("xlsx", plant(), envelope())))
    for name, rows in sheets.items():
        if name in book:
            del book[name]
        if rows is not None:
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
    if edit:
        edit(book)
    book.save(tmp_path / "plan.xlsx")
    return tmp_path / "plan.xlsx"


def json_files(tmp_path, plant_changes=None, **plan_changes):
    for name, changes in (("instance", plant_changes or {}), ("envelope", plan_changes)):
        (tmp_path / f"{name}.json").write_text(json.dumps(document(name, **changes)))
    return tmp_path / "instance.json", tmp_path / "envelope.json"


def read(*paths, **options):
    """The instance, the envelope and the notices."""
    notices = []
    return *load_plan(*paths, reading=Reading(notify=notices.append, **options)), notices


def problems(*paths, **options):
    with pytest.raises(InputError) as refusal:
        read(*paths, **options)
    return refusal.value.problems


def refusal(*paths, **options):
    """The only problem, as it is printed."""
    [problem] = problems(*paths, **options)
    return str(problem)
