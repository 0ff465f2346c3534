"""The three methods for unit times. They share lines 1 to 3 of the paper's `alg:outline`."""

from collections.abc import Sequence
from typing import Any

from routeshop_solver._budget import Budget
from routeshop_solver._tours.shortest import Tour, shortest_tour
from routeshop_solver._unit.constructions import CONSTRUCTIONS, one_after_another
from routeshop_solver._unit.ledger import Ledger

_TOUR_STEP = "the shortest tour"


def search(ledger: Ledger, method: str, budget: Budget) -> None:
    """Line 1 has made the ledger's problem metric."""
    tour = first_bounds(ledger, method, budget)  # line 2
    if method == "z3":
        from routeshop_solver._unit import stays

        ledger.ascend(stays.decide, tour.lower, "Z3's model of stays", budget)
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
    constructions = {step: c for step, c in CONSTRUCTIONS.items() if method == "auto" or c is one_after_another}
    offered: set[tuple[int, ...]] = set()

    def on_tour(order: Sequence[int], length: int) -> None:
        if tuple(order) in offered:
            return
        offered.add(tuple(order))
        for step, construct in constructions.items():
            if (plans := construct(problem, order)) is not None:
                ledger.offer(plans, step)
                if ledger.upper <= length + problem.work or budget.left <= 0:
                    return

    def on_bound(lower: int, certified: int, proof: dict[str, Any] | None) -> None:
        step = _TOUR_STEP if ledger.incumbent.schedule is None or lower + problem.work + problem.machines > ledger.upper else "a bound on tours"
        if certified > 0 or problem.places == 1:
            ledger.prove(certified + problem.work, step, proof)
        ledger.incumbent.raise_bound(lower + problem.work, step)

    tour = shortest_tour(problem.distance, budget.part(0.9) if problem.critical else budget, on_tour, on_bound)
    on_tour(tour.order, tour.length)
    on_bound(tour.lower, tour.certified, tour.proof)
    return tour
