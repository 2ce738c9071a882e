"""How large an input may be. Each limit lies far above what a plant brings."""

MAX_HORIZON_DAYS = 3_660
MAX_MACHINE_DAYS = 2_000_000
MAX_NUMBER_CHARACTERS = 1_000
MAX_EXPONENT = 400
MAX_MAGNITUDE = 10**30
