"""What the checker says of a solution."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from routeshop_checker._fields import is_left_out

Rule = Literal[
    "missing-operation",
    "unknown-operation",
    "negative-start",
    "machine-overlap",
    "job-overlap",
    "travel",
    "window",
    "order",
    "shift",
    "break",
    "team",
    "route-invalid",
    "route-incompatible",
    "makespan-claim",
    "bound-claim",
    "certificate",
]


class Violation(BaseModel):
    """A broken rule. `times` say where it happens, and `amount` how much time is missing."""

    model_config = ConfigDict(defer_build=True)

    rule: Rule
    message: str
    jobs: list[str] = []
    machines: list[str] = []
    times: list[int] = []
    amount: int | None = None
    constraint: int | None = Field(default=None, exclude_if=is_left_out)
    """The position of the broken constraint in the instance's list."""


class Verdict(BaseModel):
    """`feasible`, `makespan` and `travel` follow from the start times. `optimal` is true only if it was proved here."""

    model_config = ConfigDict(defer_build=True)

    valid: bool
    feasible: bool
    makespan: int | None
    certified_bound: int
    optimal: bool
    no_schedule: bool = False
    """Whether it was proved here that the constraints in `conflict` allow no schedule."""
    conflict: list[int] | None = Field(default=None, exclude_if=is_left_out)
    travel: int | None = None
    violations: list[Violation]
    omitted: dict[Rule, int] = {}
    notes: list[str] = []
