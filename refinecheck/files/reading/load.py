"""Loading instances, envelopes and downtime from JSON, a workbook or CSV.

Each function raises `InputError` with every problem that it found, and passes to `notify` what
it ignored or had to interpret.
"""

import gc
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

from refinecheck.errors import InputError, Problem
from refinecheck.files.reading.documents import read_instance, read_plan_tables
from refinecheck.files.reading.raw import Log, Notify, Source
from refinecheck.files.reading.recognition import (
    check_format,
    check_holds,
    documents_in,
    downtime_part,
    recognise,
)
from refinecheck.files.reading.source import open_source
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Downtime

Place = str | PathLike[str]
Fields = dict[str, Any]


def load_instance(
    path: Place, *, encoding: str | None = None, notify: Notify = warnings.warn
) -> Instance:
    """Read a plant and its orders."""
    with _reading(notify) as log:
        plant, _ = _read(open_source(Path(path), encoding, log), ["instance"], {}, log)
    return Instance.model_construct(**plant)


def load_envelope(
    path: Place, instance: Instance, *, encoding: str | None = None, notify: Notify = warnings.warn
) -> Envelope:
    """Read a plan for `instance`."""
    with _reading(notify) as log:
        _, plan = _read(open_source(Path(path), encoding, log), ["envelope"], dict(instance), log)
    return Envelope.model_construct(**plan)


def load_downtime(
    path: Place, instance: Instance, *, encoding: str | None = None, notify: Notify = warnings.warn
) -> tuple[Downtime, ...]:
    """Read the hours that the machines of `instance` have lost."""
    with _reading(notify) as log:
        source = open_source(Path(path), encoding, log)
        parts = {"downtime": downtime_part(source, log)}
        tables = read_plan_tables(parts, dict(instance), source.file, log)
    return tuple(tables["downtime"])


def load_plan(
    instance_path: Place,
    envelope_path: Place | None = None,
    *,
    encoding: str | None = None,
    notify: Notify = warnings.warn,
) -> tuple[Instance, Envelope]:
    """Read an instance and its envelope, from two places or from one that holds both."""
    first, second = Path(instance_path), Path(envelope_path or instance_path)
    with _reading(notify) as log:
        if first == second:
            both = ["instance", "envelope"]
            plant, plan = _read(open_source(first, encoding, log), both, {}, log)
        else:
            plant = _read_one_of_two(first, "instance", {}, encoding, log)
            plan = _read_one_of_two(second, "envelope", plant, encoding, log)
    return Instance.model_construct(**plant), Envelope.model_construct(**plan)


def load_any(
    path: Place, *, encoding: str | None = None, notify: Notify = warnings.warn
) -> tuple[Instance | None, Envelope | None]:
    """Read whichever of the two a place holds. A lone envelope's names cannot be checked."""
    with _reading(notify) as log:
        source = open_source(Path(path), encoding, log)
        held = documents_in(source) or ("instance",)
        plant, plan = _read(source, held, {}, log)
    return (
        Instance.model_construct(**plant) if "instance" in held else None,
        Envelope.model_construct(**plan) if "envelope" in held else None,
    )


@contextmanager
def _reading(notify: Notify) -> Iterator[Log]:
    log = Log(notify)
    # Rows hold no cycles, and the collector would go through all of them again and again.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield log
    except InputError as error:
        log.refuse(*error.problems)
    finally:
        if was_collecting:
            gc.enable()
    log.raise_problems()


def _read(
    source: Source, documents: Sequence[str], plant: Fields, log: Log
) -> tuple[Fields, Fields]:
    for document in documents:
        check_holds(source, document)
    check_format(source, log)
    parts = recognise(source, documents, log)
    if "instance" in documents:
        plant = read_instance(parts, source.file, log)
    return plant, read_plan_tables(parts, plant, source.file, log)


def _read_one_of_two(
    path: Path, document: str, plant: Fields, encoding: str | None, log: Log
) -> Fields:
    """Go on past a file that cannot be read, so that the other's problems are listed too."""
    try:
        source = open_source(path, encoding, log)
        plant, plan = _read(source, [document], plant, log)
    except InputError as error:
        log.refuse(*error.problems)
        return {}
    if len(documents_in(source)) > 1:
        log.notice(Problem(f"only its {document} is read, as two inputs are given", source.file))
    return plant if document == "instance" else plan
