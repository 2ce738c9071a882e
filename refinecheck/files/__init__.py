"""Reading and writing instances, envelopes and downtime."""
