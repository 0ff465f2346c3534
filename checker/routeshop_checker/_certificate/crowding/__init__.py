"""Crowding: with unit times, machines get in each other's way where a place has fewer jobs than there are machines.

docs/crowding.md defines the rule and proves it, in the words that are used here.
"""

from typing import Any

from routeshop_checker._certificate.context import Context, ProofError
from routeshop_checker._certificate.crowding.claim import WHAT, Claim, Crowding
from routeshop_checker._certificate.crowding.listed import ListedTours
from routeshop_checker._certificate.crowding.plans import verify_plans
from routeshop_checker._certificate.crowding.shape import Plans
from routeshop_checker._certificate.crowding.table import Table
from routeshop_checker._certificate.places import Places
from routeshop_checker._certificate.shape import parsed
from routeshop_checker._certificate.tours import LongTours


def verify_crowding(
    context: Context, places: Places, bound: int, data: dict[str, Any], proof: dict[str, Any] | None
) -> Crowding | LongTours:
    """`proof` is the certificate's `tours`."""
    if context.problem.features:
        raise ProofError("crowding: these rules hold only without own depots, teams or constraints")
    claim = Claim(places, len(context.problem.machines), bound - 1, context.meter)
    is_released = data.get("rule") in ("count", "weights")
    if is_released:
        places.require_symmetry(f"crowding: the rule {data['rule']!r}")
    tours = None
    if is_released or data.get("walks") is None:
        tours = Table(claim) if proof is None else ListedTours.of(claim, proof)
        if tours.shortest > claim.allowance:
            return LongTours(places.machine, places.names, places.load, claim.allowance + 1)
    elif proof is not None:
        raise ProofError("tours: they have no use where crowding has walks")
    if not context.problem.unit:
        raise ProofError("crowding: these rules need every operation to take 1")
    if isinstance(tree := data.get("tree"), list):
        claim.meter.spend(10_000 * len(tree), WHAT)
        claim.meter.hold(1_000 * len(tree), WHAT)
    if is_released and tours is not None:
        from routeshop_checker._certificate.crowding.released import verify_released

        return verify_released(claim, tours, data)
    return verify_plans(claim, tours, parsed(Plans, data, "crowding"))
