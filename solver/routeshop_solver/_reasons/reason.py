"""What an explanation is made of."""

from dataclasses import dataclass
from typing import Literal, NamedTuple


class Advice(NamedTuple):
    """With the constraint at this position so changed, the conflict has a checked schedule of this makespan."""

    constraint: int
    change: Literal["drop", "end later", "begin earlier", "shorten"]
    amount: int
    makespan: int


@dataclass(frozen=True)
class Reason:
    """The jobs and machines by name, and the constraints by position, that suffice for a proof.

    A conflict names only constraints, and has no `plain_bound`.
    """

    jobs: list[str]
    machines: list[str]
    constraints: list[int]
    is_minimal: bool
    plain_bound: int
    advice: list[Advice]
