"""What each step for unit times earns: the tiers once with all steps, and again without each, on one worker.

An instance is solved again only if the step helped on it. Otherwise the step's time is taken off. Times and the limit
are CPU seconds in this process, with libraries loaded, so other work on the machine matters little.
"""

import argparse
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

import routeshop
from benchmarks.common import UNIT_TIERS, Case, print_table
from benchmarks.tiers import SUITES, suite_cases
from routeshop_solver._run.budget import UndecidedError
from routeshop_solver._unit import algorithm
from routeshop_solver._unit.graphs.attempt import OnGraphs
from routeshop_solver._unit.schedules.constructions import CONSTRUCTIONS

_UNIT = "routeshop_solver._unit."


def _nothing(*_: Any, **__: Any) -> None:
    return None


def _give_up(*_: Any, **__: Any) -> None:
    raise UndecidedError


_PARTS: dict[str, tuple[list[str], Callable[..., Any]]] = {
    "rerouting": ([_UNIT + "schedules.rerouting.reroute"], _nothing),
    "spreading prices": ([_UNIT + "spreading.spreader.spread"], _nothing),
    "the LP over plans": ([_UNIT + "bounds.branching.branch_and_price"], _nothing),
    "rounding the LP": ([_UNIT + "bounds.branching._round"], _nothing),
    "listing tours": (["routeshop_solver._tours.near.tours_within"], _give_up),
    "Numba": (
        [_UNIT + "schedules.local_search.descent.make_ready", _UNIT + "spreading.spreader.make_ready"],
        _give_up,
    ),
    "PyVRP": (["routeshop_solver._tours.shortest.strong_tour"], lambda _, order, *__, **___: order),
    "threadpoolctl": (
        [_UNIT + "spreading.prices.one_thread", "routeshop_solver._crowding.prover.one_thread"],
        nullcontext,
    ),
}
"""What runs inside a step: its functions, and what stands in for them when it is off."""
_UNSEEN = {"spreading prices", "listing tours", "Numba", "PyVRP", "threadpoolctl"}
"""These can help without reporting anything themselves."""
NAMES = [*list(CONSTRUCTIONS)[2:], *(turn.name for turn in algorithm.TURNS), *_PARTS]


@dataclass
class Outcome:
    gap: int = 0  # between the makespan and the certified bound
    seconds: float = 0
    spent: dict[str, float] = field(default_factory=dict)  # by each step that ran
    helped: set[str] = field(default_factory=set)
    running: list[str] = field(default_factory=list)


@contextmanager
def _without(off: str | None, outcome: Outcome) -> Iterator[None]:
    """Every step notes its time, and the one that is `off` does nothing."""

    def switch(name: str, step: Callable[..., Any], instead: Callable[..., Any] = _nothing) -> Any:
        def noted(*arguments: Any, **options: Any) -> Any:
            if name == off:
                return instead(*arguments, **options)
            began = time.process_time()
            outcome.running.append(name)
            outcome.helped |= {name} & _UNSEEN
            try:
                return step(*arguments, **options)
            finally:
                outcome.spent[outcome.running.pop()] = outcome.spent.get(name, 0) + time.process_time() - began

        return noted

    with ExitStack() as stack:
        stack.enter_context(patch("routeshop_solver._run.budget.time", SimpleNamespace(monotonic=time.process_time)))
        swapped = {}
        for name, (targets, instead) in _PARTS.items():
            for target in targets:
                original = (patcher := patch(target)).getter().__dict__[patcher.attribute]
                swapped[original] = stack.enter_context(patch(target, switch(name, original, instead)))
        turns = []
        for turn in algorithm.TURNS:
            step = turn.step
            if isinstance(step, OnGraphs):
                step = OnGraphs(tuple(swapped.get(method, method) for method in step.methods))
            turns.append(turn._replace(step=switch(turn.name, step)))
        stack.enter_context(patch.object(algorithm, "TURNS", turns))
        constructions = {name: switch(name, step) for name, step in CONSTRUCTIONS.items()}
        stack.enter_context(patch.dict(CONSTRUCTIONS, constructions))
        yield


def _solve(case: Case, off: str | None, limit: float) -> Outcome:
    outcome, instance = Outcome(), routeshop.Instance(**case.instance)
    with _without(off, outcome):
        began = time.process_time()
        solution = routeshop.solve(
            instance,
            time_limit=limit,
            workers=1,
            makespan_only=True,
            on_progress=lambda progress: outcome.helped.update(outcome.running, [progress.schedule_step]),
        )
        outcome.seconds = time.process_time() - began
    assert solution.makespan is not None
    assert solution.certificate is not None
    outcome.gap = solution.makespan - int(solution.certificate["bound"])
    return outcome


def _again(case: Case, whole: Outcome, off: str | None, limit: float) -> Outcome:
    if off in whole.helped:
        return _solve(case, off, limit)
    return replace(whole, seconds=whole.seconds - whole.spent.get(str(off), 0))


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.steps", description=__doc__)
    tiers = [*UNIT_TIERS, "ties", "hundred"]
    parser.add_argument("--tiers", nargs="+", default=tiers, metavar="TIER[:N]", help="at most N instances of the tier")
    parser.add_argument("--steps", nargs="*", choices=NAMES, default=NAMES)
    parser.add_argument("--time-limit", type=float, default=30)
    options = parser.parse_args()
    cases = []
    for tier, _, sample in (tier.partition(":") for tier in options.tiers):
        if tier not in SUITES:
            parser.error(f"--tiers: {tier} is none of {', '.join(SUITES)}")
        cases += (own := suite_cases(tier, int(sample) if sample else None))
        _solve(own[0], None, options.time_limit)  # loads the libraries
    whole = [_solve(case, None, options.time_limit) for case in cases]
    rows = []
    for off in [None, *options.steps]:
        found = [_again(case, one, off, options.time_limit) for case, one in zip(cases, whole, strict=True)]
        helped = sum(off in one.helped for one in whole) if off else None
        certified, gap = f"{sum(one.gap == 0 for one in found)}/{len(cases)}", sum(one.gap for one in found)
        compiled = sum("Numba" in one.spent for one in found)
        rows.append((off or "nothing", helped, certified, gap, sum(one.seconds for one in found), compiled))
        print(*rows[-1], sep=", ", file=sys.stderr)
    print_table(("turned off", "helped on", "certified", "sum of gaps", "CPU s", "load Numba"), rows)
    return 0


if __name__ == "__main__":
    sys.exit(main())
