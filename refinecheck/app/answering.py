"""One job, from the uploads to the downloads. It tells the page of each thing as it is ready."""

import io
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from refinecheck.app.form_filling import first_form, with_sheets
from refinecheck.app.form_profile import form_text, profile_in_force
from refinecheck.app.loading import LoadedPlan, load_uploads
from refinecheck.app.order_effects import Result, order_effects, repair_effects
from refinecheck.app.page_wording import problem_for_the_page, without_a_terminal
from refinecheck.app.question import Question, ReadingForm, RepairWish
from refinecheck.app.uploads import Uploads
from refinecheck.auditing.auditor import audit
from refinecheck.auditing.runs.clock_words import day_name
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.errors import InputError, Problem, ToolError
from refinecheck.model.assumptions import refuse_unsettled
from refinecheck.model.run_list import RunList
from refinecheck.repairing.repair_result import RepairResult
from refinecheck.repairing.repairer import repair
from refinecheck.report import repair_summary
from refinecheck.report.overview import overview_of
from refinecheck.text import printable

Tell = Callable[[str, Any], None]

_SECONDS = 60


def answer(folder: Path, question: Question, tell: Tell) -> None:
    try:
        _Answerer(folder, question, tell).answer()
    except InputError as error:
        tell("problems", [problem_for_the_page(problem, folder) for problem in error.problems])
    except Exception as error:
        text = error if isinstance(error, ToolError | OSError) else repr(error)
        tell("problems", [{"text": printable(f"refinecheck failed: {text}")}])


class _Answerer:
    def __init__(self, folder: Path, question: Question, tell: Tell) -> None:
        self._folder, self._question, self._tell = folder, question, tell
        self._uploads = Uploads(folder)

    def answer(self) -> None:
        self._stage("Reading your files")
        form = self._form()
        shop = profile_in_force(form, self._uploads)
        self._seconds = shop.options.get("time_limit", _SECONDS)
        self._strict = shop.options.get("strict", False)
        given = load_uploads(self._uploads, shop)
        self._tell("plant", _plant(given))
        loaded = given.with_breakdowns(self._question.breakdowns)
        if self._question.repair:
            self._repair(loaded, self._question.repair)
        else:
            self._audit(loaded, given)

    def _form(self) -> ReadingForm:
        form = given = self._question.form or first_form(self._uploads)
        try:
            form = given if given.is_current else with_sheets(given, self._uploads)
        finally:  # the options can be corrected even if no sheet opens
            self._tell("form", form.model_dump())
        if form.sheets:
            self._output("profile", "profile.toml", form_text(form, self._uploads).encode())
        seen = {(sheet.file, sheet.name) for sheet in given.sheets}
        if form.is_stated and (new := [s for s in form.sheets if (s.file, s.name) not in seen]):
            message = "is new: look at how it is read, and check again"
            raise InputError(Problem(message, sheet.file, sheet.name) for sheet in new)
        return form

    def _audit(self, loaded: LoadedPlan, given: LoadedPlan) -> None:
        result = audit(*loaded, time_limit=self._seconds, progress=self._stage, strict=self._strict)
        before = None
        if loaded is not given:
            self._stage("Comparing with the plan before the breakdowns")
            before = audit(*given, time_limit=self._seconds)
        overview = overview_of(result, ())
        orders = order_effects(result, before, len(self._question.breakdowns))
        # That sentence would list the late orders a third time.
        is_said = before and orders["rows"] and isinstance(result, RunListResult)
        answer = {
            "verdict": result.verdict,
            "title": result.verdict.capitalize(),
            "sentence": None if is_said and result.verdict == "infeasible" else overview.sentence,
            "notes": list(map(without_a_terminal, overview.assumed.foremost)),
            "orders": orders,
        }
        self._tell("answer", answer)
        self._write(result, result, "")

    def _repair(self, loaded: LoadedPlan, wish: RepairWish) -> None:
        instance, plan, options = loaded
        result = repair(
            instance,
            plan,
            options.model_copy(update={"allow_late": options.allow_late or wish.allow_late}),
            from_moment=wish.frozen_until,
            remold=wish.remold,
            time_limit=self._seconds,
            progress=self._stage,
        )
        if self._strict:
            refuse_unsettled(result.audit.assumptions)
        title, _, sentence = repair_summary.headline(result).partition(": ")
        figures = repair_summary.figures(result) if result.status == "repaired" else {}
        answer = {
            "verdict": result.audit.verdict if result.envelope else result.status,
            "title": title.capitalize(),
            "sentence": sentence[0].upper() + sentence[1:],
            "notes": [
                *map(without_a_terminal, overview_of(result.audit, ()).assumed.foremost),
                *repair_summary.advice(result),
            ],
            "figures": figures,
            "orders": repair_effects(result) if result.envelope else None,
        }
        self._tell("answer", answer)
        prefix = "repaired-" if result.envelope else "unrepaired-"
        self._write(result, result.audit, prefix)

    def _write(self, result: Result | RepairResult, audited: Result, prefix: str) -> None:
        self._stage("Writing the report")
        self._written("report", f"{prefix}report.html", result.write_report)
        self._stage("Writing the downloads")
        self._output("evidence", f"{prefix}evidence.zip", _zipped(audited))
        if isinstance(result, RepairResult) and result.envelope:
            self._written("plan", "repaired.xlsx", result.write_plan)
        self._written("workbook", f"{prefix}report.xlsx", result.write_report)

    def _written(self, kind: str, ending: str, write: Callable[[Path], list[str]]) -> None:
        path = self._folder / self._uploads.name_for(ending)
        remarks = [remark.replace(str(path), path.name) for remark in write(path)]
        self._output(kind, ending, path.read_bytes())
        if remarks:
            self._tell("remarks", remarks)

    def _output(self, kind: str, ending: str, content: bytes) -> None:
        self._tell("output", (kind, self._uploads.name_for(ending), content))

    def _stage(self, words: str) -> None:
        self._tell("stage", words)


def _zipped(result: Result) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in result.files.items():
            archive.writestr(name, data)
    return content.getvalue()


def _plant(loaded: LoadedPlan) -> dict[str, Any]:
    """What the forms for breakdowns, repair and settings offer."""
    instance = loaded.instance
    return {
        "is_timed": isinstance(loaded.plan, RunList) or loaded.options.as_runs,
        "machines": [machine.machine for machine in instance.machines],
        "days": [
            [str(instance.date_of(day) or f"day {day}"), day_name(instance, day)]
            for day in instance.days
        ],
        "settings": {
            "start_date": str(instance.start_date or "none"),
            "horizon": str(instance.horizon),
            "day_starts_at": f"{instance.day_starts_at:%H:%M}",
            "setters": "no limit" if instance.setters is None else str(instance.setters),
            "material_lead_days": str(instance.material_lead_days),
        },
    }
