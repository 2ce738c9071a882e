"""From a workbook's bytes to a grid for each sheet."""

import io
from collections.abc import Iterator
from typing import cast
from zipfile import ZipFile

from refinecheck.errors import InputError, refusal
from refinecheck.files.catalog import PROSE_SHEETS, REPORT_SIGN
from refinecheck.files.cells import BLANK, Merged, Verbatim, is_blank
from refinecheck.files.reading.raw import Allowance, Grid
from refinecheck.files.reading.workbooks.ods import survey_ods
from refinecheck.files.reading.workbooks.survey import Survey, chunks, parts_of
from refinecheck.files.reading.workbooks.xlsb import read_xlsb
from refinecheck.files.reading.workbooks.xlsx import survey_xlsx
from refinecheck.model.spelling import squashed
from refinecheck.text import shortened

Rows = list[list[object]]

_ENDS_OF_FILLED_ROWS = (b"</v></c></row>", b"</is></c></row>")


def read_workbook(data: bytes, allowance: Allowance) -> list[Grid]:
    try:
        if data.startswith(b"PK"):
            sheets = list(_read_zipped(data, allowance))
        else:
            from refinecheck.files.reading.workbooks.xls import read_xls

            sheets = [(name, [], seen) for name, seen in read_xls(data, allowance).items()]
        _settle_placeholders([survey for _, _, survey in sheets])
        merges = Allowance(allowance.file)
        return [
            Grid(allowance.file, name, _amended(rows, seen, merges), markings=seen.markings)
            for name, rows, seen in sheets
            if not _is_of_a_report(name, rows)
        ]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # On a damaged file these libraries raise anything, even a Rust panic, which is no Exception.
    except BaseException as error:
        cause = shortened(str(error) or type(error).__name__, 100)
        advice = "if it is damaged or has a password, save it again as a plain .xlsx"
        raise refusal(allowance.file, f"cannot be read as a workbook ({cause}): {advice}") from None


def _is_of_a_report(name: str, rows: Rows) -> bool:
    """One that the user has renamed, or has typed more rows beneath, is theirs."""
    last = next((row for row in reversed(rows) if not all(map(is_blank, row))), [])
    return last[:1] == [REPORT_SIGN] and any(word in squashed(name) for word in PROSE_SHEETS)


def _read_zipped(data: bytes, allowance: Allowance) -> Iterator[tuple[str, Rows, Survey]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    with ZipFile(io.BytesIO(data)) as archive:
        _weigh(archive, allowance)
        if "xl/workbook.bin" in parts_of(archive):
            yield from ((name, [], seen) for name, seen in read_xlsb(archive, allowance).items())
            return
        survey = survey_ods if "content.xml" in archive.namelist() else survey_xlsx
        surveys = survey(archive, allowance)
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
        for sheet in workbook.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                rows = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                yield sheet.name, cast(Rows, rows), surveys.get(sheet.name, Survey())


def _weigh(archive: ZipFile, allowance: Allowance) -> None:
    """Unpack each part, which proves its stated size, before the slow work of parsing any."""
    allowance.spend_bytes(sum(member.file_size for member in archive.infolist()))
    at_least = Allowance(allowance.file)  # the survey counts the rows again, and exactly
    for member in archive.infolist():
        for chunk in chunks(archive, member):
            allowance.spend_tags(chunk.count(b"<"))
            at_least.spend_rows(sum(map(chunk.count, _ENDS_OF_FILLED_ROWS)))


def _settle_placeholders(surveys: list[Survey]) -> None:
    """A stored zero can be a result only where some formula of the workbook has another."""
    has_results = any(survey.has_results for survey in surveys)
    for survey in surveys:
        if has_results:
            survey.markings.doubted.update((row + 1, across) for row, across in survey.placeholders)
        else:
            survey.values.update(survey.placeholders)


def _amended(rows: Rows, survey: Survey, merges: Allowance) -> Rows:
    """The values, with what the survey found put in."""
    rows += ([] for _ in range(survey.height - len(rows)))
    for row in rows:
        row += [BLANK] * (survey.width - len(row))
    for (top, left), (bottom, right), value in survey.blocks:
        for row in rows[top : bottom + 1]:
            row[left : right + 1] = [value] * (right + 1 - left)
    for down, across in survey.verbatim:
        if isinstance(text := rows[down][across], str) and text:
            rows[down][across] = Verbatim(text)
    for (down, across), value in survey.values.items():
        rows[down][across] = value
    for (top, left), (bottom, right) in survey.merges:
        downs = range(top, min(bottom + 1, survey.height))
        acrosses = range(left, min(right + 1, survey.width))
        merges.spend_cells(len(downs) * len(acrosses))
        if downs and acrosses and not is_blank(value := rows[top][left]):
            for down in downs:
                rows[down][left : acrosses.stop] = [Merged(value)] * len(acrosses)
            rows[top][left] = value
    return rows
