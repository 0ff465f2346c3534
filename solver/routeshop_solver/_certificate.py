"""The envelope of a certificate, as docs/certificates.md defines it."""

from collections.abc import Sequence
from typing import Any

from routeshop_solver._incumbent import Certificate


def certificate(
    bound: int,
    *,
    machine: str | None = None,
    places: Sequence[str] | None = None,
    tours: dict[str, Any] | None = None,
    crowding: dict[str, Any] | None = None,
) -> Certificate:
    parts = {"machine": machine, "places": places and list(places), "tours": tours, "crowding": crowding}
    given = {key: part for key, part in parts.items() if part is not None}
    return {"format": "routeshop-certificate/1", "bound": int(bound), **given}
