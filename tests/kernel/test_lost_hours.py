"""What a loss of hours leaves a machine, beside the kernel's own reading of that downtime."""

import random
from fractions import Fraction

from refinecheck import Options
from refinecheck.kernel.day_margins import after_loss
from tests.cases import down
from tests.forging import kernel_plan
from tests.plants import models, random_plan

HAIR = Fraction(1, 10**6)


def long_changeovers(rng, data):
    data["horizon"] = rng.randint(2, 4)
    data["calendar"] = []
    for machine in data["machines"]:
        machine |= {"hours_per_day": 8, "changeover_hours": rng.choice([4, 8]), "initial_mold": "K"}


def test_a_loss_shortens_the_days_that_downtime_would_and_names_the_next():
    rng, delayed = random.Random(1), 0
    for _ in range(60):
        data, plan = random_plan(rng, parts=False, vary=long_changeovers)
        plant, envelope = models(data, plan)
        days = range(1, plant.horizon + 1)
        earlier = [("A", day, rng.choice([0, 0, 2, 4, 8])) for day in days]

        def read(*losses):
            return kernel_plan(plant, envelope, Options(downtime=down(*earlier, *losses)))  # noqa: B023

        before = read()
        for day in days:
            hours = rng.choice([0, 2, 4, 6, 8, 4 + HAIR, 4 - HAIR])
            left = after_loss(before, "A", day, hours)
            after, beyond = (read(("A", day, h)).available["A"] for h in (hours, hours + HAIR / 2))
            assert before.available["A"] | {on: n for (_, on), n in left.items()} == after
            shortened = [("A", on) for on in days if beyond[on] < after[on]]
            assert shortened in ([], [max(left)])
            delayed += len(left) > 1
    assert delayed > 10
