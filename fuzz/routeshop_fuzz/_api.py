"""The fuzzer as a library."""

import logging
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from routeshop_checker import InputError, Instance, Solution
from routeshop_checker._internal import Problem, compile_problem, validated
from routeshop_fuzz._campaign import engine
from routeshop_fuzz._campaign.cases import Mix
from routeshop_fuzz._campaign.junit import junit as junit_xml
from routeshop_fuzz._campaign.report import Report
from routeshop_fuzz._campaign.settings import SHRINK_SECONDS, Settings, seconds_for, seed_or_new, shard_of
from routeshop_fuzz._case import Case
from routeshop_fuzz._draws import draw
from routeshop_fuzz._exhaustive import OutOfReachError, as_solution, check_reach, optimum
from routeshop_fuzz._failure import Failure, write_whole
from routeshop_fuzz._foreign.answers import judge_output
from routeshop_fuzz._foreign.function import as_json
from routeshop_fuzz._foreign.solver import Command, Function, Terms, foreign
from routeshop_fuzz._judging import by_answer
from routeshop_fuzz._plain import Plain

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

_LOG = logging.getLogger("routeshop_fuzz")
"""Silent unless someone listens, as pytest does. It shortens the message of an `assert`, but shows the log whole."""
_LOG.addHandler(logging.NullHandler())


def fuzz(
    solver: Function | Command | None = None,
    *,
    time_limit: float | None = None,
    examples: int | None = None,
    seed: int | None = None,
    accept_suboptimal: bool = False,
    ratios: bool = False,
    max_gap: float | None = None,
    any_times: bool = False,
    larger: bool = False,
    directed: bool = False,
    constraints: bool = False,
    teams: bool = False,
    matrix: bool = False,
    listed_jobs: bool = False,
    solver_timeout: float | None = None,
    solver_lines: bool = False,
    shrink_time: float = SHRINK_SECONDS,
    fail_fast: bool = False,
    workers: int | None = None,
    shard: str | tuple[int, int] = "1/1",
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    junit: str | os.PathLike[str] | None = None,
    on_progress: Callable[[Report], object] | None = None,
) -> Report:
    """Run a campaign. On Ctrl-C, the KeyboardInterrupt has the `report` so far.

    Args:
        solver: A function from an Instance to a Solution or a dict, a command, or None for routeshop's own solver.
        time_limit: Seconds of wall time: by default 60, or no limit with `examples`.
        examples: Stop after so many cases, in all shards together.
        seed: Fixes the cases. By default a new one.
        accept_suboptimal: The solver is a heuristic.
        ratios: It is a heuristic within the published ratios 6/5 and 4/3, where they apply.
        max_gap: It is a heuristic within so many per cent of the optimum.
        any_times: Give it other processing times than 1 too.
        larger: Give it instances past exhaustive search too.
        directed: Give it one-way roads too.
        constraints: Give it windows, orders, shifts, breaks and own depots too. Some of these have no schedule.
        teams: Give it teams too.
        matrix: Give it `travel_times` in place of edges.
        listed_jobs: Give it a list of jobs in place of counts.
        solver_timeout: Seconds after which it counts as hanging, by default 5.
        solver_lines: Start the command once, send it an instance a line, and read a solution a line.
        shrink_time: Seconds for making each finding small.
        fail_fast: Stop at the first finding.
        workers: The number of processes. By default, cases are judged in this one.
        shard: Judge only the K-th of N parts, as "K/N" or a pair.
        scheduler: The address of a Dask cluster to judge on.
        out: A folder in which to save the findings. By default no file is written.
        junit: A file for a report in JUnit's XML.
        on_progress: Is called with the report as it grows.
    """
    with naming_keywords():
        given = {"seconds": solver_timeout, "accept_suboptimal": accept_suboptimal, "hold_to_ratios": ratios}
        terms = Terms.of(given, {"max_gap": max_gap, "matrix": matrix, "listed_jobs": listed_jobs})
        settings = Settings(
            seed=seed_or_new(seed),
            seconds=seconds_for(time_limit, examples),
            examples=examples,
            workers=None if workers == 1 else workers,
            shard=shard_of(shard),
            scheduler=scheduler,
            solver=foreign(solver, terms, solver_lines),
            asked=Mix(any_times, directed, larger, constraints, teams),
            fail_fast=fail_fast,
            shrink_seconds=shrink_time,
            out=None if out is None else Path(out),
        )
        report = Report(settings.seed)
        if junit is not None:
            write_whole(junit, junit_xml(report))  # a path that cannot be written is refused before the work
        try:
            engine.run(settings, report, on_progress or (lambda _: None))
        except KeyboardInterrupt as interrupt:
            interrupt.report = report  # type: ignore[attr-defined]
            raise
        finally:
            if junit is not None:
                write_whole(junit, junit_xml(report))
    for failure in report.findings:
        _LOG.warning("%s, with seed %d:\n%s", failure.property, report.seed, "\n".join(report.details(failure)))
    return report


def judge(
    instance: Instance | dict[str, Any],
    solution: Solution | dict[str, Any],
    *,
    accept_suboptimal: bool = False,
    ratios: bool = False,
    max_gap: float | None = None,
) -> list[Failure]:
    """The findings on one answer: none if it is right.

    Raises OutOfReachError if that depends on an optimum which neither exhaustive search nor a certificate settles.

    Args:
        instance: What the solver was given.
        solution: What it answered.
        accept_suboptimal: The solver is a heuristic.
        ratios: It is a heuristic within the published ratios 6/5 and 4/3, where they apply.
        max_gap: It is a heuristic within so many per cent of the optimum.
    """
    with naming_keywords():
        terms = Terms(accept_suboptimal=accept_suboptimal, hold_to_ratios=ratios, max_gap=max_gap)
    case = Case(_compiled(instance).instance, 0)
    _ = case.problem.table  # an instance that is too large for any schedule is bad input, and not the answer's fault
    judgement = by_answer(case, terms, lambda case: judge_output(case, terms, as_json(solution)))
    if judgement.timed_out:
        raise OutOfReachError("the answer is 'unknown', or the optimum or bound to hold it against is out of reach")
    return judgement.failures


def exhaustive(instance: Instance | dict[str, Any], *, max_states: int = 1_000_000) -> Solution:
    """An optimal schedule, or the status "infeasible", by a search that shares no code with the solver or the checker.

    It has no certificate. Raises OutOfReachError past 10 jobs, 100 operations or `max_states`.

    Args:
        instance: The instance to solve.
        max_states: When to give up. A million take about a minute.
    """
    problem = _compiled(instance)
    check_reach(problem.job_count, len(problem.machines))
    plain = Plain.of(problem.instance)
    solution = as_solution(plain, optimum(plain, max_states))
    solution._instance = problem.instance  # for its picture in a notebook
    return solution


def instances(
    *, unit: bool = True, tiny: bool = True, directed: bool = False, constraints: bool = False, teams: bool = False
) -> "SearchStrategy[Instance]":
    """A Hypothesis strategy for instances that favour the hard cases.

    Args:
        unit: Every operation takes 1. Otherwise times vary, and include 0 and None.
        tiny: At most 6 jobs, within reach of exhaustive search. Otherwise up to 8 vertices and 12 machines.
        directed: Edges are one-way, and some take no time in one direction only.
        constraints: Draw windows, orders, shifts, breaks and own depots. About one in four has no schedule.
        teams: Draw teams.
    """
    from hypothesis import strategies

    return strategies.randoms().map(
        partial(draw, unit=unit, tiny=tiny, directed=directed, constraints=constraints, teams=teams)
    )


def _compiled(instance: Instance | dict[str, Any]) -> Problem:
    return compile_problem(instance if isinstance(instance, Instance) else validated(Instance, instance))


@contextmanager
def naming_keywords() -> Iterator[None]:
    """Errors are worded for the command line. A caller in Python knows `--time-limit` as `time_limit`."""
    try:
        yield
    except InputError as error:
        message = re.sub(r"(?<!\S)--([a-z-]+)", lambda flag: flag[1].replace("-", "_"), str(error))
        raise InputError(message.replace("solver COMMAND", "a solver")) from None
