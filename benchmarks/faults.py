"""Plants each fault in a copy of the source, and times how long a default campaign takes to find it."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.common import ROOT, ROUTESHOP, print_table, print_targets
from benchmarks.planted import FAULTS, Fault

_PACKAGES = ("checker", "solver", "fuzz", "cli")


def first_finding(fault: Fault, seed: int) -> dict[str, Any] | None:
    with tempfile.TemporaryDirectory() as folder:
        for package in _PACKAGES:
            shutil.copytree(ROOT / package, Path(folder, package))
        path = Path(folder, fault.file)
        path.write_text(path.read_text(encoding="utf-8").replace(fault.right, fault.wrong), encoding="utf-8")
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(str(Path(folder, package)) for package in _PACKAGES)}
        command = [*ROUTESHOP, "fuzz", "--seed", str(seed), "--fail-fast", "--json"]
        report = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False).stdout
    return next(iter(json.loads(report)["findings"]), None)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.faults", description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", metavar="TEXT", help="the faults with this in their names")
    options = parser.parse_args()
    rows, found = [], 0
    for name in (name for name in FAULTS if options.only in name):
        finding = first_finding(FAULTS[name], options.seed)
        print(name, finding, file=sys.stderr, flush=True)
        if finding is None:
            rows.append((name, None, None, None))
            continue
        found, instance = found + 1, finding["instance"]
        jobs = sum(instance["jobs"].values()) if isinstance(instance["jobs"], dict) else len(instance["jobs"])
        size = f"{len(instance['edges'])}, {instance['machines']}, {jobs}"
        rows.append((name, finding["found_after"], finding["property"], size))
    print_table(("fault", "found after s", "by", "shrunk to edges, machines, jobs"), rows)
    return print_targets([("a 60 s campaign finds each fault", f"{found}/{len(rows)}", found == len(rows))])


if __name__ == "__main__":
    sys.exit(main())
