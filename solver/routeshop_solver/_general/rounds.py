"""`--method auto` for any times: rounds of growing length, each ending with the complete model."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from random import Random

from routeshop_solver._budget import Budget, UndecidedError, usable_cores
from routeshop_solver._general import disjunctive
from routeshop_solver._general.annealing import Annealer
from routeshop_solver._general.beam import beam_search, widest
from routeshop_solver._general.record import Record
from routeshop_solver._general.shop import Shop

_TINY = 12
"""With so few operations, the complete model is quicker than any help."""


def close_gap(record: Record, tours: list[list[int]], budget: Budget) -> None:
    shop, random, cores = record.shop, Random(0), usable_cores()
    annealer = Annealer(shop, tours, random)

    def anneal(moves: int, budget: Budget) -> None:
        def on_best(order: list[int], makespan: int) -> bool:
            if makespan < record.makespan:
                record.offer(order, "annealing")
            return record.incumbent.closed

        with suppress(UndecidedError):
            annealer.run(moves, budget, on_best)

    anneal(2 * shop.size, budget.part(0.3))
    _widen(record, random, budget.part(0.3, at_most=shop.size / 40))
    seconds, share = 0.5, _share_of_complete(shop)
    while not record.incumbent.closed:
        budget.check()
        this_round = budget.part(at_most=seconds if 2 * seconds < budget.left else budget.left)
        if shop.size > _TINY:
            searching = this_round.part(1 - share)
            with ThreadPoolExecutor(1) as beside:
                # Annealing holds Python's lock and CP-SAT does not, so they can share two cores.
                improving = beside.submit(_improve, record, Random(random.random()), searching) if cores > 1 else None
                anneal(int(seconds * 2 * shop.size**2), searching.part(0.7 if shop.has_travel else 0.3))
                _improve(record, random, searching.part(at_most=seconds * shop.size / 100))
                if improving is not None:
                    improving.result()
        if share and not record.incumbent.closed:
            _complete(record, 1 if shop.size <= _TINY else cores, random, this_round)
        seconds *= 4 if shop.has_travel else 16


def _widen(record: Record, random: Random, budget: Budget) -> None:
    """Ever wider beams, up to a width at which CP-SAT would be quicker on so few operations."""
    shop, width = record.shop, 4
    with suppress(UndecidedError):
        while width <= min(widest(shop), shop.size**2 // 2) and not record.incumbent.closed:
            if order := beam_search(shop, width, record.makespan, random.getrandbits(30), budget):
                record.offer(order, "beam search")
            width += width // 2


def _share_of_complete(shop: Shop) -> float:
    """Of each round. A circuit has an arc for each pair of a machine's jobs, and large ones get nowhere."""
    if not shop.has_travel:
        return 0.9 if shop.size <= 150 else 0.5 if shop.size <= 5000 else 0
    arcs = sum(len(shop.jobs_of(machine)) ** 2 for machine in range(shop.machines))
    return 0.8 if arcs <= 400 else 0.4 if arcs <= 1200 else 0.15 if arcs <= 10_000 else 0


def _complete(record: Record, workers: int, random: Random, budget: Budget) -> None:
    """CP-SAT proves nothing about times that it has to round, so there Z3 gets half of the time."""
    from routeshop_solver._general.engine import solve_complete, within_range

    exact = within_range(record.shop, record.makespan) is record.shop
    with suppress(UndecidedError):
        solve_complete(record, workers, random.getrandbits(30), budget.part(1 if exact else 0.5))
        if not exact:
            disjunctive.close_gap(record, budget)


def _improve(record: Record, random: Random, budget: Budget) -> None:
    from routeshop_solver._general.neighbourhoods import Neighbourhoods

    with suppress(UndecidedError):
        Neighbourhoods(record, random).run(budget)
