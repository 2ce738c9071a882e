"""A verdict's assumptions as a few lines: the weighty ones in full, and the rest gathered."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from refinecheck.auditing.assumed import could_explain, ranked
from refinecheck.model.assumptions import Assumption, Rank
from refinecheck.text import abridged, counted

_GATHERED = {
    "sheet": "Sheets read by their columns",
    "heading": "Headings read by their meaning",
    "ignored-table": "Sheets ignored",
    "ignored-column": "Columns ignored",
}
_MOST_OF_A_KIND = 3


class AssumptionLines(NamedTuple):
    foremost: list[str]
    """What must be seen with the verdict: limits not applied, and what may explain a failure."""
    weighty: list[str]
    quiet: list[str]


def assumption_lines(
    assumed: Collection[Assumption], failures: Collection[str] = (), most: int | None = None
) -> AssumptionLines:
    """With `most`, a gathered line names that many, and only the first few of a kind are given."""
    lines = AssumptionLines([], [], [])
    gathered, kinds = defaultdict(list), defaultdict(list)
    for one in ranked(assumed, failures):
        explains = could_explain(one, failures)
        if one.brief and one.kind in _GATHERED and one.rank >= Rank.READING and not explains:
            gathered[_GATHERED[one.kind]].append(one.brief)
        else:
            kinds[one.kind, one.rank, explains].append(one)
    for (_, rank, explains), alike in kinds.items():
        shown = alike[:_MOST_OF_A_KIND] if most else alike
        texts = [one.message if rank > Rank.DECISIVE else _with_remedy(one) for one in shown]
        if len(shown) < len(alike):
            texts[-1] += f" There are {counted(len(alike), 'case')} like this."
        if rank == Rank.UNAPPLIED:
            lines.foremost.extend(f"Not applied: {text}" for text in texts)
        elif explains:
            lines.foremost.extend(f"This may be why: {text}" for text in texts)
        else:
            (lines.weighty if rank == Rank.DECISIVE else lines.quiet).extend(texts)
    if ignored := [one.brief for one in assumed if one.rank == Rank.SETTLED and one.brief]:
        gathered["Left out, as asked"] = ignored
    for title, briefs in gathered.items():
        lines.quiet.append(f"{title}: {'; '.join(abridged(dict.fromkeys(briefs), most))}.")
    return lines


def _with_remedy(one: Assumption) -> str:
    # Ignoring it on request agrees with the assumption, where any other remedy replaces it.
    agrees = one.remedy.startswith("add --ignore")
    opening = "If it limits nothing" if agrees else "To say otherwise"
    return f"{one.message} {opening}, {one.remedy}." if one.remedy else one.message
