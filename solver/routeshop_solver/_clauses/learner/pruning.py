"""Takes out of the learner's loops what is settled for good. Orders and tight windows settle most pairs at once."""

import numpy as np

from routeshop_solver._clauses.learner import state
from routeshop_solver._clauses.learner.layout import Arrays
from routeshop_solver._clauses.model import Model
from routeshop_solver._run.incumbent import Ints


def prune(arrays: Arrays, model: Model) -> None:
    """At level 0, with all events propagated. An arc goes if its order is ruled out, or follows from two that hold."""
    n, first, size = arrays["n"], arrays["first"], model.size
    slots = np.arange(n[state.SLOTS])
    holds = (arrays["bound"] + (slots & 1) > 0) & (slots >= 2 * size)
    rivals = slots[2 * size : n[state.RIVAL_SLOTS]]
    is_open = ~holds[rivals] & ~holds[rivals ^ 1]
    _replace(arrays, "open_pairs", rivals[::2][is_open[::2]])
    n[state.OPEN_PAIRS] = is_open.sum() // 2
    jobs = np.arange(n[state.JOBS])
    arrays["is_settled"][jobs] = ~np.isin(jobs, arrays["group"][rivals[is_open]])

    known = np.zeros((size, size), dtype=np.float32)
    between = rivals[holds[rivals]]
    known[first[between], first[between ^ 1]] = 1
    working = model.operations  # a break between two operations says nothing of the drive
    is_implied = np.zeros(len(slots), dtype=bool)
    is_implied[between] = (known[:, :working] @ known[:working])[first[between], first[between ^ 1]] > 0

    begins = arrays["arcs_from"]
    orders, targets = arrays["arc_order"][: begins[-1]], arrays["arc_target"][: begins[-1]]
    is_kept = ~holds[orders ^ 1] & ~is_implied[orders]
    _replace(arrays, "arc_target", targets[is_kept])
    _replace(arrays, "arc_order", orders[is_kept])
    begins[:] = np.append(0, is_kept.cumsum())[begins]


def _replace(arrays: Arrays, name: str, values: Ints) -> None:
    """In place, as compiled code holds the array's address."""
    arrays[name][: len(values)] = values
