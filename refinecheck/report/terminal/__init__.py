"""Audits, plans and repairs as lines for the terminal."""
