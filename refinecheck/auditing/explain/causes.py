"""A bottleneck as a sentence: these jobs, against those limits."""

from collections.abc import Sequence

from refinecheck.auditing.explain.bottlenecks import Bottleneck, units_wanted
from refinecheck.auditing.explain.day_facts import DayFacts
from refinecheck.auditing.explain.explanation import Cause
from refinecheck.auditing.explain.wording import MOST_NAMES, capitalized, how_short, job_names
from refinecheck.auditing.open_stock import has_open_stock
from refinecheck.model.day import Day, Job
from refinecheck.model.numbers import show, show_hours
from refinecheck.rules.validity import KEEP_MOLDS_HINT
from refinecheck.text import listed


def bottleneck_cause(day: Day, found: Bottleneck, facts: DayFacts) -> Cause:
    machines = list(dict.fromkeys([*found.out_of_time, *(m for m, _, _ in found.out_of_quota)]))
    short = how_short(found.at_least, found.at_most)
    text = f"{_who_needs(found.jobs)} {_need(day, found, facts)}: {short}."
    if _blank_is_to_blame(day, found, facts):
        text += f" {KEEP_MOLDS_HINT}"
    products = [job.product for job in found.jobs]
    shots = (facts.tooling.family_products(machine, day.number) for machine in found.out_of_time)
    if any(len(set(shot).intersection(products)) > 1 for shot in shots):
        text += " That counts each part of a family mold separately; --as-runs does not."
    if _competes_with_open_accessories(day, found, facts):
        text += " Open accessories, which need the same machines, are not counted."
    kind = "time" if found.out_of_time else "quota" if machines else "no machine"
    signature = (kind, *sorted(machines or set(products)))
    cause = Cause.about(text, found.jobs, machines, (found.at_least, found.at_most), signature)
    return cause._replace(proof=found.proof)


def _competes_with_open_accessories(day: Day, found: Bottleneck, facts: DayFacts) -> bool:
    parts = facts.open_stock.accessory_parts if has_open_stock(facts.evidence) else {}
    return day.number in parts and not set(found.jobs).isdisjoint(parts[day.number].jobs)


def _who_needs(jobs: Sequence[Job]) -> str:
    if all(job.kind == "accessory" for job in jobs):
        return f"{capitalized(job_names(jobs))} needs"
    return f"{job_names(jobs)} {'needs' if len(jobs) == 1 else 'need'}"


def _need(day: Day, found: Bottleneck, facts: DayFacts) -> str:
    wanted = units_wanted(found.jobs)
    amounts = listed(
        (f"{show(total)} of {product}" for product, total in wanted.items()), MOST_NAMES
    )
    able = day.only(found.jobs).machines()
    if _only_fractions(day, found):
        return f"{amounts}, which cannot be made in whole units"
    if not able:
        molded = any(facts.pooled_days[day.number].routes[product] for product in wanted)
        if molded:
            return f"{amounts}, but no machine that can make it has a quota"
        return f"{amounts}, which no machine can make that day"
    if len(able) == len(found.out_of_time) == 1 and not found.out_of_quota:
        machine = found.out_of_time[0]
        rates = facts.tooling.at(machine, day.number).rates
        seconds = sum(total * rates.get(product, 0) for product, total in wanted.items())
        work = f"{show_hours(seconds)} of {listed(wanted, MOST_NAMES)}"
        return f"{work} on {machine}, which has {_time(day, machine, facts)}"
    has = {machine: [_time(day, machine, facts)] for machine in found.out_of_time}
    for machine, product, quota in found.out_of_quota:
        has.setdefault(machine, []).append(f"a quota of {show(quota)} for {product}")
    limits = [f"{machine} has {listed(items, MOST_NAMES)}" for machine, items in has.items()]
    manner = [", unsplit"] * day.no_split + [", in whole units"] * day.whole_units
    but = f", but {listed(limits, MOST_NAMES)}" if limits else ""
    return f"{amounts}{''.join(manner)}{but}"


def _only_fractions(day: Day, found: Bottleneck) -> bool:
    return day.only(found.jobs).unmakeable_fractions() == found.jobs


def _time(day: Day, machine: str, facts: DayFacts) -> str:
    losses = ["downtime"] if facts.lost_seconds[machine, day.number] else []
    if day.seconds[machine] < facts.running_seconds(machine, day.number):
        today = facts.tooling.at(machine, day.number).changes_over
        losses.append("a changeover" if today else "the rest of an earlier changeover")
    return show_hours(day.seconds[machine]) + (f" after {listed(losses)}" if losses else "")


def _blank_is_to_blame(day: Day, found: Bottleneck, facts: DayFacts) -> bool:
    """Whether keeping molds would give these jobs more time, or another machine."""
    if _only_fractions(day, found):
        return False
    kept = facts.days_with_molds_kept[day.number]
    able_now = {(job, route.machine) for job in found.jobs for route in day.routes[job.product]}
    return any(kept.seconds[m] > day.seconds[m] for m in found.out_of_time) or any(
        kept.seconds[route.machine] > 0 and (job, route.machine) not in able_now
        for job in found.jobs
        for route in kept.routes[job.product]
    )
