"""Verifies lower bounds. docs/certificates.md states each rule with its proof."""

from dataclasses import dataclass
from typing import Any

from routeshop_checker._certificate.errors import ProofError, TooCostlyError
from routeshop_checker._certificate.free import free_bound
from routeshop_checker._instance import Instance
from routeshop_checker._paths import Paths


@dataclass(frozen=True)
class Proved:
    """No schedule ends before `bound`. `fault` says why the certificate is wrong, `gave_up` which limit it is past."""

    bound: int
    fault: str | None = None
    gave_up: str | None = None


def certified_bound(instance: Instance, certificate: dict[str, Any] | None, paths: Paths | None = None) -> Proved:
    """The best bound that the certificate or the free rule proves. Compact jobs are never expanded."""
    paths = paths or Paths(instance)
    free = free_bound(instance, paths)
    if certificate is None:
        return Proved(free)

    from routeshop_checker._certificate.refutation import verify

    try:
        return Proved(verify(instance, paths, certificate, free))
    except ProofError as error:
        return Proved(free, fault=str(error))
    except TooCostlyError as error:
        return Proved(free, gave_up=str(error))
