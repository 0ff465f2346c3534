"""A CP-SAT model of the whole problem: own depots, teams, windows, orders, nights, and breaks that interrupt drives.

Each machine has a clock that stops during its breaks, and on that clock a drive takes just its time. Each pair of a
machine's operations has a variable for its order. A lone machine gets a circuit instead, which suits tours better.
"""

import math
import time
from itertools import combinations, permutations, product

from ortools.sat.python import cp_model

from benchmarks.peers.shop import Answer, Operation, Shop, cp_solver, tour_bound
from routeshop_checker._internal import Problem

_LEAST_WORKERS = 4
"""With fewer, CP-SAT leaves out searches that it needs here, even if they have to share the cores."""


def solve(shop: Shop, problem: Problem, deadline: float, cores: int) -> Answer:
    day = _Day(shop, problem)
    for_tours = time.perf_counter() + (deadline - time.perf_counter()) / 10
    for machine in range(shop.machines):
        _Machine(day, machine).add(for_tours, cores)
    solver = cp_solver(deadline, max(cores, _LEAST_WORKERS))
    status = solver.solve(day.model)
    assert status != cp_model.MODEL_INVALID, day.model.validate()
    if status == cp_model.INFEASIBLE:
        return Answer(None, math.inf)
    starts = None
    if status != cp_model.UNKNOWN:
        starts = {one: solver.value(start) for one, start in day.start.items() if solver.value(day.done[one])}
    return Answer(starts, max(0, math.ceil(solver.best_objective_bound - 1e-6)))


class _Day:
    """All that is not one machine's own affair."""

    def __init__(self, shop: Shop, problem: Problem) -> None:
        self.shop, self.problem, self.model = shop, problem, cp_model.CpModel()
        model, rules, longest = self.model, problem.day, max(map(max, shop.distance))
        self.horizon = rules.last_moment + rules.all_waits + sum(shop.times.values()) + (len(shop.times) + 1) * longest
        self.makespan = model.new_int_var(0, self.horizon, "makespan")
        self.start = {one: model.new_int_var(0, self.horizon, "") for one in shop.times}
        self.done = {one: model.new_bool_var("") for one in shop.times}
        self.interval = {
            one: model.new_optional_fixed_size_interval_var(self.start[one], length, self.done[one], "")
            for one, length in shop.times.items()
        }
        for job in range(len(shop.vertex)):
            model.add_no_overlap(self.interval[one] for one in shop.of_job(job))
            for team in {tuple(rules.team_of[machine]) for _, machine in shop.of_job(job)}:
                model.add_exactly_one(self.done[job, each] for each in team if (job, each) in shop.times)
        for window in rules.windows:
            for one in ((window.job, machine) for machine in window.machines):
                self.keep_within(one, window.within)
        for order in rules.orders:
            for first, then in product(
                product([order.first_job], order.first_machines), product([order.then_job], order.then_machines)
            ):
                waits = model.add(self.start[then] >= self.start[first] + shop.times[first] + order.lag)
                waits.only_enforce_if(self.done[first], self.done[then])
        model.minimize(self.makespan)

    def keep_within(self, one: Operation, within: list[tuple[int, int]]) -> None:
        spans = [[begin, min(end - self.shop.times[one], self.horizon)] for begin, end in within]
        domain = cp_model.Domain.from_intervals([span for span in spans if span[0] <= span[1]])
        self.model.add_linear_expression_in_domain(self.start[one], domain).only_enforce_if(self.done[one])


class _Machine:
    def __init__(self, day: _Day, machine: int) -> None:
        self.day, self.model, self.shop, self.machine = day, day.model, day.shop, machine
        self.depot, self.operations = int(day.problem.depots[machine]), day.shop.on_machine(machine)
        self.breaks = [
            (self.model.new_int_var(rule.begin, rule.end - rule.duration, ""), rule)
            for rule in day.problem.day.breaks_of.get(machine, ())
        ]
        self.clock = {one: day.start[one] - sum(self._taken_before(one)) for one in self.operations}

    def add(self, deadline: float, cores: int) -> None:
        day, model, shop = self.day, self.model, self.shop
        rests = [model.new_fixed_size_interval_var(begin, rule.duration, "") for begin, rule in self.breaks]
        model.add_no_overlap([*(day.interval[one] for one in self.operations), *rests])
        home, rested = self._home()
        self._keep_shifts()
        load = sum(shop.times[one] * day.done[one] for one in self.operations)
        places = {shop.vertex[job] for job, _ in self.operations}
        if shop.machines == 1 and self.operations:
            model.add(home >= load + self._circuit() + rested)
        elif places - {self.depot}:
            self._order_pairs()
            sure = {shop.vertex[one[0]] for one in self.operations if not day.problem.optional[one]} - {self.depot}
            model.add(home >= load + tour_bound(shop, [self.depot, *sorted(sure)], deadline, cores) + rested)

    def _ways(self, one: Operation) -> tuple[int, int]:
        """From the depot to its start, and from its start back there."""
        vertex = self.shop.vertex[one[0]]
        return self.shop.distance[self.depot][vertex], self.shop.times[one] + self.shop.distance[vertex][self.depot]

    def _taken_before(self, one: Operation) -> list[cp_model.LinearExpr]:
        start, done, taken = self.day.start[one], self.day.done[one], []
        for begin, rule in self.breaks:
            earlier = self.model.new_bool_var("")
            self.model.add(begin + rule.duration <= start).only_enforce_if(earlier, done)
            self.model.add(start + self.shop.times[one] <= begin).only_enforce_if(~earlier, done)
            taken.append(rule.duration * earlier)
        return taken

    def _clock_at(self, moment: int) -> cp_model.LinearExprT:
        clock = moment - sum(rule.duration for _, rule in self.breaks if rule.end <= moment)
        for begin, rule in self.breaks:
            if rule.begin < moment < rule.end:
                since, taken = (self.model.new_int_var(0, moment, "") for _ in range(2))
                self.model.add_max_equality(since, [0, moment - begin])
                self.model.add_min_equality(taken, [since, rule.duration])
                clock -= taken
        return clock

    def _home(self) -> tuple[cp_model.IntVar, cp_model.LinearExprT]:
        """When it is back, and how much of its breaks lies before that."""
        model, rested = self.model, 0
        home = model.new_int_var(0, self.day.horizon, "")
        model.add(self.day.makespan >= home)
        for begin, rule in self.breaks:
            model.add(begin >= home).only_enforce_if(~(counts := model.new_bool_var("")))
            rested += rule.duration * counts
        for one in self.operations:
            out, back = self._ways(one)
            for holds in (
                self.clock[one] >= out,
                home >= self.clock[one] + back + rested,
                home >= self.day.start[one] + back,
            ):
                model.add(holds).only_enforce_if(self.day.done[one])
        return home, rested

    def _keep_shifts(self) -> None:
        """Each operation lies in one interval of each shift, with the way there and back. That makes the nights."""
        for shift in self.day.problem.day.shifts_of.get(self.machine, ()):
            spans = [(begin, min(end, 2 * self.day.horizon)) for begin, end in shift.within]
            clocks = [(self._clock_at(begin), self._clock_at(end)) for begin, end in spans]
            for one in self.operations:
                (out, back), start, days = self._ways(one), self.day.start[one], []
                for (begin, end), (leaves, returns) in zip(spans, clocks, strict=True):
                    days.append(self.model.new_bool_var(""))
                    for holds in (
                        start >= begin + out,
                        start + back <= end,
                        self.clock[one] >= leaves + out,
                        self.clock[one] + back <= returns,
                    ):
                        self.model.add(holds).only_enforce_if(days[-1])
                self.model.add(sum(days) == self.day.done[one])

    def _follow(self, one: Operation, other: Operation, *conditions: cp_model.LiteralT) -> None:
        gap = self.shop.times[one] + self.shop.travel(one, other)
        for times in (self.day.start, self.clock) if self.breaks else (self.day.start,):
            self.model.add(times[other] >= times[one] + gap).only_enforce_if(*conditions)

    def _order_pairs(self) -> None:
        for one, other in combinations(self.operations, 2):
            before, both = self.model.new_bool_var(""), (self.day.done[one], self.day.done[other])
            self._follow(one, other, before, *both)
            self._follow(other, one, ~before, *both)

    def _circuit(self) -> cp_model.LinearExprT:
        """Gives its length. Node 0 is the depot."""
        arcs, travel = [], 0
        for node, one in enumerate(self.operations, 1):
            arcs += [(0, node, first := self.model.new_bool_var("")), (node, 0, last := self.model.new_bool_var(""))]
            out, back = self._ways(one)
            travel += out * first + (back - self.shop.times[one]) * last
        for (tail, one), (head, other) in permutations(enumerate(self.operations, 1), 2):
            arcs.append((tail, head, used := self.model.new_bool_var("")))
            travel += self.shop.travel(one, other) * used
            self._follow(one, other, used)
        self.model.add_circuit(arcs)
        return travel
