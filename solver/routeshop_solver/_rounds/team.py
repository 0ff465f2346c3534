"""The ways to answer one team's question, from the cheapest to the strongest."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from routeshop_checker._internal import NEVER
from routeshop_solver._rounds.kernel import WHOLE
from routeshop_solver._rounds.labels import Labels, Working
from routeshop_solver._rounds.question import Answer, Fit, Leaf, Question
from routeshop_solver._rounds.ranges import Ranges

if TYPE_CHECKING:
    from routeshop_solver._rounds.pricing import Pricing

_FEW_STEPS, _SOME_STEPS, _MOST_STEPS = 2 * 10**7, 2 * 10**8, 4 * 10**9
"""Of the checker's meter, which allows 5 * 10**9."""
_SOME_WORK, _MOST_WORK = 10**8, 10**9
"""For one makespan."""
_LOADING_HIGHS = 10_000_000
_FINE_CLOCK = 10_000
"""In a round of more steps of time, prices make so many labels that the search through subsets goes first."""
_MOST_SEARCHED, _MOST_PRICED = 500, 64
"""Jobs."""


class Team:
    """`floor` is a makespan that is plainly too short, and `fits_by` one that no proof by these rounds can refute."""

    def __init__(self, ranges: Ranges, crews: list[int], labels: Labels) -> None:
        """`ranges` are those of any makespan."""
        self.crews, self.fits_by, self._labels, shop = crews, NEVER + 1, labels, ranges.shop
        least = np.where(shop.times[:, crews] < 0, NEVER, shop.times[:, crews]).min(axis=1)
        self.jobs: list[int] = np.flatnonzero(least < NEVER).tolist()
        self.load = int(least[self.jobs].sum()) // len(crews)
        homes = (min(ranges.soonest_home(job, crew) for crew in crews) for job in self.jobs)
        self.floor = max([self.load, *homes]) - 1
        self._pricing: Pricing | None = None

    def answer(self, question: Question, way: "Way") -> Working[Answer]:
        yield (20_000 + len(question.jobs) * (1500 + 5 * len(question.jobs))) * len(question.rounds)
        if (leaf := question.plain_leaf()) is not None:
            return [leaf]
        answer = yield from way(self, question)
        if isinstance(answer, Fit) and answer.walks is not None:
            self.fits_by = min(self.fits_by, question.ranges.makespan)
        return answer

    def plainly(self, question: Question) -> Working[Answer]:
        yield 0
        return Fit(None)

    def by_subsets(self, question: Question, steps: int) -> Working[Answer]:
        """If only one round can do any job, the search that remembers them all is exact."""
        count, busy = len(question.jobs), question.is_open.any(axis=1)
        if busy.sum() > 1 or count > _MOST_SEARCHED:
            return None
        position, prices, near = int(busy.argmax()), np.ones(count, np.int64), np.ones((count, count), np.bool_)
        found = yield from self._labels.search(question.rounds[position], prices, near, WHOLE, count - 1, count, steps)
        if found is None:
            return None
        if found.walks:
            return Fit([(position, found.walks[0])])
        return [Leaf(prices, [count - 1 if is_busy else 0 for is_busy in busy], steps=found.steps)]

    def by_prices(self, question: Question, steps: int, work: int, *, may_split: bool) -> Working[Answer]:
        first = question.rounds[0]
        can_wait = not may_split and len(question.rounds) == 1 and first.home - first.leave > _FINE_CLOCK
        if can_wait or len(question.jobs) > _MOST_PRICED:
            return None
        if self._pricing is None:
            yield _LOADING_HIGHS

        from routeshop_solver._rounds.cases import refute
        from routeshop_solver._rounds.pricing import Pricing

        self._pricing = self._pricing or Pricing(question, self._labels)
        working, left = refute(question, self._pricing, steps, may_split=may_split), work
        try:
            while left > 0:
                left -= (done := next(working))
                yield done
        except StopIteration as end:
            answer: Answer = end.value
            return answer
        return None


Way = Callable[[Team, Question], Working[Answer]]
WAYS: list[Way] = [
    Team.plainly,
    partial(Team.by_subsets, steps=_FEW_STEPS),
    partial(Team.by_subsets, steps=_SOME_STEPS),
    partial(Team.by_prices, steps=_MOST_STEPS, work=_SOME_WORK, may_split=False),
    partial(Team.by_subsets, steps=_MOST_STEPS),
    partial(Team.by_prices, steps=_MOST_STEPS // 2, work=_SOME_WORK, may_split=True),
    partial(Team.by_prices, steps=_MOST_STEPS, work=_MOST_WORK, may_split=True),
]
