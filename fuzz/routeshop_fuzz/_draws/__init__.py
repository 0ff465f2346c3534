"""Random instances that favour the hard cases. Campaigns and the Hypothesis strategy both draw from here.

Hypothesis shrinks every choice towards the first entry of its list.
"""

from random import Random

from routeshop_checker import Instance
from routeshop_fuzz._draws.days import draw_day
from routeshop_fuzz._draws.shops import draw_shop


def draw(
    random: Random, *, unit: bool, tiny: bool, directed: bool, constraints: bool = False, teams: bool = False
) -> Instance:
    if constraints or teams:
        return draw_day(random, unit=unit, tiny=tiny, directed=directed, constraints=constraints, teams=teams)
    return draw_shop(random, unit=unit, tiny=tiny, directed=directed)
