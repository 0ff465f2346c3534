"""`certify`."""

from dataclasses import replace

from routeshop._commands import summary
from routeshop._commands.checking import verdict_outcome
from routeshop._commands.exits import Exit
from routeshop._commands.inputs import Inputs, side_files
from routeshop._commands.outcome import Outcome
from routeshop._commands.request import Request
from routeshop._judged import Judged
from routeshop._output.files import is_standard_output
from routeshop._search import run_certify
from routeshop._words import counted
from routeshop_checker import InputError, Solution

_CLAIMS = ("status", "makespan", "lower_bound", "routes", "certificate")


def certify_file(source: str, schedule: str, request: Request) -> Outcome:
    if request.as_json and any(map(is_standard_output, request.outputs.paths)):
        raise InputError("--json prints the verdict on standard output, so -o and --plot must name other files")
    request.outputs.check([source, schedule, *side_files(request.options)])
    inputs, given = Inputs.read(source, request.options).with_solution(schedule, needs_starts=True)
    problem, times = inputs.problem, inputs.times
    request.outputs.check_size(problem)
    with request.searching(source, inputs) as settings:
        result = run_certify(problem, given, words=times, **settings)
    verdict, heading = result.verdict, summary.heading(source, problem)
    assert verdict is not None
    judged = Judged(problem, result.solution, verdict, result.proved, times)
    if not verdict.valid:
        return inputs.told(verdict_outcome(verdict, [heading, *summary.judged(judged)], request.require_optimal))
    outcome = verdict_outcome(verdict, [heading, *summary.certified(result, judged)], request.require_optimal)
    beaten = request.require_optimal and (result.best_makespan or 0) < (verdict.makespan or 0)
    outcome = replace(
        outcome,
        status=Exit.NEGATIVE if beaten else outcome.status,
        document={**outcome.document, "best_makespan": result.best_makespan},
        notes=[*_replaced(given), *outcome.notes],
    )
    return inputs.told(request.finish(judged, result, outcome), judged)


def _replaced(given: Solution) -> list[str]:
    """What the file said besides its start times. Of a schedule that was certified, listed rows are stale ends."""
    notes = []
    if claims := [key for key in _CLAIMS if getattr(given, key) is not None]:
        notes.append(f"only the start times were judged, not the file's own {', '.join(claims)}; check judges all")
    if stale := given.listed_rows:
        notes.append(
            f"the end column is stale in {counted(len(stale), 'row')} (first {stale[0].where or stale[0].job}); "
            "the starts were kept, and what -o writes has the right ends"
        )
    return notes
