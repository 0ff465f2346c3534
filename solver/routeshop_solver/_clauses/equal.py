"""Machines that are interchangeable."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from routeshop_checker._internal import OrderRule
from routeshop_solver._shop import Shop


def equal_machines(shop: Shop) -> Iterator[tuple[int, int, tuple[int, ...]]]:
    """Neighbours among equal machines, with the constraints that name only one of the two.

    A proof that uses one of those must be allowed all of them, or the two would no longer be equal.
    """
    named: dict[int, set[int]] = defaultdict(set)
    said: dict[int, set[object]] = defaultdict(set)
    for position, rule in shop.day.rules.items():
        if isinstance(rule, OrderRule):
            for side, machines in enumerate((rule.first_machines, rule.then_machines)):
                for machine in machines:
                    said[machine].add((position, side))
        else:
            content = type(rule), repr(rule._replace(position=0, machines=[]))
            for machine in rule.machines:
                named[machine].add(position)
                said[machine].add(content if len(rule.machines) == 1 else position)
    for team in shop.day.teams.values():
        alike = defaultdict(list)
        for machine in team:
            alike[shop.day.depots[machine], shop.times[:, machine].tobytes(), frozenset(said[machine])].append(machine)
        for machines in alike.values():
            own = set().union(*(named[one] ^ named[other] for one, other in pairwise(machines)))
            yield from ((one, other, tuple(sorted(own))) for one, other in pairwise(machines))
