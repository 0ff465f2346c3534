"""The times in a table of jobs, in either form."""

import re
from collections.abc import Callable
from typing import NamedTuple

from routeshop._formats.durations import SKIPS
from routeshop._formats.names import keyword
from routeshop._formats.rows import Row
from routeshop._formats.tables.columns import Columns, ignore_flag
from routeshop._formats.tables.headers import Header, without_unit
from routeshop._formats.tables.time_columns import time_column
from routeshop_checker import InputError
from routeshop_checker._internal import MAX_OPERATIONS

Machines = int | list[str] | None
Times = list[int | None]


class Entry(NamedTuple):
    row: Row
    vertex: str


def how_many(machines: Machines) -> int | None:
    return len(machines) if isinstance(machines, list) else machines


def check_size(columns: Columns, operations: int) -> None:
    if operations > MAX_OPERATIONS:
        raise InputError(f"{columns.header.where}: there are more times than the limit of {MAX_OPERATIONS} operations")


def time_reader(columns: Columns, column: Header, *, may_be_empty: bool) -> Callable[[Row], int | None]:
    time, ledger = time_column(columns, column, travel=False), columns.table.source.ledger

    def read(row: Row) -> int | None:
        try:
            cell = columns.cell(row, column).casefold()
            if cell not in SKIPS or not (cell or may_be_empty):
                if (steps := time(row)) == 0:
                    way_out = "an empty cell skips the job" if may_be_empty else "delete the row to skip it"
                    ledger.warn(f"a time of 0 is a visit, and the crew drives there; {way_out}")
                return steps
        except InputError as error:
            way_out = f"; if the column holds no times, give {ignore_flag(column)}" * str(error).endswith("a number")
            ledger.fault(type(error)(f"{error}{way_out}"))
            return None
        if cell not in ("null", "skip"):
            ledger.note(f"{repr(cell) if cell else 'an empty cell'} was read as a machine that skips the job")
        return None

    return read


def spelled(headers: list[str]) -> int | list[str]:
    """Just a count where the headers are the default names, however they are spelled."""
    default = all(re.fullmatch(f"(time|p)?m{number}", keyword(name)) for number, name in enumerate(headers, 1))
    plain = list(map(without_unit, headers))
    return len(headers) if default else plain if len(set(plain)) == len(plain) else headers
