"""Count how many of the greedy rule's gaps a policy of your own closes, on synthetic days.

python research_policy.py my-census
"""

import sys

import refinecheck


class LargestFirst(refinecheck.Policy):
    """The largest job first, on the machine that can still make the most of it."""

    def sequence(self, day):
        return sorted(day.jobs, key=lambda job: -job.quantity)

    def choose(self, day, job, candidates):
        return max(candidates, key=lambda c: c.left.seconds / c.route.seconds_per_unit)


def main(folder):
    policies = {"largest": LargestFirst()}
    census = refinecheck.census(20, seed=1, conditions=["pool"], policies=policies)
    closed, gaps = census.closed("largest", "pool")
    print(f"closes {closed} of {gaps} gaps")
    census.save(folder)


if __name__ == "__main__":
    main(sys.argv[1])
