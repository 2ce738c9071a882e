"""How large an input may be. Each limit lies far above what a plant brings."""

MAX_HORIZON_DAYS = 3_660
MAX_FORECAST_DAYS = 3_660  # past the horizon
MAX_MACHINE_DAYS = 2_000_000
MAX_PRODUCT_DAYS = 20_000_000
MAX_SHIFTS_AND_CLOSURES = 10_000_000  # over the horizon, once for each machine that they touch
MAX_NUMBER_CHARACTERS = 1_000
MAX_EXPONENT = 400
MAX_MAGNITUDE = 10**30
MAX_DENOMINATOR_DIGITS = 480  # so that any number, written as a fraction, can be read again
MAX_COMMON_DENOMINATOR_DIGITS = 100_000  # of a column, which bounds the time to sum it
MAX_DERIVED_DIGITS = 4_000  # the most that the kernel reads; Python prints 4,300
MAX_NAME_CHARACTERS = 1_000

# Each of these counts a whole file, workbook or CSV folder.
MAX_UNPACKED_BYTES = 200_000_000
MAX_ROWS = 2_000_000
MAX_CELLS = 10_000_000
MAX_XML_TAGS = 20_000_000
MAX_TABLES = 1_000
MAX_COLUMNS = 16_384
MAX_NESTING = 20
MAX_PROFILE_BYTES = 1_000_000

MAX_PROBLEMS_LISTED = 1_000
MAX_ROWS_AFTER_A_PROBLEM = 200_000  # once the input is bad, a longer table is not read
MAX_CENSUS_DAYS = 1_000_000
