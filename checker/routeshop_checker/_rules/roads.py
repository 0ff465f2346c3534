"""The roads that a step of a route may take."""

from functools import cached_property

import numpy as np

from routeshop_checker._problem import NO_ROAD, Ints, Problem

Route = list[tuple[int, str, int]]


class Roads:
    """The travel times of the roads from one vertex to another, as keys in rising order."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._known: dict[tuple[str, str], dict[int, None]] = {}

    def times(self, tail: str, head: str) -> dict[int, None]:
        if (tail, head) not in self._known:
            times = self._between(self._problem.index[tail], self._problem.index[head])
            self._known[tail, head] = dict.fromkeys(sorted(times))
        return self._known[tail, head]

    def _between(self, tail: int, head: int) -> list[int]:
        if (matrix := self._problem.matrix) is not None:
            return [] if tail == head or matrix.item(tail, head) == NO_ROAD else [matrix.item(tail, head)]
        codes, times = self._sorted
        code = tail * len(self._problem.vertices) + head
        return list(times[slice(*codes.searchsorted([code, code + 1]))].tolist())

    @cached_property
    def _sorted(self) -> tuple[Ints, Ints]:
        tails, heads, times = self._problem.arcs
        codes = tails * len(self._problem.vertices) + heads
        order = np.argsort(codes, kind="stable")
        return codes[order], times[order]
