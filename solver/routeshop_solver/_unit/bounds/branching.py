"""The LP over plans on a graph of all plans. It refutes a makespan, or its solution is rounded to a schedule."""

from functools import partial

import numpy as np

from routeshop_solver._crowding.packing import FRACTIONAL, Packing, Shares, Split
from routeshop_solver._run.budget import Budget
from routeshop_solver._unit.graphs.attempt import Attempt
from routeshop_solver._unit.graphs.graph import Path, PlanGraph
from routeshop_solver._unit.schedules.rerouting import RISING_TOLLS, Rerouter

_SOLVES, _LEAVES = 400, 16
"""Runs of the simplex method, and leaves of a tree, at effort 0."""


def branch_and_price(attempt: Attempt, budget: Budget) -> None:
    """Refute the makespan by the LP. If fractions of machines fit, round them, and failing that, branch."""
    work = 4**attempt.effort
    packing = Packing(attempt.pricer.plans(), _SOLVES * work)
    packing.add(attempt.tried)
    outcome = packing.solve(budget, attempt.prices)
    if not isinstance(outcome, Shares):
        attempt.refuted([outcome], "the LP over plans", budget)
        return
    _round(attempt, outcome, budget)
    if isinstance(tree := packing.branch(partial(_split, attempt.graph), _LEAVES * work, budget), Shares):
        _round(attempt, tree, budget)
    else:
        attempt.refuted(tree, "branching on the LP over plans", budget)


def _round(attempt: Attempt, shares: Shares[Path], budget: Budget) -> None:
    """Give a machine to each path that has about half of one or more, while they fit, and reroute from there."""
    graph, chosen = attempt.graph, list[Path]()
    room = graph.room(chosen)
    for column in np.argsort(-shares.machines).tolist():
        for _ in range(int(shares.machines[column] + 0.6)):
            if room[slots := graph.slots(shares.paths[column])].all() and len(chosen) < graph.problem.machines:
                chosen.append(shares.paths[column])
                room[slots] -= 1
    moves = 2 * graph.problem.machines * 2**attempt.effort
    rerouter = Rerouter.without_tolls(graph, attempt.pricer, attempt.rng)
    attempt.found(rerouter.run(RISING_TOLLS, moves, budget, chosen), "rounding the LP over plans")


def _split(graph: PlanGraph, shares: Shares[Path]) -> Split | None:
    """A fractional count. Those with a long pause after them come first: they count the machines on a whole route."""
    events = graph.events
    flow = shares.flow(len(events.slot))
    used = np.flatnonzero(flow > 0)
    used = used[np.lexsort((events.time[used], events.unit[used], events.place[used]))]
    # Each unit is done by all machines, so a running sum starts every unit at a multiple of their number.
    count = flow[used].cumsum() % graph.problem.machines
    fractionality = np.abs(count - np.rint(count))[:-1]
    if not (fractionality > FRACTIONAL).any():
        return None
    pause = np.diff(events.time[used]).clip(1, 2 * events.at.shape[1])
    best = np.where(
        fractionality > FRACTIONAL, fractionality * pause / graph.capacity[events.slot[used[:-1]]], 0
    ).argmax()
    place, unit, by = (column.item(used[best]) for column in (events.place, events.unit, events.time))
    counted = (events.place == place) & (events.unit == unit) & (events.time <= by)
    return Split({"place": place, "unit": unit, "by": by, "at_most": int(count[best])}, counted)
