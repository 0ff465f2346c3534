"""The bounds on walks that are known so far. Each was found for one walk, and holds for all."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._run.incumbent import Ints

Flags = NDArray[np.bool_]

_CHUNK = 4000


class Walks(NamedTuple):
    """Walk i leads from `start[i]` through the places flagged in `through[i]` to `end[i]`."""

    start: Ints
    through: Flags
    end: Ints

    def pick(self, rows: Ints | list[int]) -> "Walks":
        return Walks(self.start[rows], self.through[rows], self.end[rows])


@dataclass(frozen=True)
class Leaf:
    """Multipliers that hold in one case. `forced` has the cuts that the case enters at most once or at least twice."""

    scale: int
    potentials: Ints
    weights: dict[int, int]
    forced: dict[int, int]


Lemma = list[Leaf | int]
"""A tree of cases in prefix order. An inner node is the number of a cut."""


def entries_needed(inside: Flags, walks: Walks) -> Flags:
    """[walk, cut]: whether the walk must enter the cut. `inside` is indexed [place, cut]."""
    count = walks.through.astype(np.float32) @ inside.astype(np.float32)
    leaves = count < walks.through.sum(axis=1)[:, None]
    return np.where(inside[walks.start], inside[walks.end] & leaves, inside[walks.end] | (count > 0))


class _Table(NamedTuple):
    """Some lemmas as arrays, with a column for each of their leaves."""

    inside: Flags
    weights: NDArray[np.float64]
    potentials: Ints
    constant: Ints
    scale: Ints
    first_leaf: Ints


class Pool:
    def __init__(self, distance: Ints) -> None:
        self.distance = distance
        self.cuts: list[Flags] = []
        self.lemmas: list[Lemma] = []
        self.deciding: set[int] = set()
        """The lemmas that were the first to give some walk its bound, or to put it over its limit."""
        self.work = 0
        self._numbers: dict[bytes, int] = {}
        self._tables: dict[tuple[int, int], _Table] = {}

    def cut(self, places: list[int]) -> int:
        """The number of this cut. A set and its complement bound the same walks, so the depot is kept outside."""
        inside = np.zeros(len(self.distance), dtype=bool)
        inside[places] = True
        inside ^= inside[0]
        number = self._numbers.setdefault(inside.tobytes(), len(self.cuts))
        if number == len(self.cuts):
            self.cuts.append(inside)
        return number

    def forget_last(self) -> None:
        self.lemmas.pop()
        self.deciding.discard(len(self.lemmas))
        self._tables.clear()

    def bound(self, walks: Walks, limit: Ints, since: int = 0) -> Ints:
        """The best bound of the lemmas from `since` on. A walk is looked at no further once it is over its limit."""
        best = self.distance[walks.start, walks.end]
        while since < len(self.lemmas):
            until = min(len(self.lemmas), 1 << since.bit_length())
            table, rows = self._table(since, until), np.flatnonzero(best <= limit)
            for chunk in (rows[low : low + _CHUNK] for low in range(0, len(rows), _CHUNK)):
                some = walks.pick(chunk)
                total = (entries_needed(table.inside, some) @ table.weights).astype(np.int64) + table.constant
                total += table.potentials[some.end] - table.potentials[some.start]
                proved = np.minimum.reduceat(-(-total // table.scale), table.first_leaf, axis=1)
                strongest = np.minimum(proved, limit[chunk, None] + 1).argmax(axis=1)
                proved = proved[np.arange(len(chunk)), strongest]
                self.deciding.update((since + np.flatnonzero(np.bincount(strongest[proved > best[chunk]]))).tolist())
                best[chunk] = np.maximum(best[chunk], proved)
                self.work += 80 + len(chunk) * (30 + len(table.weights) + 2 * len(table.scale)) // 150
            since = until
        return np.asarray(best)

    def _table(self, since: int, until: int) -> _Table:
        if (since, until) not in self._tables:
            trees = [[node for node in lemma if isinstance(node, Leaf)] for lemma in self.lemmas[since:until]]
            leaves = [leaf for tree in trees for leaf in tree]
            row = {cut: number for number, cut in enumerate({cut for leaf in leaves for cut in leaf.weights})}
            weights = np.zeros((len(row), len(leaves)))
            for column, leaf in enumerate(leaves):
                for cut, weight in leaf.weights.items():
                    weights[row[cut], column] = 0 if _entries_forced(leaf, cut) else weight
            self._tables = {
                (low, high): table
                for (low, high), table in self._tables.items()
                if low.bit_count() <= 1 and high in (2 * low or 1, until)
            }
            self.work += 100 + sum(len(leaf.weights) for leaf in leaves)
            self._tables[since, until] = _Table(
                np.array([self.cuts[cut] for cut in row], dtype=bool).reshape(-1, len(self.distance)).T,
                weights,
                np.transpose([leaf.potentials for leaf in leaves]),
                np.array([sum(w * _entries_forced(leaf, cut) for cut, w in leaf.weights.items()) for leaf in leaves]),
                np.array([leaf.scale for leaf in leaves]),
                np.cumsum([0, *map(len, trees)])[:-1],
            )
        return self._tables[since, until]

    def document(self, lemmas: list[int]) -> dict[str, Any]:
        """The `walks` of a certificate, with these lemmas."""
        numbers: dict[int, int] = {}

        def written(node: Leaf | int) -> dict[str, Any]:
            if isinstance(node, int):
                return {"cut": numbers.setdefault(node, len(numbers))}
            weights = [[numbers.setdefault(cut, len(numbers)), weight] for cut, weight in node.weights.items()]
            return {"scale": node.scale, "potentials": node.potentials.tolist(), "weights": weights}

        bounds = [[written(node) for node in self.lemmas[lemma]] for lemma in lemmas]
        return {"cuts": [np.flatnonzero(self.cuts[cut]).tolist() for cut in numbers], "bounds": bounds}


def _entries_forced(leaf: Leaf, cut: int) -> int:
    """What the weight of this cut is multiplied by on account of the case alone, or 0 if that depends on the walk."""
    return 1 if leaf.weights[cut] < 0 else 2 * (leaf.forced.get(cut) == 2)
