"""Proves that walks are longer than their limits, by the LP and by cases on how often a cut is entered."""

from collections import Counter

import numpy as np

from routeshop_solver._crowding.walks.pool import Lemma, Pool, Walks
from routeshop_solver._crowding.walks.relaxation import Floats, Relaxation
from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._run.incumbent import Ints

_CANDIDATES, _LEAVES = 6, 12
_FEW_WALKS = 24
"""So few are left to the lemmas that are there, which is cheaper than an LP for each."""
_MUCH_ROOM = 100
_WORK_ON_CASES = 100_000

_Key = tuple[int, bytes, int]


class Lemmas:
    """Adds to its pool on demand, and remembers the walks that it could not refute. Gives up past `limit` of work."""

    def __init__(self, distance: Ints) -> None:
        self.pool = Pool(distance)
        self.limit = 0
        self._relaxation = Relaxation(self.pool)
        self._relaxed: dict[_Key, int] = {}  # the LP's value
        self._given_up: dict[_Key, list[tuple[int, float]]] = {}  # a limit, and the leaves that did not refute it
        self._useful: Counter[int] = Counter()  # cuts that lemmas have split on
        self._wasted = 0  # work on cases that led to nothing

    @property
    def work(self) -> int:
        return self._relaxation.work + self.pool.work

    def bound(self, walks: Walks, limit: Ints, budget: Budget) -> Ints:
        """The pool's bound, after the LP has been tried on a sample of the walks that are within their limits."""
        length = self.pool.bound(walks, limit)
        # Each unit of room is a delay that has to be followed, so a bound far below its limit is worth raising too.
        while len(limit) and (room := limit - length).max() > _MUCH_ROOM:
            row = int(room.argmax())
            if not self._refute_by_lp(walks.pick([row]), limit.item(row) - 3 * room.item(row) // 4, budget):
                break
            np.maximum(length, self.pool.bound(walks, limit, len(self.pool.lemmas) - 1), out=length)
        within = np.flatnonzero(length <= limit)
        misses = 0 if len(within) <= _FEW_WALKS and self.pool.lemmas else 2 + min(len(within) // 200, 10)
        for row in np.random.default_rng(0).permutation(within).tolist() if misses else ():
            if length[row] <= limit[row]:
                if self._refute_by_lp(walks.pick([row]), limit.item(row), budget):
                    np.maximum(length, self.pool.bound(walks, limit, len(self.pool.lemmas) - 1), out=length)
                elif not (misses := misses - 1):
                    break
        return length

    def refute_any(self, asked: list[tuple[Walks, int]], effort: int, budget: Budget) -> bool:
        """Whether a new lemma puts any of these walks over its limit.

        Cases cost much and are useless on a walk that exists, so they are tried only where the LP came closest, and
        only while their failures are a small part of all work.
        """
        known = len(self.pool.lemmas)
        for walk, limit in asked:
            if self._is_open(walk, limit, known):
                self._refute_by_lp(walk, limit, budget)
        if len(self.pool.lemmas) > known:
            return True
        for walk, limit in sorted(asked, key=lambda one: one[1] - self._relaxed.get(_key(one[0]), 0)):
            if 3 * self._wasted > _WORK_ON_CASES + self.work:
                break
            before = self.work
            if self._is_open(walk, limit, known) and not self._refute_by_cases(walk, limit, effort, budget):
                self._wasted += self.work - before
        return len(self.pool.lemmas) > known

    def _is_open(self, walk: Walks, limit: int, since: int) -> bool:
        return bool(self.pool.bound(walk, np.array([limit]), since)[0] <= limit)

    def _refute_by_lp(self, walk: Walks, limit: int, budget: Budget) -> bool:
        if self._relaxed.get(_key(walk), limit + 1) <= limit:
            return False
        self._relaxation.drop_idle_cuts()
        length = self._relaxed[_key(walk)] = self._solve(walk, {}, budget)[0]
        return length > limit and self._keep([self._relaxation.leaf({})], walk, limit)

    def _refute_by_cases(self, walk: Walks, limit: int, effort: int, budget: Budget) -> bool:
        tries, leaves = self._given_up.setdefault(_key(walk), []), _LEAVES * 2**effort
        if any(shorter <= limit and leaves <= tried for shorter, tried in tries):
            return False
        lemma: Lemma = []
        cases: list[dict[int, int]] = [{}]
        while cases:
            forced = cases.pop()
            length, flow = self._solve(walk, forced, budget)
            if length > limit:
                lemma.append(self._relaxation.leaf(forced))
                continue
            if not (candidates := self._fractional(flow, forced)):
                tries.append((length, np.inf))
                return False
            is_full = len(lemma) + len(cases) + 3 >= 2 * leaves
            if is_full or (cut := self._strongest(walk, forced, candidates, limit, budget)) is None:
                tries.append((limit, leaves))
                return False
            lemma.append(cut)
            cases += [forced | {cut: 2}, forced | {cut: 1}]
        self._useful.update(node for node in lemma if isinstance(node, int))
        return self._keep(lemma, walk, limit)

    def _solve(self, walk: Walks, forced: dict[int, int], budget: Budget) -> tuple[int, Floats]:
        if self.work > self.limit:
            raise UndecidedError
        return self._relaxation.solve(walk, forced, budget)

    def _keep(self, lemma: Lemma, walk: Walks, limit: int) -> bool:
        """Unless rounding has cost it its point."""
        self.pool.lemmas.append(lemma)
        if self._is_open(walk, limit, len(self.pool.lemmas) - 1):
            self.pool.forget_last()
            self._relaxed[_key(walk)] = limit
            return False
        return True

    def _fractional(self, flow: Floats, forced: dict[int, int]) -> list[int]:
        """Cuts of one or two places that the flow enters between once and twice, the most promising first."""
        degree = flow.sum(axis=0)
        entries = degree + degree[:, None] - flow - flow.T
        np.fill_diagonal(entries, degree)
        fractionality = np.triu((flow + flow.T > 1e-6) | np.eye(len(flow), dtype=bool)) * (0.5 - np.abs(entries - 1.5))
        pairs = np.argwhere(fractionality > 1e-3)
        promise = (fractionality * (1 + self.pool.distance + self.pool.distance.T))[fractionality > 1e-3].round(6)
        cuts = [self.pool.cut(pair) for pair in pairs[(-promise).argsort(kind="stable")].tolist()]
        return sorted((cut for cut in cuts if cut not in forced), key=lambda cut: -self._useful[cut])[:_CANDIDATES]

    def _strongest(
        self, walk: Walks, forced: dict[int, int], cuts: list[int], limit: int, budget: Budget
    ) -> int | None:
        """The cut whose two cases gain most. None if no case gains at all."""
        self._relaxation.add_cuts(cuts)
        value = self._relaxation.value(walk, forced, budget)
        best, most, missing = None, 1e-3, max(limit - value, 0) + 0.01
        for cut in cuts:
            values = (self._relaxation.value(walk, forced | {cut: entries}, budget) for entries in (1, 2))
            low, high = sorted(min(other - value, missing) for other in values)
            if 4 * low + high > most:
                best, most = cut, 4 * low + high
            if most >= 2.5 * missing:
                break
        return best


def _key(walk: Walks) -> _Key:
    return walk.start.item(), walk.through.tobytes(), walk.end.item()
