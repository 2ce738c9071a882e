"""What `synthesize` found, and what it searched, as lines for the terminal."""

from collections.abc import Iterator

from refinecheck.model.numbers import show
from refinecheck.research.gaps.census_wording import story
from refinecheck.research.gaps.conditions import Condition
from refinecheck.research.gaps.synthesis import Synthesis
from refinecheck.research.gaps.unknown_day import Extent
from refinecheck.research.proving.sharpness.small_day import Size


def synthesis_lines(
    found: Synthesis, condition: Condition, most: int, extent: Extent | None
) -> Iterator[str]:
    """`extent` is given for a search for the worst gap."""
    gap, up_to = found.gap, f"up to {Size(most, most, most).in_words}"
    numbers = "whatever the rates, hours, quantities and policy"
    if extent:
        numbers = (
            f"with up to {extent.units:,} units in orders of 1 or more, and two rates in the ratio"
            f" {extent.ratio:,} to 1"
        )
    if gap:
        yield f"A true gap under {condition.name}, with {gap.size.in_words}."
        yield (
            f"The greedy rule strands {show(gap.stranded)} of {show(gap.units)} units"
            f" ({float(gap.share):.1%}). The plan is valid, and a schedule exists."
        )
        yield story(gap.audit)
    if found.unsettled:
        question = "a worse gap" if gap else f"a true gap under {condition.name}"
        yield f"Undecided: Z3 could not tell whether there is {question} with"
        yield f"{found.unsettled.in_words}. A longer --time-limit may settle it."
    elif not gap:
        yield f"There is no true gap under {condition.name} on a day with {up_to},"
        yield f"{numbers}."
    elif extent:
        yield f"No day with {up_to} strands a larger share,"
        yield f"{numbers}."
    else:
        yield "No day with fewer orders, machines and products in all has one,"
        yield f"{numbers}."
