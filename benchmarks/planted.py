"""Realistic faults, each as a change to one line of the solver or the checker."""

from typing import NamedTuple

from benchmarks import planted_days


class Fault(NamedTuple):
    file: str
    right: str
    wrong: str


_SOLVER = {
    "the paper's stay bound": (
        "_unit/exact/walks.py",
        "return 2 * places - 1 + slack",
        "return problem.machines + 2 * places - 3",
    ),
    "no second visits": (
        "_unit/graphs/builder.py",
        "in_time & (unvisited | pending)",
        "in_time & (unvisited | pending & np.eye(len(self._pieces), dtype=bool)[layer.place])",
    ),
    "no second visits in Z3's model": (
        "_unit/exact/walks.py",
        "(self._problem.jobs[place] or not left)",
        "(left != unvisited or (place == 0 and not left))",
    ),
    "no closure": ("_paths.py", "        _correct(labels[site], labels, known)\n", ""),
    "one direction only": ("_unit/graphs/known_tours.py", "[*near.tours, *backwards]", "near.tours"),
    "a forgotten return trip in the solver": ("_unit/plans/problem.py", " + int(self.distance[run.place, 0])", ""),
    "counting one slot too few": ("_crowding/counting.py", ".sum() < self._machines", ".sum() <= self._machines"),
    "a slot holds one machine too many": (
        "_unit/graphs/graph.py",
        "np.array(self.problem.jobs)[self.events",
        "1 + np.array(self.problem.jobs)[self.events",
    ),
    "co-located jobs not added up": ("_unit/gap.py", "[vertex]] += count", "[vertex]] = count"),
    "a skipped job taken for one of time 0": (
        "_general/tours.py",
        "reduceat((shop.times >= 0)",
        "reduceat((shop.times >= -1)",
    ),
    "directed: a one-way zero merges two places": ("_network.py", "(zero & zero.T)", "(zero | zero.T)"),
    "directed: the way home taken for the way out": (
        "_general/bounds.py",
        "shop.distance[:, depots][shop.place]",
        "shop.distance[depots][:, shop.place].T",
    ),
    "directed: Z3's walks are bounded backwards": ("_unit/exact/walks.py", "problem.distance.T", "problem.distance"),
    "directed: counting on one table": ("_crowding/counting.py", "subset_table(distance.T)", "self._there"),
    "factor: left out of the certificate": ("_certificate.py", '"factor": factor', '"factor": 1'),
}

_SCHEDULES = {
    "an off-by-one overlap": (
        "_rules/overlap.py",
        "start[1:] < np.maximum.accumulate(end)[:-1]",
        "start[1:] + 1 < np.maximum.accumulate(end)[:-1]",
    ),
    "a forgotten return trip in the checker": ("_rules/schedule.py", " + lengths.item(-1)", ""),
    "travel one too lenient": ("_rules/travel.py", "lengths > trips.deadline", "lengths > trips.deadline + 1"),
    "a start at -1 accepted": ("_rules/operations.py", "(starts < 0)", "(starts < -1)"),
    "a route may leave early": (
        "_rules/routes.py",
        "(departure[stay] < sequence.end)",
        "(departure[stay] < sequence.start)",
    ),
    "directed: travel judged against the arcs": (
        "_rules/schedule.py",
        "between(sources, targets,",
        "between(targets, sources,",
    ),
    "directed: operations of time 0 in the listed order": (
        "_rules/sequences.py",
        "if operations.rank is not None:",
        "if False:",
    ),
}

_PROOFS = {
    "directed: a round trip is twice the way out": (
        "free.py",
        "+ context.paths.to_depot(sites)",
        "+ context.paths.from_depot(sites)",
    ),
    "directed: symmetry not required": (
        "places.py",
        "if not np.array_equal(self.distance, self.distance.T):",
        "if False:",
    ),
    "directed: a tour leaves a set twice": ("tours/cuts.py", "1 if edges.directed else 2", "2"),
    "directed: degrees counted twice": ("tours/leaves.py", "ends * sum(leaf.degrees)", "2 * sum(leaf.degrees)"),
    "a tour that just fits counted as too long": ("tours/__init__.py", "shortest < length", "shortest + 1 < length"),
    "multipliers that only meet the allowance": (
        "tours/tree.py",
        "<= node.scale * allowance",
        "< node.scale * allowance",
    ),
    "factor: it need not divide the bound": ("refutation.py", "certificate.bound % factor or ", ""),
    "crowding: the count rule one too lenient": ("crowding/released/count.py", ">= claim.machines", "> claim.machines"),
    "crowding: prices that only meet the capacity": ("crowding/prices.py", "<= leaf.capacity", "< leaf.capacity"),
    "crowding: a state that just fits is dropped": ("crowding/heads.py", "(spent <= most)", "(spent < most)"),
    "crowding: machines cannot wait": (
        "crowding/lightest.py",
        "np.minimum.accumulate(worked, axis=1, out=cells[low:high])",
        "cells[low:high] = np.minimum(worked, _DEAD)",
    ),
    "crowding: the table is read against the arcs": ("crowding/table.py", "places.distance.T", "places.distance"),
    "crowding: a cut may charge more than a step takes": ("crowding/cuts.py", "if spare.min() < 0:", "if False:"),
    "clauses: the last lemma need not be empty": ("clauses/__init__.py", " or words.lemmas[-1]:", ":"),
    "clauses: a lemma of two literals is learned for good": (
        "clauses/__init__.py",
        "len(literals) == 1",
        "len(literals) in (1, 2)",
    ),
    "clauses: a range of one time counts as empty": (
        "clauses/knowledge.py",
        "value + least[slot ^ 1] > 0",
        "value + least[slot ^ 1] >= 0",
    ),
    "clauses: the opposite of a literal is one too strong": ("clauses/knowledge.py", "most + 1", "most + 2"),
    "clauses: orders that a hint needs are not looked up": (
        "clauses/knowledge.py",
        "if self.least[order] < self.gaps[order]:",
        "if False:",
    ),
    "clauses: work that just fits is an overload": ("clauses/hints.py", "busy <= home()", "busy < home()"),
    "clauses: an order is forced though the other just fits": (
        "clauses/hints.py",
        "back <= -least[minus_early]",
        "back < -least[minus_early]",
    ),
    "clauses: the latest leave is taken": ("clauses/hints.py", "lambda: min([least", "lambda: max([least"),
    "clauses: walks home follow the arcs out": (
        "clauses/walks.py",
        "_Table(shop, shop.distance.T, places, meter)",
        "_Table(shop, shop.distance, places, meter)",
    ),
}

FAULTS = {
    name: Fault(folder + file, right, wrong)
    for folder, faults in (
        ("solver/routeshop_solver/", _SOLVER),
        ("checker/routeshop_checker/", _SCHEDULES),
        ("checker/routeshop_checker/_certificate/", _PROOFS),
        ("solver/routeshop_solver/", planted_days.SOLVER),
        ("checker/routeshop_checker/", planted_days.SCHEDULES),
        ("checker/routeshop_checker/_certificate/", planted_days.PROOFS),
    )
    for name, (file, right, wrong) in faults.items()
}
