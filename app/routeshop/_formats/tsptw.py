"""TSPs with time windows: n, an n x n matrix, and n lines `earliest latest`. Node 0 is the depot.

The windows bound the start of a visit, and the depot's bounds the whole round. Service times are folded into the rows,
so each visit is a job of time 0, and the diagonal means nothing.
"""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from routeshop._formats import numbers
from routeshop._formats.source import Source
from routeshop_checker import InputError
from routeshop_checker._internal import MAX_MATRIX_VERTICES, MAX_TIME

Line = tuple[str, list[str]]

_MOST_DECIMALS = 16


def is_tsptw(text: str) -> bool:
    """A matrix under its size, and then lines of two numbers."""
    head = _lines(text[:200_000], most=2)
    if len(head) < 2 or len(head[0][1]) != 1 or not numbers.is_digits(size := head[0][1][0]):
        return False
    if len(head[1][1]) < 2 or not all(map(numbers.looks_numeric, head[1][1])):
        return False
    pairs = [words for _, words in _lines(text)[1:] if len(words) == 2 and all(map(numbers.looks_numeric, words))]
    return len(pairs) > (2 if int(size) == 2 else 1) and int(size) in (len(head[1][1]), len(pairs))


def tsptw_fields(source: Source) -> dict[str, Any]:
    (header, (size,)), *body = _lines(source.text)
    count = _count(int(size), header, body)
    for node, (_, words) in enumerate(body[:count]):
        words[node] = "0" if numbers.looks_numeric(words[node]) else words[node]
    steps, scale = _in_steps(body, source)
    rows = [[steps[word] for word in words] for _, words in body]
    names = [str(node) for node in range(count)]
    constraints = []
    for name, (where, words), (earliest, latest) in zip(names, body[count:], rows[count:], strict=True):
        if latest < earliest:
            raise InputError(f"{where}: the window closes at {words[1]}, before it opens at {words[0]}")
        subject = {"kind": "window", "job": name} if name != "0" else {"kind": "shift"}
        constraints.append({**subject, "within": [[earliest, latest]], "name": where})
    source.ledger.read.append(f"a TSP with time windows: the depot 0 and {count - 1} jobs of time 0, on 1 machine")
    if scale > 1:
        if source.options.unit or source.options.start:
            raise InputError(f"--unit and --start do not apply, as a step is 1/{scale} of the file's unit")
        source.ledger.read.append(f"a step as 1/{scale} of the file's unit")
    source.ledger.tour_scale = scale
    jobs = [{"name": name, "vertex": name, "times": [0]} for name in names[1:]]
    network = {"depot": "0", "vertices": names, "travel_times": rows[:count]}
    return {**network, "machines": 1, "jobs": jobs, "constraints": constraints}


def _lines(text: str, most: int | None = None) -> list[Line]:
    lines = []
    for number, line in enumerate(text.splitlines(), 1):
        if words := line.partition("#")[0].split():
            lines.append((f"line {number}", words))
        if len(lines) == most:
            break
    return lines


def _count(count: int, header: str, body: list[Line]) -> int:
    promise = f"{header} promises a TSP with time windows of {count} nodes"
    if count > MAX_MATRIX_VERTICES:
        raise InputError(f"{promise}, and the limit is {MAX_MATRIX_VERTICES}")
    for position, (where, words) in enumerate(body[: 2 * count]):
        if len(words) != (count if position < count else 2):
            expected = f"a row of {count} travel times" if position < count else "a window, `earliest latest`,"
            raise InputError(f"{where}: {len(words)} numbers, but {promise}, so {expected} belongs here")
    if len(body) != 2 * count:
        raise InputError(f"{promise}, each with a row and a window, but {len(body)} lines follow")
    return count


def _in_steps(body: list[Line], source: Source) -> tuple[dict[str, int], int]:
    """Each word in whole steps, and the least power of ten that makes them whole."""
    values: dict[str, tuple[str, Fraction]] = {}
    for where, words in body:
        for word in words:
            if word not in values:
                values[word] = where, _time(word, where, source)
    denominators = {value.denominator for _, value in values.values()}
    scale = next(10**places for places in range(99) if not any(10**places % each for each in denominators))
    for word, (where, value) in values.items():
        if value * scale > MAX_TIME:
            raise InputError(f"{where}: {word} is above the limit of {MAX_TIME} steps, each 1/{scale} of the unit")
    return {word: int(value * scale) for word, (_, value) in values.items()}, scale


def _time(word: str, where: str, source: Source) -> Fraction:
    value = numbers.number(word, where, source.options.mark or (None if "," in word else "."))
    if value < 0:
        raise InputError(f"{where}: the time {word} is negative")
    if value > MAX_TIME:
        raise InputError(f"{where}: the time {word} is above the limit of {MAX_TIME}")
    if isinstance(value, Decimal) and value.adjusted() < -_MOST_DECIMALS:
        raise InputError(f"{where}: the time {word} has more than {_MOST_DECIMALS} decimals")
    return Fraction(value)
