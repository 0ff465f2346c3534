"""Arguments and flags that several commands share."""

import functools
import inspect
from collections.abc import Callable
from enum import StrEnum
from typing import Annotated, Any

import typer

from routeshop._formats.options import ROLES, ReadOptions

Method = StrEnum("Method", "auto z3 paper")
Family = StrEnum("Family", "euclid tight tree path star ring grid roads paper day teams week")
Document = StrEnum("Document", "instance solution verdict")


def count(description: str, *, least: int = 0) -> Any:
    return typer.Option(min=least, metavar="N", help=description, show_default=False)


def _seconds(value: float) -> float:
    if not value >= 0:
        raise typer.BadParameter(f"{value} is not a number of seconds from 0 up")
    return value


Instance = Annotated[str, typer.Argument(metavar="INSTANCE", help="A file, or - for standard input.")]
Instances = Annotated[str, typer.Argument(metavar="INSTANCE", help="A file, a folder, or - for standard input.")]
Solution = Annotated[str, typer.Argument(metavar="SOLUTION", help="A file, or - for standard input.")]


VerdictJson = Annotated[bool, typer.Option("--json", help="Print the verdict as JSON, and nothing else.")]
AlwaysJson = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else, as by default.")]
RequireOptimal = Annotated[
    bool, typer.Option("--require-optimal", help="Fail unless the checker certifies the schedule as optimal.")
]
TimeLimit = Annotated[
    float, typer.Option(metavar="SECONDS", callback=_seconds, help="Wall time for an instance; inf for no limit.")
]

_COLUMN_HELP = f"Say what a column holds: {', '.join(ROLES)}. Repeats, and so does the role machine."

_READING: dict[str, Any] = {
    "machines": Annotated[int | None, count("Machines, for a bare network.", least=1)],
    "jobs_per_vertex": Annotated[int | None, count("Unit jobs in each vertex but the depot, for a bare network.")],
    "jobs": Annotated[str | None, typer.Option(metavar="FILE", help="A table of jobs, for a bare network.")],
    "depot": Annotated[str | None, typer.Option(metavar="NAME", help="By default the file's, else the first vertex.")],
    "sites": Annotated[str | None, typer.Option(metavar="FILE", help="A table of sites: coordinates, opening hours.")],
    "crews": Annotated[str | None, typer.Option(metavar="FILE", help="A table of crews: trade, home, shift, break.")],
    "days": Annotated[int | None, count("Shifts, breaks and hours that give no day repeat on N days.", least=1)],
    "directed": Annotated[bool, typer.Option("--directed", help="Each row of an edge list is one-way.")],
    "column": Annotated[list[str], typer.Option(metavar="ROLE=HEADER", help=_COLUMN_HELP, show_default=False)],
    "ignore_column": Annotated[
        list[str], typer.Option(metavar="HEADER", help="Leave a column out. Repeats.", show_default=False)
    ],
    "unit": Annotated[str | None, typer.Option(metavar="s|min|h", help="One step of time; durations are converted.")],
    "start": Annotated[str | None, typer.Option(metavar="HH:MM", help="The clock time of step 0, or date and time.")],
    "keep": Annotated[
        str | None, typer.Option(metavar="FILE", help="Replan: what this plan began before --now stays.")
    ],
    "now": Annotated[str | None, typer.Option(metavar="HH:MM", help="With --keep: nothing else starts before this.")],
    "round_up": Annotated[bool, typer.Option("--round-up", help="Round fractional travel times up.")],
    "rescale": Annotated[float | None, typer.Option(metavar="FACTOR", help="Multiply all travel times.")],
    "symmetrise": Annotated[str | None, typer.Option(metavar="max|min", help="The time to take if two ways differ.")],
    "decimal": Annotated[str | None, typer.Option(metavar="point|comma", help="The decimal mark in a table.")],
    "encoding": Annotated[str | None, typer.Option(metavar="NAME", help="The code page, if not Unicode.")],
    "sheet": Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of a workbook, if several fit.")],
    "ignore_sheet": Annotated[
        list[str], typer.Option(metavar="NAME", help="Leave a sheet out. Repeats.", show_default=False)
    ],
    "open_shop": Annotated[bool, typer.Option("--open-shop", help="Read a job shop file as an open shop.")],
    "job_shop": Annotated[bool, typer.Option("--job-shop", help="Read a job shop file with its order of machines.")],
    "transpose": Annotated[bool, typer.Option("--transpose", help="The rows of an open shop file are machines.")],
}


def reads_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer a flag for each field of the command's `options`, and collect them again."""

    @functools.wraps(command)
    def with_flags(**flags: Any) -> None:
        schedule = flags.get("solution") or flags.get("start_from")
        options = ReadOptions(**{name: flags.pop(name) for name in _READING}, schedule_follows=schedule is not None)
        if [flags["instance"], schedule, options.keep, options.jobs, options.sites, options.crews].count("-") > 1:
            raise typer.BadParameter("only one input can be -, the standard input")
        command(**flags, options=options)

    own = [parameter for name, parameter in inspect.signature(command).parameters.items() if name != "options"]
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=getattr(ReadOptions, name), annotation=kind)
        for name, kind in _READING.items()
    ]
    with_flags.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in [*own, *added]}
    return with_flags
