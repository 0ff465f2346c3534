"""What an explanation is made of."""

from dataclasses import dataclass
from typing import Literal, NamedTuple


class Advice(NamedTuple):
    """With the constraint at this position so changed, the conflict has a checked schedule of this makespan.

    That schedule needs the whole `amount`, so a break or an appointment may as well be moved by it. Of several
    intervals each is changed, unless `only` that one need be. "repeat" adds that interval of a shift again, `amount`
    later. With `is_enough`, the schedule keeps all other constraints too.
    """

    constraint: int
    change: Literal["drop", "end later", "begin earlier", "shorten", "repeat"]
    amount: int
    makespan: int
    only: int | None = None
    is_enough: bool = False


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
