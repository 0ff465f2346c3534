"""Instances and solutions in JSON. The checker has the strict parser; the options for reading are applied here."""

import json
import re
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from routeshop._formats import durations, foreign, routers, travel
from routeshop._formats.names import look_alikes, near_miss
from routeshop._formats.source import Source
from routeshop_checker import InputError, Instance, Solution
from routeshop_checker._internal import (
    MAX_TIME,
    check_nesting,
    items_of,
    parse_json,
    refuse_number,
    refuse_solution,
    solution_of,
    validated,
)

_LARGE = 1_000_000
_OPENING = re.compile(r"(?:\s*+(?://|#|```)[^\n]*+)*+\s*+(?:\{|\[(?![^\W\d]))")


def is_json(source: Source) -> bool:
    """Under a comment too, so that the message is about JSON."""
    return source.data.startswith(b"{") or (not source.is_workbook and _OPENING.match(source.text) is not None)


def parse(source: Source) -> dict[str, Any]:
    return parse_json(source.text)


def solution_from(source: Source) -> Solution:
    if len(source.data) > _LARGE and (solution := _large_solution(source.data)) is not None:
        return solution
    document = parse_json(source.text)
    if _is_saved_failure(document):
        document = _part_of_failure(document, source, "solution", "optimal")
    return solution_of(document)


def _large_solution(data: bytes) -> Solution | None:
    """A plain large solution, read fast. Anything unusual is left to the strict parser.

    Each key is followed by a colon, so if as many keys arrive as there are colons, none was dropped as a duplicate.
    """
    import orjson

    try:
        document = orjson.loads(data)
        starts = document.pop("starts")
        rows = items_of(starts)
        if set(map(type, rows)) != {list} or not set(map(type, chain.from_iterable(rows))) <= {int, type(None)}:
            return None
        rest = orjson.dumps(document)
        keys = 1 + rest.count(b":") + (len(starts) if isinstance(starts, dict) else 0)
        if keys != data.count(b":") or (b"\\" in data and b"\\u003" in data):
            return None
        check_nesting(document)
        solution = validated(Solution, json.loads(rest, parse_float=refuse_number))
    except (ValueError, TypeError, KeyError, RecursionError):
        return None
    solution.starts = starts
    return solution


def instance_fields(source: Source) -> dict[str, Any]:
    """The fields of an instance, with the options for travel times applied. Malformed ones are left to the model."""
    if source.text.lstrip()[0] == "[" and re.search(f'"(?:{routers.PAIRS}|destinationIndex)"', source.text[:4000]):
        return routers.router_fields(parse_json(f'{{"{routers.PAIRS}": {source.text}}}'), source)
    foreign.refuse_json_text(source.text)
    fields = parse_json(source.text)
    if _is_saved_failure(fields):
        fields = _part_of_failure(fields, source, "instance")
    refuse_solution(fields)
    if routers.is_answer(fields) and not foreign.json_format(fields):
        return routers.router_fields(fields, source)
    _refuse_other_keys(fields)
    _mend_edges(fields, source)
    rows, names = _lists(fields.get("travel_times")), fields.get("vertices")
    kinds = set(map(type, chain.from_iterable(rows))) - {type(None)}
    if kinds <= {int, Decimal} and isinstance(names, list) and {len(rows), *map(len, rows)} == {len(names)}:
        if Decimal in kinds or source.options.rescale is not None:
            for index, row in enumerate(rows):
                row[:] = [time and _steps(time, f"travel_times[{index}][{at}]", source) for at, time in enumerate(row)]
        if any(None in row for row in rows):
            source.ledger.read.append("null in 'travel_times' as no road")
        elif sum(row.count(0) for row in rows) > len(rows) and all(
            0 <= min(row) <= max(row) <= MAX_TIME for row in rows
        ):
            travel.note_free_travel(list(map(str, names)), np.array(rows, dtype=np.int64), source, "null")
        travel.symmetrise(rows, source)
    if source.options.rescale is None and (rows or fields.get("edges")):
        source.ledger.units.add(None)
        source.ledger.largest_bare.setdefault("travel time", 0)
    return fields


def _is_saved_failure(document: dict[str, Any]) -> bool:
    return str(document.get("format")).startswith("routeshop-failure/")


def _part_of_failure(failure: dict[str, Any], source: Source, *keys: str) -> dict[str, Any]:
    """The first of these parts that a failure saved by the fuzzer has."""
    key = next((key for key in keys if failure.get(key) is not None), None)
    if key is None or not isinstance(part := failure[key], dict):
        raise InputError(f"this saved failure holds no {'instance' if 'instance' in keys else 'schedule'}")
    source.ledger.read.append(f"a saved fuzz failure: its {key!r} as the {keys[0]}")
    if key == "optimal":
        source.ledger.note("the failure holds no answer of the solver under test, so its optimal schedule was read")
    return part


def _refuse_other_keys(fields: dict[str, Any]) -> None:
    keys = list(Instance.model_fields)
    others = [key for key in fields if key not in keys]
    if not others:
        return
    if named := foreign.json_format(fields):
        raise InputError(named)
    hints = {key: near_miss(key, keys) or _matrix_hint(fields[key]) for key in others[:10]}
    causes = [f"unknown key {key[:60]!r}{hint}" for key, hint in hints.items()]
    if not all("did you mean" in hint for hint in hints.values()):
        causes.append(f"this is no routeshop instance, whose keys are {', '.join(keys)}")
    raise InputError("\n".join(causes))


def _matrix_hint(value: object) -> str:
    rows = _lists(value)
    square = rows and {len(rows)} == set(map(len, rows))
    return "; a matrix goes under 'travel_times', with the names of its rows under 'vertices'" if square else ""


def _mend_edges(fields: dict[str, Any], source: Source) -> None:
    edges, options = _lists(fields.get("edges")), source.options
    for index, edge in enumerate(edges):
        if len(edge) == 3 and type(edge[2]) in (int, Decimal):
            edge[2] = _steps(edge[2], f"edges[{index}]", source)
    ends = dict.fromkeys(end for edge in [[fields.get("depot")], *edges] for end in edge[:2] if isinstance(end, str))
    if pair := look_alikes(ends):
        source.ledger.note(f"edges: {pair[0]!r} and {pair[1]!r} look alike, but were read as two vertices")
    if edges and options.directed:
        if fields.setdefault("directed", True) is False:
            raise InputError("directed: the file says false, so --directed does not apply")
    elif options.symmetrise and fields.get("directed") is True and all(map(_is_edge, edges)):
        arcs = [(str(tail), str(head), time) for tail, head, time in edges]
        del fields["directed"]
        fields |= travel.edge_fields(arcs, {arc[:2] for arc in arcs}, source) if arcs else {}


def _is_edge(edge: list[Any]) -> bool:
    return len(edge) == 3 and type(edge[2]) is int and {type(edge[0]), type(edge[1])} <= {int, str}


def _steps(time: int | Decimal, where: str, source: Source) -> int:
    try:
        return durations.steps(time, None, where, source, travel=True)
    except InputError as error:
        source.ledger.fault(error)
        return 1


def _lists(value: object) -> list[list[Any]]:
    return value if isinstance(value, list) and all(isinstance(row, list) for row in value) else []


def rename_machines(solution: Solution, machines: list[str]) -> Solution:
    """The machine `Electrician` was once named after its whole header, `Electrician (min)`, in routes and proofs."""
    proof = solution.certificate or {}
    clauses = proof["clauses"] if isinstance(proof.get("clauses"), dict) else {}
    listed = [*(solution.routes or ()), proof.get("machine"), *items_of(clauses.get("machines"))]
    named = {name for name in listed if isinstance(name, str)}
    if named.issubset(machines):
        return solution
    from routeshop._formats.tables.headers import without_unit

    free = set(machines) - named
    old = {without_unit(name): name for name in sorted(named.difference(machines)) if without_unit(name) in free}

    def renamed(name: Any) -> Any:
        return without_unit(name) if isinstance(name, str) and old.get(without_unit(name)) == name else name

    if old and solution.routes:
        solution.routes = {renamed(name): route for name, route in solution.routes.items()}
    if old and "machine" in proof:
        solution.certificate = proof | {"machine": renamed(proof["machine"])}
    elif old and isinstance(clauses.get("machines"), list):
        solution.certificate = proof | {"clauses": clauses | {"machines": list(map(renamed, clauses["machines"]))}}
    return solution
