"""Exact quantities and money for given molds."""
