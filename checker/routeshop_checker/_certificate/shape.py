"""The shape of a certificate, as docs/certificates.md defines it."""

from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field, StrictBool, StrictStr, ValidationError, model_validator

from routeshop_checker._certificate.context import ProofError
from routeshop_checker._fields import Many, Stated
from routeshop_checker._limits import MAX_STATED

Natural = Annotated[int, Field(strict=True, ge=0, le=MAX_STATED)]
_Format = Literal["routeshop-certificate/1", "routeshop-certificate/2", "routeshop-certificate/3"]


class Shape(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)


class Certificate(Shape):
    """`bound` is None exactly with `no_schedule`."""

    format: _Format = "routeshop-certificate/1"
    bound: Stated | None = None
    no_schedule: StrictBool = False
    constraints: Many[Natural] | None = None
    factor: Annotated[Natural, Field(ge=1)] = 1
    machine: StrictStr | None = None
    places: Many[StrictStr] | None = None
    tours: dict[str, Any] | None = None
    crowding: dict[str, Any] | None = None
    clauses: dict[str, Any] | None = None
    rounds: dict[str, Any] | None = None

    @model_validator(mode="after")
    def _one_claim(self) -> Self:
        if self.no_schedule == (self.bound is not None):
            raise ProofError("certificate.bound: there must be either a bound, or else no_schedule")
        return self


_Shape = TypeVar("_Shape", bound=Shape)


def parsed(shape: type[_Shape], data: object, name: str) -> _Shape:
    try:
        return shape.model_validate(data)
    except ValidationError as error:
        first = error.errors(include_url=False, include_input=False)[0]
        steps = (str(step) if str(step).isprintable() else repr(step) for step in first["loc"])
        raise ProofError(f"{'.'.join([name, *steps])}: {first['msg']}") from None
