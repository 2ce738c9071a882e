"""A conflict over open tables as a sentence: these commitments, against those limits."""

from collections import defaultdict

from refinecheck.auditing.explain.day_facts import DayFacts
from refinecheck.auditing.explain.explanation import Cause
from refinecheck.auditing.explain.wording import MOST_NAMES, day_list, how_short
from refinecheck.model.numbers import Number, show, show_hours
from refinecheck.refine.days.trial import Amount
from refinecheck.rules.linear import Key, Row, System
from refinecheck.text import listed


def conflict_cause(system: System, short: Amount, facts: DayFacts, subject: str = "") -> Cause:
    """`subject` says what is short, if that is not the needs themselves."""
    groups: dict[Key, list[Row]] = defaultdict(list)
    for row in system.rows:
        groups[row.name[:-1]].append(row)
    one_day = len({row.name[-1] for row in system.rows}) == 1
    phrases = [_phrase(name, rows, one_day, facts) for name, rows in groups.items()]
    jobs = dict.fromkeys(name[1:] for name in groups if name[0] in ("work", "no-extra"))
    orders = tuple(str(name) for kind, name in jobs if kind == "order")
    needs = [text for is_need, text in phrases if text and is_need]
    needs += [f"{listed(orders, MOST_NAMES)} must run"] if orders else []
    limits = list(dict.fromkeys(text for is_need, text in phrases if text and not is_need))
    text = f"{listed(needs, MOST_NAMES)}, but "
    text += listed(limits, MOST_NAMES) if limits else "no machine can make that in time"
    text += f": {subject}{how_short(short.at_least, None)}." if short.at_least else "."

    def named(position: int, *kinds: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(str(name[position]) for name in groups if name[0] in kinds))

    machines = tuple(dict.fromkeys((*named(1, "time", "capacity", "quota"), *named(3, "picked"))))
    stocked = named(2, "inventory")
    products = (*stocked, *named(1, "production-cover", "accessory-supply"))
    made = (str(name) for kind, name in jobs if kind == "accessory")
    return Cause(
        text,
        orders,
        tuple(dict.fromkeys((*stocked, *made))),
        products,
        machines,
        short.at_most if short.at_least == short.at_most else None,
        ("conflict", *machines),
        short.at_least,
        short.at_most,
        short.proof,
    )


def _phrase(name: Key, rows: list[Row], one_day: bool, facts: DayFacts) -> tuple[bool, str]:
    """Whether these rows of one kind are a need or a limit, and how to say it."""
    instance = facts.plant.instance
    when = "" if one_day else f" on {day_list(instance, (int(row.name[-1]) for row in rows))}"
    total: Number = sum(row.as_at_most().bound for row in rows)
    match name:
        case ("inventory", _, str(product)):
            part, last = facts.plant.part_of[product], max(row.name[-1] for row in rows)
            return (
                True,
                f"{product} needs {show(-total)} of {part} by {instance.day_name(int(last))}",
            )
        case ("production-cover" | "accessory-supply", product) if total < 0:
            return True, f"{show(-total)} of {product} must be made{when}"
        case ("accessory-supply", part) if facts.evidence.envelope.production is not None:
            return False, f"the quotas leave {show(total)} of {part}{when}"
        case ("time" | "capacity", machine):
            return False, f"{machine} has {show_hours(total)}{when}"
        case ("quota", machine, product):
            return False, f"{machine} has quotas of {show(total)} for {product}{when}"
        case ("picked", _, _, machine):
            seconds = -sum(min(row.terms.values()) for row in rows)
            return False, f"{machine} has {show_hours(seconds)}{when}"
        case ("one-machine", _, product):
            return False, f"the accessory work for {product} may not be split"
    return False, ""
