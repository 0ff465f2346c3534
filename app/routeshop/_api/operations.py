"""`operations`."""

from typing import NamedTuple

from routeshop._api.arguments import problem_of, solution_of, within_memory
from routeshop_checker import InputError, Instance, Solution
from routeshop_checker._internal import Findings, judge_operations, of_machine, read_starts


class Operation(NamedTuple):
    """One machine's work on one job. Times are in steps."""

    job: str
    machine: str
    vertex: str
    start: int
    end: int


def operations(instance: Instance, solution: Solution) -> list[Operation]:
    """A row for each operation, machine by machine in the order of time. `pandas.DataFrame` takes the list.

    Args:
        instance: It gives the names and the processing times.
        solution: Its start times, which are not judged here. Without any, InputError is raised.
    """
    with within_memory():
        problem, given = problem_of(instance), solution_of(solution)
        if given.starts is None:
            raise InputError("solution: it has no start times, so it holds no schedule")
        table, findings, rows = problem.table, Findings(), []
        done = judge_operations(problem, read_starts(given.starts, table, findings), findings)
        for violation in findings.violations():
            if violation.rule == "unknown-operation":
                raise InputError(f"solution: it does not fit the instance: {violation.message}")
        for column, machine in enumerate(problem.machines):
            own = of_machine(done, column)
            for job, start, end in zip(own.index.tolist(), own.start.tolist(), own.end.tolist(), strict=True):
                rows.append(Operation(table.names[job], machine, problem.vertices[table.vertex[job]], start, end))
        return rows
