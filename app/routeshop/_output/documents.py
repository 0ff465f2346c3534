"""JSON for people and programs: a job, an edge or a route a line."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

import orjson
from pydantic import BaseModel

from routeshop_checker import Instance, Solution
from routeshop_checker._internal import oldest_format

_MOST_LINES = 10_000  # nobody reads a longer list, and laying it out would take longer than writing it
_MOST_SPACED_BYTES = 2_000


def instance_json(instance: Instance) -> Iterator[bytes]:
    return document(instance_fields(instance))


def instance_fields(instance: Instance) -> dict[str, Any]:
    return {key: value for key, value in _given(instance).items() if value is not False}


def solution_json(solution: Solution) -> Iterator[bytes]:
    return document(solution_fields(solution))


def solution_fields(solution: Solution) -> dict[str, Any]:
    """Not a copy, as `model_dump` would make."""
    return {**_given(solution), "format": oldest_format(solution)}


def document(fields: Mapping[str, Any]) -> Iterator[bytes]:
    for index, (key, value) in enumerate(fields.items()):
        yield b"%s\n  %s: " % (b"," if index else b"{", _inline(key))
        yield _block(value)
    yield b"\n}\n"


def _given(model: BaseModel) -> dict[str, Any]:
    return {key: value for key, value in model if value is not None and (key, value) != ("lag", 0)}


def _block(value: Any) -> bytes:
    if isinstance(value, dict) and 0 < len(value) <= _MOST_LINES:
        return b"{\n    %s\n  }" % b",\n    ".join(_inline(key) + b": " + _inline(item) for key, item in value.items())
    if isinstance(value, list) and 0 < len(value) <= _MOST_LINES and not isinstance(value[0], str):
        return b"[\n    %s\n  ]" % b",\n    ".join(map(_inline, value))
    return _inline(value)


def _inline(value: Any) -> bytes:
    try:
        compact = orjson.dumps(value, default=_given)
        if len(compact) > _MOST_SPACED_BYTES:
            return compact
    except orjson.JSONEncodeError:
        pass  # orjson takes no integer over 64 bits and no lone surrogate; the standard library takes both
    return json.dumps(value, ensure_ascii=False, default=_given).encode("utf-8", "backslashreplace")
