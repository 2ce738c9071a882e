"""An audit as JUnit XML, which CI servers show as tests: one for each rule and each working day."""

from collections import Counter
from xml.etree import ElementTree

from refinecheck.auditing.result import AuditResult
from refinecheck.report.headlines import risk_sentence
from refinecheck.rules.validity import RULES
from refinecheck.text import printable


def junit_xml(result: AuditResult) -> bytes:
    summary = result.summary()
    suite = ElementTree.Element("testsuite", name="refinecheck")
    _add_properties(suite, result)
    for rule in RULES:
        problems = [
            f"Day {entry['day']}: {entry['message']}" if "day" in entry else entry["message"]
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
            f"day {day['day']}",
            outcome,
            _led(problems, day["status"], result),
        )
    for kind in dict.fromkeys(doubt.kind for doubt in result.evidence.doubts):
        doubts = [doubt.message for doubt in result.evidence.doubts if doubt.kind == kind]
        _add_case(suite, "refinecheck.doubts", kind, "error", doubts)
    notes = [risk_sentence(result), *(f"Assumed: {one.message}" for one in result.assumptions)]
    if lines := [printable(note) for note in notes if note]:  # some servers show no properties
        ElementTree.SubElement(suite, "system-out").text = "\n".join(lines)
    counts = Counter(element.tag for element in suite.iter())
    for total, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
        suite.set(total, str(counts[tag]))
    suites = ElementTree.Element("testsuites", suite.attrib)
    suites.append(suite)
    ElementTree.indent(suites)
    return bytes(ElementTree.tostring(suites, encoding="utf-8", xml_declaration=True)) + b"\n"


def _add_properties(suite: ElementTree.Element, result: AuditResult) -> None:
    texts = [("at_risk", risk)] if (risk := risk_sentence(result, most_names=None)) else []
    texts += ((f"assumption.{one.kind}", one.message) for one in result.assumptions)
    if texts:
        properties = ElementTree.SubElement(suite, "properties")
        for name, text in texts:
            ElementTree.SubElement(properties, "property", name=name, value=printable(text))


def _led(problems: list[str], failure: str, result: AuditResult) -> list[str]:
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
