"""Good tours without proof: a quick one of our own, and a strong one from PyVRP."""

from importlib.util import find_spec
from typing import Any

import numpy as np

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints

Order = tuple[int, ...]

_LONGEST_FOR_PYVRP = 2**30


def length_of(distance: Ints, order: Order) -> int:
    return int(distance[order, (*order[1:], order[0])].sum())


def nearest_neighbour(distance: Ints) -> Order:
    order, left = [0], np.arange(1, len(distance))
    while len(left):
        order.append(int(left[distance[order[-1], left].argmin()]))
        left = left[left != order[-1]]
    return tuple(order)


def shortened(distance: Ints, order: Order, budget: Budget) -> Order:
    """Reverse stretches of the tour, and move short ones elsewhere, while that shortens it or until the time is up."""
    cycle, improved = np.array([*order, 0]), True
    while improved:
        improved = False
        legs, against = _legs(distance, cycle)
        for first in range(len(order) - 2):
            if budget.left <= 0:
                break
            if _reverse(distance, cycle, legs, against, first) or _move(distance, cycle, legs, first):
                (legs, against), improved = _legs(distance, cycle), True
    return tuple(cycle[:-1].tolist())


def _legs(distance: Ints, cycle: Ints) -> tuple[Ints, Ints]:
    """Each leg's time, and how much longer the legs up to each one would take against their direction."""
    legs = distance[cycle[:-1], cycle[1:]]
    return legs, np.cumsum(distance[cycle[1:], cycle[:-1]] - legs)


def _reverse(distance: Ints, cycle: Ints, legs: Ints, against: Ints, first: int) -> bool:
    """The best stretch that begins after position `first`."""
    reconnect = distance[cycle[first], cycle[first + 2 : -1]] + distance[cycle[first + 1], cycle[first + 3 :]]
    gains = legs[first] + legs[first + 2 :] - reconnect - (against[first + 1 : -1] - against[first])
    if gains.max() <= 0:
        return False
    last = first + 2 + int(gains.argmax())
    cycle[first + 1 : last + 1] = cycle[last:first:-1]
    return True


def _move(distance: Ints, cycle: Ints, legs: Ints, first: int) -> bool:
    """One to three places after position `first`, to the leg where they fit best."""
    entering = distance[cycle[:-1], cycle[first + 1]] - legs
    for last in range(first + 1, min(first + 4, len(legs))):
        costs = entering + distance[cycle[last], cycle[1:]]
        saved = legs[first] + legs[last] - distance[cycle[first], cycle[last + 1]]
        costs[first : last + 1] = saved
        if costs[leg := int(costs.argmin())] < saved:
            low, high = (leg + 1, last + 1) if leg < first else (first + 1, leg + 1)
            cycle[low:high] = np.roll(cycle[low:high], last - first if leg < first else first - last)
            return True
    return False


def strong_tour(distance: Ints, order: Order, iterations: float, budget: Budget, seed: int = 0) -> Order:
    """PyVRP's iterated local search from `order`, as a problem with one vehicle. Intel Macs have no PyVRP."""
    if find_spec("pyvrp") is None:
        return order

    import pyvrp
    from pyvrp.stop import MaxIterations, MultipleCriteria

    # PyVRP's costs must stay well within 64 bits. Rounding only makes the search less sharp.
    matrix: Any = distance // (int(distance.max()) // _LONGEST_FOR_PYVRP + 1)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in order],
        clients=[pyvrp.Client(location=place) for place in range(1, len(order))],
        depots=[pyvrp.Depot(location=0)],
        vehicle_types=[pyvrp.VehicleType()],
        distance_matrices=[matrix],
        duration_matrices=[np.zeros_like(matrix)],
    )
    start = pyvrp.Solution(data, [[place - 1 for place in order[1:]]])
    stop = MultipleCriteria([MaxIterations(int(min(iterations, 2**62))), lambda _cost: budget.left <= 0])
    best = pyvrp.solve(data, stop, seed=seed, collect_stats=False, display=False, initial_solution=start).best
    return (0, *(visit.idx + 1 for visit in best.routes()[0] if visit.is_client()))
