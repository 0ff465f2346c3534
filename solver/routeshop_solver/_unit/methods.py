"""The three methods for unit times. They share lines 1 to 3 of the paper's `alg:outline`."""

from routeshop_solver._budget import Budget
from routeshop_solver._tours.shortest import Tour, shortest_tour
from routeshop_solver._unit.constructions import CONSTRUCTIONS, one_after_another
from routeshop_solver._unit.ledger import Ledger


def search(ledger: Ledger, method: str, budget: Budget) -> None:
    """Line 1 has made the ledger's problem metric."""
    tour = first_bounds(ledger, method, budget)  # line 2
    if method == "z3":
        from routeshop_solver._unit import stays

        ledger.ascend(stays.decide, tour.lower, stays.STEP, budget)
    elif method == "paper":
        from routeshop_solver._unit.paper import outline

        ledger.ascend(outline.decide, tour.lower, "the paper's algorithm", budget)  # lines 3 to 8
    # After `z3` or `paper` the gap is closed already, and only the certificate is missing.
    if ledger.incumbent.certified_bound < ledger.upper:
        from routeshop_solver._unit.auto import close_gap

        close_gap(ledger, tour, budget)


def first_bounds(ledger: Ledger, method: str, budget: Budget) -> Tour:
    """Find a tour and report `obs:lobo`'s bounds as it improves. Only `auto` uses the other constructions."""
    problem = ledger.problem

    def report(tour: Tour) -> None:
        if tour.table is not None or tour.proof is not None:
            step = "the shortest tour" if tour.lower == tour.length else "a bound on the tours"
            ledger.prove(tour.lower + problem.work, step, tour.proof)
        for step, construct in CONSTRUCTIONS.items():
            if (method == "auto" or construct is one_after_another) and (plans := construct(problem, tour.order)):
                ledger.offer(plans, step)
                if ledger.upper <= tour.length + problem.work or budget.left <= 0:
                    return

    return shortest_tour(problem.distance, budget.part(0.95) if problem.critical else budget, report)
