"""JSON, read strictly, and pydantic's complaints in words."""

import json
import re
from collections import Counter
from decimal import Decimal, InvalidOperation
from itertools import chain, islice
from typing import Any, NoReturn, TypeVar

from pydantic import BaseModel, ValidationError

from routeshop._formats.numbers import exact
from routeshop._formats.source import Source
from routeshop._formats.travel import symmetrise, travel_time
from routeshop_checker import InputError, Solution

MAX_NESTING = 100
_LARGE = 1_000_000
_TAGS = {"count", "list", "by name", "in order"}

_Model = TypeVar("_Model", bound=BaseModel)


def is_json(source: Source) -> bool:
    return source.data.startswith(b"{") or (not source.is_workbook and re.match(r"\s*[{\[]", source.text) is not None)


def parse(source: Source) -> dict[str, Any]:
    try:
        document = json.loads(source.text, object_pairs_hook=_object, parse_float=exact, parse_constant=_constant)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: broken JSON: {error.msg}") from None
    except RecursionError:
        raise InputError(f"the JSON is nested deeper than the limit of {MAX_NESTING} levels") from None
    except _AtError as error:
        hits = [hit.start() for hit in islice(re.finditer(error.pattern, source.text), 3)]
        line = source.text.count("\n", 0, hits[-1]) + 1 if 0 < len(hits) < 3 else None
        raise InputError(f"line {line}: {error.cause}" if line else error.cause) from None
    except (ValueError, InvalidOperation):
        raise InputError("a number has more digits than the limit allows") from None
    if not isinstance(document, dict):
        raise InputError("the JSON must be an object, in braces")
    level: list[Any] = [value for key, value in document.items() if key not in ("starts", "travel_times", "edges")]
    for _ in range(MAX_NESTING):
        level = [item for value in level if isinstance(value, list | dict) for item in _items(value)]
    if level:
        raise InputError(f"the JSON is nested deeper than the limit of {MAX_NESTING} levels")
    return document


def _items(value: list[Any] | dict[str, Any]) -> Any:
    return value.values() if isinstance(value, dict) else value


class _AtError(Exception):
    """A fault that the parser gives no position for. `pattern` finds it in the text."""

    def __init__(self, cause: str, pattern: str) -> None:
        self.cause, self.pattern = cause, pattern


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise _AtError(f"duplicate key {key!r}", re.escape(json.dumps(key, ensure_ascii=False)) + r"\s*:")
    return found


def _constant(name: str) -> NoReturn:
    raise _AtError(f"{name} is not a number", rf"[\[:,]\s*{name}")


def solution_from(source: Source) -> Solution:
    if len(source.data) > _LARGE and (solution := _large_solution(source.data)) is not None:
        return solution
    document = parse(source)
    if document.get("starts") is None and "makespan" not in document:
        hint = "; this looks like an instance, which comes before the solution" if "depot" in document else ""
        raise InputError(f"starts: this key is required{hint}")
    return validated(Solution, document)


def _large_solution(data: bytes) -> Solution | None:
    """A plain large solution, read fast. Anything unusual is left to the strict parser.

    Each key is followed by a colon, so if as many keys arrive as there are colons, none was dropped as a duplicate.
    """
    import orjson

    try:
        document = orjson.loads(data)
        starts = document.pop("starts")
        rows = _items(starts)
        if set(map(type, rows)) != {list} or not set(map(type, chain.from_iterable(rows))) <= {int, type(None)}:
            return None
        rest = orjson.dumps(document)
        keys = 1 + rest.count(b":") + (len(starts) if isinstance(starts, dict) else 0)
        if keys != data.count(b":") or (b"\\" in data and b"\\u003" in data):
            return None
        solution = validated(Solution, json.loads(rest, parse_float=_constant))
    except (ValueError, TypeError, KeyError, RecursionError, _AtError):
        return None
    solution.starts = starts
    return solution


def instance_fields(source: Source) -> dict[str, Any]:
    """The fields of an instance, with the options for travel times applied. Malformed ones are left to the model."""
    fields = parse(source)
    if "starts" in fields:
        raise InputError("starts: this looks like a solution, which comes after the instance")
    for index, edge in enumerate(_lists(fields.get("edges"))):
        if len(edge) == 3 and type(edge[2]) in (int, Decimal):
            edge[2] = travel_time(edge[2], f"edges[{index}]", source)
    rows, names = _lists(fields.get("travel_times")), fields.get("vertices")
    kinds = set(map(type, chain.from_iterable(rows)))
    if kinds <= {int, Decimal} and isinstance(names, list) and {len(rows), *map(len, rows)} == {len(names)}:
        if Decimal in kinds or source.options.rescale is not None:
            for index, row in enumerate(rows):
                row[:] = [travel_time(time, f"travel_times[{index}][{at}]", source) for at, time in enumerate(row)]
        symmetrise(rows, names, lambda row, column: f"travel_times[{row}][{column}]", source)
    return fields


def _lists(value: object) -> list[list[Any]]:
    return value if isinstance(value, list) and all(isinstance(row, list) for row in value) else []


def validated(model: type[_Model], fields: dict[str, Any]) -> _Model:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        first = error.errors(include_url=False)[0]
    steps = [step for depth, step in enumerate(first["loc"]) if depth != 1 or step not in _TAGS]
    place = "".join(f"[{step!r}]" if depth else str(step) for depth, step in enumerate(steps))
    cause, value = first["msg"].removeprefix("Value error, ").replace("Input should", "must"), first["input"]
    if first["type"] == "missing":
        cause = "this is required, but missing"
    elif first["type"] != "value_error" and not isinstance(value, list | dict):
        cause += f", not {value if isinstance(value, Decimal) else json.dumps(value, ensure_ascii=False)}"[:80]
    raise InputError(f"{place}: {cause}" if place else cause)
