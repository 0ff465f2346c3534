"""Users' scripts depend on these names and numbers. Add to them; rename and remove nothing."""

import inspect

import pytest
import typer

import routeshop
from routeshop._commands.app import app
from routeshop._commands.exits import Exit

READING = (
    "--machines --jobs-per-vertex --jobs --depot --round-up --rescale --symmetrise --decimal --encoding --sheet "
    "--open-shop --transpose --directed --column --ignore-column --sites --unit --start"
)
SEARCH = "--seed --workers"
FLAGS = {
    "solve": f"-o --output --json --method --time-limit --makespan-only --require-optimal --plot {SEARCH} {READING} "
    "--start-from",
    "check": f"--json --require-optimal --explain --verified {READING}",
    "certify": f"-o --output --json --time-limit --require-optimal --plot {SEARCH} {READING}",
    "plot": f"-o --output {READING}",
    "fuzz": "--time-limit --examples --seed --workers --solver --out --junit --shard --scheduler --json",
    "replay": "--solver",
    "convert": f"-o --output --json {READING}",
    "generate": "-o --output --json --vertices --machines --jobs --travel --sites --times --seed --directed",
    "schema": "--json",
}
POSITIONAL = {
    "read_instance": ["path"],
    "read_solution": ["path", "instance"],
    "write_solution": ["solution", "path"],
    "solve": ["instance"],
    "check": ["instance", "solution"],
    "certify": ["instance", "solution"],
    "plot": ["instance", "solution", "path"],
    "operations": ["instance", "solution"],
}


def test_public_names():
    classes = {"InputError", "Instance", "Interrupted", "Job", "Progress", "Solution", "Verdict", "Violation"}
    assert {name for name in dir(routeshop) if not name.startswith("_")} == classes | POSITIONAL.keys()
    assert all(inspect.isclass(getattr(routeshop, name)) for name in classes)


@pytest.mark.parametrize("name", POSITIONAL)
def test_options_are_keyword_only(name):
    assert inspect.getfullargspec(getattr(routeshop, name)).args == POSITIONAL[name]


@pytest.mark.parametrize("name", FLAGS)
def test_flags(name):
    command = typer.main.get_command(app).commands[name]
    assert {flag for parameter in command.params for flag in parameter.opts} >= set(FLAGS[name].split())


def test_exit_statuses():
    numbers = {"DONE": 0, "NEGATIVE": 1, "BAD_INPUT": 2, "UNDECIDED": 3, "FAULT": 4, "INTERRUPTED": 130}
    assert {status.name: status.value for status in Exit} == numbers | {"NO_SCHEDULE": 5}


def test_version(run):
    assert run("--version").stdout == f"routeshop {routeshop.__version__}\n"
