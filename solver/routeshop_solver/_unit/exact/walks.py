"""The closed walks that a machine can take by a given makespan, for the two methods that reason over stays.

Any schedule can be made *tidy* without lengthening it. A machine then stays only where it works, but for its first and
last stay in the depot; it leaves right after its work; and it waits only in critical places.
"""

from collections.abc import Iterator

from routeshop_solver._tours.table import MAX_PLACES, subset_table
from routeshop_solver._unit.plans.problem import UnitProblem


def stay_bound(problem: UnitProblem, slack: int) -> int:
    """No route of an optimal schedule with at most this slack has more stays. It has one more than it has legs.

    With symmetric times this is the paper's `lem:vislength` (i), mended: a closed walk with 2g − 2 + k legs is k longer
    than the shortest. That fails on one-way roads.

    Take a one-way ring of four vertices in which three roads take 0 and the fourth takes 1. Each further lap adds 1 to
    the length and 4 to the stays, so at slack 2 a route can have 13, not 9.

    On any network, a route at slack s has at most g(g + 1)/2 + g·s stays.

    Proof. Vertices that are 0 apart in both directions have been merged, so every cycle takes at least 1. Cut the route
    wherever it reaches a vertex for the first time, which gives g stretches. While some stretch holds a vertex twice,
    remove a cycle from it that repeats no vertex. Such a cycle has at most g legs. What remains still visits every
    vertex, so it is at least c(H) long, and at most s cycles are removed. No stretch now repeats a vertex. For k < g,
    the k-th stretch passes only the k vertices known by then and ends in a new one, so it has at most k legs. The last
    has at most g − 1. In all the route had at most g(g − 1)/2 + g − 1 + g·s legs, and it has one stay more than it has
    legs.
    """
    places, slack = problem.places, min(slack, problem.machines - 1)
    if problem.directed:
        return places * (places + 1) // 2 + places * slack
    return 2 * places - 1 + slack


class Walks:
    """Steps that keep a closed walk through all places within what `makespan` leaves for travel.

    A set of places is a bit mask, in which bit v − 1 is place v.
    """

    def __init__(self, problem: UnitProblem, tour_length: int, makespan: int) -> None:
        self.everywhere = (1 << problem.places - 1) - 1
        self.allowance = makespan - problem.work
        self.most_stays = min(stay_bound(problem, self.allowance - tour_length), problem.work + 2)
        self._problem = problem
        self._table = subset_table(problem.distance.T) if problem.places <= MAX_PLACES else None

    def steps(self, here: int, unvisited: int, length: int) -> Iterator[tuple[int, int, int]]:
        """The (place, unvisited, length) that can follow. A depot without jobs is entered only at the end."""
        for place, travel in enumerate(self._problem.distance[here].tolist()):
            left = unvisited & ~(1 << place >> 1)
            wanted = place != here and (self._problem.jobs[place] or not left)
            if wanted and length + travel + self._way_home(place, left) <= self.allowance:
                yield place, left, length + travel

    def _way_home(self, place: int, unvisited: int) -> int:
        """A lower bound on the rest of the walk, exact where the table of subsets is affordable."""
        return self._problem.distance.item(place, 0) if self._table is None else self._table.item(unvisited, place)
