"""The data that everything else reads: immutable, exact, and free of solvers."""
