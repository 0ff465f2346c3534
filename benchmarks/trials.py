"""What `days` and `classics` share: one solver on one file, judged by `routeshop check`, in a file of results.

Our time is that of the whole command, with its start, its proof and its own check. A peer's starts once it is loaded.
"""

import argparse
import json
import math
import os
import sys
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from statistics import median

from benchmarks.attempt import all_cores
from benchmarks.common import ROOT, print_table, routeshop, run
from routeshop import read_instance

Target = tuple[str, object, bool]
OURS = {"routeshop": (), "routeshop-z3": ("--method", "z3")}


@dataclass(frozen=True)
class Entry:
    """A file, or JSON data. Its optimum lies in lower..upper, where infinity stands for no schedule."""

    tier: str
    name: str
    source: Path | dict
    lower: float = 0
    upper: float = math.inf
    flags: tuple[str, ...] = ()
    limit: float | None = None


@dataclass(frozen=True)
class Trial:
    """`makespan` and `certified` are the checker's, and `bound` is the solver's word. Infinity is no schedule."""

    tier: str
    name: str
    solver: str
    lower: float
    upper: float
    limit: float
    cores: int
    seconds: float
    makespan: float = math.inf
    bound: float = 0
    certified: float = 0
    check_seconds: float = 0
    check_megabytes: float = 0
    trouble: str = ""
    needed: list[bool | None] = field(default_factory=list)
    """For each member of a conflict, whether the others have a schedule. None if that was not decided."""

    @property
    def is_certified(self) -> bool:
        return self.certified == self.makespan

    @property
    def is_proved(self) -> bool:
        return self.bound == self.makespan and not self.is_wrong

    @property
    def is_wrong(self) -> bool:
        return bool(self.trouble) or self.makespan < self.lower or self.bound > min(self.upper, self.makespan)


def parser_of(module: str, description: str, tiers: Sequence[str], limit: float) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"python -m benchmarks.{module}", description=description)
    add = parser.add_argument
    add("--tiers", nargs="+", choices=tiers, default=tiers)
    add("--time-limit", type=float, default=limit, help=f"seconds for each attempt (default: {limit})")
    add("--sample", type=int, metavar="N", help="at most N instances of each tier, evenly spaced")
    add("--peers", type=int, default=0, metavar="N", help="run the peers too, on at most N of those in each tier")
    add("--cores", type=int, default=all_cores(), help="for every solver (default: all)")
    add("--results", type=Path, default=ROOT / "build" / f"{module}.jsonl", help="a run goes on where this file ends")
    add("--keep", type=Path, help="keep our files as KEEP/TIER/NAME.instance.json and NAME.solution.json")
    add("--report", action="store_true", help="run nothing, only report")
    return parser


class Trials:
    """All in the results file that had this limit and these cores."""

    def __init__(self, options: argparse.Namespace) -> None:
        self.options, self._done = options, {}
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: options.cores])
        options.results.parent.mkdir(parents=True, exist_ok=True)
        options.results.touch()
        for row in map(json.loads, options.results.read_text(encoding="utf-8").splitlines()):
            if (row.pop("asked"), row["cores"]) == (options.time_limit, options.cores):
                self._done[row["tier"], row["solver"], row["name"]] = Trial(**row)
        if not options.report and (compiled := routeshop("compile")).code:
            sys.exit(compiled.stderr)

    def of(self, tier: str, solver: str = "routeshop") -> list[Trial]:
        return [trial for key, trial in self._done.items() if key[:2] == (tier, solver)]

    def run(self, entry: Entry, solver: str = "routeshop") -> None:
        if (key := (entry.tier, solver, entry.name)) not in self._done:
            with tempfile.TemporaryDirectory() as scratch:
                keep = self.options.keep if solver == "routeshop" else None
                self._done[key] = trial = _try(entry, solver, self.options, Path(keep or scratch, entry.tier).resolve())
            with self.options.results.open("a", encoding="utf-8") as file:
                print(json.dumps({"asked": self.options.time_limit, **asdict(trial)}), file=file)
            result = f"{trial.makespan} >= {trial.bound} in {trial.seconds:.1f} s {trial.trouble}"
            print(*key, result, file=sys.stderr, flush=True)

    def pairs(self, tier: str, peer: str) -> list[tuple[Trial, Trial]]:
        ours = {trial.name: trial for trial in self.of(tier)}
        return [(ours[other.name], other) for other in self.of(tier, peer) if other.name in ours]

    def report(self) -> list[Target]:
        """Print the figures. Beside a peer, ours are repeated for the peer's sample."""
        rows = []
        for tier, solver in sorted({key[:2] for key in self._done}, key=lambda key: (key[0], key[1] not in OURS, key)):
            rows.append((tier, solver, *_figures(self.of(tier, solver))))
            if solver not in OURS and (pairs := self.pairs(tier, solver)):
                rows.append((tier, "routeshop, on those", *_figures([own for own, _ in pairs])))
        header = "tier", "solver", "tried", "proved", "certified", "no answer", "median s", "most s"
        print_table((*header, "slowest check s", "largest check MB"), rows)
        right = {f"{each.solver} on {each.name} {each.trouble}": not each.is_wrong for each in self._done.values()}
        return list(at_least("no result is invalid, crashes or contradicts the reference", right))


def at_least(words: str, holds: dict[str, bool], share: float = 1) -> Iterable[Target]:
    """A target for a share of the instances. If none was tried, it is not reported as met."""
    if holds:
        misses = [name for name, met in holds.items() if not met]
        count = ", not ".join([f"{len(holds) - len(misses)} of {len(holds)}", *misses[:12]])
        yield words, count, len(holds) - len(misses) >= share * len(holds) - 1e-9


def _figures(trials: list[Trial]) -> tuple[object, ...]:
    seconds, ours = [trial.seconds for trial in trials], trials[0].solver in OURS
    silent = sum(trial.bound < trial.makespan == math.inf for trial in trials)
    checks = max(each.check_seconds for each in trials), max(each.check_megabytes for each in trials)
    counts = sum(each.is_proved for each in trials), sum(each.is_certified for each in trials) if ours else None
    return len(trials), *counts, silent, median(seconds), max(seconds), *(checks if ours else (None, None))


def _try(entry: Entry, solver: str, options: argparse.Namespace, folder: Path) -> Trial:
    folder.mkdir(parents=True, exist_ok=True)
    instance, solution = (folder / f"{entry.name}.{kind}.json" for kind in ("instance", "solution"))
    solution.unlink(missing_ok=True)
    if isinstance(entry.source, dict):
        instance.write_text(json.dumps(entry.source), encoding="utf-8")
    elif options.keep or solver not in OURS:
        read = read_instance(entry.source, job_shop="--job-shop" in entry.flags)
        instance.write_text(read.model_dump_json(exclude_none=True), encoding="utf-8")
    given = (instance,) if isinstance(entry.source, dict) else (entry.source, *entry.flags)
    limit = entry.limit or options.time_limit
    if solver in OURS:
        done = routeshop("solve", *given, "-o", solution, "--time-limit", limit, *OURS[solver], timeout=2 * limit + 60)
    else:
        command = [sys.executable, "-m", "benchmarks.peers", solver, instance, solution, str(limit)]
        done = run(command, timeout=2 * limit + 60, megabytes=4000)
    trial = Trial(entry.tier, entry.name, solver, entry.lower, entry.upper, limit, options.cores, done.seconds)
    if done.code < 0 and solver not in OURS:
        return replace(trial, seconds=limit)  # out of time or memory
    if done.code not in (0, 3, 5):
        return replace(trial, trouble=f"exit {done.code}: {done.stderr.strip()[-200:]}")
    if solver not in OURS:
        said = json.loads(done.stdout.splitlines()[-1])
        trial = replace(trial, seconds=said["seconds"], bound=said["bound"])
    return _judged(trial, given, solution, done.code) if solution.exists() else trial


def _judged(trial: Trial, given: Sequence[object], solution: Path, code: int) -> Trial:
    checked = routeshop("check", given[0], solution, *given[1:], "--json")
    if checked.code not in (0, 3, 5) or (checked.code == 5) != (code == 5):
        return replace(trial, trouble=f"check ends with {checked.code}: {(checked.stdout + checked.stderr)[:300]}")
    verdict = json.loads(checked.stdout)
    certified = math.inf if checked.code == 5 else verdict["certified_bound"]
    if checked.code == 5:
        asked = run([sys.executable, "-m", "benchmarks.needed", str(given[0]), solution, str(trial.limit)], 3600)
        trial = (
            replace(trial, trouble=asked.stderr[-200:])
            if asked.code
            else replace(trial, needed=json.loads(asked.stdout))
        )
    return replace(
        trial,
        makespan=math.inf if verdict["makespan"] is None else verdict["makespan"],
        bound=certified if trial.solver in OURS else trial.bound,
        certified=certified,
        check_seconds=checked.seconds,
        check_megabytes=checked.peak_megabytes,
    )
