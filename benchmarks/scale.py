"""A million jobs against `json.dumps` and `json.loads`, 10^12 jobs without a schedule, and start-up time."""

import argparse
import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.common import ROUTESHOP, Process, print_targets, run

Target = tuple[str, object, bool]

NOISE = 1.1
"""Two runs of one command can differ by this factor."""

_RING = [["v0", "v1", 24], ["v1", "v2", 13], ["v2", "v3", 31], ["v3", "v4", 17], ["v4", "v5", 22], ["v5", "v0", 19]]
NETWORKS = {
    "critical": [*_RING, ["v0", "v3", 40], ["v1", "v4", 37]],
    "tree": [["v0", "v1", 24], ["v1", "v2", 13], ["v1", "v3", 31], ["v0", "v4", 17], ["v4", "v5", 22]],
}

_JSON_TIMES = """
import json, sys, time
text = open(sys.argv[1], encoding="utf-8").read()
began = time.perf_counter()
solution = json.loads(text)
loaded = time.perf_counter()
json.dumps(solution)
print(loaded - began, time.perf_counter() - loaded)
"""


def write_instance(folder: Path, network: str, jobs: int) -> Path:
    """Ten machines, three critical vertices, and two that share the other jobs."""
    counts = {"v1": jobs // 2, "v2": 1, "v3": 3, "v4": jobs - jobs // 2 - 6, "v5": 2}
    path = folder / f"{network}-{jobs}.json"
    path.write_text(json.dumps({"depot": "v0", "edges": NETWORKS[network], "machines": 10, "jobs": counts}))
    return path


def fastest(repeats: int, *commands: list[str | Path]) -> list[Process]:
    """The fastest run of each command. They take turns, so that they meet the same load."""
    rounds = [[_succeeded(command) for command in commands] for _ in range(repeats)]
    return [min(runs, key=lambda process: process.seconds) for runs in zip(*rounds, strict=True)]


def _succeeded(command: list[str | Path]) -> Process:
    process = run(command)
    if process.code != 0:
        sys.exit(f"{' '.join(map(str, command))} ended with {process.code}:\n{process.stdout}{process.stderr}")
    return process


def _at_most(words: str, seconds: float, factor: float, baseline: float) -> Target:
    return words, f"{seconds:.2f} s / {baseline:.2f} s = {seconds / baseline:.2f}", seconds <= factor * baseline


def million(folder: Path, repeats: int) -> Iterator[Target]:
    solution = folder / "solution.json"
    for network in NETWORKS:
        tenth, whole = (write_instance(folder, network, jobs) for jobs in (10**5, 10**6))
        small, solved, checked = fastest(
            repeats,
            [*ROUTESHOP, "solve", tenth, "-o", solution],
            [*ROUTESHOP, "solve", whole, "-o", solution],
            [*ROUTESHOP, "check", whole, solution, "--require-optimal"],
        )
        timings = [_succeeded([sys.executable, "-c", _JSON_TIMES, solution]).stdout.split() for _ in range(repeats)]
        loads, dumps = (min(map(float, column)) for column in zip(*timings, strict=True))
        yield _at_most(f"{network}: solve and write within 3 times json.dumps", solved.seconds, 3, dumps)
        yield _at_most(f"{network}: check within 3 times json.loads", checked.seconds, 3, loads)
        yield _at_most(f"{network}: ten times the jobs within 12 times the time", solved.seconds, 12, small.seconds)
        peak = max(solved.peak_megabytes, checked.peak_megabytes)
        yield f"{network}: under 2 GB", f"{peak:.0f} MB", peak < 2000


def compact(folder: Path, repeats: int) -> Iterator[Target]:
    for network in NETWORKS:
        paths = (write_instance(folder, network, 2 * jobs) for jobs in (10**4, 10**12))
        few, many = fastest(3 * repeats, *([*ROUTESHOP, "solve", path, "--makespan-only"] for path in paths))
        words = f"{network}: --makespan-only no slower with 10^12 jobs in a vertex than with 10^4"
        yield _at_most(words, many.seconds, NOISE, few.seconds)


def start_up(folder: Path, repeats: int) -> Iterator[Target]:
    instance, solution = write_instance(folder, "critical", 20), folder / "solution.json"
    _succeeded([*ROUTESHOP, "solve", instance, "-o", solution])
    imports, helped, checked = fastest(
        3 * repeats,
        [sys.executable, "-c", "import pydantic, typer, numpy"],
        [*ROUTESHOP, "--help"],
        [*ROUTESHOP, "check", instance, solution],
    )
    yield _at_most("--help within twice importing pydantic, typer and numpy", helped.seconds, 2, imports.seconds)
    yield _at_most("check of a small file within twice those imports", checked.seconds, 2, imports.seconds)


PARTS = {"million": million, "compact": compact, "start-up": start_up}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scale", description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--repeats", type=int, default=3, help="the fastest of so many runs counts (default: 3)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        targets = [target for part in options.parts for target in PARTS[part](Path(folder), options.repeats)]
    return print_targets(targets)


if __name__ == "__main__":
    sys.exit(main())
