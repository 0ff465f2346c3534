"""All code that Numba compiles. `routeshop compile` and the fuzzer know no other."""

from collections.abc import Callable, Iterator
from importlib import import_module

from routeshop_solver._engines.worker import Worker
from routeshop_solver._run.budget import Budget

WarmUp = Callable[[], object]
"""A `Kernel`, or a top-level function that calls compiled functions on tiny input of the types that they will get."""

WARM_UPS = {
    "tabu search for orders": ("_days.tabu", "KERNEL"),
    "annealing for days": ("_days.annealing", "KERNEL"),
    "annealing": ("_general.annealing", "_warm_up"),
    "local search": ("_unit.schedules.local_search.descent", "_warm_up"),
    "spreading prices": ("_unit.spreading.passes", "warm_up"),
    "clause learner": ("_clauses.learner", "KERNEL"),
    "labels of rounds": ("_rounds.labels", "KERNEL"),
}
"""The module and the warm-up of each part. A step that runs only compiled has its own name here."""


def warm_up_of(name: str) -> WarmUp:
    module, function = WARM_UPS[name]
    warm_up: WarmUp = getattr(import_module(f"routeshop_solver.{module}"), function)
    return warm_up


def fill_cache() -> Iterator[tuple[str, bool]]:
    """Compile what is missing. Gives each part's name, and whether it was in the cache already."""
    from routeshop_solver._engines.readiness import is_ready

    for name in WARM_UPS:
        if not (was_there := is_ready(warm_up := warm_up_of(name))):
            warm_up()
        yield name, was_there


def uncached() -> list[str]:
    """The parts that a new process would have to compile."""
    with Worker(_missing, ()) as worker:
        return list(worker.results(Budget.of(float("inf"))))


def _missing() -> Iterator[str]:
    from routeshop_solver._engines.readiness import is_ready

    return (name for name in WARM_UPS if not is_ready(warm_up_of(name)))
