"""All tours within a limit, and the proof that there is no other."""

from dataclasses import dataclass

from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._tours.heuristics import Order
from routeshop_solver._tours.relaxation import Relaxation
from routeshop_solver._tours.shortest import Tour
from routeshop_solver._tours.tree import Proof, Tree

MOST_TOURS = 1000


@dataclass(frozen=True)
class NearTours:
    """Each in one of its directions, if the distances are symmetric. Without a proof there may be more."""

    tours: list[Order]
    proof: Proof | None


def tours_within(distance: Ints, tour: Tour, limit: int, budget: Budget, branchings: float = float("inf")) -> NearTours:
    def found(_: Order) -> None:
        if len(tree.listed) > MOST_TOURS:
            raise UndecidedError

    relaxation = Relaxation(distance, tour.order)
    relaxation.add_cuts(tour.cuts)
    tree = Tree(relaxation, limit, found)
    try:
        tree.grow(budget, branchings)
    except UndecidedError:
        return NearTours(list(tree.listed), None)
    return NearTours(list(tree.listed), tree.proof() if tree.closed else None)
