"""`solve`."""

import os
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from routeshop._audit import reasons
from routeshop._commands import folders, summary
from routeshop._commands.errands import Errand
from routeshop._commands.exits import Exit
from routeshop._commands.inputs import Inputs, side_files
from routeshop._commands.outcome import Outcome
from routeshop._commands.outputs import Outputs
from routeshop._commands.request import Request
from routeshop._formats.options import ReadOptions
from routeshop._formats.read import naming
from routeshop._output.documents import solution_fields
from routeshop._output.files import check_target, is_standard_output, make_folder
from routeshop._search import run_solve
from routeshop_checker import InputError, Solution, Verdict
from routeshop_checker._internal import MAX_OPERATIONS, without_ends

_FILE_KINDS = (".csv", ".xlsx", ".json")


def solve_file(source: str, request: Request) -> Outcome:
    _check_request(source, request)
    inputs, given, beginning = Inputs.read(source, request.options), None, []
    problem = inputs.problem
    request.outputs.check_size(problem)
    if request.start_from is not None:
        inputs, given = inputs.with_solution(request.start_from, needs_starts=True)
        bare = Solution.model_construct(starts=given.starts, listed_rows=without_ends(given.listed_rows))
        beginning = [summary.begun(request.start_from, inputs.judge(bare))]
    elif inputs.background.past is not None:
        given = inputs.background.past.solution  # so that what need not change stays
    # The checker can certify an optimum only if it sees a schedule, so one is built even if it is not to be shown.
    certifiable = request.require_optimal and problem.job_count * len(problem.machines) <= MAX_OPERATIONS
    with naming(source), request.searching(source, inputs) as settings:
        unbuilt = request.makespan_only and not certifiable
        result = run_solve(
            problem,
            method=request.method,
            makespan_only=unbuilt,
            start_from=given,
            advise=True,
            **inputs.background.for_advice(inputs.times),
            **settings,
        )
    solution, verdict = result.solution, result.verdict or _bound_only(result.certified_bound)
    if request.makespan_only:
        solution = solution.model_copy(update={"starts": None, "routes": None, "breaks": None})
    judged = inputs.judged_in(result, solution, verdict)
    status, word = _standing(solution, verdict, request.require_optimal)
    bounds = {"lower_bound": solution.lower_bound, "certified_bound": verdict.certified_bound}
    why = reasons(judged, asked=request.explain)
    document = solution_fields(solution) | ({"explanation": why} if request.explain else {})
    outcome = Outcome(
        status,
        document,
        [
            summary.heading(source, problem, inputs.background.word),
            *summary.solved(result, judged),
            *beginning,
            *summary.explained(why),
        ],
        {"result": word, "makespan": solution.makespan, **({} if verdict.no_schedule else bounds)},
        [] if solution.status == "unknown" else verdict.notes,
        {"solution": document} if request.as_json and not request.outputs.solutions else {},
        remarks=why,
    )
    return inputs.told(request.finish(judged, result, outcome), judged)


def _standing(solution: Solution, verdict: Verdict, require_optimal: bool) -> tuple[Exit, str]:
    if verdict.no_schedule:
        return Exit.NO_SCHEDULE, "infeasible"
    if solution.makespan is None:
        return Exit.UNDECIDED, "unknown"
    if verdict.optimal:
        return Exit.DONE, "optimal"
    claimed = "optimal, not certified" if solution.status == "optimal" else "feasible"
    return Exit.UNDECIDED if require_optimal else Exit.DONE, claimed


def solve_folder(source: str, request: Request, batch: folders.Batch) -> Outcome:
    """Each instance has the whole time limit."""
    targets = request.outputs.solutions
    if request.outputs.pictures:
        raise InputError(f"--plot draws one schedule, but {source} is a folder")
    if request.start_from is not None:
        raise InputError(f"--start-from gives one schedule, but {source} is a folder")
    if "-" in targets:
        raise InputError(f"{source} is a folder, so -o must name one too; --json prints all solutions")
    folder = folders.scan(source, request.options)
    batch.check([*folder.instances, *side_files(request.options)])
    for target in targets:
        if (
            Path(target).suffix.lower() in _FILE_KINDS
            and not Path(target).is_dir()
            and not target.endswith(("/", os.sep))
        ):
            raise InputError(
                f"{target}: a folder of instances needs a folder for its solutions; --table FILE.csv writes the results"
            )
    for target in targets:
        make_folder(target)

    def plan(path: Path) -> Errand:
        outputs = [folder.solution_path(path, Path(target)) for target in targets]
        for output in filter(Path.is_symlink, outputs):
            check_target(output, folder.instances)
        if batch.scheduler is None:
            return Errand(
                partial(_solve_one, path, replace(request, outputs=Outputs([*map(str, outputs)]))), [str(path)]
            )
        away = replace(
            request, outputs=Outputs(), as_json=request.as_json and not outputs, workers=request.workers or 1
        )
        return Errand(partial(_solve_one, path, away), [str(path)], outputs)

    return folders.run(folder, plan, request.options, batch)


def _solve_one(path: Path, request: Request, options: ReadOptions) -> Outcome:
    return solve_file(str(path), replace(request, options=options, began=time.monotonic()))


def _check_request(source: str, request: Request) -> None:
    outputs = request.outputs
    inputs = [source, *side_files(request.options), *([] if request.start_from is None else [request.start_from])]
    if inputs.count("-") > 1:
        raise InputError("only one input can be -, the standard input")
    if request.as_json and any(map(is_standard_output, outputs.pictures)):
        raise InputError("--json takes standard output, so --plot must name another file")
    if request.makespan_only and outputs.need_starts:
        raise InputError("--makespan-only leaves no schedule to plot or to write as a table")
    outputs.check(inputs)


def _bound_only(bound: int) -> Verdict:
    """Where no schedule was built, the checker has judged none."""
    return Verdict(valid=False, feasible=False, makespan=None, certified_bound=bound, optimal=False, violations=[])
