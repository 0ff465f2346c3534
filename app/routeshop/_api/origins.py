"""What an instance's files said beyond its fields: where they lie, and how they count time."""

import os
import weakref
from collections.abc import Sequence
from dataclasses import dataclass, field

from routeshop._formats.clock import Clock, check_unit
from routeshop._words import Times
from routeshop_checker import InputError, Instance


@dataclass(frozen=True)
class Origin:
    sources: Sequence[str] = ()
    times: Times = field(default_factory=Times)


_origins: dict[int, Origin] = {}  # by the instance's id, and for as long as it lives


def remember(instance: Instance, sources: Sequence[str], clock: Clock | None = None, unit: str | None = None) -> None:
    _origins[id(instance)] = Origin([os.path.abspath(source) for source in sources], Times.of(clock, unit))
    weakref.finalize(instance, _origins.pop, id(instance), None)


def origin_of(instance: Instance | None) -> Origin:
    return _origins.get(id(instance), Origin())


def times_of(instance: Instance | None, start: str | None, unit: str | None) -> Times:
    """The keywords `start` and `unit`, completed by what the instance was read with."""
    check_unit(unit)
    known = origin_of(instance).times
    if unit and known.unit and unit != known.unit:
        raise InputError(f"unit: the instance was read in steps of 1 {known.unit}, not of 1 {unit}")
    unit = unit or known.unit
    return Times.of(known.clock if start is None else Clock.of(start, unit), unit)
