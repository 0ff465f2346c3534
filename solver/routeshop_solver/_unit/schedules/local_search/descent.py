"""Shortens the best schedule by 1 at a time, for as long as the compiled loop finds a fit."""

import itertools
from collections.abc import Sequence

import numpy as np

from routeshop_solver._engines.readiness import is_ready, make_ready
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._unit.gap import Gap
from routeshop_solver._unit.plans.problem import Plan, Run, UnitProblem, plan_of
from routeshop_solver._unit.schedules.constructions import one_after_another
from routeshop_solver._unit.schedules.local_search.loop import Crew, Pieces, Slots, take_turns
from routeshop_solver._unit.schedules.local_search.tours import short_tours, shorten

STEP = "local search"

_ROUNDS = 128
"""Without a fit, at effort 0. On the `sprawl` tier that is about 0.03 s."""
_ROUNDS_TO_FORGET = 2000
"""Fines only grow, and would in the end drown all other prices."""
_TOURS, _MOST_TOURS = 32, 500
"""Tries at a short tour, at effort 0 and at most."""
_MOVES_A_TURN = 30
_CELLS_A_CALL = 20_000_000
"""Pieces times delays times moves between two looks at the budget: at most about 0.03 s."""
_MOST_PIECES = 5_000_000
"""Of all machines together."""
_MOST_SLOTS, _MOST_COLUMNS = 2_000_000, 16_384


def descend(gap: Gap, effort: int, budget: Budget) -> None:
    problem, rng = gap.problem, np.random.default_rng([gap.task.seed, effort])
    sizes = [_piece_sizes(count, problem.machines) for count in problem.jobs]
    entries, slack = 2 + sum(map(len, sizes)), min(gap.upper - gap.tour.lower - problem.work, problem.machines)
    if entries * problem.machines > _MOST_PIECES or entries * slack > _CELLS_A_CALL:
        return
    if not effort and gap.task.workers > 1 and not is_ready(_warm_up):
        return  # from the next round on, this step has a thread of its own to wait for the compiler in
    make_ready(_warm_up, budget)
    pieces = _pieces(problem, sizes)
    tries = min(_TOURS * 4**effort, _MOST_TOURS, _MOST_PIECES // (entries * problem.places))
    tours = short_tours(
        pieces.distance, np.array([*gap.tour.order, 0]), gap.upper - 1 - problem.work, tries, rng, budget
    )
    crew = _crew(pieces, gap.best_plans() or one_after_another(problem, gap.tour.order), tours)
    moves = min(_MOVES_A_TURN, _CELLS_A_CALL // (entries * (slack + 1)) + 1)
    turns = _CELLS_A_CALL // (entries * (slack + 16) * moves) + 1  # drawing a move costs about 16 delays
    patience = _ROUNDS * 4**effort * problem.machines
    turn, end, forget = 0, patience, 0
    while gap.lowest < (upper := gap.upper) and turn < end:
        budget.check()
        if turn >= forget:
            slots, forget = _slots(problem, pieces, crew, upper, rng), turn + _ROUNDS_TO_FORGET * problem.machines
            crew.lateness_fine[:] = 1
        last, seed = min(turn + turns, end), int(rng.integers(2**31))
        fitted = take_turns(pieces, slots, crew, upper - 1 - problem.work, slack, (turn, last, moves), seed)
        turn = last if fitted < 0 else fitted + 1
        if fitted >= 0:
            gap.offer(_plans(pieces, crew), STEP)
            end = turn + patience


def _warm_up() -> None:
    problem = UnitProblem(np.zeros((1, 1), dtype=np.int64), (1,), 2)
    pieces, plans = _pieces(problem, [[1]]), one_after_another(problem, (0,))
    crew = _crew(pieces, plans, [])
    shorten(pieces.distance, np.zeros(2, dtype=np.int64), 0, 0)
    take_turns(pieces, _slots(problem, pieces, crew, 2, np.random.default_rng(0)), crew, 1, 1, (0, 1, 1), 0)


def _piece_sizes(count: int, machines: int) -> list[int]:
    """Units in a critical place. Elsewhere 1, 1, 2, 4, ... and the rest: they give every shift of up to 2m."""
    if count < machines:
        return [1] * count
    ends = [0, *itertools.takewhile(lambda end: end < min(count, 4 * machines), (2**k for k in range(63))), count]
    return [end - start for start, end in itertools.pairwise(ends)]


def _pieces(problem: UnitProblem, sizes: list[list[int]]) -> Pieces:
    place = np.array([0, *(place for place, own in enumerate(sizes) for _ in own), 0])
    rows = np.zeros(problem.places, dtype=np.int64)
    rows[list(problem.critical)] = 1 + np.arange(len(problem.critical))
    size = np.array([0, *itertools.chain(*sizes), 0])
    return Pieces(np.array(problem.distance, dtype=np.int64, order="C"), place, size, rows[place] * (size > 0))


def _crew(pieces: Pieces, plans: Sequence[Plan], tours: list[Ints]) -> Crew:
    """Each piece starts when the plan does the piece's first unit. A late return makes every machine take a turn."""
    orders, starts = np.zeros((2, len(plans), len(pieces.size)), dtype=np.int64)
    work_before = (pieces.size.cumsum() - pieces.size)[1:-1]
    for machine, plan in enumerate(plans):
        _, start, length = np.array(sorted(plan)).T
        ends = length.cumsum()
        run = np.searchsorted(ends, work_before, side="right")
        times = start[run] + work_before - (ends - length)[run]
        orders[machine, 1:-1], starts[machine, 1:-1] = 1 + times.argsort(), np.sort(times)
    starts[:, -1] = np.iinfo(np.int64).max
    along_tours = np.zeros((len(tours), len(pieces.size)), dtype=np.int64)
    for order, tour in zip(along_tours, tours, strict=True):
        order[1:-1] = 1 + tour[:-1].argsort()[pieces.place[1:-1]].argsort(kind="stable")
    return Crew(np.vstack([orders, along_tours]), starts, np.ones(len(plans)))


def _slots(problem: UnitProblem, pieces: Pieces, crew: Crew, makespan: int, rng: np.random.Generator) -> Slots:
    """In a long schedule several times share a column. That can only hide a fit, until they are drawn anew."""
    capacity = np.array([0, *(problem.jobs[place] for place in problem.critical)])
    most = max(min(_MOST_COLUMNS, _MOST_SLOTS // len(capacity)), 4 * problem.machines)
    columns = makespan if makespan <= most else int(rng.integers(most // 2, most))
    load = np.zeros((len(capacity), columns), dtype=np.int64)
    np.add.at(load, (pieces.row[crew.orders[: len(crew.starts)]], crew.starts % columns), 1)
    load[0] = 0
    full = (load >= capacity[:, None]) & (capacity[:, None] > 0)
    return Slots(capacity, load, np.ones(load.shape), full.astype(float))


def _plans(pieces: Pieces, crew: Crew) -> list[Plan]:
    orders = crew.orders[: len(crew.starts), 1:-1]
    columns = pieces.place[orders].tolist(), crew.starts[:, 1:-1].tolist(), pieces.size[orders].tolist()
    return [plan_of(map(Run, *own)) for own in zip(*columns, strict=True)]
