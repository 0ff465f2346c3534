"""Plants each fault in a copy of the source, and times how long a campaign on one core takes to find it.

The campaign has the default flags, and `--constraints` for a fault that only days can show.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.common import ROOT, print_table, print_targets
from benchmarks.fuzzing import PACKAGES, campaign, use_one_core
from benchmarks.planted import FAULTS, Fault

_TARGET_SECONDS = 20


def first_finding(fault: Fault, seed: int, flags: list[str]) -> dict[str, Any] | None:
    """With the CPU time of the whole command, start-up and shrinking included."""
    with tempfile.TemporaryDirectory() as folder:
        for package in PACKAGES:
            shutil.copytree(ROOT / package, Path(folder, package), ignore=shutil.ignore_patterns("coq"))
        path = Path(folder, fault.file)
        source = path.read_text(encoding="utf-8")
        if source.count(fault.right) != 1:
            sys.exit(f"{fault.file} no longer holds {fault.right!r} exactly once")
        path.write_text(source.replace(fault.right, fault.wrong), encoding="utf-8")
        command = ["-m", "routeshop", "fuzz", "--seed", str(seed), "--workers", "1", "--fail-fast", "--json", *flags]
        report = campaign(Path(folder), command)
    return report["findings"][0] | {"cpu": report["cpu"]} if report["findings"] else None


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.faults", description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--only", default="", metavar="TEXT", help="the faults with this in their names")
    parser.add_argument("--seconds", type=float, default=60, help="when to give up on a fault")
    parser.add_argument("--shrink-time", type=float, default=10)
    options = parser.parse_args()
    use_one_core()
    flags = ["--time-limit", str(options.seconds), "--shrink-time", str(options.shrink_time)]
    rows, in_time = [], 0
    for name in (name for name in FAULTS if options.only in name):
        for_days = ["--constraints"] * name.startswith(("days", "teams", "impossible"))
        findings = [first_finding(FAULTS[name], seed, [*flags, *for_days]) for seed in options.seeds]
        found = [finding for finding in findings if finding is not None]
        in_time += sum(finding["found_after"] <= _TARGET_SECONDS for finding in found) == len(findings)
        columns = [
            ", ".join("never" if finding is None else f"{finding[key]:.0f}" for finding in findings)
            for key in ("found_after", "cpu", "found_in_case")
        ]
        properties = ", ".join(dict.fromkeys(finding["property"] for finding in found))
        rows.append((name, *columns, properties, max((_size(finding["instance"]) for finding in found), default=None)))
        print(*rows[-1], sep=" | ", file=sys.stderr, flush=True)
    print_table(("fault", "found after s", "CPU s", "in case", "by", "shrunk to edges, machines, jobs"), rows)
    target = f"each fault is found within {_TARGET_SECONDS} s on every seed"
    return print_targets([(target, f"{in_time}/{len(rows)}", in_time == len(rows) > 0)])


def _size(instance: dict[str, Any]) -> tuple[int, int, int]:
    jobs = instance["jobs"]
    return len(instance["edges"]), instance["machines"], sum(jobs.values()) if isinstance(jobs, dict) else len(jobs)


if __name__ == "__main__":
    sys.exit(main())
