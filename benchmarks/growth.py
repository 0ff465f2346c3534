"""How time and peak memory grow with each of n, m, g and the travel times, up to ten times the usual.

The usual instance has 10 vertices in a square of side 100, 10 machines, and 1 to 10 jobs in each vertex. For n, every
other vertex has 1,000 jobs instead, so that critical vertices remain. Times are taken inside the process.
"""

import argparse
import sys
from statistics import median
from typing import Any

from benchmarks.attempt import attempt
from benchmarks.common import print_table
from routeshop._generate import generate

DIMENSIONS = ("n", "m", "g", "travel")


def instance(dimension: str, factor: int, seed: int) -> dict[str, Any]:
    times = dict.fromkeys(DIMENSIONS, 1) | {dimension: factor}
    drawn = generate(
        "euclid", vertices=10 * times["g"], machines=10 * times["m"], jobs=(1, 10), travel=100, seed=seed
    ).model_dump(mode="json", exclude_none=True)
    drawn["edges"] = [[u, v, time * times["travel"]] for u, v, time in drawn["edges"]]
    if dimension == "n":
        drawn["jobs"] |= dict.fromkeys(list(drawn["jobs"])[1::2], 1000 * factor)
    return drawn


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.growth", description=__doc__)
    parser.add_argument("--dimensions", nargs="+", choices=DIMENSIONS, default=DIMENSIONS)
    parser.add_argument("--factors", nargs="+", type=int, default=[1, 2, 5, 10])
    parser.add_argument("--seeds", type=int, default=3, help="instances per row (default: 3)")
    parser.add_argument("--limit", type=float, default=10, help="seconds per instance (default: 10)")
    options = parser.parse_args()
    rows, failed = [], False
    for dimension in options.dimensions:
        for factor in options.factors:
            drawn = (instance(dimension, factor, seed) for seed in range(options.seeds))
            outcomes = [attempt("routeshop", one, options.limit) for one in drawn]
            for trouble in filter(None, (outcome.trouble for outcome in outcomes)):
                failed = True
                print(f"{dimension} times {factor}: {trouble}", file=sys.stderr)
            seconds = [outcome.seconds if outcome.certified else options.limit for outcome in outcomes]
            certified = f"{sum(outcome.certified for outcome in outcomes)}/{len(outcomes)}"
            peak = max(outcome.megabytes for outcome in outcomes)
            rows.append((dimension, factor, certified, median(seconds), max(seconds), peak))
    print_table(("grown", "factor", "certified", "median s", "worst s", "peak MB"), rows)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
