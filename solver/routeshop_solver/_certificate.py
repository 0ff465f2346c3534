"""The envelope of a certificate, as docs/certificates.md defines it."""

from collections.abc import Iterable, Sequence
from typing import Any

from routeshop_solver._run.incumbent import Certificate


def certificate(
    bound: int | None,
    *,
    constraints: Iterable[int] | None = None,
    machine: str | None = None,
    places: Sequence[str] | None = None,
    tours: dict[str, Any] | None = None,
    crowding: dict[str, Any] | None = None,
    clauses: dict[str, Any] | None = None,
    rounds: dict[str, Any] | None = None,
) -> Certificate:
    """In the oldest version of the format that holds it. Without a bound it claims that there is no schedule at all.

    `constraints` are the positions of the only ones that the proof uses.
    """
    parts = {
        "constraints": None if constraints is None else sorted(map(int, constraints)),
        "machine": machine,
        "places": places and list(places),
        "tours": tours,
        "crowding": crowding,
        "clauses": clauses,
        "rounds": rounds,
    }
    given = {key: part for key, part in parts.items() if part is not None}
    is_new_rule = crowding is not None and crowding["rule"] not in ("count", "weights")
    version = 2 if is_new_rule or clauses is not None or "directed" in (tours or ()) else 1
    if bound is None or constraints is not None or rounds is not None:
        version = 3
    claim = {"no_schedule": True} if bound is None else {"bound": int(bound)}
    return {"format": f"routeshop-certificate/{version}", **claim, **given}


def multiplied(proof: Certificate, factor: int) -> Certificate:
    """For the instance whose times are `factor` times as long. The free rule and the table need not be told."""
    bound = {"bound": proof["bound"] * factor}
    if factor == 1 or not proof.keys() & {"tours", "crowding", "clauses", "rounds"}:
        return proof | bound
    version = {"format": max(proof["format"], "routeshop-certificate/2")}
    return {"format": "", "bound": 0, "factor": factor} | proof | bound | version
