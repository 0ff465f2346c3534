"""The kinds of value in our documents, and what pydantic alone would let through."""

from collections import Counter
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Annotated, Any, TypeVar

import numpy as np
from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    GetPydanticSchema,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)
from pydantic_core import SchemaValidator, ValidationError, core_schema

from routeshop_checker._limits import MAX_MACHINES, MAX_STATED, MAX_TIME


def _python_integer(value: object) -> object:
    """To NumPy a length of time is an integer too, but its unit would be lost."""
    return int(value) if isinstance(value, np.integer) and not isinstance(value, np.timedelta64) else value


def _integer(least: int | None = None, most: int | None = None) -> core_schema.CoreSchema:
    """Takes NumPy's integers, but no float, text or truth value. Python's own pass without a call into Python."""
    others = core_schema.no_info_plain_validator_function(_python_integer)
    either = core_schema.union_schema([core_schema.int_schema(strict=True), others], mode="left_to_right")
    within = core_schema.int_schema(strict=True, ge=least, le=most)
    chained = core_schema.chain_schema([either, within])
    return core_schema.json_or_python_schema(within, chained, serialization=core_schema.simple_ser_schema("int"))


# A length constraint makes pydantic encode the string, which refuses a lone surrogate that no file could hold.
_TEXT = core_schema.str_schema(strict=True, min_length=0)
_NAME = core_schema.union_schema(
    [
        _TEXT,
        core_schema.no_info_after_validator_function(str, _integer()),
    ],
    mode="left_to_right",
    custom_error_type="name_type",
    custom_error_message="a name must be a string or an integer, in valid Unicode",
    serialization=core_schema.simple_ser_schema("str"),
)
Text = Annotated[str, GetPydanticSchema(lambda *_: _TEXT)]
Name = Annotated[str, GetPydanticSchema(lambda *_: _NAME)]
Integer = Annotated[int, GetPydanticSchema(lambda *_: _integer())]
Time = Annotated[int, GetPydanticSchema(lambda *_: _integer(0, MAX_TIME))]
Stated = Annotated[int, GetPydanticSchema(lambda *_: _integer(-MAX_STATED, MAX_STATED))]
MachineCount = Annotated[int, GetPydanticSchema(lambda *_: _integer(1, MAX_MACHINES))]

_PLAIN = frozenset({str, int, list, dict, type(None)})
_Item = TypeVar("_Item")
Many = Annotated[list[_Item], Field(fail_fast=True)]
"""A list that is refused at its first bad item. Otherwise pydantic would build an error for each."""
ByName = Annotated[dict[Name, _Item], Field(fail_fast=True)]


def plain_rows(least: int | None = None, most: int | None = None, *, named: bool = False) -> WrapValidator:
    """A quicker way for millions of numbers that are Python's own, in lists. All else goes the field's usual way."""
    number = core_schema.nullable_schema(core_schema.int_schema(strict=True, ge=least, le=most))
    row = core_schema.list_schema(number, strict=True, fail_fast=True)
    by_name = core_schema.dict_schema(_TEXT, row, strict=True, fail_fast=True)
    quick = SchemaValidator(by_name if named else core_schema.list_schema(row, strict=True, fail_fast=True))

    def validate(value: object, usual: ValidatorFunctionWrapHandler) -> object:
        try:
            return quick.validate_python(value)
        except ValidationError:
            return usual(value)

    return WrapValidator(validate)


class Closed(BaseModel):
    """A model that refuses unknown keys, and says which key may have been meant."""

    model_config = ConfigDict(extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _as_meant(cls, data: Any) -> Any:
        if isinstance(data, cls):
            cls._refuse_unordered(data.__dict__)
        if not isinstance(data, dict):
            return data
        if not data.keys() <= (known := cls.__pydantic_fields__).keys():
            key = next(key for key in data if key not in known)
            if near := get_close_matches(str(key)[:100].lower(), list(known), n=1, cutoff=0.7):
                raise ValueError(f"unknown key {key!r}; did you mean {near[0]!r}?")
            raise ValueError(f"unknown key {key!r}; the keys are {', '.join(known)}")
        cls._refuse_unordered(data)
        return without_arrays(data)

    @staticmethod
    def _refuse_unordered(data: dict[str, Any]) -> None:
        """For models with fields whose order matters."""


def without_arrays(data: dict[str, Any]) -> dict[str, Any]:
    """A field that is a NumPy array becomes lists at one stroke. Floats stay floats, and are refused where any is."""
    if _PLAIN.issuperset(map(type, data.values())):
        return data
    return {key: value.tolist() if _is_array(value) else value for key, value in data.items()}


def _is_array(value: object) -> bool:
    return isinstance(value, np.ndarray | np.bool_) and value.dtype.kind in "biufUO"


def is_left_out(value: object) -> bool:
    return value is None


def refuse_sets(place: str, values: Iterable[Any]) -> None:
    """Pydantic would turn a set into a list, in an order that nobody chose."""
    if any(issubclass(kind, set | frozenset) for kind in set(map(type, values))):
        raise ValueError(f"{place}: the order matters here, so it must be a list and not a set")


def refuse_twin_keys(place: str, mapping: object) -> None:
    """The keys 1 and "1" are one name, and pydantic would keep only the last."""
    if isinstance(mapping, Mapping) and set(map(type, mapping)) - {str}:
        refuse_repeats(place, [str(key) for key in mapping])


def refuse_repeats(place: str, names: list[str]) -> None:
    if len(set(names)) < len(names):
        raise ValueError(f"{place}: the name {Counter(names).most_common(1)[0][0]!r} is used twice")


def items_of(value: object) -> Iterable[Any]:
    """What a list, a set or a mapping holds, before it has been validated. An iterator is not used up."""
    if isinstance(value, Mapping):
        return value.values()
    return value if isinstance(value, list | tuple | set | frozenset) else ()
