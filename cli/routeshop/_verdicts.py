"""A schedule in a table can be wrong in ways that its start times do not show."""

from collections.abc import Sequence

from routeshop_checker import Verdict, Violation


def with_violations(verdict: Verdict, found_in_file: Sequence[Violation]) -> Verdict:
    if not found_in_file:
        return verdict
    return verdict.model_copy(update={"valid": False, "violations": [*found_in_file, *verdict.violations]})
