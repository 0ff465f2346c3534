"""Realistic faults, each as a change to one line of the solver or the checker."""

from typing import NamedTuple


class Fault(NamedTuple):
    file: str
    right: str
    wrong: str


_SOLVER, _CHECKER = "solver/routeshop_solver/", "checker/routeshop_checker/"

FAULTS = {
    "the paper's stay bound": Fault(
        _SOLVER + "_unit/walks.py",
        "return 2 * problem.places - 1 + min(slack, problem.machines - 1)",
        "return problem.machines + 2 * problem.places - 3",
    ),
    "no second visits": Fault(
        _SOLVER + "_unit/growing.py",
        "(spare >= 0) & (unvisited | pending)",
        "(spare >= 0) & (unvisited | pending & np.eye(len(self.pieces), dtype=bool)[layer.place])",
    ),
    "no second visits in Z3's model": Fault(
        _SOLVER + "_unit/walks.py",
        "(self._problem.jobs[place] or not left)",
        "(left != unvisited or (place == 0 and not left))",
    ),
    "no closure": Fault(
        _SOLVER + "_network.py",
        "through = distance[:, via, None] + distance[via]",
        "through = np.where(distance < distance.max(), distance, distance[:, via, None] + distance[via])",
    ),
    "one direction only": Fault(
        _SOLVER + "_unit/ways.py", "for order in (tour, [0, *tour[:0:-1]])", "for order in (tour,)"
    ),
    "the LP taken as exact": Fault(
        _SOLVER + "_unit/deciding.py",
        "fixed, candidates = dive(packing, outcome, budget)",
        "return self._found([outcome.paths[k] for k in np.searchsorted(outcome.machines.cumsum(), "
        "np.arange(self._graph.problem.machines) + 0.5)], 'the LP')",
    ),
    "a forgotten return trip in the solver": Fault(
        _SOLVER + "_unit/problem.py", " + int(self.distance[run.place, 0])", ""
    ),
    "counting one slot too few": Fault(
        _SOLVER + "_unit/counting.py", "makespan) < problem.machines", "makespan) <= problem.machines"
    ),
    "a slot holds one machine too many": Fault(
        _SOLVER + "_unit/graph.py",
        "np.array(self.problem.jobs)[self.events",
        "1 + np.array(self.problem.jobs)[self.events",
    ),
    "co-located jobs not added up": Fault(
        _SOLVER + "_unit/ledger.py", "jobs[network.place_of[vertex]] += count", "jobs[network.place_of[vertex]] = count"
    ),
    "a skipped job taken for one of time 0": Fault(
        _SOLVER + "_general/shop.py",
        "return np.flatnonzero(self.times[:, machine] >= 0)",
        "return np.flatnonzero(self.times[:, machine] >= -1)",
    ),
    "travel counted twice in the disjunctive model": Fault(
        _SOLVER + "_general/disjunctive.py", "{shop.duration[first] + travel}", "{shop.duration[first] + 2 * travel}"
    ),
    "an off-by-one overlap": Fault(
        _CHECKER + "_rules/overlap.py",
        "start[1:] < np.maximum.accumulate(end)[:-1]",
        "start[1:] + 1 < np.maximum.accumulate(end)[:-1]",
    ),
    "a forgotten return trip in the checker": Fault(
        _CHECKER + "_rules/travel.py", "arrives.item(-1)", "own.leaves.item(-1)"
    ),
    "travel one too lenient": Fault(
        _CHECKER + "_rules/travel.py", "arrives[:-1] > own.deadline", "arrives[:-1] > own.deadline + 1"
    ),
    "a start at -1 accepted": Fault(_CHECKER + "_rules/operations.py", "(starts < 0)", "(starts < -1)"),
    "a route may leave early": Fault(
        _CHECKER + "_rules/routes.py", "(departure[stay] < sequence.end)", "(departure[stay] < sequence.start)"
    ),
    "a tour that just fits counted as too long": Fault(
        _CHECKER + "_certificate/refutation.py", "tours.shortest > allowance", "tours.shortest >= allowance"
    ),
    "the count rule one too lenient": Fault(
        _CHECKER + "_certificate/count.py", "times >= claim.machines", "times > claim.machines"
    ),
    "weights that only meet the capacity": Fault(
        _CHECKER + "_certificate/weights.py",
        "claim.machines * weight <= capacity",
        "claim.machines * weight < capacity",
    ),
    "multipliers that only meet the allowance": Fault(
        _CHECKER + "_certificate/tour_proof/__init__.py", "<= node.scale * allowance", "< node.scale * allowance"
    ),
}
