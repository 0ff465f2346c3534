"""H from a certificate's `walks`: a walk must enter certain sets of places, and pays a weight each time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routeshop_checker._certificate.context import ProofError
from routeshop_checker._certificate.crowding import costs
from routeshop_checker._certificate.crowding.claim import Claim
from routeshop_checker._certificate.crowding.shape import Entries, Multipliers, WalkProof
from routeshop_checker._certificate.crowding.trees import leaves_of
from routeshop_checker._certificate.crowding.walks import Walks, sets_of
from routeshop_checker._problem import Ints

_ENTRIES_AT_ONCE = 200_000


class _Leaf(NamedTuple):
    """It bounds a walk by (p(end) - p(start) + constant + the weights of the cuts that it must enter) / scale."""

    scale: int
    potentials: list[int]
    constant: int
    weights: list[tuple[int, int]]


class CutBounds:
    def __init__(self, claim: Claim, proof: WalkProof) -> None:
        self._distance, self._meter = claim.places.distance, claim.meter
        count = len(self._distance)
        costs.cuts(self._meter, len(proof.cuts), places=count)
        self._longest = max(1, int(self._distance.max()))
        self._inside = np.zeros((len(proof.cuts), count), dtype=bool)
        for index, cut in enumerate(proof.cuts):
            if max(cut, default=0) >= count:
                raise ProofError(f"crowding.walks.cuts.{index}: {max(cut)} is no place")
            self._inside[index, cut] = True
        trees = [
            [
                self._verified(leaf, case, where)
                for where, leaf, case in leaves_of(
                    tree, Multipliers, Entries, f"crowding.walks.bounds.{k}", self._meter
                )
            ]
            for k, tree in enumerate(proof.bounds)
        ]
        # Most walks are over their limit by the first few trees, so the trees are asked in batches of growing size.
        self._batches: list[_Batch] = []
        while trees:
            size = min(4 ** len(self._batches), 64)
            self._batches.append(_Batch(claim, self._inside, trees[:size]))
            del trees[:size]

    def length(self, walks: Walks, limit: Ints) -> Ints:
        length = self._distance[walks.start, walks.end]
        for batch in self._batches:
            rows = np.flatnonzero(length <= limit)
            firsts, words = range(0, len(rows), batch.walks_at_once), walks.through.shape[1]
            costs.walks(
                self._meter, len(length), asked=len(rows), steps_each=batch.steps, calls=len(firsts), words=words
            )
            for low in firsts:
                some = rows[low : low + batch.walks_at_once]
                length[some] = np.maximum(length[some], batch.length(Walks._make(part[some] for part in walks)))
        return np.asarray(length)

    def _verified(self, leaf: Multipliers, case: list[tuple[Entries, int]], where: str) -> _Leaf:
        count = len(self._distance)
        costs.multipliers(self._meter, len(leaf.weights), places=count)
        cuts, weights = [cut for cut, _ in leaf.weights], [weight for _, weight in leaf.weights]
        if any(cut >= len(self._inside) for cut in [*cuts, *(node.cut for node, _ in case)]):
            raise ProofError(f"{where}: it or a node above it names a cut that is not there")
        if len(leaf.potentials) != count:
            raise ProofError(f"{where}: {len(leaf.potentials)} potentials for {count} places")
        costs.require_small_multipliers(
            where, step=leaf.scale * self._longest, potentials=leaf.potentials, weights=weights
        )
        potentials = np.array(leaf.potentials, dtype=np.int64)
        spare = np.ascontiguousarray(leaf.scale * self._distance.T + potentials - potentials[:, None])  # [to, from]
        for cut, weight in leaf.weights:
            inside = self._inside[cut]
            costs.charge(self._meter, inside=int(np.count_nonzero(inside)), places=count)
            spare[inside] -= weight * ~inside
        if spare.min() < 0:
            tail, head = np.argwhere(spare.T < 0)[0].tolist()
            raise ProofError(f"{where}: it charges the step from {tail} to {head} more than that takes")
        sides = {(node.cut, sign) for node, sign in case}
        constant, depending = 0, []
        for cut, weight in leaf.weights:
            if weight < 0 and (cut, 1) not in sides:
                raise ProofError(f"{where}: cut {cut} has a negative weight, but may be entered any number of times")
            if weight < 0:
                constant += weight
            elif (cut, -1) in sides:
                constant += 2 * weight
            else:
                depending.append((cut, weight))
        return _Leaf(leaf.scale, leaf.potentials, constant, depending)


class _Batch:
    """Some trees as arrays, with a column for each of their leaves."""

    def __init__(self, claim: Claim, inside: NDArray[np.bool_], trees: list[list[_Leaf]]) -> None:
        leaves = [leaf for tree in trees for leaf in tree]
        row = {cut: number for number, cut in enumerate({cut for leaf in leaves for cut, _ in leaf.weights})}
        self.steps = costs.batch(claim.meter, cuts=len(row), leaves=len(leaves), places=inside.shape[1])
        self._inside = inside[list(row)].T.copy()  # [place, cut]
        self._sets = sets_of(self._inside.T)
        self._weights = np.zeros((len(leaves), len(row)), dtype=np.int64)
        for column, leaf in enumerate(leaves):
            for cut, weight in leaf.weights:
                self._weights[column, row[cut]] += weight
        self._potentials = np.array([leaf.potentials for leaf in leaves], dtype=np.int64).T
        self._constant, self._scale = np.array([(leaf.constant, leaf.scale) for leaf in leaves], dtype=np.int64).T
        self._first_leaf = np.cumsum([0, *map(len, trees)])[:-1]
        self.walks_at_once = 1 + _ENTRIES_AT_ONCE // (len(row) + len(leaves))

    def length(self, walks: Walks) -> Ints:
        starts_in, ends_in = self._inside[walks.start], self._inside[walks.end]
        some_in, some_out = np.zeros((2, *starts_in.shape), dtype=bool)
        for through, cuts in zip(walks.through.T, self._sets.T, strict=True):
            common = through[:, None] & cuts
            some_in |= common != 0
            some_out |= common != through[:, None]
        must_enter = (~starts_in & (ends_in | some_in)) | (starts_in & ends_in & some_out)
        total = np.einsum("wc,lc->wl", must_enter.astype(np.int64), self._weights) + self._constant
        total += self._potentials[walks.end] - self._potentials[walks.start]
        return np.asarray(np.minimum.reduceat(-(-total // self._scale), self._first_leaf, axis=1).max(axis=1))
