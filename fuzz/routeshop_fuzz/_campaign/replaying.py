"""Judges a saved failure again."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, NamedTuple

from routeshop_checker import InputError
from routeshop_checker._internal import compile_problem, validated
from routeshop_fuzz._campaign.pools import Pool, WorkerDiedError
from routeshop_fuzz._campaign.shrinking import shrink
from routeshop_fuzz._failure import FOREIGN, Failure
from routeshop_fuzz._foreign.solver import Foreign
from routeshop_fuzz._judging import Judgement, judge_again

UNDECIDED = "the property timed out, or does not apply to the instance"

_MAX_OPERATIONS = 100_000


class Replayed(NamedTuple):
    """`failure` is how it fails now, which may be in another way than the saved one."""

    result: Literal["fixed", "still failing", "undecided"]
    failure: Failure | None = None


def saved_files(paths: Iterable[str]) -> list[str]:
    """A folder stands for the JSON files in it, at any depth."""
    groups = (map(str, sorted(Path(path).rglob("*.json"))) if Path(path).is_dir() else [path] for path in paths)
    return [file for group in groups for file in group]


def replayable(document: dict[str, Any], solver: Foreign | None) -> Failure:
    failure = validated(Failure, document)
    if solver is None and failure.property.startswith(FOREIGN):
        raise InputError("this failure is another program's, so replaying it needs --solver COMMAND")
    if not (solver and solver.lines) and (failure.earlier_lines or failure.kind == "out-of-step"):
        raise InputError("this failure shows only in a long-lived program, so replaying it needs --solver-lines")
    problem = compile_problem(failure.instance)
    if problem.job_count * len(problem.machines) > _MAX_OPERATIONS:
        raise InputError(f"instance: it is over the limit of {_MAX_OPERATIONS} operations for a fuzz case")
    return failure


def replay(pool: Pool, saved: Failure, solver: Foreign | None, shrink_seconds: float | None) -> Replayed:
    try:
        judgement: Judgement = pool.submit(judge_again, saved, solver).result()
        if not judgement.failures:
            return Replayed("undecided" if judgement.timed_out or not judgement.passed else "fixed")
        failure = judgement.failures[0].changed(campaign_seed=saved.campaign_seed)
        if shrink_seconds is not None:
            failure = pool.submit(shrink, failure, solver, shrink_seconds).result()
    except WorkerDiedError:
        failure = saved.changed(message="the process died on this case", shrinking=None)
    return Replayed("still failing", failure)
