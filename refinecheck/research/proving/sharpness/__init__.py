"""Smallest counterexamples to completeness, and their replay on the real scheduler."""
