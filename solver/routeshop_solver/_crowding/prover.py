"""The two ways to a proof: counting the times in one place, and prices on the slots of many."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from routeshop_solver._crowding.counting import Counting
from routeshop_solver._crowding.question import Proof, Question, plans_rule
from routeshop_solver._engines.blas import one_thread
from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._tours.table import MAX_PLACES

if TYPE_CHECKING:
    from routeshop_solver._crowding.search import Search

MOST_PLACES = 300
"""The checker tests each bound on walks against all pairs of places, for each of its cuts."""
_FEW_NODES, _MOST_NODES = 8_000, 120_000
"""The checker takes about 50 ms for the first, and a second for the other."""


class Prover:
    """For one instance. It keeps what it learns about walks from one question to the next.

    `table` is the table of subsets, if that is at hand.
    """

    def __init__(self, distance: Ints, jobs: Sequence[int], machines: int, table: Ints | None = None) -> None:
        self._distance, self._jobs, self._machines = distance, np.array(jobs, dtype=np.int64), machines
        self._table = table

    def count(self, lower: int, upper: int, budget: Budget) -> Proof | None:
        """The best bound in lower+1..upper that counting proves. That takes a table of subsets."""
        if len(self._jobs) > MAX_PLACES or lower >= upper:
            return None
        counting = Counting(self._distance, self._jobs, self._machines, self._table)
        if (best := counting.best(lower, upper, budget)) is None:
            return None
        bound, place = best
        question = self._question(bound - 1)
        with suppress(UndecidedError):
            is_small = counting.is_checkable(question, place, _FEW_NODES, budget)
            if not is_small and (proof := self.refute(bound - 1, 0, budget)):
                return proof
            if is_small or counting.is_checkable(question, place, _MOST_NODES, budget):
                return Proof(bound, "counting slots", plans_rule([place], [counting.leaf(place, bound - 1)]))
        return Proof(bound, "counting slots", None)

    def refute(self, makespan: int, effort: int, budget: Budget) -> Proof | None:
        """Each step of `effort` allows four times the work. A second call goes on where the first has stopped."""
        if not 1 < len(self._jobs) <= MOST_PLACES:
            return None
        with one_thread():
            crowding = self._search.refute(self._question(makespan), effort, budget)
        return None if crowding is None else Proof(makespan + 1, "prices on slots", crowding)

    @cached_property
    def _search(self) -> "Search":
        from routeshop_solver._crowding.search import Search

        return Search(self._distance)

    def _question(self, makespan: int) -> Question:
        return Question(self._distance, self._jobs, self._machines, makespan)
