"""Networks of real size through the command: TSPLIB, its one-way networks, three large ones, and a road graph."""

import argparse
import csv
import json
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks.common import REFERENCE, print_table, print_targets, public_data, routeshop


@dataclass(frozen=True)
class Run:
    """It must end within `seconds`, at most `gap` above its certified bound, and at `optimum` if that is known."""

    name: str
    instance: tuple[object, ...]
    seconds: float
    gap: float = 0
    optimum: int | None = None


def runs(part: str, folder: Path) -> Iterator[Run]:
    if part == "tsplib":
        for row in csv.DictReader((REFERENCE / "tsplib.csv").read_text(encoding="utf-8").splitlines()):
            options = "--machines", row["machines"], "--jobs-per-vertex", row["jobs_per_vertex"]
            seconds = 30 if int("".join(filter(str.isdigit, row["name"]))) <= 60 else 120
            name = f"{row['name']}, m = {row['machines']}"
            yield Run(
                name, (public_data("tsplib") / f"{row['name']}.tsp", *options), seconds, optimum=int(row["optimum"])
            )
    elif part == "atsp":
        atsp = public_data("atsp")
        for row in csv.DictReader((atsp / "optima.csv").read_text(encoding="utf-8").splitlines()):
            optimum = int(row["shortest_closed_walk"]) + int(row["vertices"]) - 1
            instance = atsp / f"{row['name']}.atsp", "--machines", 1, "--jobs-per-vertex", 1
            yield Run(row["name"], instance, 60, optimum=optimum)
    elif part == "large":
        for name in ("pcb442", "rat783", "pr1002"):
            yield Run(
                name, (public_data("tsplib") / f"{name}.tsp", "--machines", 5, "--jobs-per-vertex", 2), 60, gap=0.03
            )
    else:
        path = folder / "roads.json"
        routeshop("generate", "roads", "--vertices", 100_000, "--sites", 30, "--machines", 5, "-o", path)
        yield Run("roads, 30 sites", (path,), 60)
        routeshop("generate", "roads", "--vertices", 100_000, "--sites", 300, "--machines", 2, "--jobs", 1, "-o", path)
        yield Run("roads, 300 sites", (path,), 60, gap=0.01)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.networks", description=__doc__)
    parts = ["tsplib", "atsp", "large", "roads"]
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    rows, targets = [], []
    with tempfile.TemporaryDirectory() as folder:
        solution = Path(folder, "solution.json")
        for part in parser.parse_args().parts:
            met = []
            for run in runs(part, Path(folder)):
                solved = routeshop("solve", *run.instance, "-o", solution, "--time-limit", run.seconds)
                checked = routeshop("check", run.instance[0], solution, *run.instance[1:], "--json")
                if solved.code or checked.code:
                    sys.exit(f"{run.name}: {solved.stderr}{checked.stdout}{checked.stderr}")
                verdict = json.loads(checked.stdout)
                gap = verdict["makespan"] / verdict["certified_bound"] - 1
                size = len(json.dumps(json.loads(solution.read_bytes())["certificate"], separators=",:")) / 1e6
                peak = max(solved.peak_megabytes, checked.peak_megabytes)
                rows.append((run.name, 100 * gap, solved.seconds, checked.seconds, size, peak))
                right = gap <= run.gap and run.optimum in (None, verdict["makespan"])
                quick = solved.seconds <= 1.1 * run.seconds and checked.seconds <= max(1, solved.seconds)
                met.append(right and quick and size <= 10 and peak <= 2000)
            targets.append((f"{part}: within its gap, time, 10 MB and 2 GB", f"{sum(met)}/{len(met)}", all(met)))
    print_table(("network", "gap %", "solve s", "check s", "certificate MB", "peak MB"), rows)
    return print_targets(targets)


if __name__ == "__main__":
    sys.exit(main())
