"""`refinecheck convert`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from refinecheck.cli.console import say
from refinecheck.cli.reading_flags import reads_files
from refinecheck.errors import refusal
from refinecheck.files.reading.choices import Reading
from refinecheck.text import listed


class Document(StrEnum):
    INSTANCE = "instance"
    ENVELOPE = "envelope"
    RUNS = "runs"


@reads_files
def convert(
    source: Annotated[
        Path, typer.Argument(metavar="SOURCE", help="An instance, a plan, or both in one.")
    ],
    target: Annotated[
        Path,
        typer.Argument(
            metavar="TARGET", help="A .json, .json.gz or .xlsx file, or a folder for CSV files."
        ),
    ],
    envelope_path: Annotated[
        Path | None,
        typer.Option("--envelope", metavar="FILE", help="A plan to go with the instance."),
    ] = None,
    only: Annotated[
        Document | None, typer.Option("--only", help="Write only one of the two.")
    ] = None,
    *,
    reading: Reading,
) -> None:
    """Convert between JSON, a workbook and a folder of CSV files, with no loss."""
    from refinecheck.files.reading.load import load_any, load_either_plan
    from refinecheck.files.writing.places import refuse_overwriting
    from refinecheck.files.writing.save import check_target, save
    from refinecheck.model.run_list import RunList

    check_target(target)
    refuse_overwriting(target, [source, envelope_path])
    instance, envelope = (
        load_any(source, reading)
        if envelope_path is None
        else load_either_plan(source, envelope_path, reading)
    )
    instance = None if only in (Document.ENVELOPE, Document.RUNS) else instance
    envelope = None if only is Document.INSTANCE else envelope
    plan = "the run list" if isinstance(envelope, RunList) else "the envelope"
    documents = {"the instance": instance, plan: envelope}
    written = [name for name, document in documents.items() if document is not None]
    if not written:
        raise refusal(source, f"holds no {only}")
    save(target, instance, envelope)
    say(f"Wrote {listed(written)} to {target}.")
