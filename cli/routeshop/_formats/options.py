"""How to read an instance. The commands make a flag of each field."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    # These complete a bare network.
    machines: int | None = None
    jobs_per_vertex: int | None = None  # in each vertex but the depot
    jobs: str | None = None  # the path of a table of jobs
    depot: str | None = None

    # These mend travel times, which are rescaled, then rounded, then symmetrised.
    round_up: bool = False
    rescale: float | None = None
    symmetrise: str | None = None  # "max" or "min"

    # These settle what a file leaves open, in whichever of a command's inputs does so.
    decimal: str | None = None  # "point" or "comma"
    encoding: str | None = None  # the code page of a file that is not Unicode
    sheet: str | None = None

    # These are for shop files.
    open_shop: bool = False  # drop a job shop's order of machines
    transpose: bool = False  # each row is a machine

    @property
    def mark(self) -> str | None:
        return {"point": ".", "comma": ","}.get(self.decimal or "")
