"""A bundle's verdict as a theorem, for the checker in `proofs/`. Start at `development.py`."""
