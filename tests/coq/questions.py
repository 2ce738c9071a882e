"""Seeded questions about honest and forged evidence, each put to the Python code and to Coq."""

import random
import re
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from refinecheck import audit
from refinecheck.auditing.coq.building import run_coq
from refinecheck.auditing.coq.certificates import proof_steps
from refinecheck.auditing.coq.coverage import RULES
from refinecheck.auditing.coq.development import development_of
from refinecheck.auditing.coq.syntax import Numbering, listing
from refinecheck.kernel import day_work as kernel_day
from refinecheck.kernel import envelope_rules as validity
from refinecheck.kernel import proof as kernel_proof
from refinecheck.kernel import systems
from refinecheck.kernel.basics import Refused
from refinecheck.kernel.bundle import parse
from refinecheck.kernel.plan import Plan
from refinecheck.model.day import working_days
from refinecheck.refine.days.greedy import run_greedy
from tests import forging
from tests.plants import damaged, models, random_options, random_plan

OPEN = [(), ("production",), (), ("accessories",), (), ("production", "accessories")]
VALUES = "plan (stated_quotas plan) (stated_produced plan)"


class Question(NamedTuple):
    kind: str
    coq: str
    """A Boolean term."""
    python: Callable[[], bool]


def seeded_audit(seed):
    rng = random.Random(seed)
    data, plan = random_plan(rng)
    if seed % 4 == 3:
        data, plan = damaged(rng, data, plan)
        plan["installed"] += [
            second
            for row in plan["installed"]
            if data["molds"][1:] and rng.random() < 0.2
            if (second := row | {"mold": "L"}) not in plan["installed"]
        ]
        for order in rng.sample(data["orders"], min(seed % 3, len(data["orders"]))):
            order["release"] = order["due"] = rng.randint(1, data["horizon"])
    late = seed % 3 == 0 and add_shop_terms(rng, data, plan)
    left_open = rng.choice(OPEN)
    stated = {table: plan[table] for table in plan if table not in left_open}
    return audit(*models(data, stated), random_options(rng, data, allow_late=late))


def add_shop_terms(rng, data, plan):
    """Change the plant in place. Returns whether every order may be late."""

    def some(rows):
        return [row for row in rows if rng.random() < 0.4]

    molds = [row["mold"] for row in data["molds"]]
    for table, column, values in (
        ("machines", "efficiency", ["5/4", "0.9"]),
        ("molds", "cycle_seconds", [3600, 9000]),
        ("molds", "changeover_hours", [1, 30]),
        ("product_molds", "cavities", [2, 3]),
        ("products", "yield", ["0.95"]),
        ("products", "initial_stock", [1, 3]),
        ("orders", "late_penalty", [1]),
        ("orders", "quantity", [4, 9]),
    ):
        for row in some(some(data[table]) if table == "orders" else data[table]):
            row[column] = rng.choice(values)
    fitting = [(row["product"], row["mold"]) for row in data["product_molds"]]
    data["rates"] = data["rates"][1:] + [
        {"machine": row["machine"], "product": product, "mold": mold, "seconds_per_unit": 3000}
        for row in data["machine_molds"]
        for product, mold in some(fitting)
        if mold == row["mold"]
    ]
    pairs = [(old, new) for old in molds for new in molds if old != new]
    data["changeovers"] = [{"from_mold": a, "to_mold": b, "hours": 4} for a, b in some(pairs)]
    data["closures"] = some([{"machine": "A", "start": "day 1 02:00", "end": "day 1 05:00"}])
    data["shifts"] = some(
        [{"machine": "A", "weekday": "mon-sun", "start": "22:00", "end": "14:00"}]
    )
    data["start_date"] = "2026-03-02"
    for row in some(plan["shortfall"]):
        row |= {"unmet": 0, "outsourced": 0, "from_stock": 3}
    return rng.random() < 0.2


def accepts(check, *arguments):
    try:
        check(*arguments)
    except Refused:
        return False
    return True


class Case:
    """One audited plan, and the questions about it."""

    def __init__(self, result, seed):
        self.result, self.rng = result, random.Random(seed)
        self.bundle = forging.opened(result.files)
        self.name = Numbering(self.bundle["instance"])
        self.development = development_of(result.files)
        self.definitions = [_body(self.development.texts["Plan.v"])]
        self.questions = [*self._rules(), *self._traces(), *self._verdicts(), *self._conflicts()]
        for day in kernel_day.jobs_by_day(self.plan()):
            self.questions += [*self._schedules(day), *self._certificates(day)]

    def plan(self):
        """Read afresh for each answer, so that a fault in the reading shows too."""
        names = ("instance.json", "envelope.json", "options.json")
        return Plan(*(parse(name, self.result.files[name]) for name in names))

    def day(self, number):
        plan = self.plan()
        return kernel_day.Day(plan, number, kernel_day.jobs_by_day(plan)[number])

    def _proof(self, name):
        return parse(name, self.result.files[name])["proof"]

    def _allocations(self, rows):
        return listing(self.name.give(*job, machine, units) for job, machine, units in rows)

    def _rules(self):
        for rule, name in RULES.items():
            yield Question(
                f"rule {rule}",
                f"needs_open_table plan {name} || rule_test {VALUES} {name}",
                lambda rule=rule: all(v[0] != rule for v in validity.violations(self.plan())),
            )

    def _traces(self):
        evidence = self.result.evidence
        for day in working_days(evidence.tooling, evidence.envelope, evidence.options):

            def steps(day=day):
                return [
                    ((s.job.kind, s.job.name), s.machine, s.amount) for s in run_greedy(day).steps
                ]

            proved = f"(rev (greedy {VALUES} {day.number}))"
            for trace in (steps(), steps()[::-1], steps()[1:]):
                yield Question(
                    "trace",
                    f"same_steps_test {self._allocations(trace)} {proved}",
                    lambda steps=steps, trace=trace: steps() == trace,
                )

    def _verdicts(self):
        """The whole bundle, and the same with another verdict and with no violations."""
        if self.development.gaps:
            return
        summary = self.bundle["summary"]
        verdict = self.rng.choice(["executable", "invalid", "infeasible"])
        forged = summary | {"verdict": verdict, "violations": []}
        for count, files in enumerate(
            [self.result.files, forging.sealed(self.bundle | {"summary": forged})]
        ):
            if count and (summary["verdict"] == verdict != "invalid"):
                continue
            text = _body(development_of(files).texts["Evidence.v"])
            self.definitions.append(f"Module E{count}.\n{text}End E{count}.\n")
            yield Question(
                "bundle",
                f"match faults plan E{count}.claims with [] => true | _ => false end",
                lambda files=files: forging.refusal(files) is None,
            )

    def _schedules(self, number):
        day, rng = self.day(number), self.rng
        found = next((d.assignment for d in self.result.days if d.day == number), {})
        honest = {((job.kind, job.name), m): units for (job, m), units in found.items()}
        machines = list(day.plan.machines)

        def some_route(job):
            return rng.choice(list(day.routes[day.product(job)]) or machines)

        tries = [honest, *({(j, some_route(j)): n for j, n in day.jobs.items()} for _ in "ab")]
        for job, machine in rng.sample(list(honest), min(2, len(honest))):
            units, other = honest[job, machine], (job, rng.choice(machines))
            moved = rng.choice([units, 1, Fraction(1, 2), -1])
            changed = honest | {(job, machine): units - moved}
            changed[other] = changed.get(other, 0) + moved
            tries.append({place: n for place, n in changed.items() if n})
            tries.append(honest | {(job, machine): units + rng.choice([1, Fraction(-1, 10**9)])})
        for schedule in tries:
            rows = self._allocations((*place, units) for place, units in schedule.items())
            yield Question(
                "schedule",
                f"schedule_test (work_on {VALUES} {number}) {rows}",
                lambda s=schedule: accepts(kernel_day.check_schedule, self.day(number), s),
            )

    def _certificates(self, number):
        claim = next((c for c in self.bundle["summary"]["days"] if c["day"] == number), {})
        proofs = list(_tricks(self.day(number), self.rng))
        if "certificate" in claim and not claim.get("linked"):
            honest = self._proof(claim["certificate"])
            proofs += [honest, *_alterations(honest, self.rng)]
            proofs += _under_a_branch(honest, systems.day_rows(self.day(number))[0], self.rng)
        for proof in proofs:
            yield Question(
                f"certificate {' '.join(sorted({step['rule'] for step in proof}))}",
                f"certificate_test (work_on {VALUES} {number})"
                f" {listing(proof_steps(proof, self.name, number))}",
                lambda p=proof: accepts(
                    kernel_proof.check_proof, p, *systems.day_rows(self.day(number))
                ),
            )

    def _conflicts(self):
        if "open-tables" in self.bundle:
            honest = self._proof("certificates/open-tables.json")
            for proof in (honest, *_alterations(honest, self.rng)):
                yield Question(
                    "conflict",
                    f"conflict_test plan {listing(proof_steps(proof, self.name, None))}",
                    lambda p=proof: accepts(
                        kernel_proof.check_proof, p, systems.open_rows(self.plan()), set()
                    ),
                )


def _farkas(*weights):
    return {"rule": "farkas", "weights": [[row, str(weight)] for row, weight in weights]}


def _tricks(day, rng):
    """Proofs that would refute a day that can run, if one of the rules were loosened."""
    job, rows = rng.choice(list(day.jobs)), systems.day_rows(day)[0]
    work, no_extra = ["work", *job, day.day], ["no-extra", *job, day.day]
    takes = [[list(variable), 1] for variable in rows[tuple(no_extra)][0]]
    yield [_farkas((work, 1), (no_extra, 1))]
    yield [_farkas((no_extra, Fraction(1, 2))) | {"rule": "round"}, _farkas((0, 1), (work, 1))]
    yield [{"rule": "branch", "terms": takes, "at": -1}, _farkas((0, 1))]
    for name in (name for name in rows if name[0] == "time"):
        jobs = [(["no-extra", *v[1:3], day.day], c) for v, c in rows[name][0].items()]
        yield [_farkas((list(name), -1), *jobs)]
        break


def _alterations(proof, rng):
    yield proof[:-1]
    yield [*proof, proof[-1]]
    for factor in (0, -1, 2, Fraction(999, 1000)):
        index = rng.choice([i for i, step in enumerate(proof) if "weights" in step])
        weights = list(proof[index]["weights"])
        row, weight = weights[place := rng.randrange(len(weights))]
        weights[place] = [row, str(factor * Fraction(str(weight)))]
        yield [*proof[:index], proof[index] | {"weights": weights}, *proof[index + 1 :]]


def _under_a_branch(proof, rows, rng):
    """The proof in both cases of a branch, which may be on a fraction or a continuous variable."""

    def later(by):
        for step in proof:
            moved = [[r + by if type(r) is int else r, w] for r, w in step.get("weights", ())]
            yield step | {"weights": moved} if "weights" in step else step

    variables = [list(variable) for terms, _ in rows.values() for variable in terms]
    for at, coefficient in ((0, 1), ("1/2", 1), (0, "1/2")) if variables else ():
        branch = {"rule": "branch", "terms": [[rng.choice(variables), coefficient]], "at": at}
        yield [branch, *later(1), *later(1 + len(proof))]
        if (at, coefficient) == (0, 1):
            yield [branch, *later(1), *later(1)]  # cites the first case's rows in the second


def _body(text):
    return re.sub(r"(?m)^From Refinecheck .*\n", "", text)


def coq_answers(cases, folder):
    """For all the cases' questions, in order."""
    modules = "".join(
        f"Module Case{count}.\n{''.join(case.definitions)}"
        f"Eval vm_compute in {listing(q.coq for q in case.questions)}.\nEnd Case{count}.\n"
        for count, case in enumerate(cases)
    )
    printed = run_coq(folder, "Questions", f"From Refinecheck Require Import Checker.\n{modules}")
    return [answer == "true" for answer in re.findall(r"\b(?:true|false)\b", printed)]
