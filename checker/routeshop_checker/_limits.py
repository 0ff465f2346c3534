"""What an instance may hold. Within these limits every sum that matters stays below 2**62."""

MAX_VERTICES = 2_000_000
MAX_EDGES = 10_000_000
MAX_MATRIX_VERTICES = 5_000
MAX_MACHINES = 100_000
MAX_OPERATIONS = 30_000_000
"""Jobs times machines, in a schedule. Compact jobs are free of this limit until they are expanded."""
MAX_TIME = 10**16
"""A travel time, a processing time, or the number of jobs in a vertex."""
MAX_HORIZON = 10**18
"""Twice the vertices times the longest travel time, plus all processing times."""
MAX_START = 2 * 10**18
"""A start time, in size."""
MAX_STATED = 10**100
"""Any other number in a solution, in size. These never enter 64-bit arithmetic, but messages print them."""
MAX_REPORTED = 50
"""Violations of one rule in a verdict. Further ones are counted."""

# A certificate past one of these is not verified, which is no violation.
MAX_PLACES = 5_000
MAX_TABLE_PLACES = 17
MAX_LIST_STEPS = 20_000_000
MAX_STATES = 200_000
MAX_STATE_STEPS = 20_000_000
"""States times places."""
MAX_CELLS = 30_000_000
MAX_TREE_CELLS = 2_000_000_000
MAX_DEPTH = 200
MAX_WEIGHT = 2**40
"""A path has at most MAX_STATES weights and MAX_DEPTH multipliers in it, so it weighs less than 2**58."""
