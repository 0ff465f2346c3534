"""The shape of a certificate, as docs/certificates.md defines it."""

from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, StrictStr, ValidationError

from routeshop_checker._certificate.errors import ProofError
from routeshop_checker._limits import MAX_STATED
from routeshop_checker._solution import Stated

Natural = Annotated[int, Field(strict=True, ge=0, le=MAX_STATED)]


class Shape(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)


class Split(Shape):
    place: Natural
    unit: Natural
    by: Natural
    at_most: Natural


class Leaf(Shape):
    slots: list[tuple[Natural, Natural, Natural]]
    splits: list[Natural]


class Count(Shape):
    rule: Literal["count"]
    place: Natural


class Weights(Shape):
    rule: Literal["weights"]
    tracked: list[Natural]
    tree: list[Leaf | Split]


class Certificate(Shape):
    format: Literal["routeshop-certificate/1"] = "routeshop-certificate/1"
    bound: Stated
    machine: StrictStr | None = None
    places: list[StrictStr] | None = None
    tours: dict[str, Any] | None = None
    crowding: dict[str, Any] | None = None


_Shape = TypeVar("_Shape", bound=Shape)


def parsed(shape: type[_Shape], data: object, name: str) -> _Shape:
    try:
        return shape.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        raise ProofError(f"{'.'.join([name, *map(str, first['loc'])])}: {first['msg']}") from None
