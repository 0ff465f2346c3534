"""The routes of one machine. Every way to place its breaks is tried, and for each, routes are built stay by stay."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from math import prod
from typing import NamedTuple

from routeshop_fuzz._outcomes import TimedOutError
from routeshop_fuzz._plain import Plain, Span

Stay = tuple[int, str, int]

_MOST_PLACINGS = 20_000


class Operation(NamedTuple):
    job: str
    machine: str
    vertex: str
    span: Span


def are_apart(one: Span, other: Span) -> bool:
    """One has ended when the other starts."""
    return one[1] <= other[0] or other[1] <= one[0]


def lies_within(span: Span, intervals: Sequence[tuple[int, int | None]]) -> bool:
    return any(begin <= span[0] and (end is None or span[1] <= end) for begin, end in intervals)


def _covers(stay: Stay, operation: Operation) -> bool:
    arrival, vertex, departure = stay
    return vertex == operation.vertex and arrival <= operation.span[0] and operation.span[1] <= departure


def _driven(departure: int, arrival: int, breaks: Sequence[Span]) -> int:
    return arrival - departure - sum(max(0, min(end, arrival) - max(start, departure)) for start, end in breaks)


class Driver:
    def __init__(self, plain: Plain, machine: str, operations: list[Operation]) -> None:
        self._roads, self._home = plain.neighbours, plain.home(machine)
        self._shifts, self._rules = [shift.within for shift in plain.shifts(machine)], plain.breaks(machine)
        self._operations = frozenset(operation for operation in operations if operation.machine == machine)

    def least_length(self) -> int | None:
        """Of a route that holds its operations, or None if there is none."""
        if not all(self._on_duty(operation.span) for operation in self._operations):
            return None
        unbroken, lengths = min(self._lengths([]), default=None), set[int]()
        if unbroken is None or not self._rules:
            return unbroken
        for breaks in self._placings():
            lengths.update(self._lengths(breaks))
            if unbroken in lengths:  # breaks never bring it home sooner
                break
        return min(lengths, default=None)

    def can_keep_to(self, route: list[Stay] | None, breaks: list[Span] | None, makespan: int) -> bool:
        """Whether it is home by `makespan` with this route and these breaks. What is None may be anything."""
        if breaks is not None and not self._may_take(sorted(breaks)):
            return False
        placings = self._placings() if breaks is None else [sorted(breaks)]
        if route is None:
            return any(length <= makespan for placing in placings for length in self._lengths(placing))
        holds_all = all(any(_covers(stay, operation) for stay in route) for operation in self._operations)
        return holds_all and any(self._is_route(route, placing) for placing in placings) and route[-1][2] <= makespan

    def _on_duty(self, span: Span) -> bool:
        return all(lies_within(span, within) for within in self._shifts)

    def _may_stay(self, stay: Stay) -> bool:
        arrival, vertex, departure = stay
        return arrival <= departure and (vertex == self._home or self._on_duty((arrival, departure)))

    def _may_take(self, breaks: Sequence[Span]) -> bool:
        return len(breaks) == len(self._rules) and all(
            span[1] - span[0] == rule.duration
            and lies_within(span, [rule.between])
            and all(are_apart(span, operation.span) for operation in self._operations)
            for span, rule in zip(breaks, self._rules, strict=True)
        )

    def _placings(self) -> Iterator[Sequence[Span]]:
        starts = [range(rule.between[0], rule.between[1] - rule.duration + 1) for rule in self._rules]
        if prod(map(len, starts)) > _MOST_PLACINGS:
            raise TimedOutError
        spans = [[(at, at + rule.duration) for at in times] for times, rule in zip(starts, self._rules, strict=True)]
        return filter(self._may_take, product(*spans))

    def _is_route(self, route: list[Stay], breaks: Sequence[Span]) -> bool:
        return (
            bool(route)
            and route[0][1] == route[-1][1] == self._home
            and route[0][0] == 0
            and all(map(self._may_stay, route))
            and all(
                departure <= arrival
                and self._on_duty((departure, arrival))
                and (v, _driven(departure, arrival, breaks)) in self._roads.get(u, [])
                for (_, u, departure), (arrival, v, _) in pairwise(route)
            )
        )

    def _lengths(self, breaks: Sequence[Span]) -> Iterator[int]:
        """A stay may as well end on arrival, with an operation, or as a shift begins. On one day, sooner is better."""
        dawns = [begin for within in self._shifts for begin, _ in within]
        first = (self._home, self._operations, 0)
        earliest, pending = {first: 0}, [first]
        for state in pending:
            (vertex, left, _), arrival = state, earliest[state]
            for departure in {arrival, *dawns, *(one.span[1] for one in left if one.vertex == vertex)}:
                if not self._may_stay(stay := (arrival, vertex, departure)):
                    continue
                uncovered = frozenset(operation for operation in left if not _covers(stay, operation))
                if not uncovered and vertex == self._home:
                    yield departure
                for other, travel in self._roads[vertex]:
                    time = departure + travel
                    while missing := travel - _driven(departure, time, breaks):
                        time = max([time, *(end for start, end in breaks if start < time)]) + missing
                    onward = (other, uncovered, sum(dawn <= time for dawn in dawns))
                    in_time = all(one.span[0] >= time for one in uncovered) and self._on_duty((departure, time))
                    if in_time and time < earliest.get(onward, time + 1):
                        earliest[onward] = time
                        pending.append(onward)
