"""`refinecheck demo`"""

from pathlib import Path
from typing import Annotated

import typer

from refinecheck.cli import arguments
from refinecheck.cli.console import say

_OF_DAYS = (
    "A plan by days, for a synthetic shop: presses A (24 h) and B (16 h) each make 100 an hour.",
    "On each of three days, the plan has 1,200 red and 1,200 blue to deliver. A has quotas for",
    "both, B only for red. The plan is valid, but then A loses 6 h on day 2 and 14 h on day 3.",
    "",
)
_OF_RUNS = (
    "A run list, by the clock, for another: presses P1 and P2 work from 06:00 to 22:00. On Monday",
    "each needs a 2 h mold change, for an order that is due that day. There is one setter.",
    "",
)


def demo(
    out: arguments.BundlePath = None,
    report: arguments.ReportPath = None,
    runs: Annotated[
        bool, typer.Option("--runs", help="Have --out and --report write the run list's audit.")
    ] = False,
) -> None:
    """Audit two small built-in plans: one by days, and a run list by the clock."""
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
    options = Options(downtime=load_downtime(files / "downtime.csv", instance))
    by_days, by_the_clock = audit(instance, envelope, options), audit(files / "runs.json")
    outputs.write(by_the_clock if runs else by_days)
    for introduction, result in ((_OF_DAYS, by_days), (("", *_OF_RUNS), by_the_clock)):
        for line in introduction:
            say(line)
        print_audit(result)
    outputs.announce()
