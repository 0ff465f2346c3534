"""`certify`."""

from dataclasses import replace
from functools import partial

from routeshop._audit import audited
from routeshop._commands import summary
from routeshop._commands.checking import verdict_outcome
from routeshop._commands.exits import Exit
from routeshop._commands.inputs import Inputs, side_files
from routeshop._commands.outcome import Outcome
from routeshop._commands.request import Request
from routeshop._output.documents import solution_json
from routeshop._output.files import is_standard_output
from routeshop._output.kinds import SOLUTION_KINDS, Content, kind_of, solution_file
from routeshop._search import run_certify
from routeshop._words import counted
from routeshop_checker import InputError, Solution

_CLAIMS = ("status", "makespan", "lower_bound", "routes", "certificate")


def certify_file(source: str, schedule: str, request: Request) -> Outcome:
    if request.as_json and any(map(is_standard_output, request.outputs.paths)):
        raise InputError("--json prints the verdict on standard output, so -o, --best and --plot must name other files")
    request.outputs.check([source, schedule, *side_files(request.options)])
    inputs, given = Inputs.read(source, replace(request.options, starts_only=True)).with_solution(
        schedule, needs_starts=True
    )
    problem, times = inputs.problem, inputs.times
    request.outputs.check_size(problem)
    with request.searching(source, inputs) as settings:
        result = run_certify(problem, given, words=times, **settings)
    verdict, heading = result.verdict, summary.heading(source, problem, inputs.background.word)
    assert verdict is not None
    judged = inputs.judged_in(result, result.solution, verdict)
    if not verdict.valid:
        return inputs.told(verdict_outcome(verdict, [heading, *summary.judged(judged)], request.require_optimal))
    audit, short = audited(judged, explain=request.explain, verified=False), _short_bookings(given, inputs)
    standing, *details = summary.certified(result, judged, request.outputs.best)
    lines = [heading, *short, standing, *details, *summary.explained(audit.explanation or [])]
    outcome = verdict_outcome(audit, lines, request.require_optimal)
    beaten = (result.best_makespan or 0) < (verdict.makespan or 0)
    outcome = replace(
        outcome,
        status=Exit.NEGATIVE if request.require_optimal and (beaten or short) else outcome.status,
        document={**outcome.document, "best_makespan": result.best_makespan},
        notes=[*(short if request.as_json else []), *_replaced(given), *outcome.notes],
    )
    best = partial(_best_file, result.best or result.solution, inputs)
    return inputs.told(request.finish(judged, result, outcome, best), judged)


def _best_file(best: Solution, inputs: Inputs, path: str) -> Content:
    if kind_of(path, SOLUTION_KINDS) == "json":
        return Content(solution_json(best))
    chunks, notes = solution_file(path, inputs.judge(best))
    return Content(chunks, [*notes, "a table holds no proof; for that, give --best a .json file"])


def _short_bookings(given: Solution, inputs: Inputs) -> list[str]:
    """A line if the table leaves some operation less time than it takes. The verdict is about the full times."""
    problem, span = inputs.problem, inputs.times.span
    rows = [row for row in given.listed_rows or () if row.end is not None]
    jobs = {name: number for number, name in enumerate(problem.table.names)} if rows else {}
    machines = {name: number for number, name in enumerate(problem.machines)}
    timed = ((row, problem.table.times.item(jobs[row.job], machines[row.machine])) for row in rows)
    short = [(row, booked, time) for row, time in timed if 0 <= (booked := (row.end or 0) - row.start) < time]
    if not short:
        return []
    (row, booked, time), more = short[0], f", and {counted(len(short) - 1, 'more row')} too" * (len(short) > 1)
    where = f" ({row.where})" if row.where else ""
    return [
        f"booked too short: job {row.job!r} on machine {row.machine!r} is booked for {span(booked)}, but takes "
        f"{span(time)}{where}{more}; what follows is about the same starts with the full times"
    ]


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
