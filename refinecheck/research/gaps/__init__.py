"""How often the greedy rule fails on a day that could have run, and why."""
