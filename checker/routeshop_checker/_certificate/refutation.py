"""A certificate refutes the makespan one below its bound, or every makespan. This hands it to its rule."""

from collections.abc import Sequence
from dataclasses import replace

from routeshop_checker._certificate.context import Context, ProofError
from routeshop_checker._certificate.places import verified_places
from routeshop_checker._certificate.shape import Certificate
from routeshop_checker._limits import MAX_START
from routeshop_checker._paths import Paths


def restricted(context: Context, positions: Sequence[int] | None, key: str) -> Context:
    """With only these constraints, if any are named. Each schedule stays feasible, and ends no later."""
    if positions is None:
        return context
    count = len(context.problem.instance.constraints or ())
    for position in positions:
        if not 0 <= position < count:
            raise ProofError(f"{key}: there is no constraint {position}, as the instance has {count}, counted from 0")
    return replace(context, problem=context.problem.keeping(positions))


def refute(context: Context, certificate: Certificate, free: int) -> object:
    """The facts which show that no schedule ends before the certificate's bound, or that there is none at all.

    A bound is above the `free` one.
    """
    context = restricted(context, certificate.constraints, "constraints")
    if certificate.bound is not None and certificate.bound > MAX_START:
        which = "that has any schedule has one" if context.problem.features else "has a schedule"
        raise ProofError(f"bound: every instance {which} that ends before {certificate.bound}")
    context, bound = _divided(context, certificate)
    if certificate.clauses is not None:
        from routeshop_checker._certificate.clauses import verify_clauses

        _require_alone(certificate, "clauses")
        return verify_clauses(context, bound, certificate.clauses)
    if certificate.rounds is not None:
        from routeshop_checker._certificate.rounds import verify_rounds

        _require_alone(certificate, "rounds")
        return verify_rounds(context, bound, certificate.rounds)
    if bound is None:
        raise ProofError("no_schedule: only clauses or rounds can show that")
    if certificate.places is None:
        raise ProofError(f"it has no places, and the free rule proves only {free}, not {certificate.bound}")
    places = verified_places(context, certificate.machine, certificate.places)
    if certificate.crowding is not None:
        from routeshop_checker._certificate.crowding import verify_crowding

        return verify_crowding(context, places, bound, certificate.crowding, certificate.tours)

    from routeshop_checker._certificate.tours import verify_tours

    return verify_tours(context, places, bound - places.load, certificate.tours)


def _require_alone(certificate: Certificate, rule: str) -> None:
    keys = "places", "tours", "crowding", "clauses", "rounds"
    if others := [key for key in keys if key != rule and getattr(certificate, key) is not None]:
        raise ProofError(f"{rule}: they are a proof by themselves, so {' and '.join(others)} have no use")


def _divided(context: Context, certificate: Certificate) -> tuple[Context, int | None]:
    """Where all times are multiples of a factor, rounding a schedule's starts down to multiples keeps it feasible."""
    factor = certificate.factor
    if factor == 1:
        return context, certificate.bound
    if certificate.bound is None or context.problem.features:
        raise ProofError("factor: it holds only for a bound without own depots, teams or constraints")
    if certificate.bound % factor or context.problem.common_factor % factor:
        raise ProofError(f"factor: {factor} must divide the bound, every travel time and every processing time")
    problem = context.problem.divided(factor)
    return replace(context, problem=problem, paths=Paths(problem)), certificate.bound // factor
