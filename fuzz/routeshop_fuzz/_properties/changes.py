"""Small changes to the fields of a solution, made in place."""

from collections.abc import Callable
from random import Random
from typing import Any

Fields = dict[str, Any]


def _cell(starts: Fields, random: Random) -> tuple[list[int | None], int]:
    row = random.choice(list(starts.values()) or [[0]])
    return row, random.randrange(len(row))


def _nudge(starts: Fields, random: Random) -> None:
    row, machine = _cell(starts, random)
    row[machine] = (row[machine] or 0) + random.choice([-1, -1, 1, 1, -2, 2, 5])


def _copy_time(starts: Fields, random: Random) -> None:
    (row, machine), (other, column) = _cell(starts, random), _cell(starts, random)
    row[machine] = random.choice([other[machine], row[column], other[column]])


def _swap_jobs(starts: Fields, random: Random) -> None:
    (row, machine), (other, _) = _cell(starts, random), _cell(starts, random)
    row[machine], other[machine] = other[machine], row[machine]


def _shift_machine(starts: Fields, random: Random) -> None:
    """From some moment on."""
    (row, machine), shift = _cell(starts, random), random.choice([-1, 1])
    moment = random.choice([0, row[machine] or 0])
    for row in starts.values():
        if (start := row[machine]) is not None and start >= moment:
            row[machine] = start + shift


def _shift_all(starts: Fields, random: Random) -> None:
    shift = random.choice([-1, 1, 3])
    for row in starts.values():
        row[:] = [None if start is None else start + shift for start in row]


def _change_cover(starts: Fields, random: Random) -> None:
    row, machine = _cell(starts, random)
    choice = random.randrange(3)
    if choice == 0:
        starts["a stranger"] = list(row)
    elif choice == 1 and starts:
        starts.popitem()
    else:
        row[machine] = None


TO_STARTS: list[Callable[[Fields, Random], None]] = [
    *[_nudge] * 3,
    *[_copy_time, _swap_jobs, _shift_machine] * 2,
    _shift_all,
    _change_cover,
]


def _change_stay(fields: Fields, random: Random) -> None:
    route = random.choice(list(fields["routes"].values()))
    stay, part = random.choice(route), random.randrange(3)
    stay[part] = random.choice(route)[1] if part == 1 else stay[part] + random.choice([-1, 1])


def _change_departure(fields: Fields, random: Random) -> None:
    """And the next arrival with it, so that the route may stay valid but miss an operation."""
    route = random.choice(list(fields["routes"].values()))
    position, shift = random.randrange(len(route)), random.choice([-1, 1])
    route[position][2] += shift
    for stay in route[position + 1 : position + 2]:
        stay[0] += shift


def _drop_stay(fields: Fields, random: Random) -> None:
    route = random.choice(list(fields["routes"].values()))
    del route[random.choice([-1, random.randrange(len(route))])]


def _move_break(fields: Fields, random: Random) -> None:
    span = random.choice([span for spans in fields["breaks"].values() for span in spans])
    shift = random.choice([-1, 1, -1, 1, -3, 3])
    span[:] = span[0] + shift, span[1] + shift


def _change_break(fields: Fields, random: Random) -> None:
    """It is longer or shorter, left out, or listed twice."""
    spans = random.choice([spans for spans in fields["breaks"].values() if spans])
    start, end = spans.pop(random.randrange(len(spans)))
    spans += random.choice([[[start, end + 1]], [[start + 1, end]], [], [[start, end]] * 2])


def _change_claim(fields: Fields, random: Random) -> None:
    fields[random.choice(["makespan", "lower_bound"])] += random.choice([-1, 1])


TO_THE_REST = [_change_stay, _change_stay, _change_departure, _drop_stay, _change_claim]
TO_BREAKS = [_move_break, _move_break, _move_break, _change_break]
