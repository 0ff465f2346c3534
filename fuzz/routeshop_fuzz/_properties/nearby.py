"""Instances that differ from a case in one small thing. What is right for one is often just wrong for the other."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from random import Random

from routeshop_fuzz._edits import is_valid, numbers_of, with_number, with_other_machine, with_rule, with_time
from routeshop_fuzz._plain import Plain


def nearby(plain: Plain, random: Random, count: int) -> Iterator[Plain]:
    """At most so many. Names and the positions of constraints stay."""
    changes: list[Callable[[Plain, Random], Plain]] = [
        _depot,
        *[_road] * bool(plain.edges),
        *[_time] * bool(plain.jobs),
    ]
    changes += [_number] * 5 + [_named] if plain.constraints else []
    changes += [_team] if plain.teams else []
    for change in random.choices(changes, k=count):
        if (other := change(plain, random)) != plain and is_valid(other):
            yield other


def _number(plain: Plain, random: Random) -> Plain:
    rule = plain.constraints[position := random.randrange(len(plain.constraints))]
    numbers = [(index, number) for index, number in enumerate(numbers_of(rule)) if number is not None]
    for index, number in random.sample(numbers, min(len(numbers), 1)):
        rule = with_number(rule, index, number + random.choice([-1, 1]))
    return with_rule(plain, position, rule)


def _named(plain: Plain, random: Random) -> Plain:
    position, name = random.randrange(len(plain.constraints)), random.choice([None, *plain.machines, *plain.teams])
    return with_rule(plain, position, random.choice(list(with_other_machine(plain.constraints[position], name))))


def _depot(plain: Plain, random: Random) -> Plain:
    return replace(plain, depots=plain.depots | {random.choice(plain.machines): random.choice(list(plain.neighbours))})


def _team(plain: Plain, random: Random) -> Plain:
    """A machine joins or leaves."""
    name, machine = random.choice(list(plain.teams)), random.choice(plain.machines)
    crews = [one for one in plain.machines if (one in plain.teams[name]) != (one == machine)]
    return replace(plain, teams=plain.teams | {name: crews})


def _road(plain: Plain, random: Random) -> Plain:
    edges = list(plain.edges)
    tail, head, time = edges[index := random.randrange(len(edges))]
    edges[index] = tail, head, time + random.choice([-1, -1, 1])
    return replace(plain, edges=edges)


def _time(plain: Plain, random: Random) -> Plain:
    index, machine = random.randrange(len(plain.jobs)), random.randrange(len(plain.machines))
    return with_time(plain, index, machine, (plain.jobs[index].times[machine] or 0) + random.choice([-1, -1, 1]))
