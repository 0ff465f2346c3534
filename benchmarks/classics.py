"""The classical job shops and TSPs with time windows against their known optima. --peers needs the `classics` extra.

The peers are CP-SAT, Pumpkin writing its proof for job shops, and DIDPPy for TSPTW. All may pass through a site.
`hard` has no target: it is the four hardest open shops, and two draws with about as many machines as jobs.
"""

import csv
import sys
from collections.abc import Iterator
from statistics import median

from benchmarks.common import evenly, print_targets, public_data
from benchmarks.general_steps import drawn
from benchmarks.trials import Entry, Target, Trials, at_least, parser_of

_PEERS = {"tsptw": ("cp-sat", "didppy"), "jobshop": ("cp-sat", "pumpkin"), "hard": ()}
_CERTIFIED = {"tsptw": (455, 467), "jobshop": (62, 68)}
_HARD_OPEN_SHOPS, _HARD_DRAWS = ("j7-per0-0", "j8-per0-1", "j8-per10-1", "j8-per10-2"), ("12x10", "100x100")


def main() -> int:
    options = parser_of("classics", __doc__, tuple(_PEERS), 60).parse_args()
    trials = Trials(options)
    for tier in () if options.report else options.tiers:
        entries = evenly(list(_hard() if tier == "hard" else _entries(tier)), options.sample)
        for entry in entries:
            for solver in ("routeshop", *_PEERS[tier] * (entry in evenly(entries, options.peers))):
                trials.run(entry, solver)
    targets = [(f"{tier}: {words}", *rest) for tier in _CERTIFIED for words, *rest in _targets(tier, trials)]
    return print_targets([*trials.report(), *targets])


def _entries(tier: str) -> Iterator[Entry]:
    folder = public_data(tier).resolve()
    for row in csv.DictReader((folder / "optima.csv").read_text(encoding="utf-8").splitlines()):
        if tier == "jobshop":
            yield Entry(tier, row["name"], folder / row["name"], int(row["lower"]), int(row["upper"]), ("--job-shop",))
        else:
            bounds = int(row["passing_through"] or 0), int(row["passing_through"] or row["upper"])
            yield Entry(tier, f"{row['set']}-{row['file']}", folder / row["set"] / row["file"], *bounds)


def _hard() -> Iterator[Entry]:
    folder = public_data("openshop").resolve()
    for row in csv.DictReader((folder / "optima.csv").read_text(encoding="utf-8").splitlines()):
        if (name := row["name"]) in _HARD_OPEN_SHOPS:
            yield Entry("hard", name, folder / "brucker" / f"{name}.txt", int(row["lower"]), int(row["upper"]))
    for case in *drawn("fresh", 0), *drawn("crowded", 0):
        if case.name in _HARD_DRAWS:
            yield Entry("hard", case.name, case.instance)


def _targets(tier: str, trials: Trials) -> Iterator[Target]:
    if not (ours := trials.of(tier)):
        return
    least, total = _CERTIFIED[tier]
    yield from at_least(
        f"{least} in {total} are certified", {each.name: each.is_certified for each in ours}, least / total
    )
    quick = {each.name: each.check_seconds <= 15 and each.check_megabytes <= 2000 for each in ours}
    yield from at_least("no check takes over 15 s or 2 GB", quick)
    if tier == "tsptw":
        seconds = median(trial.seconds for trial in ours)
        yield "a median of at most 1 s", seconds, seconds <= 1
    else:
        near = {each.name: each.makespan <= 1.03 * each.upper for each in ours if not each.is_certified}
        yield from at_least("the others end within 3 %", near)
        yield from (
            ("ft10 within 5 s", each.seconds, each.is_certified and each.seconds <= 5)
            for each in ours
            if each.name == "ft10"
        )
    for peer in _PEERS[tier]:
        if pairs := trials.pairs(tier, peer):
            own, theirs = sum(own.is_certified for own, _ in pairs), sum(other.is_proved for _, other in pairs)
            words, margin = {"pumpkin": ("more than", 1), "cp-sat": ("as many as", 0)}.get(
                peer, ("beside what", -total)
            )
            yield f"certified, {words} {peer} proves", f"{own} to {theirs} of {len(pairs)}", own >= theirs + margin


if __name__ == "__main__":
    sys.exit(main())
