"""The linear program that covers all jobs with known walks, in as few copies of the rounds as it can."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._engines.lp import new_lp, solve_lp
from routeshop_solver._rounds.question import Flags, Round, Walk
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Kind:
    """Equal rounds, by their `positions` in the question, and the jobs that they may do."""

    round: Round
    allowed: Flags
    positions: list[int]


def kinds_of(rounds: list[Round], allowed: Flags) -> list[Kind]:
    kinds: dict[object, Kind] = {}
    for position, (one, row) in enumerate(zip(rounds, allowed, strict=True)):
        if row.any():
            kinds.setdefault((one.likeness, row.tobytes()), Kind(one, row, [])).positions.append(position)
    return list(kinds.values())


def fitted(walks: list[Walk], kind: Kind, near: Flags) -> list[Walk]:
    """Each walk without the jobs that do not fit into this round, or that it repeats while it remembers them."""
    round_, jobs, every = kind.round, len(near), np.arange(len(walks))
    width = max(map(len, walks), default=0)
    table = np.array([walk + (-1,) * (width - len(walk)) for walk in walks], dtype=np.int64).reshape(len(walks), width)
    here, time = np.full(len(walks), jobs), np.full(len(walks), round_.home)
    memory = np.zeros((len(walks), jobs), dtype=np.bool_)
    for job in table.T:
        latest = time - round_.gap[here, job]
        fits = (job >= 0) & kind.allowed[job] & (latest >= round_.begins[0, job]) & ~memory[every, job]
        starts = np.where(round_.begins[:, job] <= latest, np.minimum(latest, round_.ends[:, job]), -1).max(axis=0)
        here[fits], time[fits] = job[fits], starts[fits]
        memory[fits] &= near[job[fits]]
        memory[fits, job[fits]] = True
        job[~fits] = -1
    return [tuple([job for job in row if job >= 0]) for row in table.tolist()]


class Covering:
    """A row for each job and each kind. Column 0 is the number of copies, which is above 1 if no schedule exists."""

    def __init__(self, kinds: list[Kind], needed: Flags) -> None:
        self._jobs, self._highs = len(needed), new_lp(primal=True)
        self.columns: dict[tuple[int, Walk], None] = {}
        self._visits = np.zeros((0, self._jobs), dtype=np.int64)
        self._kind = np.zeros(0, dtype=np.int64)
        rows, none = self._jobs + len(kinds), np.zeros(0, dtype=np.int32)
        lower = np.append(needed * 1.0, np.zeros(len(kinds)))
        self._highs.addRows(rows, lower, np.full(rows, np.inf), 0, none, none, np.zeros(0))
        counts = np.array([float(len(kind.positions)) for kind in kinds])
        self._highs.addCol(1, 0, np.inf, len(kinds), np.arange(self._jobs, rows, dtype=np.int32), counts)
        self.copies, self.duals, self.shares = np.inf, np.zeros(rows), np.zeros(0)
        for number, kind in enumerate(kinds):
            self.add(number, [(job,) for job in np.flatnonzero(kind.allowed).tolist()])

    def add(self, kind: int, walks: list[Walk]) -> None:
        new = [walk for walk in dict.fromkeys(walks) if walk and (kind, walk) not in self.columns]
        if not new:
            return
        self.columns.update(dict.fromkeys((kind, walk) for walk in new))
        cells = [number * len(self.duals) + job for number, walk in enumerate(new) for job in walk]
        table = np.bincount(cells, minlength=len(new) * len(self.duals)).reshape(len(new), -1)
        table[:, self._jobs + kind] = -1
        self._visits = np.vstack([self._visits, table[:, : self._jobs]])
        self._kind = np.append(self._kind, np.full(len(new), kind))
        column, row = np.nonzero(table)
        firsts, zeros = np.searchsorted(column, np.arange(len(new))).astype(np.int32), np.zeros(len(new))
        values = table[column, row].astype(float)
        self._highs.addCols(len(new), zeros, zeros, zeros + np.inf, len(row), firsts, row.astype(np.int32), values)

    def solve(self) -> int:
        """Gives the work. The programs are so small that they need no interrupt."""
        solve_lp(self._highs, Budget.of(10))
        solution = self._highs.getSolution()
        values = np.array(solution.col_value)
        self.copies, self.shares, self.duals = values[0], values[1:], np.maximum(0, solution.row_dual)
        return 30_000 + len(values) * (100 + 3 * self._highs.getInfo().simplex_iteration_count)

    def best(self, kind: int, prices: Ints) -> int:
        """The greatest prize among the kind's known walks."""
        return int((self._visits @ prices)[self._kind == kind].max())

    def gains(self, kind: int, walk: Walk) -> bool:
        return bool(self.duals[list(walk)].sum() > self.duals[self._jobs + kind] + 1e-7)

    def used(self) -> list[tuple[int, Walk, float]]:
        pairs = zip(self.columns, self.shares.tolist(), strict=False)
        return [(kind, walk, share) for (kind, walk), share in pairs if share > 1e-7]

    def promising(self, count: int) -> list[Walk]:
        """The walks that come closest to the last solution."""
        loss = self.duals[self._jobs + self._kind] - self._visits @ self.duals[: self._jobs]
        walks = [walk for _, walk in self.columns]
        return list(dict.fromkeys(walks[column] for column in np.argsort(loss, kind="stable").tolist()))[:count]
