"""The working hours by which each run of a timetable can overrun."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from refinecheck.auditing.margins.rows import RunMargin, Shown
from refinecheck.auditing.runs.run_bundle import run_documents
from refinecheck.auditing.runs.run_evidence import RunEvidence
from refinecheck.kernel.run_floats import Harm, Overruns
from refinecheck.kernel.run_margins import RunMargins
from refinecheck.model.numbers import Number, divide, simplify
from refinecheck.solvers.deadline import Progress

# Two runs that share a deadline, one stretched and one delayed, can make a float irrational.
_NARROW_ENOUGH = Fraction(1, 2**20)  # of a tick
_FINEST_GUESS = 2**200


def run_margins(evidence: RunEvidence, progress: Progress) -> Iterator[Shown[RunMargin]]:
    """The kernel says what an overrun does, so that is not stated twice. This only searches."""
    overruns = RunMargins(
        run_documents(replace(evidence, envelope=None, keep_molds=False))
    ).overruns()
    for run, row in overruns.rows.items():
        progress(f"Letting run {run} overrun")
        least, most, harms = _float(overruns, run)
        hours = divide(least, overruns.steps.hour), divide(most, overruns.steps.hour)
        orders = tuple(dict.fromkeys(order for harm in harms for order in harm.orders))
        yield Shown(RunMargin(run, row["machine"], *hours, orders))


def _float(overruns: Overruns, run: str) -> tuple[Number, Number, list[Harm]]:
    """Double the overrun until it does harm, then close in by halving, and by undoing the harm."""
    safe: Number = 0
    if harms := overruns.harms(run, safe, beyond=True):
        return 0, 0, harms
    harmful: Number = 8 * overruns.steps.hour
    while not (harms := overruns.harms(run, harmful, beyond=True)):
        safe, harmful = harmful, 4 * harmful
    guessing = True
    while overruns.harms(run, harmful, beyond=False):
        # Times change pace only at whole ticks, so a sudden harm begins at one.
        middle: Number = (safe + harmful) // 2
        if not safe < middle < harmful:
            if harmful - safe < _NARROW_ENOUGH:
                return safe, harmful, harms
            middle = safe // 1 + 1 if safe // 1 + 1 < harmful else divide(safe + harmful, 2)
        guess = min(_undone(harm, harmful, overruns.steps.work[run]) for harm in harms)
        usable = guessing and safe < guess < harmful and guess.denominator < _FINEST_GUESS
        tried, guessing = guess if usable else middle, not usable
        if found := overruns.harms(run, tried, beyond=True):
            harmful, harms = tried, found
        else:
            safe = tried
    return harmful, harmful, harms


def _undone(harm: Harm, overrun: Number, work: Number) -> Number:
    """The overrun at which the harm would just vanish, if nothing else changed on the way."""
    length = work + overrun
    if not harm.per_tick:
        return (
            simplify(length * divide(harm.stretched, harm.stretched + harm.excess) - work)
            if harm.stretched
            else overrun
        )
    return simplify(overrun - divide(harm.excess, harm.per_tick + divide(harm.stretched, length)))
