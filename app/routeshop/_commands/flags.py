"""The flags of the commands that solve, check and draw. Those for reading are in `options.py`."""

from typing import Annotated, Any

import typer

from routeshop._search import MAX_SEED, MAX_WORKERS


def _output(description: str) -> Any:
    return typer.Option("--output", "-o", metavar="FILE", help=f"{description} May be repeated.", show_default=False)


_IN_FAILURE = "A saved fuzz failure needs none."
SolutionIfAny = Annotated[
    str | None, typer.Argument(metavar="SOLUTION", help=f"A file, or - for standard input. {_IN_FAILURE}")
]
SolutionsIfAny = Annotated[
    str | None, typer.Argument(metavar="SOLUTION", help=f"A file, a folder, or - for standard input. {_IN_FAILURE}")
]

InstanceOutputs = Annotated[list[str] | None, _output("A .json file, instead of standard output.")]
SolutionOutputs = Annotated[list[str] | None, _output("Write .json with routes and proof, or .csv or .xlsx without.")]
SolutionsOutputs = Annotated[list[str] | None, _output("Write .json, .csv or .xlsx. For a folder, a folder.")]
PictureOutputs = Annotated[list[str], _output("The picture: .svg, .png or .html.")]
Plots = Annotated[
    list[str] | None,
    typer.Option("--plot", metavar="FILE", help="Draw the schedule: .svg, .png or .html. May be repeated."),
]

StartFrom = Annotated[
    str | None, typer.Option(metavar="FILE", help="Begin from this schedule, after mending it if need be.")
]
Best = Annotated[
    str | None, typer.Option(metavar="FILE", help="Also write the best schedule found; as .json, with its proof.")
]
Seed = Annotated[int, typer.Option(min=0, max=MAX_SEED, metavar="N", help="For the search's random choices.")]
Workers = Annotated[
    int | None, typer.Option(min=1, max=MAX_WORKERS, metavar="N", help="The most cores to use; by default all.")
]
Explain = Annotated[bool, typer.Option("--explain", help="Say in words and numbers why nothing ends earlier.")]
Verified = Annotated[bool, typer.Option("--verified", help="Also ask the proved checker, routeshop-verified on PATH.")]
Table = Annotated[str | None, typer.Option(metavar="FILE", help="For a folder: write the results as CSV.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="For a folder: run on this Dask cluster.")]
