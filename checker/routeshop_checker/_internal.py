"""What the other packages of routeshop use beyond the public names. It is private, and promises nothing to users."""

from importlib import import_module
from typing import TYPE_CHECKING

from routeshop_checker._certificate import Proved, certified_bound
from routeshop_checker._certificate.context import Context, ProofError
from routeshop_checker._certificate.free import RoundTrip
from routeshop_checker._certificate.places import verified_places
from routeshop_checker._certificate.tours import LongTours
from routeshop_checker._certificate.tours.table import SubsetTable
from routeshop_checker._check import Judgement, judge, revalidated
from routeshop_checker._constraints import Break, Constraint, Order, Shift, Side, Window
from routeshop_checker._day import FEATURES, NEVER, BreakRule, Day, Intervals, OrderRule, ShiftRule, WindowRule
from routeshop_checker._documents import (
    check_nesting,
    exact,
    parse_json,
    refuse_number,
    refuse_solution,
    solution_of,
    validated,
)
from routeshop_checker._fields import items_of
from routeshop_checker._limits import (
    MAX_CONSTRAINTS,
    MAX_EDGES,
    MAX_MACHINES,
    MAX_MATRIX_VERTICES,
    MAX_OPERATIONS,
    MAX_START,
    MAX_STATED,
    MAX_TIME,
    MAX_VERTICES,
)
from routeshop_checker._meter import TooCostlyError
from routeshop_checker._paths import Paths
from routeshop_checker._problem import NO_ROAD, SKIPPED, Arcs, Ints, JobTable, Problem, compile_problem
from routeshop_checker._rules.feasibility import working_days
from routeshop_checker._rules.findings import IN_STEPS, Findings, Words
from routeshop_checker._rules.operations import ABSENT, judge_operations, read_starts, too_few
from routeshop_checker._rules.room import WorkingDay
from routeshop_checker._rules.rows import TableRow, solution_from_rows, without_ends
from routeshop_checker._rules.sequences import of_machine
from routeshop_checker._solution import oldest_format, set_display

if TYPE_CHECKING:
    from routeshop_checker._certificate.clauses import Refutation
    from routeshop_checker._certificate.crowding.claim import Bottleneck, Crowding
    from routeshop_checker._certificate.refutation import refute
    from routeshop_checker._certificate.rounds.facts import Shortfall
    from routeshop_checker._certificate.shape import Certificate, parsed
else:
    _LAZY = {"Refutation": "clauses", "Bottleneck": "crowding.claim", "Crowding": "crowding.claim"}
    _LAZY |= {"refute": "refutation", "Certificate": "shape", "parsed": "shape", "Shortfall": "rounds.facts"}

    def __getattr__(name: str) -> object:
        """These load on first use, as many checks need none of them."""
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"routeshop_checker._certificate.{_LAZY[name]}"), name)


__all__ = [
    "ABSENT",
    "FEATURES",
    "IN_STEPS",
    "MAX_CONSTRAINTS",
    "MAX_EDGES",
    "MAX_MACHINES",
    "MAX_MATRIX_VERTICES",
    "MAX_OPERATIONS",
    "MAX_START",
    "MAX_STATED",
    "MAX_TIME",
    "MAX_VERTICES",
    "NEVER",
    "NO_ROAD",
    "SKIPPED",
    "Arcs",
    "Bottleneck",
    "Break",
    "BreakRule",
    "Certificate",
    "Constraint",
    "Context",
    "Crowding",
    "Day",
    "Findings",
    "Intervals",
    "Ints",
    "JobTable",
    "Judgement",
    "LongTours",
    "Order",
    "OrderRule",
    "Paths",
    "Problem",
    "ProofError",
    "Proved",
    "Refutation",
    "RoundTrip",
    "Shift",
    "ShiftRule",
    "Shortfall",
    "Side",
    "SubsetTable",
    "TableRow",
    "TooCostlyError",
    "Window",
    "WindowRule",
    "Words",
    "WorkingDay",
    "certified_bound",
    "check_nesting",
    "compile_problem",
    "exact",
    "items_of",
    "judge",
    "judge_operations",
    "of_machine",
    "oldest_format",
    "parse_json",
    "parsed",
    "read_starts",
    "refuse_number",
    "refuse_solution",
    "refute",
    "revalidated",
    "set_display",
    "solution_from_rows",
    "solution_of",
    "too_few",
    "validated",
    "verified_places",
    "without_ends",
    "working_days",
]
