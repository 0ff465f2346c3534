"""A schedule, with whatever routes, claims and proof come with it."""

from collections.abc import Callable
from itertools import chain
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Discriminator, Field, PrivateAttr, Tag, model_validator

from routeshop_checker._fields import (
    ByName,
    Integer,
    Many,
    Name,
    Stated,
    Text,
    is_left_out,
    items_of,
    plain_rows,
    refuse_sets,
    refuse_twin_keys,
    without_arrays,
)
from routeshop_checker._instance import Instance

Format = Literal["routeshop-solution/1", "routeshop-solution/2", "routeshop-solution/3"]
_Starts = Many[Integer | None]
_displays: list[Callable[["Solution"], str]] = []


class ListedRow(BaseModel):
    """What a row of a table says of one operation. `where` names the row, for messages."""

    model_config = ConfigDict(extra="forbid", frozen=True, revalidate_instances="always", defer_build=True)

    job: Name
    machine: Name
    start: Stated
    end: Stated | None = None
    vertex: Name | None = None
    where: Text | None = None


class Solution(BaseModel):
    """`starts` has a start time per job and machine. It is None if there is no schedule, or none was asked for.

    `listed_rows` keeps those rows of a table that start times cannot express, such as an operation listed twice.
    """

    model_config = ConfigDict(defer_build=True)

    format: Format = "routeshop-solution/1"
    status: Literal["optimal", "feasible", "infeasible", "unknown"] | None = None
    makespan: Stated | None = None
    lower_bound: Stated | None = None
    bound_step: Text | None = None
    schedule_step: Text | None = None
    starts: (
        Annotated[
            Annotated[ByName[_Starts], plain_rows(named=True), Tag("by name")]
            | Annotated[Many[_Starts], plain_rows(), Tag("in order")],
            Discriminator(lambda value: "by name" if isinstance(value, dict) else "in order"),
        ]
        | None
    ) = None
    listed_rows: Many[ListedRow] | None = Field(default=None, exclude_if=lambda rows: rows is None)
    routes: ByName[Many[tuple[Stated, Name, Stated]]] | None = None
    breaks: ByName[Many[tuple[Stated, Stated]]] | None = Field(default=None, exclude_if=is_left_out)
    conflict: Many[Stated] | None = Field(default=None, exclude_if=is_left_out)
    certificate: dict[str, Any] | None = None

    _instance: Instance | None = PrivateAttr(default=None)

    @model_validator(mode="before")
    @classmethod
    def _as_meant(cls, data: Any) -> Any:
        if isinstance(data, dict):
            starts, routes = data.get("starts"), data.get("routes")
            refuse_twin_keys("starts", starts)
            refuse_twin_keys("routes", routes)
            refuse_twin_keys("breaks", data.get("breaks"))
            refuse_sets("breaks", chain(*map(items_of, items_of(data.get("breaks")))))
            refuse_sets("starts", chain([starts], items_of(starts)))
            refuse_sets("routes", chain(items_of(routes), *map(items_of, items_of(routes))))
            return without_arrays(data)
        return data

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Solution) and self.__dict__ == other.__dict__

    def _repr_html_(self) -> str | None:
        return _displays[-1](self) if _displays else None


def oldest_format(solution: Solution) -> Format:
    """The format to write a solution in: version 1, unless a checker of that version would misjudge it."""
    proof = (solution.certificate or {}).get("format")
    has_new_keys = solution.breaks is not None or solution.conflict is not None
    if has_new_keys or solution.status in ("infeasible", "unknown") or proof == "routeshop-certificate/3":
        return "routeshop-solution/3"
    return (
        "routeshop-solution/2" if solution.listed_rows or proof == "routeshop-certificate/2" else "routeshop-solution/1"
    )


def set_display(display: Callable[[Solution], str]) -> None:
    """Say how a notebook shows a solution. The checker itself draws nothing."""
    _displays[:] = [display]
