"""Making an envelope. The search works in floats; what it returns is exact, and audited."""
