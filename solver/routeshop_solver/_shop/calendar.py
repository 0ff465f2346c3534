"""A shop's constraints as the flat arrays of a `Calendar`."""

from collections import defaultdict
from functools import reduce
from itertools import product

import numpy as np

from routeshop_checker._internal import NEVER, Intervals
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._shop.shop import Shop

_ALWAYS: Intervals = [(0, NEVER)]
_AT_NO_TIME: Intervals = [(0, -1)]


def calendar_arrays(shop: Shop) -> dict[str, Ints]:
    machines, day = range(shop.machines), shop.day
    windows_from, (window_begin, window_end) = lists(windows(shop), shop.times.size, _ALWAYS[0])
    arcs_from, (arc_first, arc_lag) = lists(arcs(shop), shop.times.size)
    shifts_from, (shift_begin, shift_end) = lists({m: shifts(shop, m) or _AT_NO_TIME for m in machines}, len(machines))
    rules = [day.breaks_of.get(machine, ()) for machine in machines]
    breaks = [[*((rule.begin, rule.end, rule.duration) for rule in own), (NEVER, NEVER, 0)] for own in rules]
    break_begin, break_end, break_time = np.array([one for own in breaks for one in own], np.int64).T.copy()
    return {
        "places": np.array([len(shop.distance)]),
        "distance": shop.distance.ravel(),
        "duration": shop.times.ravel(),
        "site": shop.place.repeat(shop.machines),
        "windows_from": windows_from,
        "arcs_from": arcs_from,
        "window_begin": window_begin,
        "window_end": window_end,
        "arc_first": arc_first,
        "arc_lag": arc_lag,
        "shift_begin": shift_begin,
        "shift_end": shift_end,
        "break_begin": break_begin,
        "break_latest": break_end - break_time,
        "break_time": break_time,
        "patience": np.zeros_like(break_time),
        "depot": shop.depot,
        "shifts_from": shifts_from,
        "breaks_from": np.cumsum([0, *map(len, breaks)]),
        **{name: np.zeros(shop.machines, np.int64) for name in ("free", "at", "shift", "next_break", "late", "driven")},
    }


def shifts(shop: Shop, machine: int) -> Intervals:
    """When all the machine's shifts allow it to be out."""
    return reduce(_common, (rule.within for rule in shop.day.shifts_of.get(machine, ())), _ALWAYS)


def arcs(shop: Shop) -> dict[int, list[tuple[int, int]]]:
    """For each operation that has any, those that must come before it, each with its lag."""
    found = defaultdict(list)
    for rule in shop.day.orders:
        for first, then in product(rule.first_machines, rule.then_machines):
            found[rule.then_job * shop.machines + then].append((rule.first_job * shop.machines + first, rule.lag))
    return dict(found)


def windows(shop: Shop) -> dict[int, Intervals]:
    """For each operation that has any, what its windows have in common, where that is long enough for it."""
    found: dict[int, Intervals] = {}
    for rule in shop.day.windows:
        for machine in rule.machines:
            operation = rule.job * shop.machines + machine
            found[operation] = _common(found.get(operation, _ALWAYS), rule.within)
    return {
        operation: [(begin, end) for begin, end in within if end - begin >= shop.duration[operation]] or _AT_NO_TIME
        for operation, within in found.items()
    }


def _common(some: Intervals, others: Intervals) -> Intervals:
    common, one, other = [], 0, 0
    while one < len(some) and other < len(others):
        begin, end = max(some[one][0], others[other][0]), min(some[one][1], others[other][1])
        if begin <= end:
            common.append((begin, end))
        one, other = (one + 1, other) if some[one][1] == end else (one, other + 1)
    return common


def lists(
    pairs: dict[int, list[tuple[int, int]]], owners: int, default: tuple[int, int] | None = None
) -> tuple[Ints, Ints]:
    """Where each owner's pairs begin, and their two columns. An owner that is not listed has the default, if any."""
    counts = np.full(owners, int(default is not None))
    counts[list(pairs)] = [len(own) for own in pairs.values()]
    firsts = np.append(0, counts.cumsum())
    rows = np.full((firsts[-1], 2), default or 0, np.int64)
    for owner, own in pairs.items():
        rows[firsts[owner] : firsts[owner + 1]] = own
    return firsts, rows.T.copy()
