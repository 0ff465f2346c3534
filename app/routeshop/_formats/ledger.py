"""The record of reading one file: what was read as what, what was ignored or assumed, and every fault found."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from routeshop._formats.findings import Findings
from routeshop_checker import InputError

GUESSED_ENCODING = "not UTF-8, so read as Windows-1252; if names look wrong, give the code page with --encoding"

_SHOWN_OF_A_KIND = 10
_MOST_FAULTS = 2_000
_PARTICULARS = re.compile(r"""'[^']*'|"[^"]*"|[\d.]+""")


class FlagError(InputError):
    """One flag settles this fault and all others of its kind, so only the first is shown."""


class TooManyFaultsError(Exception):
    """Reading on would only find more of the same."""


@dataclass
class Ledger(Findings):
    read: list[str] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    units: set[str | None] = field(default_factory=set)
    """The units that the file's times are said to be in, and None if some have no unit."""
    largest_bare: dict[str, int] = field(default_factory=dict)
    """The largest "time" and "travel time" that has no unit."""
    odd_unit: str | None = None
    """A column whose header states a unit that cannot be a step, such as days."""
    matched: set[str] = field(default_factory=set)
    """The values of --column and --ignore-column that named a column of this file."""
    unnamed: list[str] = field(default_factory=list)
    """The vertices in the order of their matrix, if a table of sites may give them better names."""
    points: list[tuple[float, float]] = field(default_factory=list)
    """The latitude and longitude of each vertex, if a router said where they are."""
    tour_scale: int | None = None
    """Set for a TSPLIB or TSPTW file, which has published tours: the steps in one of the file's own units."""
    _shown: dict[str, list[str]] = field(default_factory=dict)
    _counts: Counter[str] = field(default_factory=Counter)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def account(self) -> str:
        """One line for the summary. It is empty for a file that leaves nothing to interpret."""
        return "; ".join(self.read + ([f"ignored {', '.join(self.ignored)}"] if self.ignored else []))

    def fault(self, error: InputError | str) -> None:
        """Record a cause for refusing the file, so that reading can go on and find the others."""
        self.record(error)
        if self._counts.total() > _MOST_FAULTS and not isinstance(error, FlagError):
            raise TooManyFaultsError

    def record(self, error: InputError | str) -> None:
        kind = _PARTICULARS.sub("", message := str(error))
        shown = self._shown.setdefault(kind, [])
        if message not in shown:
            self._counts[kind] += 1
            if len(shown) < (1 if isinstance(error, FlagError) else _SHOWN_OF_A_KIND):
                shown.append(message)

    @contextmanager
    def collecting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.fault(error)

    def faults(self) -> list[str]:
        """Faults that differ only in their names and numbers are counted after the first few."""
        lines = []
        for kind, shown in self._shown.items():
            more = self._counts[kind] - len(shown)
            lines += [*shown[:-1], shown[-1] + (f" (and at least {more} more like this)" if more else "")]
        if lines and GUESSED_ENCODING in self.notes:
            lines.append(GUESSED_ENCODING)  # a wrong guess may be the cause of any of them
        return lines
