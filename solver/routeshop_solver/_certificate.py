"""The envelope of a certificate, as docs/certificates.md defines it."""

from collections.abc import Sequence
from typing import Any

from routeshop_solver._run.incumbent import Certificate


def certificate(
    bound: int,
    *,
    machine: str | None = None,
    places: Sequence[str] | None = None,
    tours: dict[str, Any] | None = None,
    crowding: dict[str, Any] | None = None,
    clauses: dict[str, Any] | None = None,
) -> Certificate:
    """In version 1 of the format, unless it needs more."""
    parts = {
        "machine": machine,
        "places": places and list(places),
        "tours": tours,
        "crowding": crowding,
        "clauses": clauses,
    }
    given = {key: part for key, part in parts.items() if part is not None}
    is_new_rule = crowding is not None and crowding["rule"] not in ("count", "weights")
    version = 2 if is_new_rule or clauses is not None or "directed" in (tours or ()) else 1
    return {"format": f"routeshop-certificate/{version}", "bound": int(bound), **given}


def multiplied(proof: Certificate, factor: int) -> Certificate:
    """For the instance whose times are `factor` times as long. The free rule and the table need not be told."""
    bound = {"bound": proof["bound"] * factor}
    if factor == 1 or not proof.keys() & {"tours", "crowding", "clauses"}:
        return proof | bound
    return {"format": "", "bound": 0, "factor": factor} | proof | bound | {"format": "routeshop-certificate/2"}
