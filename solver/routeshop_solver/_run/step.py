"""A step, and what it can cope with. One that says nothing is run only on the paper's problem."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from routeshop_checker._internal import FEATURES, Problem
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.task import Task

Step = Callable[[Task, Budget], None]
_Step = TypeVar("_Step", bound=Callable[..., None])

DAYS = ("depots", "teams", "window", "order", "shift", "break")
"""Spelt out, so that no step comes to support a further feature by itself."""


def supports(*features: str) -> Callable[[_Step], _Step]:
    """Declares that the step's schedules and bounds are right with these features. A `partial` of it inherits that."""
    if unknown := set(features) - FEATURES:
        raise ValueError(f"unknown features: {sorted(unknown)}")

    def declare(step: _Step) -> _Step:
        vars(step)["features"] = frozenset(features)
        return step

    return declare


def suits(step: Step, problem: Problem) -> bool:
    while isinstance(step, partial) and not hasattr(step, "features"):
        step = step.func
    return problem.features <= getattr(step, "features", frozenset())
