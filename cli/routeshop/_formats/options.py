"""How to read an instance. The commands make a flag of each field."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    machines: int | None = None
    jobs_per_vertex: int | None = None
    jobs: str | None = None
    depot: str | None = None
    round_up: bool = False
    rescale: float | None = None
    symmetrise: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    open_shop: bool = False
    transpose: bool = False
