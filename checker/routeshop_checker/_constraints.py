"""The four kinds of constraint, as users write them. `machine` names a machine or a team, and all if it is left out."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Discriminator, Field, Tag, model_validator

from routeshop_checker._fields import Closed, Many, Name, Text, Time, is_left_out, items_of, refuse_sets

_Intervals = Many[tuple[Time, Time | None]]


class _Part(Closed):
    model_config = ConfigDict(revalidate_instances="always")

    @staticmethod
    def _refuse_unordered(data: dict[str, Any]) -> None:
        refuse_sets("within", [data.get("within"), *items_of(data.get("within"))])
        refuse_sets("between", [data.get("between")])


class Side(_Part):
    """The operations of a job: those of one machine or team, or all of them."""

    job: Name
    machine: Name | None = Field(default=None, exclude_if=is_left_out)


class Window(_Part):
    """Each named operation lies wholly, from start to end, within one of the intervals. The last may end in None."""

    kind: Literal["window"] = "window"
    job: Name
    machine: Name | None = Field(default=None, exclude_if=is_left_out)
    within: _Intervals
    name: Text | None = Field(default=None, exclude_if=is_left_out)

    @model_validator(mode="after")
    def _rising(self) -> Self:
        _refuse_falling(self.within, gap=0)
        return self


class Order(_Part):
    """Each operation of `then` starts at least `lag` after each of `first` has ended."""

    kind: Literal["order"] = "order"
    first: Side
    then: Side
    lag: Time = Field(default=0, exclude_if=lambda lag: not lag)
    name: Text | None = Field(default=None, exclude_if=is_left_out)


class Shift(_Part):
    """Each operation of the machine lies within one of the intervals, and outside them the machine is in its depot."""

    kind: Literal["shift"] = "shift"
    machine: Name | None = Field(default=None, exclude_if=is_left_out)
    within: _Intervals
    name: Text | None = Field(default=None, exclude_if=is_left_out)

    @model_validator(mode="after")
    def _rising(self) -> Self:
        _refuse_falling(self.within, gap=1)
        return self


class Break(_Part):
    """For `duration` in one piece, somewhere `between` these times, the machine neither works nor drives."""

    kind: Literal["break"] = "break"
    machine: Name | None = Field(default=None, exclude_if=is_left_out)
    duration: Time
    between: tuple[Time, Time]
    name: Text | None = Field(default=None, exclude_if=is_left_out)

    @model_validator(mode="after")
    def _fitting(self) -> Self:
        begin, end = self.between
        if begin + self.duration > end:
            raise ValueError(f"a break of {self.duration} does not fit between {begin} and {end}")
        return self


def _kind(value: object) -> str | None:
    kind = value.get("kind") if isinstance(value, dict) else getattr(value, "kind", None)
    return kind if isinstance(kind, str) else None


Constraint = Annotated[
    Annotated[Window, Tag("window")]
    | Annotated[Order, Tag("order")]
    | Annotated[Shift, Tag("shift")]
    | Annotated[Break, Tag("break")],
    Discriminator(
        _kind,
        custom_error_type="constraint_kind",
        custom_error_message="a constraint needs the key 'kind', with 'window', 'order', 'shift' or 'break'",
    ),
]


def _refuse_falling(within: list[tuple[int, int | None]], gap: int) -> None:
    for begin, end in within:
        if end is not None and end < begin:
            raise ValueError(f"within: the interval [{begin}, {end}] ends before it begins")
    for (_, end), (begin, _) in pairwise(within):
        if end is None:
            raise ValueError("within: only the last interval may end in null")
        if begin < end + gap:
            rule = "rise, with a gap between them" if gap else "rise"
            raise ValueError(f"within: the intervals must {rule}, but one ends at {end} and the next begins at {begin}")
