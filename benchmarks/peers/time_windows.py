"""A TSP with time windows in DIDPPy: a state is the jobs left, the place and the time, of which less is better."""

import math
import time

import didppy as dp

from benchmarks.peers.shop import Answer, Shop
from routeshop_checker._internal import Problem


def solve(shop: Shop, problem: Problem, deadline: float, cores: int) -> Answer:
    """Job j lies in vertex j + 1, as the reader has it."""
    windows = [problem.day.shifts[0].within[0], *(window.within[0] for window in problem.day.windows)]
    distance, nodes, model = shop.distance, range(len(windows)), dp.Model()
    node = model.add_object_type(number=len(nodes))
    left = model.add_set_var(object_type=node, target=list(nodes[1:]))
    here = model.add_element_var(object_type=node, target=0)
    now = model.add_int_resource_var(target=windows[0][0], less_is_better=True)
    travel = model.add_int_table(distance)
    for to in nodes[1:]:
        begins = dp.max(now + travel[here, to], windows[to][0])
        effects = [(left, left.remove(to)), (here, to), (now, begins)]
        cost = begins - now + dp.IntExpr.state_cost()
        model.add_transition(dp.Transition(name=str(to), cost=cost, effects=effects, preconditions=[left.contains(to)]))
        model.add_state_constr(~left.contains(to) | (now + travel[here, to] <= windows[to][1]))
    model.add_base_case([left.is_empty(), now + travel[here, 0] <= windows[0][1]], cost=travel[here, 0])
    entering = model.add_int_table([min(distance[tail][to] for tail in nodes if tail != to) for to in nodes])
    opening = model.add_int_table([windows[to][0] + distance[to][0] for to in nodes])
    model.add_dual_bound(entering[left] + entering[0])
    model.add_dual_bound(left.is_empty().if_then_else(0, dp.max(opening.max(left) - now, 0)))
    found = dp.CABS(model, time_limit=max(0.01, deadline - time.perf_counter()), quiet=True, threads=cores).search()
    if found.cost is None:
        return Answer(None, math.inf if found.is_infeasible else 0)
    starts, at, moment = {}, 0, windows[0][0]
    for to in (int(transition.name) for transition in found.transitions):
        at, moment = to, max(moment + distance[at][to], windows[to][0])
        starts[to - 1, 0] = moment
    return Answer(starts, windows[0][0] + (found.cost if found.is_optimal else found.best_bound or 0))
