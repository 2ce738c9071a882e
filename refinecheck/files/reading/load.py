"""Loading instances, envelopes and downtime from JSON, a workbook or CSV.

Each function raises `InputError` with every problem that it found. What it had to assume goes
with the document that it returns, to the verdict of any audit of it.
"""

from __future__ import annotations

import gc
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from refinecheck.errors import InputError, Problem, refusal
from refinecheck.files.reading.choices import Notify, Reading, as_read, with_profile
from refinecheck.files.reading.documents import read_instance, read_plan_tables
from refinecheck.files.reading.frames import IN_MEMORY, frames_source
from refinecheck.files.reading.json_keys import JsonDocument
from refinecheck.files.reading.raw import Allowance, Log, OtherFile, Source
from refinecheck.files.reading.source import open_source
from refinecheck.model.assumptions import carried_by, carrying, refuse_unsettled
from refinecheck.model.envelope import Envelope
from refinecheck.model.instance import Instance
from refinecheck.model.options import Downtime, LoadedDowntime, Options
from refinecheck.model.run_list import RunList

if TYPE_CHECKING:
    from refinecheck.files.reading.sheets.period import Tables
    from refinecheck.files.reading.sheets.understanding import Understanding

Location = str | PathLike[str] | Mapping[str, Any]
"""A file, a folder, or tables in memory by their names."""

Fields = dict[str, Any]
Versioned = TypeVar("Versioned", Instance, Envelope)

_BOTH = ("instance", "envelope")


def load_instance(
    path: Location,
    *,
    encoding: str | None = None,
    notify: Notify = warnings.warn,
    ignore: Iterable[str] = (),
    strict: bool = False,
    profile: str | PathLike[str] | None = None,
) -> Instance:
    """Read a plant and its orders.

    Args:
        path: A JSON file, a workbook or a folder of CSV files; or a dict of settings and tables,
            each a pandas or polars frame, a list of rows or a dict of columns.
        encoding: Of text files, where it cannot be told.
        notify: Called with each notice and assumption, as text.
        ignore: Sheets and columns to leave out.
        strict: Whether an assumption is bad input.
        profile: A TOML file, as `refinecheck map` writes, that says how the sheets are read.
    """
    return read_plant(path, _chosen(encoding, ignore, strict, notify, profile))


def load_envelope(
    path: Location,
    instance: Instance,
    *,
    encoding: str | None = None,
    notify: Notify = warnings.warn,
    ignore: Iterable[str] = (),
    strict: bool = False,
    profile: str | PathLike[str] | None = None,
) -> Envelope | RunList:
    """Read an envelope or a run list.

    Args:
        path: Whatever `load_instance` takes.
        instance: What the plan is for. Its names and days are checked against this.
        encoding: Of text files, where it cannot be told.
        notify: Called with each notice and assumption, as text.
        ignore: Sheets and columns to leave out.
        strict: Whether an assumption is bad input.
        profile: A TOML file, as `refinecheck map` writes, that says how the sheets are read.
    """
    return read_either_plan(path, instance, _chosen(encoding, ignore, strict, notify, profile))


def load_downtime(
    path: Location | Any,
    instance: Instance,
    *,
    encoding: str | None = None,
    notify: Notify = warnings.warn,
    ignore: Iterable[str] = (),
    strict: bool = False,
    profile: str | PathLike[str] | None = None,
) -> tuple[Downtime, ...]:
    """Read the hours that machines have lost.

    Args:
        path: Whatever `load_instance` takes; or one CSV file, one frame, or a list of rows.
        instance: The plant that the machines are in.
        encoding: Of text files, where it cannot be told.
        notify: Called with each notice and assumption, as text.
        ignore: Sheets and columns to leave out.
        strict: Whether an assumption is bad input.
        profile: A TOML file, as `refinecheck map` writes, that says how the sheets are read.
    """
    reading = _chosen(encoding, ignore, strict, notify, profile)
    if not isinstance(path, str | PathLike) and not _holds_downtime(path):
        path = {"downtime": path}
    options = with_downtime(Options(), path, instance, reading)
    rows = LoadedDowntime(options.downtime)
    rows.assumptions = carried_by(options)
    return rows


def _holds_downtime(tables: object) -> bool:
    return isinstance(tables, Mapping) and "downtime" in tables


def _chosen(
    encoding: str | None,
    ignore: Iterable[str],
    strict: bool,
    notify: Notify,
    profile: str | PathLike[str] | None,
) -> Reading:
    names = (ignore,) if isinstance(ignore, str) else tuple(ignore)
    return with_profile(Reading(encoding, names, strict, notify), profile)


def read_plant(path: Location, reading: Reading) -> Instance:
    with _logged(reading) as log:
        plant, _ = _read(_open(path, {}, log, ["instance"]), ["instance"], {}, log)
    return as_read(carrying(_made(Instance, plant), log.assumptions), path, reading)


def read_envelope(path: Location, instance: Instance, reading: Reading) -> Envelope:
    return _only_an_envelope(read_either_plan(path, instance, reading), path)


def read_either_plan(path: Location, instance: Instance, reading: Reading) -> Envelope | RunList:
    with _logged(reading) as log:
        contents = _open(path, dict(instance), log, ["envelope"])
        _, plan = _read(contents, ["envelope"], dict(instance), log)
    return as_read(carrying(_plan(plan), log.assumptions), path, reading)


def with_downtime(
    options: Options, path: Location, instance: Instance, reading: Reading
) -> Options:
    with _logged(reading) as log:
        given = _open(path, dict(instance), log).read_downtime(log)
        tables = read_plan_tables(given, dict(instance), log)
    return carrying(options.model_copy(update={"downtime": tables["downtime"]}), log.assumptions)


def load_plan(
    instance_path: Location, envelope_path: Location | None = None, reading: Reading | None = None
) -> tuple[Instance, Envelope]:
    """As `load_either_plan`, for a command that takes no run list."""
    instance, plan = load_either_plan(instance_path, envelope_path, reading)
    return instance, _only_an_envelope(plan, envelope_path or instance_path)


def load_either_plan(
    instance_path: Location, envelope_path: Location | None = None, reading: Reading | None = None
) -> tuple[Instance, Envelope | RunList]:
    """Read an instance and its plan, from two places or from one that holds both."""
    first, second = instance_path, instance_path if envelope_path is None else envelope_path
    reading = reading or Reading()
    with _logged(reading) as log:
        plant, plan = _read_both(first, second, log)
    # The instance carries them all, as it outlasts the plan in a repair.
    instance = carrying(_made(Instance, plant), log.assumptions)
    return as_read(instance, first, reading), as_read(_plan(plan), second, reading)


def _read_both(first: Location, second: Location, log: Log) -> tuple[Fields, Fields]:
    if first is second or _file(first) == _file(second) != IN_MEMORY:
        return _read(_open(first, {}, log, _BOTH), _BOTH, {}, log)
    if shop := log.reading.shop:
        from refinecheck.files.profiles.gathering import gathered

        if source := gathered(shop, [_source(first, log), _source(second, log)], _BOTH, log):
            return _read(_understood(source, {}, log), _BOTH, {}, log)
    plant = _read_one_of_two(first, "instance", {}, log, partial(_plan_cells, second, log))
    return plant, _read_one_of_two(second, "envelope", plant, log)


class Located(NamedTuple):
    instance: Instance
    plan: Envelope | RunList
    places: Mapping[str, Any]
    """Where each table's rows, and each stated setting, stand in the sheets."""


def locate(plant: Path | Instance, path: Path, reading: Reading, *, has_downtime: bool) -> Located:
    """Read a plan again, with the places of its cells, and of any downtime beside it."""
    with _logged(reading) as log:
        if isinstance(plant, Instance):
            fields = dict(plant)
            _, plan = _read(_open(path, fields, log, ["envelope"]), ["envelope"], fields, log)
        else:
            fields, plan = _read_both(plant, path, log)
        if has_downtime:
            read_plan_tables(_open(path, fields, log).read_downtime(log), fields, log)
    return Located(_made(Instance, fields), _plan(plan), log.places)


def load_together(
    paths: Sequence[Path], name: str, reading: Reading
) -> tuple[Instance, Envelope | RunList]:
    """Read the sheets of several files as those of one workbook, which is called `name`."""
    with _logged(reading) as log:
        allowance = Allowance(name)
        parts = [part for path in paths for part in allowance.counting(_source(path, log).parts)]
        source = Source(name, "workbook", parts)
        if reading.shop:
            from refinecheck.files.profiles.gathering import by_profile

            source = by_profile(reading.shop, source, _BOTH, log)
        plant, plan = _read(_understood(source, {}, log), _BOTH, {}, log)
    return carrying(_made(Instance, plant), log.assumptions), _plan(plan)


def held_by(path: Path, reading: Reading) -> Sequence[str]:
    """Which of the instance and the envelope a file holds, whole or not."""
    return tuple(_open(path, {}, Log(reading)).held)


def load_any(
    path: Location, reading: Reading | None = None
) -> tuple[Instance | None, Envelope | RunList | None]:
    """Read whichever of the two a place holds. A lone envelope's names cannot be checked."""
    with _logged(reading or Reading()) as log:
        contents = _open(path, {}, log, _BOTH)
        held = contents.held or ("instance",)
        plant, plan = _read(contents, held, {}, log)
    return (
        carrying(_made(Instance, plant), log.assumptions) if "instance" in held else None,
        _plan(plan) if "envelope" in held else None,
    )


def _plan(tables: Fields) -> Envelope | RunList:
    return RunList.model_construct(**tables) if "runs" in tables else _made(Envelope, tables)


def _made(kind: type[Versioned], fields: Fields) -> Versioned:
    document = kind.model_construct(**fields)
    return document.model_copy(update={"format": document.written_format})


def _only_an_envelope(plan: Envelope | RunList, path: Location) -> Envelope:
    if isinstance(plan, RunList):
        raise refusal(_file(path), "holds a run list, and this command takes a plan by the day")
    return plan


@contextmanager
def _logged(reading: Reading) -> Iterator[Log]:
    log = Log(reading)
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
    if reading.strict:
        refuse_unsettled(log.assumptions)


def _source(path: Location, log: Log) -> Source:
    if isinstance(path, Mapping):
        return frames_source(path)
    if (shop := log.reading.shop) and Path(path) == shop.file:
        return Source(str(shop.folder), "folder", [])
    source = open_source(Path(path), log.reading.encoding, log)
    if source.kind == "folder" and not shop and all(isinstance(p, OtherFile) for p in source.parts):
        hint = next((f": did you mean {p.file}?" for p in source.parts if Path(p.file).suffix), "")
        raise refusal(source.file, f"is a folder with no CSV files{hint}")
    return source


def _open(
    path: Location, plant: Fields, log: Log, documents: Sequence[str] = ()
) -> JsonDocument | Understanding:
    """For `documents`, the other files of a profile are opened too."""
    source = _source(path, log)
    if log.reading.shop:
        from refinecheck.files.profiles.gathering import by_profile

        source = by_profile(log.reading.shop, source, documents, log)
    if source.kind == "json":
        return JsonDocument(source, log.reading)
    return _understood(source, plant, log)


def _understood(source: Source, plant: Fields, log: Log) -> Understanding:
    from refinecheck.files.reading.sheets.understanding import Understanding

    return Understanding(source, plant, log.reading)


def _file(path: Location) -> str:
    return IN_MEMORY if isinstance(path, Mapping) else str(Path(path))


def _read(
    contents: JsonDocument | Understanding,
    documents: Sequence[str],
    plant: Fields,
    log: Log,
    plan_cells: Callable[[], Tables] | None = None,
) -> tuple[Fields, Fields]:
    given = contents.read(documents, log)
    if "instance" in documents:
        own_cells = dict if "envelope" in documents else contents.plan_cells
        plant = read_instance(given, plan_cells or own_cells, log)
    return plant, read_plan_tables(given, plant, log)


def _plan_cells(path: Location, log: Log) -> Tables:
    """A plan's file is opened early for its dates, and says nothing until its own turn."""
    try:
        return _open(path, {}, Log(replace(log.reading, notify=lambda _: None))).plan_cells()
    except InputError:
        return {}


def _read_one_of_two(
    path: Location,
    document: str,
    plant: Fields,
    log: Log,
    plan_cells: Callable[[], Tables] | None = None,
) -> Fields:
    """Go on past a file that cannot be read, so that the other's problems are listed too."""
    try:
        contents = _open(path, plant, log, [document])
        plant, plan = _read(contents, [document], plant, log, plan_cells)
    except InputError as error:
        log.refuse(*error.problems)
        return {}
    if len(contents.held) > 1:
        what = "plant" if document == "instance" else "plan"
        log.notice(Problem(f"only its {what} is read, as two inputs are given", _file(path)))
    return plant if document == "instance" else plan
