"""Opening a file or a folder, and telling its format by what it holds."""

import gzip
import io
import zlib
from pathlib import Path

from refinecheck import limits
from refinecheck.errors import InputError, Problem, refusal
from refinecheck.files import catalog
from refinecheck.files.reading.csv_reader import has_numbers_in_columns, read_csv
from refinecheck.files.reading.decoding import (
    check_encoding,
    decode,
    is_gbk_in_disguise,
    is_unicode,
    legacy_encoding,
    marked_encoding,
)
from refinecheck.files.reading.json_reader import read_json
from refinecheck.files.reading.raw import Allowance, Grid, Log, OtherFile, Part, Source
from refinecheck.files.writing.atomic import HALF_WRITTEN
from refinecheck.model.spelling import Speller

_GZIP, _ZIP, _OLD_OFFICE = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_TABLE_LIKE_SUFFIXES = (*WORKBOOK_SUFFIXES, ".json", ".gz", ".cvs", ".numbers", "")
_PEEK_BYTES = 200_000


def open_source(path: Path, encoding: str | None, log: Log) -> Source:
    if encoding is not None:
        check_encoding(encoding)
    try:
        return (_open_folder if path.is_dir() else _open_file)(path, encoding, log)
    except FileNotFoundError as error:
        raise refusal(error.filename or str(path), f"does not exist{_near_file(path)}") from None
    except OSError as error:
        raise refusal(error.filename or str(path), f"cannot be read: {error.strerror}") from None


def _near_file(path: Path) -> str:
    try:
        return Speller(sorted(other.name for other in path.parent.iterdir())).hint(path.name)
    except OSError:
        return ""


def _open_file(path: Path, encoding: str | None, log: Log) -> Source:
    file, allowance = str(path), Allowance(str(path))
    data = (log.reading.drafts or {}).get(path.absolute()) or _contents(path, allowance)
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    if data.startswith((_ZIP, _OLD_OFFICE)):
        from refinecheck.files.reading.workbooks.reader import read_workbook

        return Source(file, "workbook", read_workbook(data, Allowance(file)))
    if suffix in WORKBOOK_SUFFIXES:
        raise refusal(file, "is not a workbook: open it in a spreadsheet, and save it as .xlsx")
    start = data[:_PEEK_BYTES].decode(marked_encoding(data) or "latin-1", "replace").lstrip()
    is_json = suffix == ".json" or (start[:1] in ("{", "[") and suffix not in (".csv", ".tsv"))
    if is_unicode(data):
        # JSON is UTF-8 by its standard, so --encoding is then meant for another of the files.
        encoding = None if is_json else encoding
    elif encoding is None:
        encoding = legacy_encoding(data, file, log)
    text = decode(data, encoding, file)
    if is_json:
        return Source(file, "json", read_json(text, allowance))
    return Source(file, "csv", [read_csv(text, file, path.stem, allowance)])


def _contents(path: Path, allowance: Allowance) -> bytes:
    most = limits.MAX_UNPACKED_BYTES + 1
    with path.open("rb") as stream:
        data = stream.read(most)
    if data.startswith(_GZIP) and len(data) < most:
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(most)
        except (OSError, EOFError, zlib.error) as error:
            raise refusal(str(path), f"is a damaged gzip file: {error}") from None
    allowance.spend_bytes(len(data))
    return data


def _open_folder(folder: Path, encoding: str | None, log: Log) -> Source:
    if (folder / HALF_WRITTEN).exists():
        raise refusal(str(folder), "was left half written: run the command that wrote it again")
    allowance = Allowance(str(folder))
    paths = [p for p in sorted(folder.iterdir()) if p.name[0] not in ".~" and not p.is_dir()]
    sheets = [path for path in paths if path.suffix.lower() in catalog.CSV_SUFFIXES]
    allowance.spend_tables(len(sheets))
    ignored = [path for path in sheets if log.reading.ignores(path.stem)]
    wanted = (
        p for p in sheets if p not in ignored and (p.is_file() or catalog.table_named(p.stem))
    )
    parts = _read_tables({p: _contents(p, allowance) for p in wanted}, encoding, allowance, log)
    for path in paths:
        if path in ignored:
            parts.append(Grid(str(path), path.stem, []))
        elif path.suffix.lower() in _TABLE_LIKE_SUFFIXES:
            parts.append(OtherFile(str(path), path.name.partition(".")[0]))
    return Source(str(folder), "folder", parts)


def _read_tables(
    tables: dict[Path, bytes], encoding: str | None, allowance: Allowance, log: Log
) -> list[Part]:
    """Files that are not Unicode share one encoding, so that a name is the same in them all."""
    legacy = {p: data for p, data in tables.items() if not (is_unicode(data) or _is_notes(p, data))}
    shared = encoding
    if legacy and encoding is None:
        shared = legacy_encoding(b"\n".join(legacy.values()), allowance.file, log)
    if shared == "gb18030":
        legacy |= {path: data for path, data in tables.items() if is_gbk_in_disguise(data)}
    grids: list[Part] = []
    problems: list[Problem] = []
    for path, data in tables.items():
        try:
            text = decode(data, shared if path in legacy else encoding, str(path))
            grids.append(read_csv(text, str(path), path.stem, allowance))
        except InputError as error:
            if _is_notes(path, data):
                grids.append(Grid(str(path), path.stem, []))
            else:
                problems += error.problems
    if problems:
        raise InputError(dict.fromkeys(problems))
    return grids


def _is_notes(path: Path, data: bytes) -> bool:
    """Only such a file is passed over when it cannot be read."""
    return not catalog.table_named(path.stem) and not has_numbers_in_columns(data)
