"""From a run list to a timetable: the greedy rule, the exact search and its certificates."""
