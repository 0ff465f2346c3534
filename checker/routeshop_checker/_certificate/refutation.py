"""A certificate refutes the makespan one below its bound: by tours alone, or by tours and crowding."""

from typing import Any

from routeshop_checker._certificate.count import verify_count
from routeshop_checker._certificate.errors import ProofError, TooCostlyError
from routeshop_checker._certificate.finishing import ListedTours, SubsetTable
from routeshop_checker._certificate.places import verified_places
from routeshop_checker._certificate.shape import Certificate, Count, Weights, parsed
from routeshop_checker._certificate.states import Claim
from routeshop_checker._certificate.weights import verify_weights
from routeshop_checker._instance import Instance
from routeshop_checker._layout import is_unit, machine_count
from routeshop_checker._limits import MAX_START, MAX_TABLE_PLACES
from routeshop_checker._paths import Paths


def verify(instance: Instance, paths: Paths, data: dict[str, Any], free: int) -> int:
    """The bound that the certificate and the free rule prove together. Raises if that is below the certificate's."""
    certificate = parsed(Certificate, data, "certificate")
    if certificate.bound <= free:
        return free
    if certificate.bound > MAX_START:
        raise ProofError(f"bound: every instance has a schedule that ends before {certificate.bound}")
    if certificate.places is None:
        raise ProofError(f"it has no places, and the free rule proves only {free}, not {certificate.bound}")
    places = verified_places(instance, paths, certificate.machine, certificate.places)
    allowance = certificate.bound - 1 - places.load
    tours: SubsetTable | ListedTours
    if certificate.tours is not None:
        from routeshop_checker._certificate.tour_proof import listed_tours

        tours = ListedTours(places.distance, listed_tours(places.distance, allowance, certificate.tours), allowance)
    elif len(places.jobs) <= MAX_TABLE_PLACES:
        tours = SubsetTable(places.distance)
    else:
        raise TooCostlyError(f"it has no proof for tours, and the table's limit is {MAX_TABLE_PLACES} places")
    if tours.shortest > allowance:
        return certificate.bound
    if certificate.crowding is None:
        raise ProofError(
            f"a tour of length {tours.shortest} fits in the allowance {allowance}, and no crowding is shown"
        )
    if not is_unit(instance):
        raise ProofError("crowding: these rules need every operation to take 1")
    claim = Claim(places.distance, places.jobs, machine_count(instance), allowance)
    if allowance - tours.shortest >= claim.machines - 1:
        raise ProofError(f"crowding: machines that go round one after another are home by {certificate.bound - 1}")
    if certificate.crowding.get("rule") != "count":
        verify_weights(claim, tours, parsed(Weights, certificate.crowding, "crowding"))
    elif isinstance(tours, SubsetTable):
        verify_count(claim, tours, parsed(Count, certificate.crowding, "crowding").place)
    else:
        raise ProofError("crowding: the count rule needs the table, not a list of tours")
    return certificate.bound
