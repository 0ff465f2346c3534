"""The commands and their flags. Each imports its work when it is called."""

import functools
import time
from collections.abc import Callable
from typing import Annotated, NoReturn

import typer

from routeshop._commands import flags
from routeshop._commands import options as flag
from routeshop._commands.console import say, warn
from routeshop._commands.exits import explain
from routeshop._commands.fuzz import fuzz, replay
from routeshop._commands.schedules import certify, check, plot, solve
from routeshop._formats.options import ReadOptions

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    no_args_is_help=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog="Exit status: 0 done or valid, 1 negative verdict, 2 bad input, 3 undecided, 4 our fault, "
    "5 no schedule exists, 130 interrupted.",
)


def _command(function: Callable[..., None]) -> None:
    """Left to itself, Typer would end some failures with status 1, which is a verdict here."""

    @functools.wraps(function)
    def guarded(*arguments: object, **given: object) -> None:
        try:
            function(*arguments, **given)
        except (typer.Exit, typer.BadParameter):
            raise
        except (Exception, KeyboardInterrupt) as error:
            _fail(error)

    app.command()(guarded)


def _fail(error: BaseException) -> NoReturn:
    status, message = explain(error)
    warn(f"routeshop: {message}")
    raise typer.Exit(status)


def _show_version(asked: bool) -> None:
    if asked:
        from routeshop import __version__

        say(f"routeshop {__version__}")
        raise typer.Exit


@app.callback()
def _start(
    context: typer.Context,
    _version: Annotated[
        bool, typer.Option("--version", is_eager=True, callback=_show_version, help="Print the version and exit.")
    ] = False,
) -> None:
    """Solve, check and certify routing open shop schedules."""
    if context.obj is None:
        context.obj = time.monotonic()


for _function in (solve, check, certify, plot, fuzz, replay):
    _command(_function)


@_command
@flag.reads_instance
def convert(
    instance: flag.Instance,
    *,
    output: flags.InstanceOutputs = None,
    as_json: flag.AlwaysJson = False,
    options: ReadOptions,
) -> None:
    """Write an instance in any format as JSON."""
    from routeshop._commands.instances import convert_file

    convert_file(instance, options, output or ["-"], as_json)


@_command
def generate(
    family: Annotated[
        flag.Family, typer.Argument(help="The shape of the network, or a firm's day or week.")
    ] = flag.Family.euclid,
    *,
    output: flags.InstanceOutputs = None,
    vertices: Annotated[int | None, flag.count("The depot included.  [default: 8]", least=1)] = None,
    machines: Annotated[int | None, flag.count("[default: 4; paper: 7]", least=1)] = None,
    jobs: Annotated[str | None, typer.Option(metavar="A[-B]", help="Jobs in a vertex.  [default: 1-4]")] = None,
    travel: Annotated[int | None, flag.count("The scale of travel times.  [default: 20; paper: 1]", least=1)] = None,
    sites: Annotated[int | None, flag.count("Put jobs in only so many vertices, none in the depot.")] = None,
    times: Annotated[str | None, typer.Option(metavar="A[-B]", help="Processing times.  [default: all 1]")] = None,
    directed: Annotated[
        bool, typer.Option("--directed", help="A time for each direction, and some one-way roads.")
    ] = False,
    trades: Annotated[int | None, flag.count("For day, teams and week: the crews' trades.", least=1)] = None,
    days: Annotated[int | None, flag.count("For day, teams and week.  [default: 1; week: 6]", least=1)] = None,
    seed: Annotated[int, flag.count("The same seed gives the same instance.")] = 0,
    as_json: flag.AlwaysJson = False,
) -> None:
    """Make a seeded random instance, or the paper's example."""
    from routeshop._commands.instances import generate_file, span

    shape = {"vertices": vertices, "machines": machines, "travel": travel, "sites": sites, "directed": directed or None}
    shape |= {"trades": trades, "days": days}
    spans = {"jobs": span("--jobs", jobs), "times": span("--times", times)}
    given = {name: value for name, value in (shape | spans).items() if value is not None}
    generate_file(family.value, given, seed, output or ["-"], as_json)


@_command
def compile() -> None:
    """Compile the solver's fast code now, so that no run has to."""
    from routeshop._commands.compiling import compile_all

    compile_all()


@_command
def template(
    output: Annotated[str, typer.Option("-o", "--output", metavar="FILE.xlsx", help="Where to write it.")] = "day.xlsx",
) -> None:
    """Write a small workbook to fill in, which solves as it is."""
    from routeshop._commands.template import write_template

    write_template(output)


@_command
def schema(
    kind: Annotated[flag.Document | None, typer.Argument(help="By default all three, by name.")] = None,
    as_json: flag.AlwaysJson = False,
) -> None:
    """Print the JSON Schemas of instances, solutions and verdicts."""
    from routeshop._commands.console import emit
    from routeshop._output.schemas import schema_json

    emit(schema_json(kind and kind.value))
