"""The ways to answer one team's question, from the cheapest to the strongest."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from routeshop_checker._internal import NEVER
from routeshop_solver._rounds.labels import Labels, Working
from routeshop_solver._rounds.question import Answer, Fit, Leaf, Question
from routeshop_solver._rounds.ranges import Ranges

if TYPE_CHECKING:
    from routeshop_solver._rounds.pricing import Pricing

_STEPS_TO_RAISE, _STEPS_TO_SETTLE = 2 * 10**9, 4 * 10**9
"""What the check of a proof may take, if it only raises the bound, or if it ends the search. The limit is 5 * 10**9."""
_SOME_WORK, _MOST_WORK = 10**8, 10**9
"""For one makespan."""
_STEPS_A_BEAM = 1000
"""For each label of its width and each pair of jobs. So it takes about a tenth of what the exact search may."""
_LOADING_HIGHS = 10_000_000
_FINE_CLOCK = 10_000
"""In a round of more steps of time, prices make so many labels that the search through subsets goes first."""
_MOST_SEARCHED, _MOST_PRICED = 500, 100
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

    def answer(self, question: Question, way: "Way", *, would_settle: bool) -> Working[Answer]:
        yield (20_000 + len(question.jobs) * (1500 + 5 * len(question.jobs))) * len(question.rounds)
        if (leaf := question.plain_leaf()) is not None:
            return [leaf]
        answer = yield from way(self, question, _STEPS_TO_SETTLE if would_settle else _STEPS_TO_RAISE)
        if isinstance(answer, Fit) and answer.walks is not None:
            self.fits_by = min(self.fits_by, question.ranges.makespan)
        return answer

    def plainly(self, question: Question, steps: int) -> Working[Answer]:
        yield 0
        return Fit(None)

    def by_subsets(self, question: Question, steps: int, share: float) -> Working[Answer]:
        """If only one round can do any job, the search that remembers them all is exact. A beam goes first."""
        count, busy = len(question.jobs), question.is_open.any(axis=1)
        if busy.sum() > 1 or count > _MOST_SEARCHED:
            return None
        position, steps = int(busy.argmax()), int(steps * share)
        for width in (1 + steps // (_STEPS_A_BEAM * count**2), 0):
            found = yield from self._labels.visit_all(question.rounds[position], steps, width)
            if found is not None and found.walks:
                return Fit([(position, found.walks[0])])
        most = [count - 1 if other == position else 0 for other in range(len(question.rounds))]
        return None if found is None else [Leaf(np.ones(count, np.int64), most, steps=found.steps)]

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


Way = Callable[[Team, Question, int], Working[Answer]]
WAYS: list[Way] = [
    Team.plainly,
    partial(Team.by_subsets, share=0.01),
    partial(Team.by_subsets, share=0.08),
    partial(Team.by_prices, work=_SOME_WORK, may_split=False),
    partial(Team.by_subsets, share=1),
    partial(Team.by_prices, work=_SOME_WORK, may_split=True),
    partial(Team.by_prices, work=_MOST_WORK, may_split=True),
]
