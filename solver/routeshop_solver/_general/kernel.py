"""The inner loop of the annealing, compiled by Numba.

A *plan* gives each machine a row: its jobs in order, and then its patience. Dispatching turns a plan into a schedule.
Numba notices a change only in the file of the function that it cached, so whatever the loop calls stays in this file.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from routeshop_solver._engines.compiled import compiled
from routeshop_solver._run.incumbent import Ints

_ZERO = cast(int, np.int64(0))
"""For a literal 0, Numba would compile a function a second time."""
_MACHINE, _ACCEPTANCE, _KIND, _WHAT, _WHERE, _HOW, _HOW_FAR, DRAWS = range(8)
"""The random numbers that one move takes, and how many they are."""
_NEW_PATIENCE, _NEW_ROUND, _MIRRORED = 0.04, 0.1, 0.55
"""A move whose kind is below these changes the patience, sets out anew, or rejoins the route read backwards."""
_REVERSAL, _SHORT_RUN = 0.3, 0.9
"""A rejoining below these is a 2-opt move, or an or-opt move of at most `_RUN` jobs. Others move any run."""
_RUN, _MOST_PATIENCE = 4, 1.5
NEVER = 2**63 - 1
_LOOK_AHEAD = 64
_Function = TypeVar("_Function", bound=Callable[..., Any])


class Given(NamedTuple):
    """Tables have a row for each machine. `near[job]` has the jobs closest to it, with -1 for the depot."""

    times: Ints
    place: Ints
    distance: Ints
    counts: Ints
    loads: Ints
    tours: Ints
    near: Ints
    movable: Ints
    typical: float
    softness: float
    thrift: float


class Scratch(NamedTuple):
    """What a dispatch works on. It leaves its schedule in `order`, and when each machine is home in `homes`."""

    queues: Ints
    job_free: Ints
    turns: Ints
    arrivals: Ints
    steps: Ints
    homes: Ints
    order: Ints


class State(NamedTuple):
    """`trial` equals `plan` between moves. `lengths` are loads plus travel. `cost` and `best` have one entry each."""

    plan: Ints
    trial: Ints
    lengths: Ints
    cost: NDArray[np.float64]
    best: Ints
    best_order: Ints


def _helper(function: _Function) -> _Function:
    """For what only compiled code calls. Without wrappers and reference counts it compiles and runs faster."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False, "error_model": "numpy"}
    return cast(_Function, cast(Any, numba).njit(**options)(function))


@_helper
def _length(given: Given, plan: Ints, machine: int) -> int:
    here, total = 0, given.loads[machine]
    for index in range(given.counts[machine]):
        there = given.place[plan[machine, index]]
        total += given.distance[here, there]
        here = there
    return int(total + given.distance[here, 0])


@_helper
def _copy(source: Ints, target: Ints, row: int) -> None:
    for index in range(source.shape[1]):
        target[row, index] = source[row, index]


@_helper
def _reverse(plan: Ints, machine: int, low: int, high: int) -> None:
    while low < high - 1:
        high -= 1
        plan[machine, low], plan[machine, high] = plan[machine, high], plan[machine, low]
        low += 1


@_helper
def _exchange(plan: Ints, machine: int, low: int, middle: int, high: int) -> None:
    """Let the stretches before and after `middle` change places."""
    _reverse(plan, machine, low, middle)
    _reverse(plan, machine, middle, high)
    _reverse(plan, machine, low, high)


@_helper
def _rejoin(given: Given, plan: Ints, machine: int, draws: NDArray[np.float64]) -> None:
    """Put a job behind a near one or the depot, by reversing what lies between or by moving a run of jobs."""
    count = given.counts[machine]
    first = int(draws[_WHAT] * count)
    near = given.near[plan[machine, first], int(draws[_WHERE] * given.near.shape[1])]
    target = 0 if near < 0 else int(draws[_HOW_FAR] * count)
    for index in range(count):
        if plan[machine, index] == near:
            target = index + 1
    longest = _RUN if draws[_HOW] < _SHORT_RUN else count
    end = min(count, first + 1 + int(draws[_HOW_FAR] ** 2 * longest))
    if draws[_HOW] < _REVERSAL:
        _reverse(plan, machine, min(target, first + 1), max(target, first + 1))
    elif target <= first:
        _exchange(plan, machine, target, first, end)
    else:
        _exchange(plan, machine, first, end, min(count, max(target, end + 1)))


@_helper
def _change(given: Given, plan: Ints, machine: int, draws: NDArray[np.float64]) -> None:
    count, kind, start = given.counts[machine], draws[_KIND], _ZERO
    if kind < _NEW_PATIENCE:
        plan[machine, -1] = int(_MOST_PATIENCE * given.typical * draws[_WHAT])
    elif kind < _NEW_ROUND:
        if draws[_WHAT] < 0.5:
            patience = plan[machine, -1]
            _copy(given.tours, plan, machine)
            plan[machine, -1] = patience
        if draws[_WHERE] < 0.5:
            _exchange(plan, machine, start, int(draws[_HOW] * count), count)
        if draws[_HOW_FAR] < 0.5:
            _reverse(plan, machine, start, count)
    else:
        mirrored = count if kind < _MIRRORED else 0
        _reverse(plan, machine, start, mirrored)
        _rejoin(given, plan, machine, draws)
        _reverse(plan, machine, start, mirrored)


@_helper
def _bring_forward(given: Given, scratch: Scratch, machine: int) -> None:
    """Swap the stay's first job that is free on arrival, or else the one free soonest, to the front."""
    queues, free, step = scratch.queues, scratch.job_free, scratch.steps[machine]
    best = step
    for other in range(step + 1, min(given.counts[machine], step + _LOOK_AHEAD)):
        job = queues[machine, other]
        if free[queues[machine, best]] <= scratch.arrivals[machine]:
            break
        if given.place[job] != given.place[queues[machine, step]]:
            break
        if free[job] < free[queues[machine, best]]:
            best = other
    queues[machine, step], queues[machine, best] = queues[machine, best], queues[machine, step]


@_helper
def _dispatch(given: Given, state: State, scratch: Scratch, cutoff: float) -> bool:
    """The machines take turns by arrival plus patience. False as soon as one cannot be home by `cutoff`."""
    queues, job_free, turns, arrivals, steps, homes, order = scratch
    machines = len(homes)
    for job in range(len(job_free)):
        job_free[job] = 0
    for machine in range(machines):
        _copy(state.trial, queues, machine)
        steps[machine], homes[machine] = 0, state.lengths[machine]
        arrivals[machine] = given.distance[0, given.place[queues[machine, 0]]]
        turns[machine] = arrivals[machine] + queues[machine, -1] if given.counts[machine] else NEVER
    for done in range(len(order)):
        machine, soonest = _ZERO, turns[0]
        for other in range(1, machines):
            machine, soonest = (other, turns[other]) if turns[other] < soonest else (machine, soonest)
        start, step = arrivals[machine], steps[machine]
        if job_free[queues[machine, step]] > start:
            _bring_forward(given, scratch, machine)
            start = max(start, job_free[queues[machine, step]])
            homes[machine] += start - arrivals[machine]
            if homes[machine] > cutoff:
                return False
        job = queues[machine, step]
        order[done] = job * machines + machine
        job_free[job] = start + given.times[machine, job]
        steps[machine], turns[machine] = step + 1, NEVER
        if step + 1 < given.counts[machine]:
            arrivals[machine] = job_free[job] + given.distance[given.place[job], given.place[queues[machine, step + 1]]]
            turns[machine] = arrivals[machine] + queues[machine, -1]
    return True


@_helper
def _soft_maximum(values: Ints, softness: float) -> tuple[int, float]:
    last, total = 0, 0.0
    for index in range(len(values)):
        last = max(last, values[index])
    for index in range(len(values)):
        total += math.exp((values[index] - last) / softness)
    return last, last + softness * math.log(total)


@compiled
def anneal(given: Given, state: State, scratch: Scratch, draws: NDArray[np.float64], heat: float) -> None:
    """A move for each row of `draws`.

    The cost is a soft maximum of the times at which the machines are home, so that relieving any late machine is a
    gain. A move is also charged a little for the travel that it adds.
    """
    for move in range(len(draws)):
        machine = given.movable[int(draws[move, _MACHINE] * len(given.movable))]
        cutoff, length = state.cost[0] - heat * math.log(1 - draws[move, _ACCEPTANCE]), state.lengths[machine]
        if cutoff < math.inf:
            _change(given, state.trial, machine, draws[move])
        state.lengths[machine] = _length(given, state.trial, machine)
        charge = given.thrift * (state.lengths[machine] - length)
        cutoff -= charge
        if _soft_maximum(state.lengths, given.softness)[1] <= cutoff and _dispatch(given, state, scratch, cutoff):
            makespan, cost = _soft_maximum(scratch.homes, given.softness)
            if makespan < state.best[0]:
                state.best[0] = makespan
                for index in range(len(scratch.order)):
                    state.best_order[index] = scratch.order[index]
            if cost <= cutoff:
                state.cost[0] = cost
                _copy(state.trial, state.plan, machine)
                continue
        state.lengths[machine] = length
        _copy(state.plan, state.trial, machine)
