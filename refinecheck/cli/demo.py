"""`refinecheck demo`"""

from pathlib import Path

from refinecheck.cli import arguments
from refinecheck.cli.console import say

_INTRODUCTION = (
    "A synthetic shop: presses A (24 h) and B (16 h) each make 100 units an hour.",
    "On each of three days, the plan has 1,200 red and 1,200 blue to deliver. A has quotas for",
    "both, B only for red. The plan is valid, but then A loses 6 h on day 2 and 14 h on day 3.",
    "",
)


def demo(out: arguments.BundlePath = None, report: arguments.ReportPath = None) -> None:
    """Audit a small built-in plan: a greedy day, an exact day and an infeasible day."""
    from refinecheck.auditing.auditor import audit
    from refinecheck.cli.answer import print_audit
    from refinecheck.cli.outputs import Outputs
    from refinecheck.files.reading.choices import Reading
    from refinecheck.files.reading.load import load_downtime, load_instance, read_envelope
    from refinecheck.model.options import Options

    outputs = Outputs(bundle=out, report=report)
    outputs.check(inputs=[])
    files = Path(__file__).parent.parent / "demo"
    instance = load_instance(files / "instance.json")
    envelope = read_envelope(files / "envelope.json", instance, Reading())
    result = audit(
        instance, envelope, Options(downtime=load_downtime(files / "downtime.csv", instance))
    )
    outputs.write(result)
    for line in _INTRODUCTION:
        say(line)
    print_audit(result)
    outputs.announce()
