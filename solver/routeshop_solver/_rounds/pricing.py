"""Finds a leaf's prices by column generation, over ng-routes whose neighbourhoods grow where walks repeat jobs."""

from dataclasses import dataclass

import numpy as np

from routeshop_checker._internal import NEVER
from routeshop_solver._rounds.covering import Covering, Floats, Kind, fitted, kinds_of
from routeshop_solver._rounds.kernel import COARSE, QUICK, RELAXED
from routeshop_solver._rounds.labels import ALL_PRICES, Labels, Working
from routeshop_solver._rounds.question import Flags, Leaf, Question, Walk
from routeshop_solver._run.incumbent import Ints

_FIRST_NEIGHBOURS = 4
_WALKS_A_JOB = 6
_SMOOTHING = 0.7
"""The weight of the best prices so far, beside the program's duals."""
_ONE = 1 + 1e-5


@dataclass(frozen=True)
class Mixture:
    """Walks without repeats that cover all jobs in shares, so no prices make a leaf. `shares` is by round and job."""

    shares: Floats
    walks: list[tuple[int, Walk]]
    """Each with the position of a round that can take it."""


class Pricing:
    """For one team. The walks, the neighbourhoods and the prices of one question are the start for the next."""

    def __init__(self, question: Question, labels: Labels) -> None:
        self._labels, count = labels, len(question.jobs)
        drive = question.rounds[0].drive[:-1, :-1]
        away = np.where(np.eye(count, dtype=np.bool_), -1, drive + drive.T)
        self.near: Flags = away.argsort(axis=1, kind="stable").argsort(axis=1) <= _FIRST_NEIGHBOURS
        self.walks: list[Walk] = []
        self.centre: Floats = question.plain_prices.astype(np.float64) + 1

    def leaf(self, question: Question, allowed: Flags, most_steps: int) -> Working[Leaf | Mixture | None]:
        """`allowed` is by round and job, and leaves each job a round. None if a leaf would be too costly to check."""
        kinds = kinds_of(question.rounds, allowed)
        is_endless = [kind.allowed & (kind.round.ends[-1] > NEVER // 2) for kind in kinds]
        if not (needed := ~np.any(is_endless, axis=0)).any():
            return None
        while True:
            covering = Covering(kinds, needed)
            for number, kind in enumerate(kinds):
                covering.add(number, fitted(self.walks, kind, self.near))
                yield 100_000 + 1000 * len(self.walks)
            leaf = yield from self._generate(covering, kinds, needed, len(allowed), most_steps)
            self.walks = covering.promising(_WALKS_A_JOB * len(needed))
            if leaf is not None or covering.copies > _ONE:
                return leaf
            if not self._forbid_repeats([walk for _, walk, _ in covering.used()]):
                return _mixture(covering, kinds, allowed)

    def _generate(
        self, covering: Covering, kinds: list[Kind], needed: Flags, rounds: int, most_steps: int
    ) -> Working[Leaf | None]:
        """Until there is a leaf, the rounds suffice, or the search is too costly.

        A ratio is the sum of the prices over what the rounds collect. A search that misses walks overrates it,
        by a factor that is known from the last time that a better search followed it.
        """
        record, misses, missed = 0.0, 0, dict.fromkeys((QUICK, COARSE, RELAXED), 1.0)
        yield covering.solve()
        while covering.copies > _ONE:
            weight = max(0.0, 1 - (misses + 1) * (1 - _SMOOTHING))
            centre, duals = self.centre * needed + 1e-12, covering.duals[: len(needed)]
            mixed = (weight * centre / centre.sum() + (1 - weight) * duals / duals.sum()) * needed
            prices, known = np.rint(mixed * ALL_PRICES).astype(np.int64), len(covering.columns)
            total, collected = int(prices.sum()), {}
            for mode in missed:
                most, steps = yield from self._collect(covering, kinds, prices, rounds, mode, most_steps)
                if not most:
                    return None
                collected[mode] = max(1, sum(most))
                ratio = total / collected[mode] / missed[mode]
                if total <= sum(most) or (ratio <= 1 and len(covering.columns) > known):
                    break
            else:
                self.centre, spare = mixed, (total - 1 - sum(most)) // rounds
                return Leaf(prices, [one + spare for one in most], self.near, steps)
            missed |= {other: missed[mode] * collected[mode] / less for other, less in collected.items()}
            if ratio > record:
                record, self.centre = ratio, mixed
            if len(covering.columns) > known:
                misses = 0
                yield covering.solve()
            elif weight:
                misses += 1
            else:
                covering.copies = 1  # all that is left of the excess is lost in rounding the prices
        return None

    def _collect(
        self, covering: Covering, kinds: list[Kind], prices: Ints, rounds: int, mode: int, most_steps: int
    ) -> Working[tuple[list[int], int]]:
        """What each round collects, or no numbers if that is too costly, and the checker's steps."""
        most, steps = [0] * rounds, 0
        near = np.ones_like(self.near) if mode == QUICK else self.near
        for number, kind in enumerate(kinds):
            floor, offered = covering.best(number, prices), prices * kind.allowed
            search = self._labels.collect(kind.round, offered, near, mode, floor, most_steps - steps)
            if (found := (yield from search)) is None:
                return [], steps
            if any(covering.gains(number, walk) for walk in found.walks):
                covering.add(number, found.walks)
            steps += found.steps
            for position in kind.positions:
                most[position] = found.most
        return most, steps

    def _forbid_repeats(self, walks: list[Walk]) -> bool:
        """The jobs within the shortest loop of each walk come to remember the job that it repeats."""
        near = self.near.copy()
        for walk in walks:
            loops = [walk[at : walk.index(job, at + 1)] for at, job in enumerate(walk) if job in walk[at + 1 :]]
            if loops:
                loop = min(loops, key=len)
                near[list(loop), loop[0]] = True
        has_grown, self.near = not np.array_equal(near, self.near), near
        return has_grown


def _mixture(covering: Covering, kinds: list[Kind], allowed: Flags) -> Mixture:
    shares, used = np.zeros(allowed.shape), covering.used()
    for number, walk, share in used:
        positions = kinds[number].positions
        shares[np.ix_(positions, walk)] += share / len(positions)
    walks = [(kinds[number].positions[0], walk) for number, walk, _ in used]
    return Mixture(shares / np.maximum(shares.sum(axis=0), 1e-9), walks)
