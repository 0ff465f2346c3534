"""Fewer and simpler constraints, depots and teams."""

from collections.abc import Iterator
from dataclasses import replace

from routeshop_checker._internal import Break, Constraint, Shift, Window
from routeshop_fuzz._edits import changed, moments, numbers_of, with_number, with_other_machine, with_rule, with_time
from routeshop_fuzz._plain import Plain, retimed


def less(value: int) -> list[int]:
    return sorted({other for other in (0, 1, 10, value // 2, value - 1) if 0 <= other < value})


def some_of_the_day(plain: Plain) -> Iterator[Plain]:
    """All of it, then half of the constraints, then one constraint, depot or team."""
    count = len(plain.constraints)
    yield replace(plain, depots={}, teams={}, constraints=[])
    yield from (plain.keeping(half) for half in (range(count // 2), range(count // 2, count)))
    yield from (plain.keeping(set(range(count)) - {gone}) for gone in range(count))
    for gone in plain.depots:
        yield replace(plain, depots={machine: vertex for machine, vertex in plain.depots.items() if machine != gone})
    for gone in plain.teams:
        yield replace(plain, teams={name: team for name, team in plain.teams.items() if name != gone})


def an_operation(plain: Plain) -> Iterator[Plain]:
    for index in range(len(plain.jobs) if plain.is_day and not plain.is_unit else 0):
        yield from (with_time(plain, index, machine, None) for machine in range(len(plain.machines)))


def all_moments(plain: Plain) -> Iterator[Plain]:
    first = min(moments(plain), default=0)
    for earlier in less(first):
        yield replace(plain, constraints=[retimed(rule, later=earlier - first) for rule in plain.constraints])


def a_constraint(plain: Plain) -> Iterator[Plain]:
    """With an interval less, with a break and its time cut alike, for all machines, or with a smaller number."""
    for position, rule in enumerate(plain.constraints):
        simpler: list[Constraint] = []
        if isinstance(rule, Window | Shift):
            simpler += [changed(rule, within=rule.within[:k] + rule.within[k + 1 :]) for k in range(len(rule.within))]
        if isinstance(rule, Break):
            begin, end = rule.between
            simpler += [
                changed(rule, duration=d, between=(begin, end - rule.duration + d)) for d in less(rule.duration)
            ]
        numbers = [(index, other) for index, number in enumerate(numbers_of(rule)) for other in less(number or 0)]
        for other in (*simpler, *with_other_machine(rule, None), *(with_number(rule, *pair) for pair in numbers)):
            yield with_rule(plain, position, other)
