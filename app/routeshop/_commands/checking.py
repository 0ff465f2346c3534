"""`check` and `plot`. Nothing here loads the solver."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from routeshop._audit import audited, reasons
from routeshop._commands import folders, summary
from routeshop._commands.errands import Errand
from routeshop._commands.exits import Exit
from routeshop._commands.inputs import Inputs, side_files, solution_path
from routeshop._commands.outcome import Outcome
from routeshop._commands.outputs import Outputs
from routeshop._commands.process import no_collection
from routeshop._formats.options import ReadOptions
from routeshop._judged import Judged
from routeshop_checker import InputError, Verdict


@dataclass(frozen=True)
class Questions:
    """What `check` is asked besides whether the solution is valid."""

    require_optimal: bool
    explain: bool
    verified: bool


def check_file(instance: str, solution: str | None, options: ReadOptions, asked: Questions) -> Outcome:
    if asked.verified:
        from routeshop._verified import find_program

        find_program()
    inputs, judged = _judge(instance, solution_path(instance, solution), options)
    audit = audited(judged, explain=asked.explain, verified=asked.verified)
    why = audit.explanation or reasons(judged, asked=False)
    lines = [
        summary.heading(instance, judged.problem, judged.background.word),
        *summary.judged(judged),
        *summary.confirmed(audit),
    ]
    lines += summary.explained(why)
    outcome = verdict_outcome(audit, lines, asked.require_optimal, confirmed=audit.verified is not False)
    return inputs.told(outcome, judged)


def check_folder(
    instances: str, solutions: str | None, options: ReadOptions, asked: Questions, batch: folders.Batch
) -> Outcome:
    if solutions is not None and not Path(solutions).is_dir():
        raise InputError(f"{solutions}: not a folder; a folder of instances is checked against a folder of solutions")
    folder = folders.scan(instances, options)
    batch.check([*folder.instances, *side_files(options), *(folder.solutions_in(Path(solutions)) if solutions else ())])

    def plan(path: Path) -> Errand:
        files = [
            str(path),
            str(folder.find_solution(path, Path(solutions))) if solutions else solution_path(str(path), None),
        ]
        return Errand(partial(check_file, files[0], files[1], asked=asked), files)

    return folders.run(folder, plan, options, batch)


def plot_file(instance: str, solution: str | None, options: ReadOptions, outputs: Outputs) -> Outcome:
    """Drawing an invalid schedule is a success too, and so is drawing why there is none."""
    solution = solution_path(instance, solution)
    outputs.check([instance, solution, *side_files(options)])
    inputs, judged = _judge(instance, solution, options)
    lines = [summary.heading(instance, judged.problem, judged.background.word), *summary.judged(judged)]
    with no_collection():
        return inputs.told(outputs.write(judged, Outcome(Exit.DONE, {}, lines, notes=judged.verdict.notes)))


def verdict_outcome(verdict: Verdict, lines: list[str], require_optimal: bool, confirmed: bool = True) -> Outcome:
    """Without a schedule nothing is wrong, yet nothing is valid either."""
    if verdict.violations:
        status, result = Exit.NEGATIVE, "invalid"
    elif not (verdict.valid or verdict.no_schedule):
        status, result = Exit.UNDECIDED, "no schedule"
    elif not confirmed:
        status, result = Exit.UNDECIDED, "not verified"
    elif verdict.no_schedule:
        status, result = Exit.NO_SCHEDULE, "infeasible"
    elif not verdict.optimal:
        status, result = Exit.UNDECIDED if require_optimal else Exit.DONE, "valid"
    else:
        status, result = Exit.DONE, "optimal"
    document = verdict.model_dump(mode="json")
    brief = {"result": result, "makespan": verdict.makespan, "certified_bound": verdict.certified_bound}
    why = document.get("explanation", [])
    return Outcome(status, document, lines, brief, verdict.notes, {"verdict": document}, remarks=why)


def _judge(instance: str, solution: str, options: ReadOptions) -> tuple[Inputs, Judged]:
    inputs, given = Inputs.read(instance, options).with_solution(solution)
    with no_collection():
        return inputs, inputs.judge(given)
