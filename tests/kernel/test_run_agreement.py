"""The kernel and the audit read a run list alike: the audit has the kernel confirm all it says."""

import random
from collections import Counter

from refinecheck import Instance, Options, RunList, audit
from tests.runs.twin import small_list


def untidy_list(seed):
    """A small list that is off the grid, and may break any rule."""
    plant, run_list = small_list(seed)
    rng, runs = random.Random(-seed), run_list["runs"]

    def sometimes(chance):
        return rng.random() < chance

    for number, run in enumerate(runs):
        if sometimes(0.3):
            run["quantity"] = f"{run['quantity'] * 7 + rng.randint(1, 30)}/7"
        if sometimes(0.03):
            run["quantity"] = rng.choice([0, "-1/2", "1/2"])
        if sometimes(0.1) and "start" not in run and "end" not in run:
            run["day"] = rng.randint(1, 2)
        if sometimes(0.1) and "start" not in run and "day" not in run:
            run["end"] = rng.choice([1, "day 1 00:00", "day 1 07:59:59", "day 1 11:59:59.5"])
        if sometimes(0.1):
            run["run"] = f"R{number}"
        if sometimes(0.02):
            run["mold"] = "R"
        elif run["product"] == "ring":
            del run["mold"]
    plant["material_lead_days"] = int(sometimes(0.1))
    plant["machines"][0]["efficiency"] = rng.choice([1, 1, "0.9", "1.3"])
    shift = {"machine": "B", "weekday": "mon-sun", "start": "06:00", "end": "23:00"}
    plant["shifts"] = [shift] * sometimes(0.3)
    plant["machine_molds"] = [row for row in plant["machine_molds"] if sometimes(0.98)]
    if sometimes(0.2):
        plant["products"][0] |= {"accessory": "ring", "accessory_per_unit": "2/3"}
        plant["products"][2]["initial_stock"] = rng.choice([5, 40])
    run_list["shortfall"] = [
        {
            "order": order["order"],
            rng.choice(["outsourced", "unmet"]): rng.choice([-1, "1/2", 3, 99]),
        }
        for order in plant["orders"]
        if sometimes(0.05)
    ]
    options = Options(
        slip=rng.choice([0, 1, "1/7", 300, "all"]),
        allow_late=sometimes(0.2),
        downtime=[{"machine": "B", "day": 1, "hours": "10/11"}] * sometimes(0.2),
    )
    return Instance.model_validate(plant), RunList.model_validate(run_list), options


def test_the_kernel_confirms_the_audit_of_untidy_lists():
    seen = Counter()
    for seed in range(200):
        result = audit(*untidy_list(seed), time_limit=60 if seed % 4 else 0)
        seen.update({result.status, *(violation.rule for violation in result.violations)})
        seen.update(name for name in ("late_orders", "overruns") if getattr(result, name))
    assert len(seen) == 10
