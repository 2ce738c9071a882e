"""Repairs a run list: new times, another order, other machines, lateness, and a shortfall."""
