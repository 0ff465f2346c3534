"""An instance from its files and options, and a solution from its file."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from routeshop._formats import documents
from routeshop._formats.clock import DEFAULT_UNIT, Clock
from routeshop._formats.completion import all_fields
from routeshop._formats.durations import UNIT_NAMES
from routeshop._formats.findings import Findings
from routeshop._formats.inputs import Inputs, label
from routeshop._formats.options import ReadOptions, role_of
from routeshop_checker import InputError, Instance, Solution
from routeshop_checker._internal import MAX_MACHINES, Problem, validated

if TYPE_CHECKING:
    from routeshop._replan.past import Past

_SCHEDULE_ROLES = ("job", "machine", "start", "end", "vertex")


@dataclass(frozen=True)
class Loaded:
    """`account` says what was read as what. `options` has the unit and the clock that the files settled."""

    problem: Problem
    notes: list[str]
    sources: list[str]
    account: list[str]
    options: ReadOptions
    findings: Findings = field(default_factory=Findings)
    tour_scale: int | None = None
    past: "Past | None" = None

    @property
    def clock(self) -> Clock | None:
        return self.options.clock

    @property
    def instance(self) -> Instance:
        return self.problem.instance


@dataclass(frozen=True)
class LoadedSolution:
    solution: Solution
    notes: list[str]
    account: list[str]
    clock: Clock | None


def load_instance(path: str, options: ReadOptions) -> Loaded:
    if options.keep is None and options.now is None:
        return _as_written(path, options)

    from routeshop._replan.reading import replanned

    return replanned(_as_written(path, options))


def _as_written(path: str, options: ReadOptions) -> Loaded:
    """Times stay in the unit that their tables state. If those differ, all are read again as minutes."""
    _check_options(options)
    inputs = Inputs(options)
    fields, gathering = all_fields(path, inputs)
    if options.unit is None and (len(_units(inputs).keys() - {None}) > 1 or _drives_in_minutes(inputs)):
        inputs = Inputs(replace(options, unit=DEFAULT_UNIT), inputs.data)
        fields, gathering = all_fields(path, inputs)
    unit, clock = _settle_unit(inputs), options.clock
    if gathering is not None and not inputs.has_faults:
        clock = gathering.finish(unit)
    inputs.account_for_sheets(is_last=not options.schedule_follows)
    of_schedules = [*(given for given in options.column if role_of(given) in _SCHEDULE_ROLES), *options.ignore_column]
    later = of_schedules if options.schedule_follows else []
    inputs.refuse_unmatched([given for given in (*options.column, *options.ignore_column) if given not in later])
    inputs.refuse_faults()
    with naming(path):
        problem = Problem(validated(Instance, fields))
    settled = replace(options, unit=unit, unmatched=inputs.unmatched(later))
    if clock is not None:
        settled = replace(settled, start=clock.text(0), date=clock.date, days=clock.days, weekday=clock.weekday)
    scale = inputs.sources[0][1].ledger.tour_scale
    return Loaded(
        problem, inputs.notes(), list(inputs.data), inputs.account(), settled, inputs.findings(), tour_scale=scale
    )


def load_solution(path: str, problem: Problem | None, options: ReadOptions | None = None) -> LoadedSolution:
    options = options or ReadOptions()
    _check_options(options)
    inputs = Inputs(options)
    with inputs.reading(source := inputs.open(path)):
        if documents.is_json(source):
            solution, clock = documents.solution_from(source), options.clock
            if problem is not None:
                documents.rename_machines(solution, problem.machines)
        else:
            from routeshop._formats.schedules.sheets import schedule_from

            solution, clock = schedule_from(source, problem)
    inputs.account_for_sheets(is_last=True)
    inputs.refuse_unmatched(list(options.unmatched))
    inputs.refuse_faults()
    return LoadedSolution(solution, inputs.notes(), inputs.account(), clock)


@contextmanager
def naming(path: str) -> Iterator[None]:
    """Put the file's name before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{label(path)}: {error}") from None


def _units(inputs: Inputs) -> dict[str | None, str]:
    """Each unit that times are said to be in, with a file that says so. None stands for bare numbers."""
    return {unit: label(path) for path, source in inputs.sources for unit in source.ledger.units}


def _settle_unit(inputs: Inputs) -> str | None:
    """Bare numbers are steps. Beside seconds or hours they might as well be minutes, so only --unit can tell."""
    units = _units(inputs)
    unit = inputs.options.unit or next(filter(None, units), None)
    for path, source in inputs.sources:
        if source.ledger.odd_unit and (unit or inputs.options.start):
            cause = f"the column {source.ledger.odd_unit} is in a unit that cannot be converted"
            inputs.faults.append(f"{label(path)}: {cause}; write it in s, min or h, or scale travel with --rescale")
    if unit is None or not units.keys() - {None}:
        return unit
    if None in units and inputs.options.unit is None and not _is_only_sense(unit, inputs):
        inputs.faults.append(
            f"{units[unit]}: its times are in {UNIT_NAMES[unit]}, but some in {units[None]} have no unit; "
            f"say what those are with --unit min or --unit {unit}, and all are converted to that"
        )
    ledger = next(source.ledger for _, source in inputs.sources if source.ledger.units - {None})
    ledger.read.append(f"a step as 1 {unit}" + ", also for numbers without a unit" * (None in units))
    return unit


def _drives_in_minutes(inputs: Inputs) -> bool:
    """Work is in hours, and the bare numbers are drives that would take more than a day's work if they were too."""
    largest = [(kind, value) for _, source in inputs.sources for kind, value in source.ledger.largest_bare.items()]
    return (
        "h" in _units(inputs) and bool(largest) and all(kind == "travel time" and value > 8 for kind, value in largest)
    )


def _is_only_sense(unit: str, inputs: Inputs) -> bool:
    """Whether bare numbers make no sense as minutes: ten hours and more, or a few minutes' work after hours' travel."""
    largest = [(kind, value) for _, source in inputs.sources for kind, value in source.ledger.largest_bare.items()]
    if unit == "h":
        return bool(largest) and all(kind == "time" and value <= 12 for kind, value in largest)
    return unit == DEFAULT_UNIT or (bool(largest) and all(value >= 600 for _, value in largest))


def _check_options(options: ReadOptions) -> None:
    faults = options.faults()
    if options.machines is not None and not (type(options.machines) is int and 1 <= options.machines <= MAX_MACHINES):
        faults.append(f"--machines: must be from 1 to the limit of {MAX_MACHINES}, not {options.machines!r}")
    if faults:
        raise InputError("\n".join(faults))
    Clock.of(options.start, options.unit)
