"""The theorems about a run of the greedy rule, on a plant of any size."""
