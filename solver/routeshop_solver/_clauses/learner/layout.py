"""The learner's arrays: their first values, and their growth."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._clauses.learner import state
from routeshop_solver._clauses.learner.tours import FIRST_PAIR
from routeshop_solver._clauses.model import Model
from routeshop_solver._clauses.walks import Walks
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


def first_arrays(model: Model, pairs: Ints, walks: Walks, makespan: int, seed: int) -> Arrays:
    """Before any search, for the schedules that end by `makespan`. Every operation must fit by itself."""
    size, first, second = model.size, pairs[:, :2].ravel(), pairs[:, 1::-1].ravel()
    slots, rivals = 2 * size + len(first), 2 * len(model.rivals)
    orders = np.arange(2 * size, slots)
    order_of = np.zeros((size, size), dtype=np.int64)
    order_of[first[:rivals], second[:rivals]] = orders[:rivals]
    owner = model.owners
    same_job = owner[first, 0] == owner[second, 0]
    sources = np.concatenate([2 * first, 2 * second + 1])
    arcs = np.argsort(sources, kind="stable")
    arcs = arcs[np.tile((orders < 2 * size + rivals) | (orders & 1 == 0), 2)[arcs]]
    bound = np.concatenate([np.column_stack([model.earliest, -model.latest(makespan)]).ravel(), -(orders & 1)])
    n = np.zeros(state.COUNTERS, dtype=np.int64)
    n[[state.OPERATIONS, state.WORKING, state.RIVAL_SLOTS]] = size, model.operations, 2 * size + rivals
    n[[state.GROUPS, state.JOBS, state.PLACES]] = len(model.groups), owner[:, 0].max() + 1, len(model.shop.distance)
    n[[state.SLOTS, state.EVENTS, state.LOGGED]] = slots
    n[[state.OPEN_PAIRS, state.CHOICES]] = len(model.rivals), model.optional.sum()
    arrays: Arrays = {name: np.zeros(0, dtype=np.int64) for _, cells in _GROWING.values() for name in cells}
    arrays |= _for_groups(model, walks) | {
        "n": n,
        "duration": model.duration,
        "site": model.site,
        "order_of": order_of.ravel(),
        "choices": np.append(np.flatnonzero(model.optional), 0),
        "bound": bound,
        "latest": np.arange(slots),
        "margin": np.concatenate([np.zeros(2 * size, dtype=np.int64), pairs[:, 2:].ravel()]),
        "first": np.concatenate([np.arange(2 * size) // 2, first]),
        "group": np.concatenate([owner.ravel(), owner[first, np.where(same_job, 0, 1)]]),
        "arcs_from": np.searchsorted(sources[arcs], np.arange(2 * size + 1)),
        "watchers": np.full(slots, -1),
        "kept": np.zeros(slots, dtype=np.int64),
        "arc_order": np.tile(orders, 2)[arcs],
        "arc_target": np.concatenate([2 * second, 2 * first + 1])[arcs],
        "activity": np.append(1 + np.random.default_rng(seed).random(slots // 2) / 100, 1),
        "preferred": np.zeros(slots // 2, dtype=np.int64),
        "open_pairs": np.append(orders[:rivals:2], 0),
        "slot": np.arange(slots),
        "value": bound.copy(),
        "previous": np.full(slots, -1),
        "hints": np.zeros(0, dtype=np.int32),
        **{name: np.zeros(1, dtype=np.int64) for name in ("circuits", "circuit_group", "tour_sets", "goals")},
    }
    grow(arrays)
    return arrays


def _for_groups(model: Model, walks: Walks) -> Arrays:
    shop, working, jobs = model.shop, model.operations, model.owners[:, 0].max() + 1
    bit = np.zeros((shop.machines, len(shop.distance)), dtype=np.int64)
    for machine, stops in enumerate(walks.stops):
        bit[machine, stops] = 1 << np.arange(len(stops))
    views = np.zeros((3, 2, model.size, 2), dtype=np.int64)
    away, round_trip, stop_bit = views
    away[0] = np.column_stack([model.way_out, model.way_home])
    away[:, :, 1] += model.duration
    round_trip[0, :working] = (model.way_out + model.way_home)[:working, None]
    stop_bit[0, :working] = bit[model.machine[:working], model.site, None]
    machines = np.unique(model.machine)
    begins = np.column_stack([walks.begins[machines], walks.begins[machines, 0] + shop.depot[machines]])
    return {
        "away": away.ravel(),
        "round_trip": round_trip.ravel(),
        "stop_bit": stop_bit.ravel(),
        "walks": walks.cells,
        "walks_from": np.pad(begins, [(jobs, 0), (0, 0)]).ravel(),
        "members_from": np.cumsum([0, *(2 * len(group) for group in model.groups)]),
        "members": np.concatenate([2 * group + side for group in model.groups for side in (0, 1)]),
        "is_settled": np.zeros(len(model.groups), dtype=np.int64),
        "changed": np.ones(len(model.groups), dtype=np.int64),
    }


def add_lemmas(arrays: Arrays, facts: Ints, sizes: Ints, first_hint: int) -> Ints:
    """Clauses of the instance, with so many facts each, as lemmas that are never forgotten. Gives their numbers."""
    n = arrays["n"]
    lemmas, begin, hint = n[state.LEMMAS] + np.arange(len(sizes)), n[state.FACTS], n[state.HINTS]
    n[[state.LEMMAS, state.FACTS, state.HINTS]] += len(sizes), facts.size, len(sizes)
    grow(arrays, events=len(sizes))
    arrays["facts"][begin : begin + facts.size] = facts.ravel()
    arrays["facts_from"][lemmas + 1] = begin + 2 * sizes.cumsum()
    arrays["hints"][hint : hint + len(sizes)] = state.HINT_KINDS * (first_hint + np.arange(len(sizes))) + state.INSTANCE
    arrays["hints_from"][lemmas + 1] = hint + 1 + np.arange(len(sizes))
    arrays["glue"][lemmas] = 1
    watched, side = (sizes.cumsum() - sizes)[sizes > 1, None], np.arange(2)
    nodes = (8 * lemmas[sizes > 1, None] + 4 * side).ravel()
    own, other = facts[(watched + side).ravel()], facts[(watched + 1 - side).ravel()]
    by_slot = np.argsort(own[:, 0], kind="stable")
    nodes, own, other = nodes[by_slot], own[by_slot], other[by_slot]
    is_first = np.diff(own[:, 0], prepend=-1) != 0
    following = np.where(is_first, arrays["watchers"][own[:, 0]], np.roll(nodes, 1))
    arrays["watch"][nodes[:, None] + np.arange(4)] = np.column_stack(
        [following, own[:, 1], other[:, 0] ^ 1, 1 - other[:, 1]]
    )
    is_last = np.roll(is_first, -1)
    arrays["watchers"][own[is_last, 0]] = nodes[is_last]
    return np.asarray(lemmas)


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


def grow(arrays: Arrays, events: int = 0) -> None:
    """Double each limit that is nearly reached. Past its limit an array has room for one more lemma or reason.

    So many more `events` must fit too.
    """
    n = arrays["n"]
    for room, (counter, cells) in _GROWING.items():
        used = n[counter] + (2 * n[state.EVENTS] + n[state.REASONS] if counter == state.HINTS else 0)
        used += events * (counter == state.EVENTS)
        if 4 * used >= 3 * n[room]:
            n[room] = 2 * used + 500
            for name, each in cells.items():
                wider = np.zeros(each * n[room] + 4 * n[state.SLOTS] + 16, dtype=arrays[name].dtype)
                wider[: len(arrays[name])] = arrays[name]
                arrays[name] = wider
