"""Open shop and job shop files: the numbers of jobs and machines, then a matrix of times. All jobs are in the depot."""

import re
from itertools import pairwise
from typing import Any

from routeshop._formats import numbers
from routeshop._formats.rows import is_filled
from routeshop._formats.source import Source
from routeshop_checker import InputError

Lines = list[tuple[str, list[int]]]

_NUMBERS = re.compile(r"([\s*]*+[-+]?\d++([.,]\d++)?+(?![^\s*]))+[\s*]*")
_ROWS_ARE_MACHINES = re.compile(r"(?i)\bM ?X ?N\b")
_MACHINES_FIRST = re.compile(r"(?i)1ST LINE ?= ?M\b|^\W*(numbers? of |nb?_)?machines\W+(numbers? of |nb?_)?jobs\W*$")


def is_open_shop(text: str) -> bool:
    """Lines of numbers between blanks, of which the first is short, with only captions between them."""
    lines = [line for line in text[:20_000].splitlines() if line.strip() and not line.lstrip().startswith("#")]
    numeric = [line.split() for line in lines if _NUMBERS.fullmatch(line)]
    if len(numeric) < max(2, len(lines) - 4) or re.search(r"(?im)^\s*(from|source|u)\s", "\n".join(lines)):
        return False
    if len(numeric[0]) == 1 and len(numeric[1]) > 2:
        return False  # a matrix under its size
    return len(numeric[0]) <= 2 or re.search(r"(?im)^[ \t]*machines\b", text) is not None


def open_shop_fields(source: Source) -> dict[str, Any]:
    try:
        times, orders = _times(source)
    except InputError as error:
        if source.options.job_shop:
            raise
        way_out = "a network is read as one with --jobs or --jobs-per-vertex"
        raise InputError(f"{error} (the file was taken for an open shop file; {way_out})") from None
    kind = "a job shop" if source.options.job_shop else "an open shop"
    source.ledger.read.append(f"{kind} file: {len(times)} jobs in the depot, on {len(times[0])} machines")
    listed = [{"name": f"J{number}", "vertex": "depot", "times": list(row)} for number, row in enumerate(times, 1)]
    fields = {"depot": "depot", "machines": len(times[0]), "jobs": listed}
    if source.options.job_shop:
        source.ledger.read.append(f"the file's machine {min(orders[0][1])} as M1, and so on")
        fields["constraints"] = _in_order(orders)
    return fields


def _in_order(orders: Lines) -> list[dict[str, Any]]:
    constraints = []
    for number, (where, order) in enumerate(orders, 1):
        first = min(order)
        sides = [{"job": f"J{number}", "machine": f"M{machine - first + 1}"} for machine in order]
        constraints += [{"kind": "order", "first": one, "then": then, "name": where} for one, then in pairwise(sides)]
    return constraints


def _times(source: Source) -> tuple[list[list[int]], Lines]:
    """Each job's times by machine, and its order of machines if the file gives one."""
    lines, orders = _numeric_lines(source.text)
    if len(lines) > 1 and len(lines[0][1]) == len(lines[1][1]) == 1:
        lines[:2] = [(lines[0][0], lines[0][1] + lines[1][1])]
    if not lines or len(lines[0][1]) < 2:
        raise InputError(f"{lines[0][0] if lines else 'line 1'}: expected the numbers of jobs and machines")
    if _begins_with_bounds([row for _, row in lines]):
        source.ledger.ignored.append(f"{lines.pop(0)[0]} (known bounds)")
    (where, (jobs, machines, *_)), body = lines[0], lines[1:]
    captions = [line[:200] for line in source.text.splitlines() if not _NUMBERS.fullmatch(line)]
    if any(map(_MACHINES_FIRST.search, captions)):
        jobs, machines = machines, jobs
    if not jobs or not machines:
        raise InputError(f"{where}: there must be at least one job and one machine")
    return _read_body(body, orders, (jobs, machines, where), any(map(_ROWS_ARE_MACHINES.search, captions)), source)


def _read_body(
    body: Lines, orders: Lines | None, header: tuple[int, int, str], rows_are_machines: bool, source: Source
) -> tuple[list[list[int]], Lines]:
    jobs, machines, where = header
    job_shop = len(body) >= jobs and _is_job_shop(body[:jobs], machines)
    if source.options.transpose and (job_shop or orders is not None):
        raise InputError("--transpose does not apply to a file that names the machine of each time")
    if orders is not None:
        times = _by_machine(_matrix(body, jobs, machines, where), _matrix(orders, jobs, machines, where), orders, 1)
        if not source.options.job_shop:
            source.ledger.note(
                "read as an open shop, in which the order of machines is free; a job shop file looks the same, and "
                "--job-shop keeps the order"
            )
    elif job_shop:
        if not (source.options.open_shop or source.options.job_shop):
            raise InputError(
                f"{body[0][0]}: this is a job shop file; --job-shop reads it with its order of machines, and "
                "--open-shop without"
            )
        pairs = _matrix(body, jobs, 2 * machines, where)
        times = _by_machine([row[1::2] for row in pairs], [row[::2] for row in pairs], body, min(pairs[0][::2]))
        orders = [(line, row[::2]) for line, row in body]
        if source.options.open_shop:
            source.ledger.note("a job shop file was read as an open shop, without its order of machines (--open-shop)")
    elif source.options.job_shop:
        _matrix(body, jobs, 2 * machines, f"--job-shop wants pairs of a machine and a time, so {where}")
        odd = next(line for line in body if not _is_job_shop([line], machines))
        raise InputError(f"{odd[0]}: each machine must be listed exactly once, each before its time")
    else:
        times = _oriented(body, jobs, machines, where, rows_are_machines, source)
    return times, (orders or [])[:jobs]


def _begins_with_bounds(rows: list[list[int]]) -> bool:
    """A first pair that cannot be the shape, before one that is. No lower bound exceeds the sum of all times."""
    if len(rows) < 3 or len(rows[0]) != 2 or len(rows[1]) != 2:
        return False
    if rows[0][0] > sum(map(sum, rows[2:])):
        return False
    return rows[0][1] >= rows[0][0] > len(rows) and sorted(rows[1]) == sorted([len(rows) - 2, len(rows[2])])


def _numeric_lines(text: str) -> tuple[Lines, Lines | None]:
    """Those before and after a caption "Machines". A line with a star holds known bounds."""
    parts: list[Lines] = [[]]
    for number, line in enumerate(text.splitlines(), 1):
        words = line.partition("#")[0].split()
        if words and words[0].rstrip(":").casefold() == "machines" and parts[0]:
            parts.append([])
        elif words and not words[0][0].isalpha() and "*" not in "".join(words) and is_filled(words):
            parts[-1].append((f"line {number}", [numbers.whole(word, f"line {number}") for word in words]))
    if len(parts) > 2:
        raise InputError("the file holds more than one instance; give each a file of its own")
    return parts[0], parts[1] if len(parts) > 1 else None


def _oriented(body: Lines, jobs: int, machines: int, where: str, said: bool, source: Source) -> list[list[int]]:
    """Rows are jobs, unless the shape, a comment or the option says that they are machines."""
    swapped = jobs != machines and bool(body) and len(body[0][1]) == jobs
    rows = _matrix(body, machines, jobs, where) if swapped else _matrix(body, jobs, machines, where)
    by_machine = source.options.transpose or swapped or said
    times = [list(column) for column in zip(*rows, strict=True)] if by_machine else rows
    reading = "a machine" if by_machine else "a job (--transpose reads it as a machine)"
    source.ledger.note(f"each row was read as {reading}: jobs {len(times)}, machines {len(times[0])}")
    return times


def _matrix(lines: Lines, rows: int, columns: int, header: str) -> list[list[int]]:
    """One more line with one or two numbers holds known bounds."""
    for where, row in lines[:rows]:
        if len(row) != columns:
            raise InputError(f"{where}: {len(row)} numbers, but {header} promises {columns} in each row")
    if len(lines) < rows:
        raise InputError(f"{header}: it promises {rows} rows, but {len(lines)} follow")
    matrix = [row for _, row in lines[:rows]]
    for position, (where, row) in enumerate(lines[rows:]):
        if position or len(row) > 2 or (len(row) == columns and min(row) < max(map(sum, matrix))):
            raise InputError(f"{where}: {header} promises {rows} rows, but there are more")
    return matrix


def _is_job_shop(lines: Lines, machines: int) -> bool:
    """Pairs of a machine and a time."""
    return all(
        len(row) == 2 * machines and sorted(row[::2]) in ([*range(machines)], [*range(1, machines + 1)])
        for _, row in lines
    )


def _by_machine(times: list[list[int]], orders: list[list[int]], lines: Lines, first: int) -> list[list[int]]:
    for order, (where, _) in zip(orders, lines, strict=False):
        if sorted(order) not in (list(range(first, first + len(order))), list(range(len(order)))):
            raise InputError(f"{where}: each machine must be listed exactly once")
    return [
        [time for _, time in sorted(zip(order, row, strict=True))] for row, order in zip(times, orders, strict=True)
    ]
