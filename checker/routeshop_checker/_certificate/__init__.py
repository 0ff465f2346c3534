"""Verifies lower bounds, and that no schedule exists. docs/certificates.md states each rule with its proof."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from routeshop_checker._certificate.context import Context, ProofError
from routeshop_checker._certificate.free import RoundTrip, free_bound
from routeshop_checker._meter import Meter, TooCostlyError
from routeshop_checker._paths import Paths
from routeshop_checker._problem import Problem


@dataclass(frozen=True)
class Proved:
    """No schedule ends before `bound`. With `no_schedule` there is none at all, and `bound` is the free rule's.

    `facts` is the record that the deciding rule gave. Its times are in steps of `factor`, and `constraints` has the
    positions of those that it was allowed to use. `fault` says why the certificate is wrong, and `gave_up` which limit
    it is past. In that case `unverified` is the bound that it states, or None if it says that there is no schedule.
    """

    bound: int
    facts: object
    factor: int = 1
    fault: str | None = None
    gave_up: str | None = None
    unverified: int | None = 0
    no_schedule: bool = False
    constraints: tuple[int, ...] = ()


def certified_bound(
    problem: Problem,
    certificate: dict[str, Any] | None,
    paths: Paths | None = None,
    meter: Meter | None = None,
    conflict: Sequence[int] | None = None,
) -> Proved:
    """The most that the certificate or the free rule proves. Compact jobs are never expanded for unit times.

    With a `conflict`, the certificate may use only the constraints at those positions.
    """
    context = Context.of(problem, paths, meter)
    try:
        trip = free_bound(context)
    except TooCostlyError as error:  # only own depots put the free rule on the meter
        return Proved(0, RoundTrip(0, 0, problem.day.depots[0], machine=problem.machines[0]), gave_up=str(error))
    free = Proved(trip.bound, trip)
    if certificate is None:
        return free

    from routeshop_checker._certificate.refutation import refute, restricted
    from routeshop_checker._certificate.shape import Certificate, parsed

    try:
        given = parsed(Certificate, certificate, "certificate")
        context = restricted(restricted(context, conflict, "conflict"), given.constraints, "constraints")
        if given.bound is not None and given.bound <= free.bound:
            return free
        facts = refute(context, given.model_copy(update={"constraints": None}), free.bound)
    except ProofError as error:
        return replace(free, fault=str(error))
    except TooCostlyError as error:
        return replace(free, gave_up=str(error), unverified=given.bound)
    allowed = tuple(context.problem.day.rules) if context.problem.features else ()
    return Proved(given.bound or free.bound, facts, given.factor, no_schedule=given.no_schedule, constraints=allowed)
