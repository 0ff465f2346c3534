"""What an instance may hold. Within these limits every sum that matters stays below 2**62."""

MAX_VERTICES = 2_000_000
MAX_EDGES = 10_000_000
MAX_MATRIX_VERTICES = 5_000
MAX_MACHINES = 100_000
MAX_OPERATIONS = 30_000_000
"""Jobs times machines, in a schedule. Compact jobs are free of this limit until they are expanded."""
MAX_NAME_CHARACTERS, CHARACTERS_A_NAME = 10**8, 100
"""The names of compact jobs, each of which repeats its vertex, may have so many in all, or else on average."""
MAX_CONSTRAINTS = 200_000
MAX_NAMED = 2_000_000
"""The machines that all constraints name, each counted once for every interval. An order names pairs of them."""

MAX_TIME = 10**16
"""A travel time, a processing time, or the number of jobs in a vertex."""
MAX_HORIZON = 10**18
"""The longest that a round through all sites could take, plus all processing times."""
MAX_START = 2 * 10**18
"""A start time, in size."""
MAX_STATED = 10**100
"""Any other number in a solution, in size. These never enter 64-bit arithmetic, but messages print them."""
MAX_MISSING = 500_000
"""Operations past twice the start times that a solution has. With more, none of them is looked at."""
MAX_REPORTED = 50
"""Violations of one rule in a verdict. Further ones are counted."""
