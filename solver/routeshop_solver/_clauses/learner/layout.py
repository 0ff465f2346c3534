"""The learner's arrays: their first values, and their growth."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._clauses.learner import state
from routeshop_solver._clauses.learner.tours import FIRST_PAIR
from routeshop_solver._clauses.model import Model
from routeshop_solver._run.incumbent import Ints

Arrays = dict[str, NDArray[Any]]

_BY_EVENT = ("slot", "value", "previous", "level", "cause", "detail", "reasons_from", "seen", "needed", "verdict")
_GROWING = {
    state.EVENT_ROOM: (state.EVENTS, {**dict.fromkeys(_BY_EVENT, 1), "stack": 2}),
    state.REASON_ROOM: (state.REASONS, {"reasons": 1}),
    state.LEMMA_ROOM: (state.LEMMAS, {"facts_from": 1, "hints_from": 1, "glue": 1, "last_used": 1, "watch": 8}),
    state.FACT_ROOM: (state.FACTS, {"facts": 1}),
    state.HINT_ROOM: (state.HINTS, {"hints": 1}),
}
"""For each limit, the counter that it limits, and the arrays with their cells for each unit of it."""


def first_arrays(model: Model, makespan: int, seed: int) -> Arrays:
    """Before any search, for the schedules that end by `makespan`. Every operation must fit by itself."""
    size, first = model.size, model.rivals.ravel()
    second, slots = model.rivals[:, ::-1].ravel(), 2 * size + len(first)
    orders = np.arange(2 * size, slots)
    order_of = np.zeros((size, size), dtype=np.int64)
    order_of[first, second] = orders
    owner = model.owners
    same_job = owner[first, 0] == owner[second, 0]
    sources = np.concatenate([2 * first, 2 * second + 1])
    arcs = np.argsort(sources, kind="stable")
    bit = np.zeros(len(model.distance), dtype=np.int64)
    bit[model.stops] = 1 << np.arange(len(model.stops))
    margin = np.column_stack([model.earliest, model.rest])
    bound = np.concatenate([(margin - [0, makespan]).ravel(), -(orders & 1)])
    n = np.zeros(state.COUNTERS, dtype=np.int64)
    n[[state.OPERATIONS, state.GROUPS, state.PLACES]] = size, len(model.groups), len(model.distance)
    n[[state.SLOTS, state.EVENTS, state.LOGGED]] = slots
    n[state.SETS] = model.walks.shape[1]
    arrays: Arrays = {name: np.zeros(0, dtype=np.int64) for _, cells in _GROWING.values() for name in cells}
    arrays |= {
        "n": n,
        "duration": model.duration,
        "site": model.site,
        "stop_bit": bit[model.site],
        "order_of": order_of.ravel(),
        "walks": model.walks.ravel(),
        "bound": bound,
        "latest": np.arange(slots),
        "margin": np.concatenate([margin.ravel(), model.gap[first, second]]),
        "first": np.concatenate([np.arange(2 * size) // 2, first]),
        "group": np.concatenate([owner.ravel(), owner[first, np.where(same_job, 0, 1)]]),
        "arcs_from": np.searchsorted(sources[arcs], np.arange(2 * size + 1)),
        "watchers": np.full(slots, -1),
        "kept": np.zeros(slots, dtype=np.int64),
        "arc_order": np.tile(orders, 2)[arcs],
        "arc_target": np.concatenate([2 * second, 2 * first + 1])[arcs],
        "members_from": np.cumsum([0, *(2 * len(group) for group in model.groups)]),
        "members": np.concatenate([2 * group + side for group in model.groups for side in (0, 1)]),
        "changed": np.ones(len(model.groups), dtype=np.int64),
        "activity": np.append(1 + np.random.default_rng(seed).random(slots // 2) / 100, 1),
        "preferred": np.zeros(slots // 2, dtype=np.int64),
        "level_from": np.zeros(slots // 2 + 2, dtype=np.int64),
        "waiting": np.zeros(slots // 2 + 2, dtype=np.int64),
        "slot": np.arange(slots),
        "value": bound.copy(),
        "previous": np.full(slots, -1),
        "hints": np.zeros(0, dtype=np.int32),
        **{name: np.zeros(1, dtype=np.int64) for name in ("circuits", "circuit_group", "tour_sets")},
        "goals": np.zeros(1, dtype=np.int64),
    }
    grow(arrays)
    return arrays


def add_tours(arrays: Arrays, position: Ints, circuits: list[list[int]]) -> None:
    """`position` has a row for each tour. A word holds 63 of them, so that it is never negative."""
    (count, size), words = position.shape, len(position) // 63 + 1
    members = np.zeros((FIRST_PAIR + size * size, words * 63), dtype=bool)
    members[0, :count] = True
    members[FIRST_PAIR:, :count] = (position.T[:, None] < position.T).reshape(size * size, count)
    bits = np.pad(members.reshape(-1, 63), [(0, 0), (0, 1)])
    arrays["tour_sets"] = np.packbits(bits, axis=1, bitorder="little").view("<i8").ravel().astype(np.int64)
    arrays["circuits"] = np.array(circuits, dtype=np.int64).ravel()
    arrays["circuit_group"] = arrays["group"][[2 * circuit[0] + 1 for circuit in circuits]]
    arrays["n"][[state.CIRCUIT_SIZE, state.WORDS]] = size, words


def grow(arrays: Arrays) -> None:
    """Double each limit that is nearly reached. Past its limit an array has room for one more lemma or reason."""
    n = arrays["n"]
    for room, (counter, cells) in _GROWING.items():
        used = n[counter] + (2 * n[state.EVENTS] + n[state.REASONS] if counter == state.HINTS else 0)
        if 4 * used >= 3 * n[room]:
            n[room] = 2 * used + 500
            for name, each in cells.items():
                wider = np.zeros(each * n[room] + 4 * n[state.SLOTS] + 16, dtype=arrays[name].dtype)
                wider[: len(arrays[name])] = arrays[name]
                arrays[name] = wider
