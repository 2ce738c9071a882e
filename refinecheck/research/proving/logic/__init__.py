"""Obligations and their SMT-LIB text, and the lemmas that every theorem may apply."""
