"""Synthetic plants, and the experiments that are run on them."""
