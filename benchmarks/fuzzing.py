"""How many cases the fuzzer judges on one core: of a quick solver, and of our own beside an earlier release."""

import argparse
import json
import os
import resource
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.common import ROOT, print_table, print_targets

PACKAGES = ("checker", "solver", "fuzz", "app")

_IN_PROCESS = """
import json, routeshop_fuzz
from greedy_solver import solve
quick = lambda instance: solve(instance.model_dump())
report = routeshop_fuzz.fuzz(quick, time_limit={}, seed={}, accept_suboptimal=True)
print(json.dumps(report.document()))
"""


def use_one_core() -> None:
    """For this process and all that it starts, where the system allows it."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def campaign(checkout: Path, arguments: list[str]) -> dict[str, Any]:
    """The report of Python with these arguments and that checkout's code, and the CPU time that it took."""
    folders = [checkout / name for name in (*PACKAGES, "examples")]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, folders))}
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    with tempfile.TemporaryDirectory() as folder:
        ended = subprocess.run([sys.executable, *arguments], cwd=folder, env=environment, stdout=subprocess.PIPE)
    return json.loads(ended.stdout) | {"cpu": sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fuzzing", description=__doc__)
    parser.add_argument("release", type=Path, help="a checkout of the release to compare with")
    parser.add_argument("--seconds", type=float, default=120, help="for each campaign on our own solver")
    parser.add_argument("--seed", type=int, default=2027)
    options = parser.parse_args()
    if not (options.release / "fuzz").is_dir():
        parser.error(f"{options.release} is no checkout of routeshop")
    use_one_core()
    release, short = options.release.resolve(), min(options.seconds, 10)
    fuzz = ["-m", "routeshop", "fuzz", "--json", "--workers", "1", "--seed", str(options.seed), "--time-limit"]
    greedy = shlex.join([sys.executable, str(ROOT / "examples" / "greedy_solver.py")])
    quick = [*fuzz, str(short), "--accept-suboptimal", "--solver"]
    runs = {
        "a function": campaign(ROOT, ["-c", _IN_PROCESS.format(short, options.seed)]),
        "--solver-lines": campaign(ROOT, [*quick, greedy, "--solver-lines"]),
        "a process a case": campaign(ROOT, [*quick, f"{greedy} {{instance}}"]),
        "a process a case, release": campaign(release, [*quick, f"{greedy} {{instance}}"]),
        "our own": campaign(ROOT, [*fuzz, str(options.seconds)]),
        "our own, release": campaign(release, [*fuzz, str(options.seconds)]),
    }
    rate = {name: run["judged"] / run["seconds"] for name, run in runs.items()}
    print_table(
        ("solver", "cases", "a second", "a CPU second", "judgements", "timed out", "findings"),
        [
            (name, run["judged"], rate[name], run["judged"] / run["cpu"], *_judgements(run), len(run["findings"]))
            for name, run in runs.items()
        ],
    )
    own = runs["our own"]
    times, (judgements, timed_out) = own["judged"] / runs["our own, release"]["judged"], _judgements(own)
    slack = own["kinds"]["positive slack"] / own["kinds"]["unit times"]
    return print_targets(
        [
            *((f"{name}: 50 cases a second", rate[name], rate[name] >= 50) for name in list(runs)[:2]),
            ("our own: 5 times the cases of the release", times, times >= 5),
            ("half of the unit cases have positive slack", f"{slack:.0%}", slack >= 0.5),
            ("under 1 % of the judgements time out", f"{timed_out / judgements:.2%}", timed_out < judgements / 100),
            ("no findings", len(own["findings"]), not own["findings"]),
        ]
    )


def _judgements(run: dict[str, Any]) -> tuple[int, int]:
    """All, and those that timed out."""
    timed_out = sum(run["timed_out"].values())
    return sum(run["passed"].values()) + timed_out, timed_out


if __name__ == "__main__":
    sys.exit(main())
