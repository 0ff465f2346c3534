"""The flags of `solve`, `check`, `certify` and `plot`. Each imports its work when it is called."""

import os
from typing import TYPE_CHECKING, Annotated

import typer

from routeshop._commands import flags
from routeshop._commands import options as flag
from routeshop._formats.options import ReadOptions

if TYPE_CHECKING:
    from routeshop._commands.folders import Batch


@flag.reads_instance
def solve(
    context: typer.Context,
    instance: flag.Instances,
    *,
    output: flags.SolutionsOutputs = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the solution as JSON, and nothing else.")] = False,
    method: Annotated[flag.Method, typer.Option(help="z3 and paper are second opinions.")] = flag.Method.auto,
    time_limit: flag.TimeLimit = 60.0,
    makespan_only: Annotated[bool, typer.Option("--makespan-only", help="Leave the start times out.")] = False,
    require_optimal: flag.RequireOptimal = False,
    plot: flags.Plots = None,
    start_from: flags.StartFrom = None,
    explain: flags.Explain = False,
    seed: flags.Seed = 0,
    workers: flags.Workers = None,
    table: flags.Table = None,
    scheduler: flags.Scheduler = None,
    options: ReadOptions,
) -> None:
    """Find a shortest schedule, with its routes and a proof."""
    from routeshop._commands.outcome import conclude
    from routeshop._commands.outputs import Outputs
    from routeshop._commands.request import Request
    from routeshop._commands.solving import solve_file, solve_folder

    outputs = Outputs(output or (), plot or ())
    request = Request(
        options=options,
        began=context.obj,
        time_limit=time_limit,
        outputs=outputs,
        as_json=as_json,
        require_optimal=require_optimal,
        seed=seed,
        workers=workers,
        explain=explain,
        method=method.value,
        makespan_only=makespan_only,
        start_from=start_from,
    )
    batch = _batch(instance, table, scheduler, as_json)
    outcome = solve_file(instance, request) if batch is None else solve_folder(instance, request, batch)
    conclude(outcome, *outputs.paths, table, as_json=as_json)


@flag.reads_instance
def check(
    instance: flag.Instances,
    solution: flags.SolutionsIfAny = None,
    *,
    as_json: flag.VerdictJson = False,
    require_optimal: flag.RequireOptimal = False,
    explain: flags.Explain = False,
    verified: flags.Verified = False,
    table: flags.Table = None,
    scheduler: flags.Scheduler = None,
    options: ReadOptions,
) -> None:
    """Judge anyone's schedule, routes, claims and certificate."""
    from routeshop._commands.checking import Questions, check_file, check_folder
    from routeshop._commands.outcome import conclude

    given = instance, solution, options, Questions(require_optimal, explain, verified)
    batch = _batch(instance, table, scheduler, as_json)
    conclude(check_file(*given) if batch is None else check_folder(*given, batch), table, as_json=as_json)


@flag.reads_instance
def certify(
    context: typer.Context,
    instance: flag.Instance,
    solution: flag.Solution,
    *,
    output: flags.SolutionOutputs = None,
    as_json: flag.VerdictJson = False,
    time_limit: flag.TimeLimit = 60.0,
    require_optimal: flag.RequireOptimal = False,
    plot: flags.Plots = None,
    best: flags.Best = None,
    explain: flags.Explain = False,
    seed: flags.Seed = 0,
    workers: flags.Workers = None,
    options: ReadOptions,
) -> None:
    """Prove how close to the optimum a given schedule is.

    The start times are kept; routes and a certificate are added.
    """
    from routeshop._commands.certifying import certify_file
    from routeshop._commands.outcome import conclude
    from routeshop._commands.outputs import Outputs
    from routeshop._commands.request import Request

    outputs = Outputs(output or (), plot or (), [] if best is None else [best])
    request = Request(
        options=options,
        began=context.obj,
        time_limit=time_limit,
        outputs=outputs,
        as_json=as_json,
        require_optimal=require_optimal,
        seed=seed,
        workers=workers,
        explain=explain,
    )
    conclude(certify_file(instance, solution, request), *outputs.paths, as_json=as_json)


@flag.reads_instance
def plot(
    instance: flag.Instance, solution: flags.SolutionIfAny = None, *, output: flags.PictureOutputs, options: ReadOptions
) -> None:
    """Draw a schedule, its routes and its verdict."""
    from routeshop._commands.checking import plot_file
    from routeshop._commands.outcome import conclude
    from routeshop._commands.outputs import Outputs

    conclude(plot_file(instance, solution, options, Outputs(pictures=output)), *output)


def _batch(source: str, table: str | None, scheduler: str | None, as_json: bool) -> "Batch | None":
    """None for a single file."""
    from routeshop._commands.folders import Batch

    if as_json and table == "-":
        raise typer.BadParameter("--json takes standard output, so --table must name a file")
    if source != "-" and os.path.isdir(source):
        return Batch(table, scheduler)
    if (table, scheduler) != (None, None):
        raise typer.BadParameter(f"--table and --scheduler are for a folder of instances, and {source} is none")
    return None
