"""Line 5 of `alg:outline`: the integer linear program of `lem:complroutes`."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from routeshop_solver._engines.smt import ask
from routeshop_solver._run.budget import Budget
from routeshop_solver._unit.exact.paper.preschedule import PreSchedule
from routeshop_solver._unit.plans.problem import UnitProblem


class Stay(NamedTuple):
    arrival: int
    place: int
    departure: int


Route = list[Stay]


def complying_routes(
    problem: UnitProblem, pre_schedule: PreSchedule, makespan: int, budget: Budget
) -> list[Route] | None:
    """Routes of length at most `makespan` that comply with the pre-schedule and stay n_v in each place, if any."""
    sequence = pre_schedule.sequence
    positions = [[k for k, stay in enumerate(sequence) if stay.machine == q] for q in range(problem.machines)]
    if not all(own and sequence[own[0]].place == sequence[own[-1]].place == 0 for own in positions):
        return None
    names = [f"{end}{k}" for k in range(len(sequence)) for end in "ab"]
    text = [f"(declare-const {name} Int)" for name in names]
    text += [f"(assert (= a{own[0]} 0))" for own in positions]  # the paper leaves this row out
    text += [f"(assert {row})" for row in rows(problem, pre_schedule, positions, makespan)]
    values = ask("\n".join(text), names, budget)
    if values is None:
        return None
    return [[Stay(values[2 * k], sequence[k].place, values[2 * k + 1]) for k in own] for own in positions]


def rows(problem: UnitProblem, pre_schedule: PreSchedule, positions: list[list[int]], makespan: int) -> Iterator[str]:
    """The paper's constraints, in its order. Pre-stay k lasts from `a{k}` to `b{k}`; machine q has `positions[q]`."""
    places = [stay.place for stay in pre_schedule.sequence]
    # Each route has length at most L.
    yield from (f"(<= b{own[-1]} {makespan})" for own in positions)
    # Travel times lie between departures and arrivals.
    for own in positions:
        for k, following in pairwise(own):
            yield f"(= (+ b{k} {problem.distance[places[k], places[following]]}) a{following})"
    # No stay has negative length.
    yield from (f"(<= a{k} b{k})" for k in range(len(places)))
    # Each machine stays n_v in each v.
    for own in positions:
        for place, count in enumerate(problem.jobs):
            yield f"(>= (+ 0 {' '.join(f'(- b{k} a{k})' for k in own if places[k] == place)}) {count})"
    # Stays are in the order of T.
    yield from (f"(<= a{k} a{following})" for k, following in pairwise(range(len(places))))
    # Critical stays have the lengths A.
    yield from (f"(= (- b{k} a{k}) {length})" for k, length in pre_schedule.lengths.items())
    # Critical stays have the displacements D.
    for k, following in pairwise(sorted(pre_schedule.lengths)):
        displacement = pre_schedule.displacements[following]
        yield f"({'>=' if displacement == 2 * problem.machines else '='} a{following} (+ a{k} {displacement}))"
