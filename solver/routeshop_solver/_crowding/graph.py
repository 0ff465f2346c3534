"""What a view sees of all plans: a beginning and an ending, with room for the walk between their gates."""

from typing import NamedTuple

import numpy as np

from routeshop_solver._crowding.half import Bound, Floats, Half
from routeshop_solver._crowding.packing import FRACTIONAL, Shares, Split
from routeshop_solver._crowding.prices import Plans
from routeshop_solver._crowding.question import TooLargeError, View
from routeshop_solver._crowding.walks.pool import Pool, Walks
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints

_CHUNK = 200_000
_PAIRS_A_NODE, _JOINS_A_NODE, _MOST_PAIRS = 200, 50, 3_000_000


class Path(NamedTuple):
    events: Ints
    middle: int  # the number of its walk between the gates
    spent: int  # on travel and waiting, outside that walk
    depths: tuple[int, int]  # the events followed on each side


class Graph:
    """Event 0 stands for all that has no price, and slot 0 for the slot that it takes."""

    def __init__(self, view: View, pool: Pool, bound: Bound, most_nodes: int, budget: Budget) -> None:
        self.view, self._pool, self._lemmas = view, pool, 0
        head, tail = (Half(view, side, bound, most_nodes, budget) for side in (0, 1))
        self._halves = head, tail
        self.nodes = len(head.nodes.place) + len(tail.nodes.place)
        self.pairs = len(head.gates.place) * len(tail.gates.place)
        if self.pairs > min(_PAIRS_A_NODE * most_nodes, _MOST_PAIRS):
            raise TooLargeError
        self.work = 400 * sum(view.depths) + self.nodes * (10 + len(view.near)) + self.pairs // 6
        self._number_events()
        self._join(_JOINS_A_NODE * most_nodes, budget)

    def _number_events(self) -> None:
        (head_cells, head), (tail_cells, tail) = (half.events() for half in self._halves)
        sides = np.repeat([0, 1], [len(head), len(tail)])
        events, number = np.unique(np.column_stack([sides, np.vstack([head, tail])]), axis=0, return_inverse=True)
        self._event_at = [np.zeros(cells.shape, dtype=np.int64) for cells in (head_cells, tail_cells)]
        self._event_at[0][head_cells], self._event_at[1][tail_cells] = np.split(number.ravel() + 1, [len(head)])
        self.side, self.place, self.unit, self.time, leeway = np.vstack([np.full(5, -1), events]).T
        question = self.view.question
        slots = np.column_stack([self.place, np.where(self.side == 1, question.makespan - 1 - self.time, self.time)])
        slots[(leeway != 0) | (question.jobs[self.place] >= question.machines)] = -1
        self._slots, slot = np.unique(slots, axis=0, return_inverse=True)
        self._slot = slot.ravel()

    def plans(self) -> Plans[Path]:
        question, exact = self.view.question, 2**52 / (1 + sum(self.view.depths))
        return Plans(question.machines, self._slot, self._slots, question.jobs[self._slots[:, 0]], self.lightest, exact)

    def _join(self, most: int, budget: Budget) -> None:
        """List the pairs of cells of gates that leave just enough room for the walk between them."""
        head, tail = (half.gates for half in self._halves)
        places, near = len(self.view.events), list(self.view.near)
        events = self.view.events[near].astype(np.int32)
        (firsts, first), (lasts, last) = (
            np.unique(np.column_stack([gates.done.astype(np.int32), 0 * gates.place]), axis=0, return_inverse=True)
            for gates in (head, tail)
        )
        first, last = first.ravel(), last.ravel()
        sets = np.zeros((len(firsts), len(lasts)), dtype=np.int64)
        for column, count in enumerate(events):
            left = count - firsts[:, column, None].astype(np.int32) - lasts[:, column].astype(np.int32)
            sets |= np.where(left < 0, -1, (left > 0) << column)
        masks, sets = np.unique(sets, return_inverse=True)
        sets = sets.reshape(len(firsts), len(lasts))
        through = np.tile(self.view.events > 0, (len(masks), 1))
        through[:, near] = masks[:, None] >> np.arange(len(near)) & 1
        found, count, step = [], 0, 1 + _CHUNK // max(1, len(last))
        for low in range(0, max(1, len(first)), step):
            budget.check()
            between = sets[first[low : low + step]][:, last]
            begin, end = np.nonzero(masks[between] >= 0)
            codes = (between[begin, end] * places + head.place[begin + low]) * places + tail.place[end]
            limit = self.view.question.allowance - head.least[begin + low] - tail.least[end]
            distinct, walk = np.unique(codes, return_inverse=True)
            widest = np.full(len(distinct), -1)
            np.maximum.at(widest, walk, limit)
            walks = Walks(distinct // places % places, through[distinct // places**2], distinct % places)
            length = self._pool.bound(walks, widest)[walk]
            found.append(np.array([begin + low, end, codes, length])[:, length <= limit])
            if (count := count + found[-1].shape[1]) > most:
                raise TooLargeError
        self._begin, self._end, codes, length = np.hstack(found)
        distinct, example, self._walk = np.unique(codes, return_index=True, return_inverse=True)
        self.walks = Walks(distinct // places % places, through[distinct // places**2], distinct % places)
        self.length, self._lemmas = length[example], len(self._pool.lemmas)
        self._list_cells()

    def tighten(self) -> None:
        """Take in the lemmas that the pool has gained."""
        allowance = np.full(len(self.length), self.view.question.allowance)
        self.length = np.maximum(self.length, self._pool.bound(self.walks, allowance, self._lemmas))
        self._lemmas = len(self._pool.lemmas)
        self._list_cells()

    def _list_cells(self) -> None:
        head, tail = self._halves
        room = self.view.question.allowance - head.gates.least[self._begin] - tail.gates.least[self._end]
        room -= self.length[self._walk]
        self._begin, self._end, self._walk, room = (a[room >= 0] for a in (self._begin, self._end, self._walk, room))
        most, other = np.minimum(room, head.gates.room[self._begin]), tail.gates.room[self._end]
        least = np.clip(room - other, 0, most)
        self._pair = pair = np.arange(len(room)).repeat(most - least + 1)
        delay = most[pair] + np.arange(1, len(pair) + 1) - (most - least + 1).cumsum()[pair]
        self._head_cell = self._begin[pair] * head.width + delay
        self._tail_cell = self._end[pair] * tail.width + np.minimum(room[pair] - delay, other[pair])
        self.size = len(pair) + head.cells + tail.cells

    def lightest(self, prices: Floats) -> tuple[float, Path | None]:
        """`prices` has one for each event. The weight is exact if they are integers of moderate size."""
        self.work += 150 + 25 * sum(self.view.depths) + self.size // 80
        if not len(self._pair):
            return np.inf, None
        head, tail = (half.lightest(prices[at]) for half, at in zip(self._halves, self._event_at, strict=True))
        weights = head.take(self._head_cell) + tail.take(self._tail_cell)
        best = int(weights.argmin())
        ends = self._head_cell.item(best), self._tail_cell.item(best)
        ways = [half.trace(cell) for half, cell in zip(self._halves, ends, strict=True)]
        events = np.concatenate([at.take(way) for at, way in zip(self._event_at, ways, strict=True)])
        spent = sum(
            half.nodes.least.item(way[0] // half.width) + way[0] % half.width
            for half, way in zip(self._halves, ways, strict=True)
        )
        middle = self._walk.item(self._pair[best])
        return weights.item(best), Path(events[events > 0], middle, spent, (len(ways[0]) - 1, len(ways[1]) - 1))

    def fits(self, path: Path) -> bool:
        return bool(path.spent + self.length[path.middle] <= self.view.question.allowance)

    def split(self, shares: Shares[Path]) -> Split | None:
        """At the event up to which the count of machines is most fractional."""
        flow, kinds = shares.flow(len(self.time)), np.array([self.side, self.place, self.unit])
        fresh = np.abs(np.diff(kinds, prepend=-2)).sum(axis=0) > 0  # events are in order of side, place, unit and time
        total = flow.cumsum()
        count = total - np.maximum.accumulate(np.where(fresh, total - flow, 0))
        last = np.append(fresh[1:], True)
        fractionality = np.abs(count - np.rint(count)) * ((flow > 0) | last)
        event = int((fractionality * (1 + last) / self.unit.clip(min=1)).argmax())
        if fractionality[event] <= FRACTIONAL:
            return None
        side, place, unit = kinds[:, event].tolist()
        node = {"place": place, "unit": unit, "by": self.time.item(event), "at_most": int(count[event])}
        counted = (kinds == kinds[:, [event]]).all(axis=0) & (self.time <= self.time[event])
        return Split(node | ({"last": True} if side else {}), counted)
