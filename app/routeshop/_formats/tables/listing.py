"""A table of jobs, sites or crews, once it is known what each of its rows is about."""

from dataclasses import dataclass
from typing import NamedTuple

from routeshop._formats.rows import Row
from routeshop._formats.tables.columns import Columns


class Line(NamedTuple):
    """`jobs` is None for all jobs at the site. `machine` is set where the row is one machine's."""

    row: Row
    site: str | None = None
    jobs: list[str] | None = None
    machine: str | None = None


@dataclass(frozen=True, eq=False)
class Listing:
    columns: Columns
    lines: list[Line]

    @property
    def rows(self) -> list[Row]:
        return [line.row for line in self.lines]
