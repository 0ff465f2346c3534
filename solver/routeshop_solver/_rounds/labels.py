"""Runs the label search on a round, and reads its best walks."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from routeshop_checker._internal import NEVER
from routeshop_solver._engines.kernel import Engine, Kernel
from routeshop_solver._rounds import kernel
from routeshop_solver._rounds.kernel import State
from routeshop_solver._rounds.question import Flags, Round, Walk
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints

KERNEL = Kernel("rounds", kernel.run, State._fields, (kernel.__name__,))
_Result = TypeVar("_Result")
Working = Generator[int, None, _Result]
"""A computation that can be paused. It yields the work that it has done, in units of about 10 ns when compiled."""

ALL_PRICES = 10**6
"""About their sum. A walk that collects so much more than the floor ends the search, as it may go on for ever."""
_BY_LABEL = "job", "time", "prize", "parent", "behind"
_BUCKETS = {kernel.QUICK: 256, kernel.COARSE: 128, kernel.RELAXED: 1024, kernel.WHOLE: 4096}
_CALL = 25_000
_MOST_LABELS = 1 << 22
"""They take about 300 MB."""


@dataclass(frozen=True)
class Found:
    """No walk collects more than `most`, unless the search may miss some or had enough. `steps` are the checker's."""

    most: int
    walks: list[Walk]
    steps: int


class Labels:
    """`budget` is that of the caller who is waiting."""

    def __init__(self, budget: Budget) -> None:
        self.engine, self.budget = Engine(KERNEL), budget
        self._rooms = dict.fromkeys(_BUCKETS, 256)
        self._slice = 0

    def collect(
        self, round_: Round, prices: Ints, near: Flags, mode: int, floor: int, most_steps: int
    ) -> Working[Found | None]:
        """Seeks walks that collect more than `floor`. None if checking that would take over `most_steps`."""
        arrays = _first_arrays(round_, prices, near, mode)
        arrays["n"][[kernel.FLOOR, kernel.ENOUGH]] = floor, floor + ALL_PRICES
        return self._search(arrays, most_steps)

    def visit_all(self, round_: Round, most_steps: int, width: int = 0) -> Working[Found | None]:
        """Seeks a walk through all jobs, each at the price 1. With a `width` it may miss one."""
        count = len(round_.work)
        arrays = _first_arrays(round_, np.ones(count, np.int64), np.ones((count, count), np.bool_), kernel.WHOLE)
        arrays["n"][[kernel.FLOOR, kernel.ENOUGH, kernel.WIDTH]] = count - 1, count, width
        return self._search(arrays, most_steps)

    def _search(self, arrays: dict[str, Ints], most_steps: int) -> Working[Found | None]:
        n = arrays["n"]
        jobs, mode, floor = n[[kernel.JOBS, kernel.MODE, kernel.FLOOR]].tolist()
        _make_room(arrays, max(self._rooms[mode], 4 << jobs.bit_length()))
        outcome = kernel.PAUSED
        yield _CALL
        while outcome != kernel.DONE:
            if outcome == kernel.FULL:
                if n[kernel.ROOM] >= _MOST_LABELS:
                    return None
                _make_room(arrays, 2 * int(n[kernel.ROOM]))
            if self._slice <= 0:
                self._slice = self.engine.next_slice(self.budget)
            n[[kernel.WORK, kernel.PAUSE_AT]] = 0, self._slice
            outcome = self._run(arrays)
            self._slice -= int(n[kernel.WORK])
            yield int(n[kernel.WORK])
            if _steps(n) > most_steps:
                return None
        self._rooms[mode] = min(1 << int(n[kernel.LABELS]).bit_length(), 1 << 18)
        best = arrays["best"][np.argsort(-arrays["prize"][arrays["best"]], kind="stable")]
        walks = [_walk(arrays, label) for label in best[:8].tolist() if arrays["prize"][label] > floor]
        return Found(max(floor, int(arrays["prize"][best[0]])), walks, _steps(n))

    def _run(self, arrays: dict[str, Ints]) -> int:
        if self.engine.compiled is None:
            return kernel.run(State(*(arrays[name].data for name in State._fields)))
        return self.engine.compiled(np.array([arrays[name].ctypes.data for name in State._fields], dtype=np.int64))


def _steps(n: Ints) -> int:
    """What the checker's meter will count, about. It extends some labels that a later layer dominates."""
    each_move = 70 + 20 * int(n[kernel.WORDS]) + 10 * int(n[kernel.INTERVALS])
    steps = int(n[kernel.MOVES]) * each_move + 12 * int(n[kernel.TAKEN] * n[kernel.OPEN])
    return (3 if n[kernel.MODE] == kernel.WHOLE else 7) * steps // 2 + 3_000_000


def _first_arrays(round_: Round, prices: Ints, near: Flags, mode: int) -> dict[str, Ints]:
    jobs = len(prices)
    words, is_open = -(-jobs // kernel.BITS), round_.is_open & (prices > 0)
    word, bit = np.divmod(np.arange(jobs), kernel.BITS)
    top = int(round_.ends[round_.ends < NEVER // 2].max(initial=round_.leave))
    shift = (max(0, top - round_.leave) // _BUCKETS[mode]).bit_length()
    buckets = (max(0, top - round_.leave) >> shift) + 1
    n = np.zeros(kernel.NUMBERS, dtype=np.int64)
    n[: kernel.ROOM] = jobs, is_open.sum(), words, len(round_.begins), mode, top, shift, buckets
    arrays = {name: np.zeros(0, dtype=np.int64) for name in (*_BY_LABEL, "memory")}
    return arrays | {
        "job": np.array([jobs]),
        "time": np.array([round_.home]),
        "n": n,
        "open": np.flatnonzero(is_open),
        "price": prices,
        "gap": round_.gap.ravel(),
        "begins": round_.begins.ravel(),
        "ends": round_.ends.ravel(),
        "near": np.add.reduceat(near * (1 << bit), np.arange(0, jobs, kernel.BITS), axis=1).ravel(),
        "own": np.column_stack([word, 1 << bit]).ravel(),
        "best": np.zeros(jobs, dtype=np.int64),
        "fitting": np.zeros(jobs, dtype=np.int64),
        "extended": np.zeros(jobs + 1, dtype=np.int64),
        "by_digit": np.zeros(1 << kernel.DIGIT, dtype=np.int64),
        "head": np.zeros(buckets, dtype=np.int64),
    }


def _make_room(arrays: dict[str, Ints], room: int) -> None:
    n = arrays["n"]
    for name in (*_BY_LABEL, "memory"):
        old, arrays[name] = arrays[name], np.zeros(room * (n[kernel.WORDS] if name == "memory" else 1), dtype=np.int64)
        arrays[name][: len(old)] = old
    arrays["waiting"], arrays["taken"] = np.zeros((2, room), dtype=np.int64)
    n[kernel.ROOM] = room


def _walk(arrays: dict[str, Ints], label: int) -> Walk:
    jobs, job, parent = [], arrays["job"].data, arrays["parent"].data
    while label:
        jobs.append(job[label])
        label = parent[label]
    return tuple(reversed(jobs))
