"""TSPLIB and CVRPLIB files. Demands are counts of jobs; capacities and the like do not apply."""

import re
from bisect import bisect
from itertools import accumulate
from typing import Any

import numpy as np

from routeshop._formats import durations, numbers, travel, tsplib_weights
from routeshop._formats.names import quoted
from routeshop._formats.source import Source
from routeshop_checker import InputError
from routeshop_checker._internal import MAX_MATRIX_VERTICES, Ints

Lines = list[tuple[str, list[str]]]
"""The lines of a section: where each stands, and its words."""

_KEY = re.compile(r"([A-Za-z_]+)\s*(?::\s*(.*)|\s(.*))?")
_READ = {"NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "DEPOT_SECTION", "DISPLAY_DATA_SECTION"}
_READ_KEYS = {"NAME", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE"}


def is_tsplib(text: str) -> bool:
    return re.search(r"(?im)(^|\r)[ \t]*(DIMENSION[ \t]*:|EDGE_WEIGHT_TYPE\b)", text[:20_000]) is not None


def tsplib_fields(source: Source) -> dict[str, Any]:
    header, sections = _split(source.text)
    kind = (header.get("TYPE") or "TSP").split()[0].upper()
    if kind not in ("TSP", "ATSP", "CVRP", "ACVRP"):
        raise InputError(f"TYPE: only TSP, ATSP and CVRP files are networks, and this is a {kind} file")
    for name in ("FIXED_EDGES_SECTION", "EDGE_DATA_SECTION"):
        if name in sections:
            raise InputError(f"{name}: a file that fixes or restricts the edges is not read")
    count = numbers.whole(header.get("DIMENSION", ""), "DIMENSION")
    if not 1 <= count <= MAX_MATRIX_VERTICES:
        raise InputError(f"DIMENSION: must be from 1 to the limit of {MAX_MATRIX_VERTICES}, not {count}")
    for name in sorted(sections.keys() - _READ):
        source.ledger.note(f"{name} does not apply to this problem, and was not read")
    weights = header.get("EDGE_WEIGHT_TYPE", "").upper()
    if weights == "EXPLICIT":
        listed = [words[0] for key in ("DEMAND_SECTION", "DEPOT_SECTION") for _, words in sections.get(key, [])]
        first = 0 if "0" in listed else 1
        names = [str(first + number) for number in range(count)]
        rows = _explicit(header.get("EDGE_WEIGHT_FORMAT", "").upper(), sections, names, source)
    else:
        names, points = _points(
            sections.get("NODE_COORD_SECTION", []), count, 3 if weights.endswith("3D") else 2, source
        )
        grid = tsplib_weights.from_points(weights, np.array(points))
        rows = (grid if source.options.rescale is None else _rescaled(grid, source)).tolist()
        if source.options.rescale is not None or source.options.round_up:
            source.ledger.note(
                f"the distances were first rounded to whole numbers as TSPLIB's {weights} prescribes, before --rescale "
                "or --round-up acted; for finer ones, scale the coordinates in the file"
            )
    layout = header.get("EDGE_WEIGHT_FORMAT", "") if weights == "EXPLICIT" else weights
    source.ledger.read.append(f"a TSPLIB file of type {kind}: {layout} as travel times between {count} nodes")
    source.ledger.tour_scale = 1
    if unread := sorted(header.keys() - _READ_KEYS) + sorted(sections.keys() & _unread(weights, source)):
        source.ledger.ignored.append(", ".join(unread))
    fields: dict[str, Any] = {
        "name": header.get("NAME"),
        "depot": _depot(sections, names, source),
        "vertices": names,
        "travel_times": rows,
    }
    if "DEMAND_SECTION" in sections and source.options.jobs is None and source.options.jobs_per_vertex is None:
        fields["jobs"] = _demands(sections["DEMAND_SECTION"], names)
        source.ledger.note("the demands were read as counts of jobs")
    return fields


def _unread(weights: str, source: Source) -> set[str]:
    has_jobs = source.options.jobs is not None or source.options.jobs_per_vertex is not None
    other = "NODE_COORD_SECTION" if weights == "EXPLICIT" else "EDGE_WEIGHT_SECTION"
    return {"DISPLAY_DATA_SECTION", other, *["DEMAND_SECTION"] * has_jobs}


def _split(text: str) -> tuple[dict[str, str], dict[str, Lines]]:
    header: dict[str, str] = {}
    sections: dict[str, Lines] = {}
    section: Lines | None = None
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if not line or line.startswith("#"):
            continue
        if (match := _KEY.fullmatch(line)) is None:
            if section is not None:
                section.append((f"line {number}", line.split()))
            continue
        key = match[1].upper()
        if key == "EOF":
            break
        if key != "COMMENT" and (key in sections or key in header):
            raise InputError(f"line {number}: {key} is given twice")
        if key.endswith("_SECTION"):
            rest = (match[2] or match[3] or "").split()
            section = sections[key] = [(f"line {number}", rest)] if rest else []
        else:
            header[key], section = match[2] or match[3] or "", None
    return header, sections


def _rescaled(grid: Ints, source: Source) -> Ints:
    times, positions = np.unique(grid, return_inverse=True)
    return np.array([_steps(time, "NODE_COORD_SECTION", source) for time in times.tolist()])[positions]


def _steps(time: numbers.Number, where: str, source: Source) -> int:
    return durations.steps(time, None, where, source, travel=True)


def _explicit(layout: str, sections: dict[str, Lines], names: list[str], source: Source) -> list[list[int | None]]:
    lines, count = sections.get("EDGE_WEIGHT_SECTION", []), len(names)
    words, ends = [word for _, line in lines for word in line], list(accumulate(len(line) for _, line in lines))
    tails, heads = tsplib_weights.cells(layout, count)
    if len(words) != len(tails):
        raise InputError(
            f"EDGE_WEIGHT_SECTION: {len(words)} numbers, but {layout} needs {len(tails)} for this DIMENSION"
        )
    for position in np.flatnonzero(tails == heads).tolist():
        if numbers.looks_numeric(words[position]):
            words[position] = "0"  # the diagonal often holds a large number that stands for no edge
    times: dict[str, int] = {}
    for position, word in enumerate(words):
        if word not in times:
            where = lines[bisect(ends, position)][0]
            times[word] = _steps(_number(word, where, source), where, source)
    grid = np.zeros((count, count), dtype=np.int64)
    grid[tails, heads] = list(map(times.__getitem__, words))
    rows: list[list[Any]] = (grid if layout == "FULL_MATRIX" else grid + grid.T).tolist()
    travel.symmetrise(rows, source)
    return rows


def _number(word: str, where: str, source: Source) -> numbers.Number:
    """TSPLIB's decimal mark is the point. A comma may be one too, or stand for thousands."""
    return numbers.number(word, where, source.options.mark or (None if "," in word else "."))


def _points(lines: Lines, count: int, dimensions: int, source: Source) -> tuple[list[str], list[list[float]]]:
    points: dict[str, list[float]] = {}
    for where, words in lines:
        if len(words) != 1 + dimensions:
            raise InputError(f"{where}: expected a node's number and {dimensions} coordinates")
        if (name := str(numbers.whole(words[0], where))) in points:
            raise InputError(f"{where}: node {name} is given twice")
        points[name] = [float(_number(word, where, source)) for word in words[1:]]
    if len(points) != count:
        raise InputError(f"NODE_COORD_SECTION: {len(points)} nodes, but DIMENSION is {count}")
    return list(points), list(points.values())


def _depot(sections: dict[str, Lines], names: list[str], source: Source) -> str:
    lines = sections.get("DEPOT_SECTION", [])
    depots = [numbers.whole(word, where, signed=True) for where, words in lines for word in words]
    depots = [depot for depot in depots if depot != -1]
    if len(depots) > 1 and source.options.depot is None:
        raise InputError(f"DEPOT_SECTION: there are {len(depots)} depots; choose one with --depot")
    if depots and str(depots[0]) not in names:
        raise InputError(f"{lines[0][0]}: the depot {depots[0]} is none of the nodes")
    return str(depots[0]) if depots else names[0]


def _demands(lines: Lines, names: list[str]) -> dict[str, int]:
    demands: dict[str, int] = {}
    for where, words in lines:
        if len(words) != 2 or (name := str(numbers.whole(words[0], where))) in demands:
            raise InputError(f"{where}: expected the number of a new node and its demand")
        demands[name] = numbers.whole(words[1], where)
    if demands.keys() != set(names):
        missing = quoted((name for name in names if name not in demands), 5)
        numbering = (
            f"they are numbered from {names[0]} to {names[-1]}, and it {f'lacks {missing}' if missing else 'has more'}"
        )
        raise InputError(f"DEMAND_SECTION: it must list each of the {len(names)} nodes once; {numbering}")
    return {name: demand for name, demand in demands.items() if demand}
