"""Our solver's proofs must hold even where the checker has no need to read them."""

from math import inf
from typing import Any

from routeshop_checker._internal import (
    Certificate,
    Context,
    Paths,
    Problem,
    ProofError,
    certified_bound,
    parsed,
    refute,
)
from routeshop_fuzz._case import Case


def proved_by(problem: Problem, certificate: dict[str, Any] | None, paths: Paths | None = None) -> float:
    """The bound that the checker verifies, and infinity if it finds that there is no schedule."""
    proved = certified_bound(problem, certificate, paths)
    return inf if proved.no_schedule else proved.bound


def fault_in(case: Case, certificate: dict[str, Any]) -> str | None:
    """The checker passes over the proof of a bound that the free rule gives anyway, as it often does on tiny cases."""
    if not certificate.keys() & {"tours", "crowding", "clauses", "rounds"}:
        return certified_bound(case.problem, certificate, case.paths).fault
    try:
        refute(Context.of(case.problem, case.paths), parsed(Certificate, certificate, "certificate"), 0)
    except ProofError as error:
        return str(error)
    return None
