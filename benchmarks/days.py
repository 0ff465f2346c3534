"""Days, teams and weeks with constraints, impossible days, and 200 jobs for 20 crews, beside CP-SAT with --peers.

`impossible` is each certified instance of `day` and `fresh-day`, with a shift that ends 1 before its optimum. The gap
is to the certified bound, and counts only the time within shifts.
"""

import argparse
import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from benchmarks.common import REFERENCE, evenly, print_targets, routeshop
from benchmarks.trials import Entry, Target, Trial, Trials, at_least, parser_of

_FILES = ("small", "small-teams", "day", "teams", "week")
_FRESH = ("fresh-day", "fresh-teams", "fresh-week")
_LARGE = {"large-10s": 10, "large-60s": 60}
_CERTIFIED = {"small": 1, "small-teams": 1, "day": 15 / 16, "teams": 6 / 16, "impossible": 1}
_MOST_GAP = {"teams": 5, "week": 5}


def main() -> int:
    parser = parser_of("days", __doc__, (*_FILES, *_FRESH, "impossible", *_LARGE), 30)
    parser.add_argument("--reference", type=Path, default=REFERENCE / "days", help="the folder with TIER.jsonl")
    parser.add_argument("--seeds", type=int, nargs="+", default=range(901, 907), help="of the fresh draws")
    parser.add_argument("--z3", action="store_true", help="also run --method z3 on `small`")
    options = parser.parse_args()
    trials, targets = Trials(options), []
    for tier in options.tiers:
        entries = evenly(list(_entries(tier, options, trials)), options.sample)
        for entry in () if options.report else entries:
            trials.run(entry)
            if options.z3 and tier == "small":
                trials.run(entry, "routeshop-z3")
            if entry in evenly(entries, options.peers):
                trials.run(entry, "cp-sat")
        targets += [(f"{tier}: {words}", *rest) for words, *rest in _targets(tier, entries, trials)]
    return print_targets([*trials.report(), *targets])


def _entries(tier: str, options: argparse.Namespace, trials: Trials) -> Iterator[Entry]:
    if tier in _FRESH:
        for seed in options.seeds:
            yield Entry(tier, f"{tier}-{seed}", _drawn(tier.removeprefix("fresh-"), "--seed", seed))
    elif tier in _LARGE:
        drawn = _drawn("teams", "--sites", 200, "--machines", 20, "--trades", 5, "--seed", 1)
        yield Entry(tier, tier, drawn, limit=_LARGE[tier])
    elif tier == "impossible":
        for days in ("day", "fresh-day"):
            optima = {
                each.name: each.makespan for each in trials.of(days) if each.certified == each.makespan < math.inf
            }
            for entry in (
                entry for entry in (_entries(days, options, trials) if optima else ()) if entry.name in optima
            ):
                shift = {"kind": "shift", "within": [[0, optima[entry.name] - 1]]}
                yield Entry(
                    tier, entry.name, entry.source | {"constraints": [*entry.source["constraints"], shift]}, math.inf
                )
    elif (path := options.reference / f"{tier}.jsonl").exists():
        for row in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
            lower = math.inf if row.get("infeasible") else row["lower"] or 0
            upper = math.inf if row.get("upper") is None else row["upper"]
            yield Entry(tier, row["instance"]["name"], row["instance"], lower, upper)
    else:
        print(f"{path} is missing, so that tier is left out; see --reference", file=sys.stderr)


def _drawn(*arguments: object) -> dict:
    return json.loads(routeshop("generate", *arguments).stdout)


def _targets(tier: str, entries: list[Entry], trials: Trials) -> Iterator[Target]:
    instances = {entry.name: entry.source for entry in entries}
    ours = [trial for trial in trials.of(tier) if trial.name in instances]
    if tier in _CERTIFIED:
        certified = {trial.name: trial.is_certified for trial in ours}
        yield from at_least(f"{_CERTIFIED[tier]:.0%} are certified", certified, _CERTIFIED[tier])
    yield from at_least(
        "certified by z3 too",
        {each.name: each.is_certified for each in trials.of(tier, "routeshop-z3") if each.upper < math.inf},
    )
    yield from at_least(
        "none is above `upper`", {each.name: each.makespan <= each.upper for each in ours if each.upper < math.inf}
    )
    yield from at_least(
        "each member of a conflict is needed", {each.name: all(each.needed) for each in ours if each.needed}
    )
    if tier in _LARGE:
        yield from at_least("there is a schedule", {trial.name: trial.makespan < math.inf for trial in ours})
    if gaps := [gap(trial, instances[trial.name]) for trial in ours if trial.makespan < math.inf]:
        most = _MOST_GAP.get(tier, math.inf)
        yield (
            "mean gap in %" + (f", at most {most}" if tier in _MOST_GAP else " (no target)"),
            mean(gaps),
            mean(gaps) <= most,
        )
    ahead = {
        own.name: own.makespan <= other.makespan and own.is_certified >= other.is_proved
        for own, other in trials.pairs(tier, "cp-sat")
    }
    yield from at_least("never behind CP-SAT in makespan or proof", ahead)


def gap(trial: Trial, instance: dict) -> float:
    """Percent. Nights do not count, by the shift that has the most intervals."""
    shifts = [each["within"] for each in instance.get("constraints", ()) if each["kind"] == "shift"]
    days = max(shifts, key=len, default=[])

    def worked(moment: float) -> float:
        spans = (min(moment, math.inf if end is None else end) - begin for begin, end in days if begin < moment)
        return sum(spans) if len(days) > 1 else moment

    return 100 * (worked(trial.makespan) - worked(trial.certified)) / max(1, worked(trial.certified))


if __name__ == "__main__":
    sys.exit(main())
