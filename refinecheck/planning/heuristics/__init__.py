"""Plans that need no solver: a construction, and its annealing."""
