"""Seeded random instances. The same arguments give the same instance."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

from routeshop._generate.days import FAMILIES as DAYS
from routeshop._generate.days import draw_day
from routeshop._generate.networks import draw_network, paper_example
from routeshop_checker import InputError, Instance

__all__ = ["generate", "paper_example"]


def generate(family: str, *, seed: int = 0, **shape: Any) -> Instance:
    """`shape` has the keywords of `draw_day` for a day, a week or teams, and those of `draw_network` otherwise."""
    draw: Callable[..., Instance] = paper_example
    if family != "paper":
        draw = partial(draw_day if family in DAYS else draw_network, family, seed=seed)
    taken = [name for name in inspect.signature(draw).parameters if name != "seed"]
    if needless := sorted(shape.keys() - set(taken)):
        raise InputError(f"--{needless[0]}: the family {family} takes only --{', --'.join(taken)}")
    return draw(**shape)
