"""A small day with every kind of constraint, and its best schedule."""

from routeshop_checker import Instance, Solution, check

WINDOW = {"kind": "window", "job": "School", "within": [[0, 5], [20, 40]], "name": "Jobs!D4"}
ORDER = {
    "kind": "order",
    "first": {"job": "Boiler", "machine": "Plumber"},
    "then": {"job": "Boiler", "machine": "Vans"},
}
SHIFT = {"kind": "shift", "machine": "Vans", "within": [[2, 50], [100, 150]]}
LUNCH = {"kind": "break", "machine": "Plumber", "duration": 5, "between": [12, 22]}
DAY = {
    "depot": "yard",
    "edges": [["yard", "mill", 4], ["yard", "town", 6]],
    "machines": ["Van 1", "Van 2", "Plumber"],
    "jobs": [
        {"name": "Boiler", "vertex": "mill", "times": [8, 9, 10]},
        {"name": "School", "vertex": "town", "times": [7, 7, None]},
    ],
    "depots": {"Van 2": "mill"},
    "teams": {"Vans": ["Van 1", "Van 2"]},
    "constraints": [WINDOW, ORDER | {"lag": 3}, SHIFT, LUNCH],
}
STARTS = {"Boiler": [None, 17, 4], "School": [20, None, None]}


def judged(day=(), starts=(), **solution):
    """With these keys of the instance and these rows of the start times changed."""
    return check(Instance(**DAY | dict(day)), Solution(starts=STARTS | dict(starts), **solution))


def with_constraint(position, **changes):
    constraints = list(DAY["constraints"])
    constraints[position] = constraints[position] | changes
    return {"constraints": constraints}


def facts(verdict):
    return [(violation.rule, violation.constraint, violation.amount) for violation in verdict.violations]
