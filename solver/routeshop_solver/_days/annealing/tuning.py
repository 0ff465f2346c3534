"""The annealing's settings. They were chosen on drawn days, weeks and teams, and on TSPs with time windows."""

# How often a move is of each kind.
BREAKS = 0.005
"""It changes how readily a machine takes one of its breaks early."""
RIGHT_OF_WAY = 0.02
"""It keeps the route, and changes who gets a job first."""
SWAPS, TAILS, REVERSALS, TURNED = 0.35, 0.15, 0.15, 0.25
"""A stretch is taken in return; two routes exchange their ends; a stretch is reversed where it is, or as it moves."""
SINGLE, LONG = 0.6, 0.12
"""A stretch has one operation, or any number. Otherwise it has two or three."""
NEAR, ANYWHERE, REACH = 0.5, 0.3, 4
"""It goes beside a close job, or else anywhere, or else up to so many positions from the same time of day."""
NEIGHBOURS = 10
FOCUS = 0.85
"""A machine that is on time is passed over for another."""
HOPE = 0.1
"""A route that is worse by itself is still tried, as it may help the machines that are not on time."""
COURTEOUS = 0.5
"""A changed route claims its jobs earlier or later than it can be there."""

# What a step costs.
WEIGHTS, TIDYING_WEIGHTS = (2.0, 3.0, 0.5, 0.5), (5.0, 5.0, 0.05, 1.0)
"""Of lateness, of a return past the target, of any return, and of travel."""
URGENCY = 4
"""While it cools, the weight of a return past the target grows by this factor."""
PENALTIES, RISE, FALL = (0.5, 1000.0), 1.3, 0.85
"""The weight of lateness stays in this range. It rises after a stage that ends late, and otherwise falls."""

# Temperatures are in units of a drive to a close job, plus this share of a mean processing time.
WORK_IN_SCALE = 0.2
HEAT, SECOND_HEAT, TIDYING_HEAT = (1.2, 0.15), (0.5, 0.1), (0.3, 0.02)
"""First and last: from a draft, from the best schedule, and for mending a schedule or cutting its travel."""
SPREAD = 2.0
"""Each cooling begins up to so many times hotter or colder, as no one temperature suits all days."""
LONGEST = 15_000
"""The work of one cooling, for each square of the operations. Past it, several short ones gave more than a long one."""
STAGES = 50
CLOCK_WAITS = 0.2
"""The share of the time that passes before the clock begins to lower the temperature."""
