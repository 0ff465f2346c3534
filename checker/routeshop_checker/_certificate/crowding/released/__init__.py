"""The rules `count` and `weights` of version 1, which hold only for symmetric travel times. No solver step writes them.

Slots, plans and the letters are as in docs/crowding.md. `P(U, v)` is the table's shortest path from the depot through
all of `U` to `v`. `count.py`, `weights.py` and `states.py` define the rules and prove them.

Both rules need every operation to take 1, and travel between places to take the same time in both directions. They are
refused on any other instance, and where the allowance is `m − 1` or more above a shortest tour, since machines that go
round one after another are then home in time.
"""

from typing import Any, Literal

from routeshop_checker._certificate.context import ProofError
from routeshop_checker._certificate.crowding.claim import Claim, Crowding
from routeshop_checker._certificate.crowding.listed import ListedTours
from routeshop_checker._certificate.crowding.released.count import verify_count
from routeshop_checker._certificate.crowding.released.weights import verify_weights
from routeshop_checker._certificate.crowding.shape import Leaf, Split
from routeshop_checker._certificate.crowding.table import Table
from routeshop_checker._certificate.shape import Natural, Shape, parsed
from routeshop_checker._fields import Many


class Count(Shape):
    rule: Literal["count"]
    place: Natural


class Weights(Shape):
    rule: Literal["weights"]
    tracked: Many[Natural]
    tree: Many[Leaf | Split]


def verify_released(claim: Claim, tours: Table | ListedTours, data: dict[str, Any]) -> Crowding:
    if claim.allowance - tours.shortest >= claim.machines - 1:
        raise ProofError(f"crowding: machines that go round one after another are home by {claim.makespan}")
    if data["rule"] == "weights":
        rule = parsed(Weights, data, "crowding")
        if any(isinstance(node, Split) and node.last for node in rule.tree):
            raise ProofError("crowding.tree: the rule 'weights' has no tails to split on")
        return verify_weights(claim, tours, claim.with_jobs(rule.tracked, "crowding.tracked"), rule.tree)
    if not isinstance(tours, Table):
        raise ProofError("crowding: the count rule needs the table, not a list of tours")
    return verify_count(claim, tours, *claim.with_jobs([parsed(Count, data, "crowding").place], "crowding"))
