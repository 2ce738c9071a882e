"""Benchmarks. Run each from the checkout with `python -m benchmarks.NAME`."""

from pathlib import Path

SHARED = Path(__file__).parents[2] / "shared"
"""The sample plants. A benchmark that needs them skips when they are absent."""
