"""A clause learner that logs a hint for every step, in the manner of lazy clause generation.

The same functions run interpreted and compiled, on the same arrays and with the same results.
"""

from collections.abc import Callable, Sequence

import numpy as np

from routeshop_solver._clauses.givens import Givens, packed
from routeshop_solver._clauses.learner import analysis, decisions, groups, propagation, search, state, tours, trail
from routeshop_solver._clauses.learner.layout import add_lemmas, add_tours, first_arrays, grow
from routeshop_solver._clauses.learner.pruning import prune
from routeshop_solver._clauses.learner.state import State
from routeshop_solver._clauses.listing import Listing
from routeshop_solver._clauses.model import Model
from routeshop_solver._clauses.walks import Walks
from routeshop_solver._engines.kernel import Kernel
from routeshop_solver._run.incumbent import Ints

KERNEL = Kernel(
    "learner",
    search.run,
    State._fields,
    tuple(module.__name__ for module in (state, trail, tours, groups, propagation, analysis, decisions, search)),
    {"activity": "float64", "hints": "int32"},
)
_RESTART = 100
"""Conflicts between restarts: this times the largest power of 2 that divides the number of the restart."""
_FORGET_EVERY, _FORGET_AFTER, _KEPT_GLUE = 1000, 2000, 2
"""A lemma that has been of no use for so many conflicts stops propagating, unless it has very few levels."""
LONGEST_LOG = 30_000_000
"""Hints. A proof that is trimmed from a longer log would be past the checker's limit."""


class Learner:
    """Looks for a schedule that ends by `makespan`. What it has learned stays true when that is lowered."""

    def __init__(
        self, model: Model, givens: Givens, walks: Walks, makespan: int, listing: Listing | None = None, seed: int = 0
    ) -> None:
        self.model, self.walks, self.makespan, self.listing = model, walks, makespan, listing
        self.givens = list(givens.always)
        """The clauses of the instance that the log refers to."""
        self.arrays = first_arrays(model, givens.pairs, walks, makespan, seed)
        self.n = self.arrays["n"]
        self.longest_log, self.is_spent = LONGEST_LOG, False
        """It is spent, and stays paused, from the first restart at which its log has more hints."""
        self._restarts, self._forget_at, self._pruned_at = -1, _FORGET_EVERY, 0
        self._circuits = listing.circuits(model) if listing else []
        if listing and self._circuits:
            add_tours(self.arrays, listing.position, [circuit for _, circuit in self._circuits])
        self._by_makespan, self._always = givens.by_makespan, add_lemmas(self.arrays, *givens.packed, 0)
        self._watch(self._always)
        s = self._state
        for lemma in self._always[givens.packed[1] == 1].tolist():
            at = s.facts_from[lemma]
            if not search.in_conflict(s) and s.bound[s.facts[at] ^ 1] + s.facts[at + 1] <= 0:
                propagation.imply(s, lemma, at)
        self.lower(makespan)

    @property
    def work(self) -> int:
        return int(self.n[state.WORK])

    @property
    def starts(self) -> Ints:
        """The schedule, after FOUND."""
        return self.arrays["bound"][: 2 * self.model.size : 2].copy()

    def prefer(self, starts: Ints) -> None:
        """Try the choices and the orders of this schedule first."""
        first, second = self.model.rivals.T
        is_turned = starts[second] - starts[first] < self.model.gap[first, second]
        self.arrays["preferred"][: self.model.size + len(first)] = np.append(starts < 0, is_turned)

    def lower(self, makespan: int) -> None:
        s = self._state
        trail.backtrack(s, 0)
        self.makespan = makespan
        for number, latest in enumerate(self.model.latest(makespan).tolist()):
            if -latest > s.bound[2 * number + 1] and not search.in_conflict(s):
                trail.post(s, 2 * number + 1, -latest, state.GIVEN, 0)
        if more := self._by_makespan(makespan):
            self._watch(np.append(self._always, add_lemmas(self.arrays, *packed(more), len(self.givens))))
            self.givens += more
        if self.listing:
            self.n[state.CIRCUITS] = sum(makespan - load <= self.listing.allowance for load, _ in self._circuits)
            self.arrays["changed"] |= state.ORDERS

    def aim_at(self, goals: Sequence[Sequence[tuple[int, int]]]) -> None:
        """Refute these lists of orders first, one after another. They only steer the search, so they may be wrong."""
        order_of, size = self._state.order_of, self.model.size
        orders = [[order for early, late in goal if (order := order_of[early * size + late])] for goal in goals]
        self.arrays["goals"] = np.array([order for goal in orders if goal for order in (*goal, 0)], dtype=np.int64)
        self.n[[state.GOAL, state.GOALS_END]] = 0, len(self.arrays["goals"])
        self._bind()

    def run(self, until: int, compiled: Callable[[Ints], int] | None = None) -> int:
        """Search until the work done reaches `until`. Gives PAUSED, FOUND or REFUTED."""
        self.n[state.PAUSE_AT] = until
        while not self.is_spent:
            outcome = compiled(self._addresses) if compiled else search.run(self._state)
            if outcome == state.RESTART:
                self._restart()
            elif outcome == state.FULL:
                grow(self.arrays)
                self._bind()
                trail.backtrack(self._state, 0)
                self.n[state.PROPAGATED] = 0  # since an event may have been left half done
            else:
                return outcome
        return state.PAUSED

    def _watch(self, givens: Ints) -> None:
        """From now on a schedule must meet these lemmas. Each of their facts may take a decision."""
        arrays, n = self.arrays, self.n
        arrays["givens"], n[state.GIVENS], n[state.PROPAGATED] = np.append(givens, 0), len(givens), 0
        facts = (arrays["facts_from"][givens + 1] - arrays["facts_from"][givens]).sum() // 2
        arrays["level_from"], arrays["waiting"] = np.zeros((2, n[state.SLOTS] // 2 + 2 + facts), dtype=np.int64)
        self._bind()

    def _bind(self) -> None:
        arrays = [self.arrays[name] for name in State._fields]
        self._state = State(*(array.data for array in arrays))
        self._addresses = np.array([array.ctypes.data for array in arrays], dtype=np.int64)

    def _restart(self) -> None:
        self._restarts += 1
        self.is_spent = bool(self.n[state.HINTS] > self.longest_log)
        conflicts = int(self.n[state.CONFLICTS])
        self.n[state.RESTART_AT] = conflicts + _RESTART * (self._restarts & -self._restarts or 1)
        if self.n[state.PROPAGATED] == self.n[state.EVENTS] > self._pruned_at:
            self._pruned_at = int(self.n[state.EVENTS])
            prune(self.arrays, self.model)
        if conflicts >= self._forget_at:
            self._forget_at = conflicts + _FORGET_EVERY
            glue, used = (self.arrays[name][: self.n[state.LEMMAS]] for name in ("glue", "last_used"))
            glue[(glue > _KEPT_GLUE) & (used < conflicts - _FORGET_AFTER)] = 0
