"""The flags of `fuzz` and `replay`."""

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
    as_json: _Json = False,
    solver: _Solver = None,
    solver_timeout: _Seconds = None,
    accept_suboptimal: _Suboptimal = False,
    ratios: Annotated[bool, typer.Option("--ratios", help="Hold a heuristic to the ratios 6/5 and 4/3.")] = False,
    any_times: Annotated[bool, typer.Option("--any-times", help="Give the program other times than 1 too.")] = False,
    larger: Annotated[bool, typer.Option("--larger", help="Give the program cases past the oracle too.")] = False,
    matrix: Annotated[bool, typer.Option("--matrix", help="Give the program a matrix, not edges.")] = False,
    listed_jobs: Annotated[bool, typer.Option("--listed-jobs", help="Give the program a list of jobs.")] = False,
) -> None:
    """Hold our solver and checker, or any solver, against exhaustive search."""
    from routeshop._commands import campaigns

    options = {
        "seconds": solver_timeout,
        "accept_suboptimal": accept_suboptimal or ratios,
        "hold_to_ratios": ratios,
        "matrix": matrix,
        "listed_jobs": listed_jobs,
    }
    settings = campaigns.Settings(
        seed=campaigns.new_seed() if seed is None else seed,
        seconds=campaigns.seconds_for(time_limit, examples),
        examples=examples,
        workers=workers or campaigns.usable_cores(),
        shard=campaigns.shard_of(shard),
        scheduler=scheduler,
        solver=campaigns.foreign(solver, options),
        general=any_times or solver is None,
        larger=larger or solver is None,
        fail_fast=fail_fast,
    )
    raise typer.Exit(campaigns.campaign(settings, out, junit, as_json))


def replay(
    paths: Annotated[list[str], typer.Argument(metavar="PATH...", help="Saved failures, or folders of them.")],
    *,
    solver: _Solver = None,
    solver_timeout: _Seconds = None,
    accept_suboptimal: _Suboptimal = False,
    as_json: _Json = False,
) -> None:
    """Say whether saved failures are fixed. Deletes nothing."""
    from routeshop._commands.replays import replay_all

    options = {"seconds": solver_timeout, "accept_suboptimal": accept_suboptimal}
    raise typer.Exit(replay_all(paths, solver, options, as_json))
