"""Saving an instance, an envelope or both, in the format that the target's name asks for."""

import gzip
import os
from os import PathLike
from pathlib import Path
from typing import Literal

from refinecheck.errors import refusal
from refinecheck.files.catalog import INSTANCE_TABLES, PLAN_FORMAT, PLAN_TABLES
from refinecheck.files.writing.atomic import write_file
from refinecheck.files.writing.export import plan_tables
from refinecheck.files.writing.folder_writer import write_folder
from refinecheck.files.writing.json_text import json_text, plain_document
from refinecheck.files.writing.places import checking, refuse_if_open
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.run_list import RunList

Format = Literal["json", "json.gz", "xlsx", "folder"]

_FILE_FORMATS: tuple[Format, ...] = ("json", "json.gz", "xlsx")
# Whoever asks for one of these wants a file, and would be surprised by a folder of that name.
_NOT_WRITTEN = ".csv .tsv .txt .xls .xlsm .xlsb .xslx .ods .gz .zip .html .xml .yaml .yml .jsonl"


def save(
    target: str | PathLike[str],
    instance: Instance | None = None,
    envelope: Envelope | RunList | None = None,
) -> None:
    """Write `.json`, `.json.gz` or `.xlsx`, or under any other name a folder of CSV files.

    Args:
        target: Where to write.
        instance: The plant and its orders.
        envelope: The plan: an envelope or a run list.
    """
    if instance is None and envelope is None:
        raise ValueError("save needs an instance, an envelope or both")
    target = Path(target)
    form = check_target(target)
    if form == "folder":
        tables = plan_tables(instance, envelope)
        possible = {*(INSTANCE_TABLES if instance else ()), *(PLAN_TABLES if envelope else ())}
        write_folder(target, tables, left_out=possible - {table.name for table in tables})
    else:
        write_file(target, file_content(form, instance, envelope))


def file_content(
    form: Format, instance: Instance | None, envelope: Envelope | RunList | None
) -> bytes:
    if form == "xlsx":
        from refinecheck.files.writing.sheet_writer import workbook_bytes, write_plan_sheets

        return workbook_bytes(lambda workbook: write_plan_sheets(workbook, instance, envelope))
    text = _json(instance, envelope).encode()
    return gzip.compress(text, compresslevel=6, mtime=0) if form == "json.gz" else text


def check_target(target: Path) -> Format:
    """The format that `save` would write. Raises `InputError` where it could not."""
    name = target.name.lower()
    form: Format = next((form for form in _FILE_FORMATS if name.endswith(f".{form}")), "folder")
    with checking(target):
        if obstacle := _obstacle(target, form):
            raise refusal(target, obstacle)
        if form != "folder":
            refuse_if_open(target)
    return form


def _obstacle(target: Path, form: Format) -> str | None:
    choices = "name a .json, .json.gz or .xlsx file, or a folder for CSV files"
    if form != "folder" and target.is_dir():
        return "is a folder, so a file cannot be written in its place"
    if form == "folder" and not target.is_dir():
        if target.suffix.lower() in _NOT_WRITTEN.split():
            return f"a plan cannot be written as {target.suffix}: {choices}"
        if target.exists():
            return f"is a file of no known format: {choices}"
    places = (target.absolute(), *target.absolute().parents)
    home = next(place for place in places[form != "folder" :] if place.exists())
    if not home.is_dir():
        return f"cannot be written: {home} is not a folder"
    return None if os.access(home, os.W_OK) else f"cannot be written: {home} is read-only"


def _json(instance: Instance | None, envelope: Envelope | RunList | None) -> str:
    documents = [plain_document(each) for each in (instance, envelope) if each is not None]
    members = documents[0] | documents[-1]
    if len(documents) > 1:
        is_first = all(document["format"].endswith("/1") for document in documents)
        is_first = is_first and not isinstance(envelope, RunList)
        members["format"] = PLAN_FORMAT if is_first else PLAN_FORMAT.replace("/1", "/2")
    return json_text(members)
