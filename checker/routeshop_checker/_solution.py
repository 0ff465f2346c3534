"""A schedule, with whatever routes, claims and proof come with it."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Discriminator, Field, PrivateAttr, StrictInt, Tag

from routeshop_checker._instance import Instance, Name, Text
from routeshop_checker._limits import MAX_STATED

Stated = Annotated[int, Field(strict=True, ge=-MAX_STATED, le=MAX_STATED)]
_Row = list[StrictInt | None]
_displays: list[Callable[["Solution"], str]] = []


class Solution(BaseModel):
    """`starts` has a start time per job and machine. It is None only when just the makespan was asked for."""

    model_config = ConfigDict(defer_build=True)

    format: Literal["routeshop-solution/1"] = "routeshop-solution/1"
    status: Literal["optimal", "feasible"] | None = None
    makespan: Stated | None = None
    lower_bound: Stated | None = None
    bound_step: Text | None = None
    schedule_step: Text | None = None
    starts: (
        Annotated[
            Annotated[dict[Name, _Row], Tag("by name")] | Annotated[list[_Row], Tag("in order")],
            Discriminator(lambda value: "by name" if isinstance(value, dict) else "in order"),
        ]
        | None
    ) = None
    routes: dict[Name, list[tuple[Stated, Name, Stated]]] | None = None
    certificate: dict[str, Any] | None = None

    _instance: Instance | None = PrivateAttr(default=None)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Solution) and self.__dict__ == other.__dict__

    def _repr_html_(self) -> str | None:
        return _displays[-1](self) if _displays else None


def set_display(display: Callable[[Solution], str]) -> None:
    """Say how a notebook shows a solution. The checker itself draws nothing."""
    _displays[:] = [display]
