"""The flags of `fuzz` and `replay`."""

from pathlib import Path
from typing import Annotated

import typer

from routeshop._commands import options as flag

_Solver = Annotated[
    str | None, typer.Option(metavar="COMMAND", help="Judge this program; {instance} becomes an instance file's path.")
]
_Seconds = Annotated[
    float | None, typer.Option(min=0.001, metavar="SECONDS", help="After this it hangs.  [default: 5]")
]
_Suboptimal = Annotated[bool, typer.Option("--accept-suboptimal", help="The program is a heuristic.")]
_Lines = Annotated[
    bool, typer.Option("--solver-lines", help="Start it once; send an instance a line, and read a solution a line.")
]
_MaxGap = Annotated[
    float | None, typer.Option(metavar="PERCENT", help="The program is a heuristic, within so much of the optimum.")
]
_ShrinkTime = Annotated[float | None, typer.Option(metavar="SECONDS", help="For each finding.  [default: 10]")]
_Json = Annotated[bool, typer.Option("--json", help="Print the report as JSON, and nothing else.")]


def fuzz(
    *,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Wall time.  [default: 60, or none with --examples]")
    ] = None,
    examples: Annotated[int | None, flag.count("Stop after so many cases, in all shards together.")] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="By default a new one.")] = None,
    workers: Annotated[int | None, flag.count("Processes.  [default: all cores]", least=1)] = None,
    out: Annotated[str, typer.Option(metavar="DIR", help="Where failures are saved.")] = "fuzz-failures",
    junit: Annotated[str | None, typer.Option(metavar="FILE", help="Write a JUnit XML report.")] = None,
    shard: Annotated[str, typer.Option(metavar="K/N", help="Judge the K-th of N parts of the campaign.")] = "1/1",
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    fail_fast: Annotated[bool, typer.Option("--fail-fast", help="Stop at the first finding.")] = False,
    shrink_time: _ShrinkTime = None,
    as_json: _Json = False,
    solver: _Solver = None,
    solver_lines: _Lines = False,
    solver_timeout: _Seconds = None,
    accept_suboptimal: _Suboptimal = False,
    max_gap: _MaxGap = None,
    ratios: Annotated[bool, typer.Option("--ratios", help="Hold a heuristic to the ratios 6/5 and 4/3.")] = False,
    any_times: Annotated[bool, typer.Option("--any-times", help="Give the program other times than 1 too.")] = False,
    larger: Annotated[bool, typer.Option("--larger", help="Give the program cases past the oracle too.")] = False,
    directed: Annotated[bool, typer.Option("--directed", help="Give the program one-way roads too.")] = False,
    constraints: Annotated[
        bool, typer.Option("--constraints", help="Give the program constraints and own depots too.")
    ] = False,
    teams: Annotated[bool, typer.Option("--teams", help="Give the program teams too.")] = False,
    matrix: Annotated[bool, typer.Option("--matrix", help="Give the program a matrix, not edges.")] = False,
    listed_jobs: Annotated[bool, typer.Option("--listed-jobs", help="Give the program a list of jobs.")] = False,
) -> None:
    """Hold our solver and checker, or any solver, against exhaustive search."""
    from routeshop._commands.campaigns import campaign
    from routeshop_fuzz import _internal as fuzzer
    from routeshop_solver._internal import usable_cores

    given = {"seconds": solver_timeout, "accept_suboptimal": accept_suboptimal, "hold_to_ratios": ratios}
    terms = fuzzer.Terms.of(given, {"max_gap": max_gap, "matrix": matrix, "listed_jobs": listed_jobs})
    settings = fuzzer.Settings(
        seed=fuzzer.seed_or_new(seed),
        seconds=fuzzer.seconds_for(time_limit, examples),
        examples=examples,
        workers=workers or usable_cores(),
        shard=fuzzer.shard_of(shard),
        scheduler=scheduler,
        solver=fuzzer.foreign(solver, terms, solver_lines),
        asked=fuzzer.Mix(any_times, directed, larger, constraints, teams),
        fail_fast=fail_fast,
        shrink_seconds=fuzzer.SHRINK_SECONDS if shrink_time is None else shrink_time,
        out=Path(out),
    )
    raise typer.Exit(campaign(settings, junit, as_json))


def replay(
    paths: Annotated[list[str], typer.Argument(metavar="PATH...", help="Saved failures, or folders of them.")],
    *,
    solver: _Solver = None,
    solver_lines: _Lines = False,
    solver_timeout: _Seconds = None,
    accept_suboptimal: _Suboptimal = False,
    max_gap: _MaxGap = None,
    shrink: Annotated[bool, typer.Option("--shrink", help="Shrink what still fails, and save it beside.")] = False,
    shrink_time: _ShrinkTime = None,
    as_json: _Json = False,
) -> None:
    """Say whether saved failures are fixed. Deletes nothing."""
    from routeshop._commands.replays import Request, replay_all
    from routeshop_fuzz._internal import SHRINK_SECONDS

    if shrink_time is not None and not shrink:
        raise typer.BadParameter("--shrink-time needs --shrink")
    options = {"seconds": solver_timeout, "accept_suboptimal": accept_suboptimal, "max_gap": max_gap}
    seconds = SHRINK_SECONDS if shrink and shrink_time is None else shrink_time
    raise typer.Exit(replay_all(paths, Request(solver, solver_lines, options, seconds), as_json))
