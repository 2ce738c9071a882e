"""The search for whole or unsplit schedules, and for proofs that there are none."""
