"""A job shop in Pumpkin, which writes its proof meanwhile. It has one thread, and nobody checks that proof here."""

import tempfile
import time
from itertools import combinations
from pathlib import Path

from pumpkin_solver import Model
from pumpkin_solver.constraints import BinaryLessThanEqual, Cumulative
from pumpkin_solver.optimisation import OptimisationResult

from benchmarks.peers.shop import Answer, Shop
from routeshop_checker._internal import Problem


def solve(shop: Shop, problem: Problem, deadline: float, cores: int) -> Answer:
    lower = max(
        map(shop.load, [*map(shop.on_machine, range(shop.machines)), *map(shop.of_job, range(len(shop.vertex)))])
    )
    horizon = _dispatched(shop, problem)
    with tempfile.TemporaryDirectory() as folder:
        model = Model(proof=Path(folder, "proof.drcp"))
        makespan = model.new_integer_variable(lower, horizon, "makespan")
        start = {one: model.new_integer_variable(0, horizon, "s{}_{}".format(*one)) for one in shop.times}

        def ends_by(one, moment):
            return BinaryLessThanEqual(start[one].offset(shop.times[one]), moment, model.new_constraint_tag())

        for one in shop.times:
            model.add_constraint(ends_by(one, makespan))
        for order in problem.day.orders:
            then = start[order.then_job, order.then_machines[0]]
            model.add_constraint(ends_by((order.first_job, order.first_machines[0]), then))
        for operations in map(shop.on_machine, range(shop.machines)):
            times, tag = [shop.times[one] for one in operations], model.new_constraint_tag()
            model.add_constraint(Cumulative([start[one] for one in operations], times, [1] * len(times), 1, tag))
            for one, other in combinations(operations, 2):
                if shop.times[one] and shop.times[other]:
                    continue  # it did worse with a variable for each pair, which only operations of time 0 need
                before = model.new_boolean_variable("b{}_{}_{}".format(other[0], *one))
                model.add_implication(ends_by(one, start[other]), before)
                model.add_implication(ends_by(other, start[one]), before.negate())
        result = model.optimise(makespan, timeout=max(0.0, deadline - time.perf_counter()))
    if not isinstance(result, OptimisationResult.Optimal | OptimisationResult.Satisfiable):
        return Answer(None, lower)
    starts = {one: result._0.int_value(variable) for one, variable in start.items()}
    return Answer(starts, shop.makespan(starts) if isinstance(result, OptimisationResult.Optimal) else lower)


def _dispatched(shop: Shop, problem: Problem) -> int:
    """The makespan if the operation that can start first always does."""
    after = {
        (each.first_job, each.first_machines[0]): (each.then_job, each.then_machines[0]) for each in problem.day.orders
    }
    ready, free = dict.fromkeys(sorted(shop.times.keys() - after.values()), 0), [0] * shop.machines
    while ready:
        one = min(ready, key=lambda one: max(ready[one], free[one[1]]))
        free[one[1]] = max(ready.pop(one), free[one[1]]) + shop.times[one]
        if one in after:
            ready[after[one]] = free[one[1]]
    return max(free)
