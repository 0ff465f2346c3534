"""Which makespans are tried, and by which engine. This file is the algorithm.

Its steps are generators that yield every few hundredths of a second, so the search can stop there and go on later.
"""

import math
from collections.abc import Generator
from functools import partial
from itertools import count

import numpy as np

from routeshop_solver._certificate import certificate
from routeshop_solver._clauses.givens import Givens
from routeshop_solver._clauses.learner import LONGEST_LOG, Learner
from routeshop_solver._clauses.learner.state import FOUND, PAUSED, REFUTED
from routeshop_solver._clauses.listing import Lister
from routeshop_solver._clauses.model import ENDLESS, Model
from routeshop_solver._clauses.proof import clauses
from routeshop_solver._clauses.walks import Walks
from routeshop_solver._clauses.z3_log import Goal, Oracle, short_try
from routeshop_solver._engines.kernel import Engine
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints, Schedule
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop, Timing, makespan_of
from routeshop_solver._tours.heuristics import nearest_neighbour

Steps = Generator[None, None, None]

Z3, LEARNER = "Z3's clauses", "learned clauses"
_FIRST_QUOTA, _GROWTH = 300_000, 1.5
_SHORT_LOG, _WORK_A_HINT = 400_000, 2_500
"""Hints that make a proof of about 2 MB, and the work that takes five times as long as checking one more hint."""
_FIRST_LONG_TRY = 2_000
_WORK_A_BRANCHING = 100_000
LONGEST_PROOF = 48_000_000
"""Characters of lemmas. It is the checker's limit."""
_SECONDS_A_CHARACTER = 4e-7
"""To check a proof, as measured on a busy machine."""


class Search:
    """`budget` is that of the caller who is waiting for the next step, and `work` counts the learners' units."""

    def __init__(self, task: Task, engine: Engine, budget: Budget, *, has_table: bool = True) -> None:
        self.task, self.engine, self.budget, self.work = task, engine, budget, 0
        self.model = model = Model(Shop.of(task))
        self._givens, self._walks = Givens(model), Walks.of(model, task.walks, has_table=has_table)
        self.stop_at = math.inf
        """The work at which that caller wants a pause. It is kept exactly, however long the engine's slices are."""
        self._first_quota = _FIRST_QUOTA + len(model.rivals) ** 2 // 5  # deciding every pair takes about so much
        self._probe: Learner | None = None
        self._lister, self._seeds = Lister(model, self._walks.stops[0]), count(abs(task.seed))

    @property
    def low(self) -> int:
        return self.task.incumbent.certified_bound

    @property
    def top(self) -> int:
        """The makespan whose refutation ends the search."""
        best = self.task.incumbent.schedule
        return ENDLESS if best is None else best.makespan - 1

    def steps(self, *, z3: bool, learner: bool) -> Steps:
        """Z3 has the first try. Where that is not enough, the learner searches on its own, or else Z3 gets longer."""
        self._begin()
        conflicts = short_try(self.model)
        yield from self._find_any(conflicts * z3, learner)
        if self.top == ENDLESS:
            return
        if z3 and conflicts and self.low <= self.top:
            yield from self._ask_z3(Oracle(self.model, self._givens), conflicts, conflicts)
        while not learner and self.low <= self.top:
            conflicts = max(4 * conflicts, _FIRST_LONG_TRY)
            yield from self._ask_z3(Oracle(self.model, self._givens), conflicts, 3 * conflicts)
        yield from self._learn()

    def _begin(self) -> None:
        """Every makespan that is tried must leave room for each operation by itself."""
        model, incumbent = self.model, self.task.incumbent
        if incumbent.schedule is None and not self.task.problem.features:
            self._offer_in_order(np.argsort(nearest_neighbour(model.shop.distance))[model.site], "one place at a time")
        alone = (model.way_out + model.duration + model.way_home)[: model.operations]
        if (bound := int(alone.max(initial=0, where=~model.optional[: model.operations]))) > self.low:
            incumbent.raise_bound(bound, "the longest operation", certificate(bound))

    def _find_any(self, conflicts: int, may_learn: bool) -> Steps:
        """Until there is a schedule, or it is known that there is none. Z3 has the first try here too."""
        incumbent, learner = self.task.incumbent, None
        if self.top == ENDLESS:
            self.task.tried.append("a search through all orders of the operations, which did not finish")
        while self.top == ENDLESS and incumbent.refuted_by is None and (conflicts or not may_learn):
            answer = Oracle(self.model, self._givens).ask(ENDLESS, conflicts or _FIRST_LONG_TRY, self.budget)
            if answer.starts is not None:
                self._offer(answer.starts, "Z3")
            elif answer.goals is not None:
                incumbent.refute(Z3)
                learner = self._learner(ENDLESS)
                learner.aim_at(answer.goals)
            conflicts = 0 if may_learn else 4 * max(conflicts, _FIRST_LONG_TRY)
            yield
        outcome, step = PAUSED, LEARNER if learner is None else Z3
        while self.top == ENDLESS and outcome == PAUSED:
            if learner is None or learner.is_spent:
                learner = self._learner(ENDLESS)
            outcome = yield from self._run(learner, _FIRST_QUOTA, step)

    def _ask_z3(self, oracle: Oracle, each: int, conflicts: int) -> Steps:
        """Bisection, which tries the top first and after each refutation. Only the last refutation becomes a proof.

        Z3 gets `each` conflicts for a question, and no new question once `conflicts` are used up.
        """
        low, target, ceiling = self.low, self.top, self.top
        goals: list[Goal] = []
        while conflicts > 0 and low <= target:
            answer = oracle.ask(target, each, self.budget)
            conflicts -= answer.conflicts
            if answer.starts is not None:
                self._offer_in_order(answer.starts, "Z3")
            elif answer.goals is not None:
                low, goals = target + 1, answer.goals
                self.task.incumbent.raise_bound(low, Z3)
            else:
                ceiling = target - 1
            yield
            ceiling = min(ceiling, self.top)
            target = ceiling if answer.goals is not None and ceiling == self.top else (low + ceiling) // 2
        if low > self.low:
            learner = self._learner(low - 1)
            learner.aim_at(goals)
            while (yield from self._run(learner, _FIRST_QUOTA, Z3)) == PAUSED and not learner.is_spent:
                pass

    def _learn(self) -> Steps:
        """One learner works down from the top. In turns with it, fresh ones try a little above the certified bound."""
        quota, reach, main, is_refuted = self._first_quota, self.top - self.low, None, False
        while self.low < self.top or (self.low == self.top and not is_refuted):
            while self._lister.widen(self.task, self.budget, quota // _WORK_A_BRANCHING):
                yield
            if not is_refuted:
                if main is None or self._is_stale(main):
                    main = self._learner(self.top)
                is_refuted = yield from self._descend(main, 2 * quota)
            reach = yield from self._climb(reach, quota)
            quota = int(quota * _GROWTH)

    def _descend(self, learner: Learner, quota: int) -> Generator[None, None, bool]:
        """Whether it has refuted the top. Then only lower bounds are left, if that proof was too long."""
        end = self.work + quota
        while self.work < end and self.low <= self.top and not learner.is_spent:
            if learner.makespan > self.top:
                learner.lower(self.top)
                self._prefer_best(learner)
            if (yield from self._run(learner, end - self.work, LEARNER)) == REFUTED:
                return True
        return False

    def _climb(self, reach: int, quota: int) -> Generator[None, None, int]:
        """`reach` is how far above the bound to try. It doubles after an easy success, and shrinks after a failure.

        A proof takes longer to check than to find, and that time is lost to the search for schedules. So a try ends
        once its proof would take more than a small share of all the time so far.
        """
        end = self.work + quota
        while self.work < end and self.low < self.top:
            reach = min(reach, (self.top - self.low) // 2)
            learner = self._probe
            if learner is None or learner.makespan != self.low + reach or self._is_stale(learner):
                learner = self._learner(self.low + reach)
            learner.longest_log = min(LONGEST_LOG, _SHORT_LOG + self.work // _WORK_A_HINT)
            outcome = yield from self._run(learner, quota, LEARNER)
            self._probe = learner if outcome == PAUSED else None
            if outcome == PAUSED and not reach:
                break
            if outcome == PAUSED:
                reach //= 3
            elif 3 * learner.work < quota:
                reach = 2 * reach + 1
        return reach

    def _is_stale(self, learner: Learner) -> bool:
        """Whether its log is full, or a wider list of tours would now serve it."""
        listing = self._lister.listing_for(learner.makespan)
        allowance = learner.listing.allowance if learner.listing else -1
        return learner.is_spent or (listing is not None and listing.allowance > allowance)

    def _learner(self, makespan: int) -> Learner:
        learner = Learner(
            self.model, self._givens, self._walks, makespan, self._lister.listing_for(makespan), next(self._seeds)
        )
        self._prefer_best(learner)
        self.work += 100 * len(self._givens.pairs)
        return learner

    def _prefer_best(self, learner: Learner) -> None:
        if (best := self.task.incumbent.schedule) is not None:
            learner.prefer(self.model.starts(best.starts()))

    def _run(self, learner: Learner, work: int, step: str) -> Generator[None, None, int]:
        """Reports what the learner finds. It pauses early if another search has made its question pointless."""
        end, outcome = learner.work + work, PAUSED
        while outcome == PAUSED and learner.work < end and not learner.is_spent:
            before, share = learner.work, min(self.engine.next_slice(self.budget), self.stop_at - self.work)
            outcome = learner.run(min(end, before + math.ceil(share)), self.engine.compiled)
            self.work += learner.work - before
            if outcome == FOUND:
                self._offer(learner.starts, step)
            elif outcome == REFUTED:
                yield from self._certify(learner, step)
            elif not self.low <= learner.makespan <= self.top:
                break
            else:
                yield
        yield
        return outcome

    def _offer(self, starts: Ints, step: str) -> None:
        table = self.model.table(starts)
        self.task.incumbent.offer(Schedule(makespan_of(self.model.shop, table), table.copy, step))

    def _offer_in_order(self, starts: Ints, step: str) -> None:
        """In the paper's problem, each operation as early as it can be in this order."""
        if not self.task.problem.features:
            shop = self.model.shop
            starts = Timing.of(shop, shop.in_order(self.model.cell, starts)).table().ravel()[self.model.cell]
        self._offer(starts, step)

    def _certify(self, learner: Learner, step: str) -> Steps:
        """A proof that is too long for the checker, or for the time that is left, stays the solver's word."""
        problem, incumbent = self.task.problem, self.task.incumbent
        bound = None if learner.makespan == ENDLESS else learner.makespan + 1
        report = incumbent.refute if bound is None else partial(incumbent.raise_bound, bound)
        report(step)
        proof, constraints = yield from clauses(learner, problem)
        size = sum(map(len, proof["lemmas"]))
        if size <= LONGEST_PROOF and self.budget.reserve(size * _SECONDS_A_CHARACTER):
            report(step, certificate(bound, constraints=constraints if problem.features else None, clauses=proof))
