"""A repair's profit lost, beside the profit that a report shows."""

import pytest

from refinecheck import repair
from refinecheck.report.repair_profit import profit_sections
from tests.repairing.presses import HELD, TWO_KINDS, down
from tests.support import envelope, instance


def test_the_report_says_why_its_profit_falls_though_none_is_lost():
    result = repair(instance(), envelope(), down(("A", 1, 24)))
    ((_, (profit, lost)),) = profit_sections(envelope(), result)
    assert profit.startswith("Profit was 3,600 as the plan stood, and is now 2,400.")
    assert lost.startswith("Profit lost, 0,")


@pytest.mark.parametrize(
    ("plan", "options"),
    [
        (envelope(), down()),
        (envelope(production=None), down(("A", 1, 24), ("B", 1, 6))),
        (envelope(installed=[*HELD, HELD[0] | {"mold": "L"}]), down()),
    ],
)
def test_it_says_nothing_where_no_quota_comes_between_the_two(plan, options):
    assert profit_sections(plan, repair(instance(molds=TWO_KINDS), plan, options)) == []
