"""The proved checker on certified solutions: its verdicts, its verdicts on false claims, and its time.

It solves the reference instances. With --saved it takes instead what `benchmarks.days` and `benchmarks.classics` have
left with --keep.
"""

import argparse
import json
import statistics
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks.common import ROOT, TIERS, Case, evenly, print_table, print_targets, routeshop, run
from benchmarks.roads import cases_of

_FOLDER = ROOT / "checker" / "coq"
_PROGRAM = _FOLDER / "routeshop-verified"
_TIERS = (*(tier for tier in TIERS if tier != "bulk"), "roads")
_TIMES, _SECONDS, _BUILD_SECONDS = 5, 5, 180
_INVALID, _NOT_PROVED, _NO_SCHEDULE = 1, 3, 5
_NO_CONSTRAINT = {"kind": "shift", "within": [[0, None]]}


@dataclass(frozen=True)
class _Measured:
    """Times are CPU seconds of whole processes."""

    name: str
    impossible: bool
    confirmed: bool
    past_limit: bool
    refused: bool
    seconds: float
    check_seconds: float
    refusal_seconds: float

    @property
    def in_time(self) -> bool:
        return self.seconds <= max(_SECONDS, _TIMES * self.check_seconds)


def _solved(case: Case, folder: Path, time_limit: float) -> Path:
    instance, solution = (folder / f"{case.name}.{kind}.json" for kind in ("instance", "solution"))
    if not solution.exists():
        folder.mkdir(parents=True, exist_ok=True)
        instance.write_text(json.dumps(case.instance), encoding="utf-8")
        routeshop("solve", instance, "-o", solution, "--time-limit", time_limit, "--workers", 1)
    return solution


def _measure(solution: Path, scratch: Path) -> _Measured | None:
    """None if the solution is not certified."""
    name = solution.name.removesuffix(".solution.json")
    instance = solution.with_name(f"{name}.instance.json")
    checked = routeshop("check", instance, solution, "--require-optimal")
    if checked.code not in (0, _NOT_PROVED, _NO_SCHEDULE):
        sys.exit(f"{name}: {checked.stdout}{checked.stderr}")
    if checked.code == _NOT_PROVED:
        return None
    proved = run([_PROGRAM, instance, solution, "--require-optimal"])
    document, forged = json.loads(solution.read_text(encoding="utf-8")), scratch / "forged.json"
    if impossible := checked.code == _NO_SCHEDULE:
        instance = _feasible(json.loads(instance.read_text(encoding="utf-8")), document["conflict"], scratch)
    else:  # without the schedule, which would refute the bound before its proof is looked at
        bound = document["makespan"] + 1
        document = {"makespan": bound, "certificate": document["certificate"] | {"bound": bound}}
    forged.write_text(json.dumps(document), encoding="utf-8")
    false = run([_PROGRAM, instance, forged])
    answers = proved.code == checked.code, "not verified" in proved.stdout, false.code == _INVALID
    return _Measured(name, impossible, *answers, proved.cpu_seconds, checked.cpu_seconds, false.cpu_seconds)


def _feasible(instance: dict, conflict: list[int], scratch: Path) -> Path:
    """The file of a like instance for which the solver finds a schedule. Its constraints keep their positions."""
    kept = [each if at in conflict else _NO_CONSTRAINT for at, each in enumerate(instance["constraints"])]
    path, schedule = scratch / "feasible.json", scratch / "schedule.json"
    for constraints in _eased(kept, conflict):
        path.write_text(json.dumps(instance | {"constraints": constraints}), encoding="utf-8")
        if routeshop("solve", path, "-o", schedule, "--time-limit", 3).code == 0:
            return path
    raise RuntimeError("there is no schedule even without constraints")


def _eased(constraints: list[dict], conflict: list[int]) -> Iterator[list[dict]]:
    """First with each interval ending later, and then with ever fewer of the conflict."""
    for later in (1, 10, 1000):
        yield [each | {"within": _longer(each["within"], later)} if "within" in each else each for each in constraints]
    for count in range(1, len(conflict) + 1):
        yield [_NO_CONSTRAINT if at in conflict[:count] else each for at, each in enumerate(constraints)]


def _longer(within: list[list[int | None]], later: int) -> list[list[int | None]]:
    """Only the last interval, so that they still rise."""
    return within[:-1] + [[begin, None if end is None else end + later] for begin, end in within[-1:]]


def _build() -> tuple[str, object, bool]:
    run(["make", "-s", "-C", _FOLDER, "clean"])
    built = run(["make", "-s", "-j", "2", "-C", _FOLDER], timeout=3600)
    measured = f"{built.seconds:.0f} s, and {built.cpu_seconds:.0f} s of CPU"
    return f"it builds on two cores in {_BUILD_SECONDS} s", measured, built.code == 0 and built.seconds < _BUILD_SECONDS


def _solutions(given: argparse.Namespace, scratch: Path) -> Iterator[tuple[str, list[Path]]]:
    if given.saved:
        for folder in sorted(given.saved.resolve().iterdir()):
            if folder.is_dir() and folder.name in (given.tier or [folder.name]):
                yield folder.name, evenly(sorted(folder.glob("*.solution.json")), given.sample)
        return
    for tier in given.tier or _TIERS:
        folder = (given.keep or scratch).resolve() / tier
        yield tier, [_solved(case, folder, given.time_limit) for case in cases_of(tier, given.sample)]


def _row(tier: str, tried: int, own: list[_Measured]) -> tuple[object, ...]:
    slowest = max(own, key=lambda each: each.seconds, default=None)
    counts = (sum(getattr(each, key) for each in own) for key in ("impossible", "confirmed", "past_limit", "refused"))
    median = statistics.median(each.seconds for each in own) if own else None
    worst = (slowest.seconds, slowest.check_seconds, slowest.name) if slowest else (None,) * 3
    return tier, tried, len(own), *counts, median, *worst, max((each.refusal_seconds for each in own), default=None)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.verified", description=__doc__)
    parser.add_argument("--tier", action="append", help=f"repeat it; by default all: {', '.join(_TIERS)}")
    parser.add_argument("--sample", type=int, help="at most so many instances of each tier")
    parser.add_argument("--time-limit", type=float, default=20, help="for solving each instance")
    parser.add_argument("--keep", type=Path, help="keep the files as KEEP/TIER/NAME.*.json, and use them again")
    parser.add_argument("--saved", type=Path, help="solve nothing, and take all SAVED/TIER/NAME.*.json")
    parser.add_argument("--build", action="store_true", help="first build the proved checker anew, and time that")
    given = parser.parse_args()
    if not given.saved and (unknown := set(given.tier or ()) - set(_TIERS)):
        parser.error(f"--tier: there is no {min(unknown)}")
    if given.saved and not given.saved.is_dir():
        parser.error(f"--saved: {given.saved} is no folder")
    targets = [_build()] if given.build else []
    if not _PROGRAM.is_file():
        sys.exit("Build the proved checker first: make -C checker/coq")
    rows, measured = [], []
    with tempfile.TemporaryDirectory() as scratch:
        for tier, solutions in _solutions(given, Path(scratch)):
            own = list(filter(None, (_measure(solution, Path(scratch)) for solution in solutions)))
            measured += own
            rows.append(_row(tier, len(solutions), own))
    header = "tier", "solved", "certified", "impossible", "confirmed", "past a limit", "false claim refused"
    print_table((*header, "median s", "most s", "check s", "on", "most s to refuse"), rows)
    bounds, conflicts = ([each for each in measured if each.impossible == kind] for kind in (False, True))
    for target, among, key in [
        ("it confirms each certified solution", measured, "confirmed"),
        ("it refuses each bound raised by 1", bounds, "refused"),
        ("it refuses each proof of impossibility on a feasible instance", conflicts, "refused"),
        (f"at most {_TIMES} times `check`, or {_SECONDS} s", measured, "in_time"),
    ]:
        failed = [each.name for each in among if not getattr(each, key)]
        if among or not measured:
            count = f"{len(among) - len(failed)} of {len(among)}"
            targets.append((target, ", not ".join([count, *failed]), bool(among) and not failed))
    return print_targets(targets)


if __name__ == "__main__":
    sys.exit(main())
