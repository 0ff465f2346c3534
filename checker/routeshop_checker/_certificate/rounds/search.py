"""Steps 6 and 7 of the rule: whether a round can collect more than the leaf says.

Here the round's open jobs are numbered from 0, and its depot comes after them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routeshop_checker._certificate.rounds.clock import Round
from routeshop_checker._certificate.rounds.proof import WHAT, Leaf
from routeshop_checker._day import NEVER
from routeshop_checker._meter import Meter
from routeshop_checker._problem import Ints

_Sets = NDArray[np.uint64]
"""A row of words for each set of jobs, with a bit for each job."""
_CELLS = 1 << 21
"""Labels times jobs that are worked on at once. They are more beside many kept labels, which each turn sorts again."""
_SCATTER = np.uint64(0x9E3779B97F4A7C15)


class _Labels(NamedTuple):
    place: Ints
    time: Ints
    memory: _Sets
    prize: Ints

    def at(self, rows: Ints | slice) -> "_Labels":
        return _Labels(self.place[rows], self.time[rows], self.memory[rows], self.prize[rows])

    def plus(self, other: "_Labels") -> "_Labels":
        return _Labels._make(np.concatenate(pair) for pair in zip(self, other, strict=True))


class Search:
    """For a round that has open jobs. `gap[v, j]` is the least time from the start of job j to a start at place v."""

    def __init__(self, round_: Round, leaf: Leaf, distance: Ints, meter: Meter) -> None:
        stops, self._round, self._meter = round_.stops, round_, meter
        count, most_intervals = len(stops), max(len(stop.starts) for stop in stops)
        meter.spend(200_000 + count * (5000 + 30 * count + 300 * most_intervals), WHAT)
        meter.hold(count * (30 * count + 100 * most_intervals), WHAT)
        sites = [stop.site for stop in stops]
        self._work = np.array([stop.work for stop in stops])
        self._drive = distance[np.ix_([*sites, round_.depot], [*sites, round_.depot])]
        self._gap = np.ascontiguousarray(self._drive[:-1].T + self._work)
        self._prices = np.array([leaf.prices[stop.job] for stop in stops])
        padded = [stop.starts + stop.starts[-1:] * (most_intervals - len(stop.starts)) for stop in stops]
        self._begins, self._ends = np.array(padded).T
        self._own = _packed(np.eye(count, dtype=np.bool_))
        self._bytes_a_label = 110 + 24 * self._own.shape[1]
        self._forgets = leaf.neighbours is not None
        near = np.ones((count, count), dtype=np.bool_)
        if leaf.neighbours is not None:
            for row, stop in enumerate(stops):
                meter.spend(100 * (count + len(leaf.neighbours[stop.job])), WHAT)
                listed = set(leaf.neighbours[stop.job])
                near[row] = [other.job in listed for other in stops]
        self._near = _packed(near)

    def passes_plain_test(self, most: int) -> bool:
        nearest = np.where(np.eye(len(self._drive), dtype=np.bool_), NEVER, self._drive).min(axis=0)
        length = self._round.home - self._round.leave - int(nearest[-1])
        return bool((self._prices <= self._work + nearest[:-1]).all()) and length <= most

    def exceeds(self, most: int) -> bool:
        """Whether some label has a greater prize. Each layer holds the new labels of one more job than the last."""
        count, words = self._own.shape
        layer = _Labels(np.array([count]), np.array([self._round.home]), self._own[:1] * 0, np.array([0]))
        nothing = kept = layer.at(slice(0))
        while len(layer.place):
            is_old = np.ones(len(kept.place), dtype=np.bool_)
            step = max(1, min(max(_CELLS, 6 * len(kept.place)), 3 * _CELLS) // count)
            for begin in range(0, len(layer.place), step):
                with self._meter.scope():
                    self._meter.hold(len(kept.place) * self._bytes_a_label, WHAT)
                    new = self._extended(layer.at(slice(begin, begin + step)), most)
                    if new.prize.max(initial=0) > most:
                        return True
                    self._meter.spend((len(kept.place) + len(new.place)) * (70 + 20 * words), WHAT)
                    kept = kept.plus(new)
                    rows = _undominated(kept)
                kept, is_old = kept.at(rows), np.append(is_old, np.zeros(len(new.place), dtype=np.bool_))[rows]
            layer = kept.at(np.flatnonzero(~is_old))
            if not self._forgets:  # later labels remember more jobs, so none has the memory of these
                kept = nothing
        return False

    def _extended(self, labels: _Labels, most: int) -> _Labels:
        count, earliest = len(self._prices), self._begins[0]
        self._meter.spend(200_000 + 10 * count * len(labels.place), WHAT)
        self._meter.hold(20 * count * len(labels.place), WHAT)
        latest = labels.time[:, None] - self._gap[labels.place]
        is_done = np.unpackbits(labels.memory.view(np.uint8), axis=1, count=count).view(np.bool_)
        fits = (latest >= earliest) & ~is_done
        to_spare = labels.prize + fits @ self._prices - most
        fits &= (to_spare > 0)[:, None]
        if not self._forgets:
            # The next label is hopeless if a job that cannot be spared no longer fits. One such job is looked at.
            self._meter.spend(5 * fits.size, WHAT)
            urgent = np.where(fits, earliest, -NEVER).argmax(axis=1)
            leaves_time = latest >= earliest[urgent, None] + self._gap.T[urgent, :-1]
            leaves_time[np.arange(len(urgent)), urgent] = True
            fits &= leaves_time | (self._prices[urgent] < to_spare)[:, None]
        moves = int(np.count_nonzero(fits))
        self._meter.spend((10_000 + 10 * moves) * len(self._begins), WHAT)
        self._meter.hold(moves * self._bytes_a_label, WHAT)
        (source, job), latest = np.nonzero(fits), latest[fits]
        time = np.minimum(latest, self._ends[0][job])
        for begins, ends in zip(self._begins[1:], self._ends[1:], strict=True):
            time = np.where(begins[job] <= latest, np.minimum(latest, ends[job]), time)
        memory = labels.memory[source] & self._near[job] | self._own[job]
        return _Labels(job, time, memory, labels.prize[source] + self._prices[job])


def _packed(sets: NDArray[np.bool_]) -> _Sets:
    return np.packbits(np.pad(sets, ((0, 0), (0, -sets.shape[1] % 64))), axis=1).view(np.uint64)


def _undominated(labels: _Labels) -> Ints:
    """The rows to keep. The sorting only brings like labels together: what is dropped is right in any order."""
    state = labels.place.astype(np.uint64)
    for word in labels.memory.T:
        state = (state * _SCATTER ^ word ^ word >> np.uint64(32)) * _SCATTER
    order = np.argsort((state >> np.uint64(33)).astype(np.int64) << 32 | _small(-labels.time))
    place, time, memory, prize = labels.at(order)
    # In a run, place and memory stay, and time does not rise. So a label is dominated unless its prize is a record.
    goes_on = (place[1:] == place[:-1]) & (memory[1:] == memory[:-1]).all(axis=1) & (time[1:] <= time[:-1])
    run = np.cumsum(np.append(False, ~goes_on))[: len(order)]
    records = np.maximum.accumulate(run << 32 | _small(prize))
    rows = np.flatnonzero(np.diff(records, prepend=-1))
    # A record is dominated by the next one of its run if that has the same time.
    is_beaten = np.zeros(len(rows), dtype=np.bool_)
    is_beaten[:-1] = (run[rows[1:]] == run[rows[:-1]]) & (time[rows[1:]] == time[rows[:-1]])
    return order[rows[~is_beaten]]


def _small(values: Ints) -> Ints:
    """Numbers from 0 to below 2**32 that compare as the values do."""
    if not len(values):
        return values
    shifted: Ints = values - values.min()
    return shifted if shifted.max() < 1 << 32 else np.unique(values, return_inverse=True)[1]
