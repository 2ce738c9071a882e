"""Thin adapters to the solvers. They search; nothing they say is believed unchecked."""
