"""From an instance as it was read to the same with its past."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

from routeshop._formats.clock import DAY, Clock, time_of_day
from routeshop._formats.inputs import label
from routeshop._formats.numbers import is_digits
from routeshop._formats.read import Loaded, load_solution, naming
from routeshop._replan.constraints import with_the_past
from routeshop._replan.crews import crews_at
from routeshop._replan.easing import Easing
from routeshop._replan.past import Past
from routeshop._replan.plan import begun_by, planned_in
from routeshop._words import Times, counted, printable
from routeshop_checker import InputError, Instance
from routeshop_checker._internal import MAX_TIME, Constraint, Paths, Problem, validated

_MOST_OPERATIONS = 100_000
"""Each gets a constraint."""
_LONGEST_LEAD = 3 * 3600
"""A time without a day that is further before the start than this is the next day's, as in a schedule's table."""


def replanned(loaded: Loaded) -> Loaded:
    """A workbook may bring the clock."""
    options, problem, path = loaded.options, loaded.problem, loaded.options.keep
    if path is None or options.now is None:
        raise InputError("--keep FILE and --now HH:MM go together: the one is the plan so far, the other how far it is")
    if problem.job_count * len(problem.machines) > _MOST_OPERATIONS:
        raise InputError(f"--keep: the limit is {_MOST_OPERATIONS:,} for the jobs times the machines")
    given = load_solution(path, problem, replace(options, unmatched=(), starts_only=True))
    if options.clock is None and given.clock is not None:
        options = replace(options, start=given.clock.text(0), unit=given.clock.unit, date=given.clock.date)
    times, paths = Times.of(options.clock, options.unit), Paths(problem)
    now = _step_of(options.now or 0, options.clock)
    with naming(path):
        planned = planned_in(given.solution, problem, now, times)
        begun = begun_by(now, planned, problem, paths, times)
        easing = Easing(begun, problem, paths, times)
        problem = _with(problem, easing.constraints()) if easing.warnings else problem
        crews = list(crews_at(now, planned, set(begun), given.solution, problem, paths))
        constraints, fixed = with_the_past(now, begun, crews, problem, paths, times)
        whole = _with(problem, constraints)
    past = Past(now, given.solution, planned, set(begun), [crew.position for crew in crews], fixed, easing.warnings)
    taken = sum(len(crew.taken) for crew in crews)
    kept = f"{label(path)}: kept {counted(len(begun), 'operation')}" + f" and {counted(taken, 'break')}" * bool(taken)
    return replace(
        loaded,
        problem=whole,
        findings=replace(loaded.findings, warnings=[*(line for _, line in past.eased), *loaded.findings.warnings]),
        options=options,
        past=past,
        sources=[*loaded.sources, path],
        account=[*loaded.account, f"{kept} that began before {times.at(now)}; nothing else starts before then"],
        notes=[*loaded.notes, *_notes(past, problem, label(path), times)],
    )


def _with(problem: Problem, constraints: list[Constraint]) -> Problem:
    return Problem(validated(Instance, dict(problem.instance.__dict__) | {"constraints": constraints}))


def _step_of(now: str | int, clock: Clock | None) -> int:
    """A number is a step. Beside a clock only Python can give one, since `--now 11` may well mean 11:00."""
    time = _time_of(now, clock) if isinstance(now, str) else None
    if isinstance(now, int) or (clock is None and is_digits(now)):
        step = int(now)
    elif clock is None:
        hint = "; for a clock time, give that of step 0 with --start HH:MM"
        raise InputError(f"--now: without a clock it must be a whole number of steps, not {now!r}{hint}")
    elif time is None:
        raise InputError(f"--now: must be a clock time such as 11:00, or '11:00 +1d' on the next day, not {now!r}")
    else:
        seconds, has_day = time
        step = -(-clock.step(seconds + DAY * (not has_day and seconds < clock.start - _LONGEST_LEAD)) // 1)
        if step < 0:
            raise InputError(f"--now: {now} is before the day starts at {clock.text(0)}; solve it without --keep")
    if not 0 <= step <= MAX_TIME:
        raise InputError(f"--now: must be from 0 to {MAX_TIME} steps, not {step}")
    return step


def _time_of(text: str, clock: Clock | None) -> tuple[int, bool] | None:
    """As `time_of_day`, and after a date such as 2026-03-03 if the first day has one."""
    day, _, rest = text.partition(" ")
    if clock and clock.date and (time := time_of_day(rest)) and not time[1]:
        with suppress(ValueError):
            return (date.fromisoformat(day) - clock.date).days * DAY + time[0], True
    return time_of_day(text)


def _notes(past: Past, problem: Problem, source: str, times: Times) -> list[str]:
    held = [each for each in past.planned if each.start < past.now and each not in past.begun]
    notes = [
        f"{source}: {printable(problem.machines[each.crew])} was to start {printable(each.name)} at "
        f"{times.at(each.start)}, but is held up by work that takes longer now, so that is planned again"
        for each in held
    ]
    unknown = {row.machine for row in past.solution.listed_rows or ()} - set(problem.machines)
    notes += [f"{source}: the instance no longer has {printable(crew)}, who had not begun" for crew in sorted(unknown)]
    if times.clock and past.planned and past.planned[-1].start * times.clock.step_seconds >= DAY:
        notes.append(f"--now is on {times.calendar_day(past.now)}; '11:00 +1d' is a time on the day after the first")
    return notes
