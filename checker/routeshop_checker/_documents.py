"""JSON, read strictly, and pydantic's complaints in words."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from typing import Any, NoReturn, TypeVar

from pydantic import BaseModel, ValidationError

from routeshop_checker._errors import InputError
from routeshop_checker._fields import items_of
from routeshop_checker._solution import Solution

MAX_NESTING = 100
_LONGEST = 60
_TOKEN = re.compile(r'("(?:[^"\\]++|\\.)*+")(\s*:)?|[{}\[\]]|NaN|Infinity|\d{641,}|[eE][-+]?\d{18,}')
_TAG_DEPTHS: dict[int | str, int] = {"machines": 1, "jobs": 1, "starts": 1, "constraints": 2}
"""Where pydantic puts the form of a value into the place of an error, though the document has no such key."""

_Model = TypeVar("_Model", bound=BaseModel)


def parse_json(text: str) -> dict[str, Any]:
    """An object without duplicate keys. No number is rounded: a fraction is a Decimal."""
    try:
        document = json.loads(text, object_pairs_hook=_object, parse_float=exact, parse_constant=refuse_number)
        if not isinstance(document, dict):
            raise json.JSONDecodeError("it must be an object, in braces", text, len(text) - len(text.lstrip()))
        check_nesting(document)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: broken JSON: {error.msg}") from None
    except (ValueError, InvalidOperation, RecursionError):
        position, cause = next(_faults(text), (0, "the JSON cannot be read"))
        line, column = text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
        raise InputError(f"line {line}, column {column}: {cause}") from None
    return document


def exact(text: str) -> int | Decimal:
    """An int wherever the value is whole: 4.0 is 4."""
    value = Decimal(text)
    is_short = value.is_zero() or value.adjusted() < _LONGEST
    return int(value) if is_short and value == value.to_integral_value() else value


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise ValueError("duplicate key")
    return found


def refuse_number(number: str) -> NoReturn:
    raise ValueError(number)


def check_nesting(document: dict[str, Any]) -> None:
    """The long fields are left to the models, which fix their depth."""
    level = [value for key, value in document.items() if key not in ("starts", "travel_times", "edges")]
    for _ in range(MAX_NESTING - 1):
        level = [item for value in level if isinstance(value, list | dict) for item in items_of(value)]
    if any(isinstance(value, list | dict) for value in level):
        raise ValueError("nested too deeply")


def _faults(text: str) -> Iterator[tuple[int, str]]:
    """The faults that the parser gives no position for. Up to the first of them, the text is known to be JSON."""
    keys: list[set[str]] = []
    for token in _TOKEN.finditer(text):
        if token[2]:
            if (key := json.loads(token[1])) in keys[-1]:
                yield token.start(), f"duplicate key {key!r}"
            keys[-1].add(key)
        elif token[0] in "{[":
            keys.append(set())
            if len(keys) > MAX_NESTING:
                yield token.start(), f"the JSON is nested deeper than the limit of {MAX_NESTING} levels"
        elif token[0] in "}]":
            keys.pop()
        elif token[0] in ("NaN", "Infinity"):
            yield token.start(), f"{token[0]} is not a number"
        elif not token[1]:
            yield token.start(), "a number has more digits than the limit allows"


def solution_of(document: dict[str, Any]) -> Solution:
    has_none = document.get("status") in ("infeasible", "unknown")
    if document.get("starts") is None and "makespan" not in document and not has_none:
        hint = "; this looks like an instance, which comes before the solution" if "depot" in document else ""
        raise InputError(f"starts: this key is required{hint}")
    return validated(Solution, document)


def refuse_solution(document: dict[str, Any]) -> None:
    """Where an instance is expected."""
    if "starts" in document:
        raise InputError("starts: this looks like a solution, which comes after the instance")


def validated(model: type[_Model], fields: dict[str, Any]) -> _Model:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        first = error.errors(include_url=False)[0]
    steps = [step for depth, step in enumerate(first["loc"]) if depth != _TAG_DEPTHS.get(first["loc"][0])]
    place = "".join(f"[{step!r}]" if depth else str(step) for depth, step in enumerate(steps))
    cause, value = first["msg"].removeprefix("Value error, ").replace("Input should", "must"), first["input"]
    if first["type"] == "missing":
        cause = "this is required, but missing"
    elif first["type"] != "value_error" and not isinstance(value, list | dict):
        cause += (
            f", not {value if isinstance(value, Decimal) else json.dumps(value, ensure_ascii=False, default=repr)}"[:80]
        )
    raise InputError(f"{place}: {cause}" if place else cause)
