"""The annealing's settings. They were chosen on drawn days, weeks and teams, and on TSPs with time windows."""

from typing import NamedTuple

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


class Style(NamedTuple):
    """The first and last temperature of a cooling, and what a step of each kind costs at first."""

    hot: float
    cold: float
    lateness: float
    overrun: float
    """Of a return past the target."""
    home: float
    """Of any return."""
    travel: float


FRESH = Style(hot=1.2, cold=0.15, lateness=2, overrun=3, home=0.5, travel=0.5)
BOLD = Style(hot=4, cold=0.3, lateness=0.2, overrun=3, home=4, travel=0.5)
"""For a day whose end is set by windows, and not by its travel."""
AGAIN = FRESH._replace(hot=0.5, cold=0.1)
"""From the best schedule."""
TIDYING = Style(hot=0.3, cold=0.02, lateness=5, overrun=5, home=0.05, travel=1)
"""For mending a schedule, or cutting its travel."""

WORK_IN_SCALE = 0.2
"""Temperatures are in units of a drive to a close job, plus this share of a mean processing time."""
SPREAD = 2.0
"""Each cooling begins up to so many times hotter or colder, as no one temperature suits all days."""
STAGES = 50
PENALTIES, RISE, FALL = (0.1, 1000.0), 1.3, 0.85
"""The weight of lateness stays in this range. It rises after a stage that ends late, and otherwise falls."""
URGENCY = 4
"""While it cools, the weight of a return past the target grows by this factor."""
SHORTEST = 2000
"""Work is split among more coolings only while each gets this much for each square of the operations."""
CLOCK_WAITS = 0.2
"""The share of the time that passes before the clock begins to lower the temperature."""
