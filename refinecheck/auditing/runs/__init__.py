"""The audit of a run list. `run_auditor.py` puts its steps together."""
