"""Writing tables of any size in each format, quickly and with no check. Text needs no escaping."""

import gzip
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from refinecheck.files.cells import cell_name

Row = Sequence[str | int]
Tables = Mapping[str, Iterable[Row]]
"""Each table's header, and then its rows."""

FORMATS = ("json", "json.gz", "csv", "xlsx", "ods")

_OPEN_XML = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_OPEN_XML}/spreadsheetml/2006/main"'
_LINKS = f"{_OPEN_XML}/officeDocument/2006/relationships"
_OPEN_DOCUMENT = "urn:oasis:names:tc:opendocument:xmlns"


def write(path: Path, tables: Tables) -> None:
    """Write in the format that the name ends with. A name that ends with .csv is a folder."""
    if path.suffix == ".csv":
        path.mkdir()
        for name, rows in tables.items():
            lines = (",".join(map(str, row)) + "\n" for row in rows)
            (path / f"{name}.csv").write_text("".join(lines), encoding="utf-8")
    elif path.suffix == ".xlsx":
        strings: dict[str, int] = {}
        sheets = {name: "".join(xlsx_rows(rows, strings)) for name, rows in tables.items()}
        write_xlsx(path, sheets, strings)
    elif path.suffix == ".ods":
        write_ods(path, {name: "".join(map(ods_row, rows)) for name, rows in tables.items()})
    else:
        write_json(path, json_members(tables))


def json_members(tables: Tables) -> Iterator[str]:
    for name, table in tables.items():
        header, *rows = table
        if name == "settings":
            yield from (f'"{setting}":{value}' for setting, value in rows)
        else:
            objects = [dict(zip(header, row, strict=False)) for row in rows]
            yield f'"{name}":' + json.dumps(objects, separators=(",", ":"), ensure_ascii=False)


def write_json(path: Path, members: Iterable[str]) -> None:
    data = ('{"format":"refinecheck-plan/1",' + ",".join(members) + "}").encode()
    path.write_bytes(gzip.compress(data, 1) if path.suffix == ".gz" else data)


def xlsx_rows(rows: Iterable[Row], strings: dict[str, int]) -> Iterator[str]:
    letters = cache(lambda across: cell_name(0, across)[:-1])
    for number, row in enumerate(rows, 1):
        yield f'<row r="{number}">'
        for across, value in enumerate(row):
            kind = ""
            if isinstance(value, str):
                kind, value = ' t="s"', strings.setdefault(value, len(strings))
            yield f'<c r="{letters(across)}{number}"{kind}><v>{value}</v></c>'
        yield "</row>"


def write_xlsx(path: Path, sheets: Mapping[str, str], strings: Iterable[str]) -> None:
    names = "".join(f'<sheet name="{name}" r:id="{name}"/>' for name in sheets)
    links = "".join(_link(name, "worksheet", f"worksheets/{name}.xml") for name in sheets)
    shared = "".join(f"<si><t>{text}</t></si>" for text in strings)
    parts = {
        "_rels/.rels": _links(_link("book", "officeDocument", "xl/workbook.xml")),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_LINKS}"><sheets>{names}</sheets>'
        "</workbook>",
        "xl/_rels/workbook.xml.rels": _links(links),
        "xl/sharedStrings.xml": f"<sst {_MAIN}>{shared}</sst>",
    }
    for name, rows in sheets.items():
        content = f"<worksheet {_MAIN}><sheetData>{rows}</sheetData></worksheet>"
        parts[f"xl/worksheets/{name}.xml"] = content
    _write_zip(path, parts)


def _link(name: str, kind: str, target: str) -> str:
    return f'<Relationship Id="{name}" Type="{_LINKS}/{kind}" Target="{target}"/>'


def _links(links: str) -> str:
    return f'<Relationships xmlns="{_OPEN_XML}/package/2006/relationships">{links}</Relationships>'


def ods_row(row: Row, down: int = 1, across: int = 1) -> str:
    """A row that stands `down` times, in which each cell stands `across` times."""
    tag = "table:table-cell" + (f' table:number-columns-repeated="{across}"' if across > 1 else "")
    cells = (
        f'<{tag} office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        if isinstance(value, str)
        else f'<{tag} office:value-type="float" office:value="{value}"/>'
        for value in row
    )
    repeats = f' table:number-rows-repeated="{down}"' if down > 1 else ""
    return "".join(chain([f"<table:table-row{repeats}>"], cells, ["</table:table-row>"]))


def write_ods(path: Path, sheets: Mapping[str, str]) -> None:
    spaces = " ".join(f'xmlns:{n}="{_OPEN_DOCUMENT}:{n}:1.0"' for n in ("office", "table", "text"))
    spaces += (
        ' xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    )
    tables = (f'<table:table table:name="{n}">{rows}</table:table>' for n, rows in sheets.items())
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": f'<manifest xmlns="{_OPEN_DOCUMENT}:manifest:1.0"/>',
        "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f"{''.join(tables)}</office:spreadsheet></office:body></office:document-content>",
    }
    _write_zip(path, parts)


def _write_zip(path: Path, parts: Mapping[str, str]) -> None:
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
