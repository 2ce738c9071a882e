"""What a verified bundle's claims hold under, and what in it the kernel did not check."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from refinecheck.kernel.basics import Number, number, totals
from refinecheck.kernel.bundle import parse
from refinecheck.kernel.changes import most_off_a_day
from refinecheck.kernel.explanations import EXPLAINING
from refinecheck.text import counted, listed

_MOST_NAMED = 6
# Any other key is named as unchecked, so that a new one cannot pass for a claim.
_CHECKED = {
    "summary": "format verdict snapped largest_move most_off_a_day kept_molds open_tables"
    " violations days runs late_orders overruns",
    "violation": "rule what run machine mold product order day left right amount certificate",
    "day": "day status certificate linked",
    "runs": "status certificate",
}
_OF_RUNS = ("runs", "overruns")
_WORDS = {
    "message": "the wording of messages",
    "reason": "why a day is undecided",
    "doubts": "why the plan is undecided",
    "shortfall": "shortfalls",
    "stranded": "stranded units",
    "assumptions": "the assumptions, and how the input files were read",
    "at_risk": "the orders at risk",
    **dict.fromkeys(("causes", "orders", "accessories", "machines"), "causes"),
}


class Scope:
    """Reads only files that the kernel has accepted."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        self.files = files
        self.options, self.summary = self._read("options.json"), self._read("summary.json")
        self.is_of_runs = "runs" in self.summary and (
            self.options.get("as_runs") or "runs" in self._read("envelope.json")
        )

    def conditions(self) -> Iterator[str]:
        options, summary = self.options, self.summary
        flags = [f"--{name.replace('_', '-')}" for name, on in options.items() if on is True]
        leeway, slip = f"tolerance {_shown(options['tolerance'])}", options.get("slip", 1)
        if self.is_of_runs:
            leeway = "typed ends dropped" if slip == "all" else f"slip {_shown(slip)} min"
        yield f"Options: {listed(flags) or 'none'}; {leeway}."
        yield f"Downtime: {_downtime(options['downtime'])}."
        if not self.is_of_runs or summary["snapped"]:
            yield f"Snapping: {self._snapping()}."
        if kept := summary["kept_molds"]:
            yield f"Molds were kept on for {counted(int(kept), 'blank machine-day')}."
        if tables := summary["open_tables"]:
            pooled = " Work is pooled." if "production" in tables else ""
            yield f"Left open, for the audit to fill: {listed(tables)}.{pooled}"

    def margins(self) -> Iterator[str]:
        """What the bundle claims beyond its verdict."""
        if "margins.json" not in self.files:
            return
        claims = self._read("margins.json")
        if "any" not in claims:
            nouns = {"machines": "machine-day", "days": "working day", "runs": "run"}
            rows = (
                counted(len(claims[table]), noun) for table, noun in nouns.items() if claims[table]
            )
            yield f"The margins hold, for {listed(rows) or 'no work'}."
            return
        outage = (
            f"any {counted(claims['any'], 'machine')} losing {_shown(claims['hours'])} h on one day"
        )
        yield {
            "survives": f"The plan survives {outage}.",
            "breaks": f"The plan does not survive {outage}: the downtime above ends in one.",
            "undecided": f"It is not shown whether the plan survives {outage}.",
        }[claims["verdict"]]

    def unchecked(self) -> Iterator[str]:
        if "downtime.csv" in self.files:
            yield "that downtime.csv repeats the downtime above"
        summary, explained = self.summary, "explanations.json" in self.files
        for claim in summary["days"]:
            witnessed = explained and (claim.get("shortfall") or claim.get("at_most"))
            if claim.get("linked") and (day := claim["day"]) > 1 and not witnessed:
                yield (
                    f"that day {day} is the one at fault: the certificate proves only that"
                    f" days 1 to {day} cannot all run"
                )
        entries = {"summary": [summary], "violation": summary["violations"], "day": summary["days"]}
        words = dict(_WORDS)
        if self.is_of_runs:
            entries["runs"], words["reason"] = [summary["runs"]], "why the list is undecided"
            words["chain"] = "the chain that is given as the cause"
            words["suggestions"] = "that the suggested changes are enough"
        else:
            yield from (name for name in _OF_RUNS if summary.get(name))
        if explained:
            words |= dict.fromkeys(
                (*EXPLAINING, "orders", "accessories", "machines"), words["message"]
            )
        yield from dict.fromkeys(
            words.get(name, name)
            for kind, found in entries.items()
            for entry in found
            for name, value in entry.items()
            if name not in _CHECKED[kind].split() and value not in (None, [])
        )
        snaps = not self.is_of_runs or self.options.get("as_runs")
        failed = summary["verdict"] in ("invalid", "infeasible")
        if failed and snaps and number(self.options["tolerance"]):
            yield "that no snap within the tolerance would mend the plan"

    def _snapping(self) -> str:
        moves = self._read("changes.json")["moves"]
        if not moves:
            return "none"
        products = self._read("instance.json")["products"]
        with_parts = {row["product"] for row in products if "accessory" in row}
        most_off = most_off_a_day(moves, with_parts, bool(self.is_of_runs))
        return (
            f"the claims are about a changed plan, not the one that was given. "
            f"{counted(len(moves), 'value')} moved; the largest move is "
            f"{_units(self.summary['largest_move'])}, and the most taken off one day's work is "
            f"{_units(most_off)}"
        )

    def _read(self, name: str) -> Any:
        return parse(name, self.files[name])


def _downtime(rows: list[Any]) -> str:
    hours = totals(
        ((row["machine"], row["day"]), number(row["hours"])) for row in rows if "day" in row
    )
    losses = [
        f"{machine} loses {_shown(lost)} h on day {day}" for (machine, day), lost in hours.items()
    ]
    losses += [
        f"{row['machine']} is down from {row['start']} to {row['end']}"
        for row in rows
        if "day" not in row
    ]
    more = " (see options.json)" if len(losses) > _MOST_NAMED + 1 else ""
    return listed(losses, _MOST_NAMED) + more or "none"


def _units(amount: Number | str) -> str:
    return f"{_shown(amount)} {'unit' if number(amount) == 1 else 'units'}"


def _shown(amount: Number | str) -> str:
    """The model's own `show` is not used: a plain check loads nothing but the kernel."""
    top, bottom = number(amount).as_integer_ratio()
    return f"{top:,}" if bottom == 1 else f"{Decimal(top) / bottom:,.6g}"
