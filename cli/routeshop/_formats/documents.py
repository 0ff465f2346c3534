"""JSON, read strictly, and pydantic's complaints in words."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from itertools import chain
from typing import Any, NoReturn, TypeVar

from pydantic import BaseModel, ValidationError

from routeshop._formats.names import folded
from routeshop._formats.numbers import exact
from routeshop._formats.source import Source, line_at
from routeshop._formats.travel import symmetrise, travel_time
from routeshop_checker import InputError, Solution

MAX_NESTING = 100
_LARGE = 1_000_000
_OPENING = re.compile(r"(?:\s*+(?://|#|```)[^\n]*+)*+\s*+(?:\{|\[(?![^\W\d]))")
_TOKEN = re.compile(r'("(?:[^"\\]++|\\.)*+")(\s*:)?|[{}\[\]]|NaN|Infinity|\d{641,}|[eE][-+]?\d{18,}')
_TAGS = {"count", "list", "by name", "in order"}

_Model = TypeVar("_Model", bound=BaseModel)


def is_json(source: Source) -> bool:
    """Under a comment too, so that the message is about JSON."""
    return source.data.startswith(b"{") or (not source.is_workbook and _OPENING.match(source.text) is not None)


def parse(source: Source) -> dict[str, Any]:
    text = source.text
    try:
        document = json.loads(text, object_pairs_hook=_object, parse_float=exact, parse_constant=_refuse)
        if not isinstance(document, dict):
            raise json.JSONDecodeError("it must be an object, in braces", text, len(text) - len(text.lstrip()))
        _check_nesting(document)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: broken JSON: {error.msg}") from None
    except (ValueError, InvalidOperation, RecursionError):
        position, cause = next(_faults(text), (0, "the JSON cannot be read"))
        column = position - text.rfind("\n", 0, position)
        raise InputError(f"line {line_at(text, position)}, column {column}: {cause}") from None
    return document


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise ValueError("duplicate key")
    return found


def _refuse(number: str) -> NoReturn:
    raise ValueError(number)


def _check_nesting(document: dict[str, Any]) -> None:
    """The long fields are left to the models, which fix their depth."""
    level = [value for key, value in document.items() if key not in ("starts", "travel_times", "edges")]
    for _ in range(MAX_NESTING - 1):
        level = [item for value in level if isinstance(value, list | dict) for item in _items(value)]
    if any(isinstance(value, list | dict) for value in level):
        raise ValueError("nested too deeply")


def _items(value: list[Any] | dict[str, Any]) -> Any:
    return value.values() if isinstance(value, dict) else value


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
        _check_nesting(document)
        solution = validated(Solution, json.loads(rest, parse_float=_refuse))
    except (ValueError, TypeError, KeyError, RecursionError):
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
    _note_twins([fields.get("depot"), *(end for edge in _lists(fields.get("edges")) for end in edge[:2])], source)
    rows, names = _lists(fields.get("travel_times")), fields.get("vertices")
    kinds = set(map(type, chain.from_iterable(rows)))
    if kinds <= {int, Decimal} and isinstance(names, list) and {len(rows), *map(len, rows)} == {len(names)}:
        if Decimal in kinds or source.options.rescale is not None:
            for index, row in enumerate(rows):
                row[:] = [travel_time(time, f"travel_times[{index}][{at}]", source) for at, time in enumerate(row)]
        symmetrise(rows, names, lambda row, column: f"travel_times[{row}][{column}]", source)
    return fields


def _note_twins(vertices: list[object], source: Source) -> None:
    """Names in JSON are exact, so a stray space in an edge makes a new vertex."""
    seen: dict[str, str] = {}
    for name in dict.fromkeys(name for name in vertices if isinstance(name, str)):
        if (first := seen.setdefault(folded(name), name)) != name:
            source.note(f"edges: {name!r} and {first!r} look alike, but were read as two vertices")
            return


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
