"""An audit as JUnit XML for CI servers: a test for each rule, and each day or timetable."""

from collections import Counter
from xml.etree import ElementTree

from refinecheck.auditing.explain.wording import capitalized, day_title
from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.lateness import lateness_sentence
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.report.headlines import risk_sentence
from refinecheck.report.inputs_sentence import inputs_sentences
from refinecheck.report.run_headlines import run_conditions
from refinecheck.rules.validity import RULES
from refinecheck.text import printable

_RULES_OF_RUNS = ("nonnegative", "mold-fit", "compatibility", "demand")
_Result = AuditResult | RunListResult


def junit_xml(result: _Result, gate: tuple[str, str] | None = None) -> bytes:
    """`gate` is the verdict of a margins gate, and its sentence."""
    suite = ElementTree.Element("testsuite", name="refinecheck")
    _add_properties(suite, result)
    if isinstance(result, RunListResult):
        _add_run_cases(suite, result)
        late = (finding.text for finding in result.findings if finding.kind == "late")
        notes = [*run_conditions(result), *late]
    else:
        _add_day_cases(suite, result)
        notes = [risk_sentence(result) or ""]
    if gate:
        problems = [capitalized(gate[1])] * (gate[0] != "survives")
        outcome = "error" if gate[0] == "undecided" else "failure"
        _add_case(suite, "refinecheck.margins", "gate", outcome, problems)
    notes += inputs_sentences(result)
    notes += (f"Assumed: {one.message}" for one in result.assumptions)
    if lines := [printable(note) for note in notes if note]:  # some servers show no properties
        ElementTree.SubElement(suite, "system-out").text = "\n".join(lines)
    counts = Counter(element.tag for element in suite.iter())
    for total, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
        suite.set(total, str(counts[tag]))
    suites = ElementTree.Element("testsuites", suite.attrib)
    suites.append(suite)
    ElementTree.indent(suites)
    return bytes(ElementTree.tostring(suites, encoding="utf-8", xml_declaration=True)) + b"\n"


def _add_day_cases(suite: ElementTree.Element, result: AuditResult) -> None:
    summary = result.summary()
    for rule in RULES:
        problems = [
            day_title(result.instance, entry.get("day")) + entry["message"]
            for entry in summary["violations"]
            if entry["rule"] == rule
        ]
        _add_case(suite, "refinecheck.rules", rule, "failure", _led(problems, rule, result))
    for day in summary["days"]:
        problems = [day["reason"]] if day["status"] == "undecided" else []
        if day["status"] == "infeasible":
            problems += (cause["message"] for cause in day["causes"])
            problems += (f"Enough by itself: {change['text']}" for change in day["suggestions"])
        # An undecided day is an error, not a skip: a gate must not let it through.
        outcome = "error" if day["status"] == "undecided" else "failure"
        _add_case(
            suite,
            "refinecheck.days",
            result.instance.day_name(day["day"]),
            outcome,
            _led(problems, day["status"], result),
        )
    for kind in dict.fromkeys(doubt.kind for doubt in result.evidence.doubts):
        doubts = [doubt.message for doubt in result.evidence.doubts if doubt.kind == kind]
        _add_case(suite, "refinecheck.doubts", kind, "error", doubts)


def _add_run_cases(suite: ElementTree.Element, result: RunListResult) -> None:
    for rule in _RULES_OF_RUNS:
        problems = [finding.text for finding in result.findings if finding.kind == rule]
        _add_case(suite, "refinecheck.rules", rule, "failure", _led(problems, rule, result))
    problems = []
    if result.status == "undecided":
        problems.append(f"Neither a timetable nor a proof: {result.evidence.timing.reason}.")
    elif result.status == "infeasible":
        problems += capitalized(lateness_sentence(result.evidence)), *result.account.sentences
        problems += (f"Enough by itself: {text}" for text in result.account.suggestions)
    outcome = "error" if result.status == "undecided" else "failure"
    _add_case(
        suite, "refinecheck.runs", "timetable", outcome, _led(problems, result.status, result)
    )


def _add_properties(suite: ElementTree.Element, result: _Result) -> None:
    risk = risk_sentence(result, most_names=None) if isinstance(result, AuditResult) else None
    texts = [("at_risk", risk)] if risk else []
    texts += ((f"assumption.{one.kind}", one.message) for one in result.assumptions)
    if texts:
        properties = ElementTree.SubElement(suite, "properties")
        for name, text in texts:
            ElementTree.SubElement(properties, "property", name=name, value=printable(text))


def _led(problems: list[str], failure: str, result: _Result) -> list[str]:
    """The problems, after any assumption that could explain them."""
    causes = (one for one in result.assumptions if problems and failure in one.explains)
    return [*(f"This may be why: {one.message}" for one in causes), *problems]


def _add_case(
    suite: ElementTree.Element, group: str, name: str, outcome: str, problems: list[str]
) -> None:
    case = ElementTree.SubElement(suite, "testcase", classname=group, name=name)
    if problems:
        lines = list(map(printable, problems))  # XML has no way to hold most control characters
        ElementTree.SubElement(case, outcome, message=lines[0]).text = "\n".join(lines)
