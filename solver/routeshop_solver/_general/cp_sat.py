"""The whole instance as a CP-SAT model. Its bound is CP-SAT's word, until the prover has caught up."""

import math
import threading
from itertools import combinations, pairwise, permutations

from ortools.sat.python import cp_model

from routeshop_solver._general.record import Record
from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._shop import Shop, Timing

_STEP = "CP-SAT"
_LARGEST = 2**58
"""CP-SAT refuses a model whose ranges add up past 64 bits, and reports its bounds in doubles."""
_POLL = 0.01


def minimise(record: Record, workers: int, seed: int, work: float, budget: Budget) -> None:
    """`work` is in CP-SAT's deterministic seconds, for each worker."""
    if record.makespan * max(8 * record.shop.size, 256) > _LARGEST:
        raise UndecidedError("the times are too large for CP-SAT")
    model = Model(record.shop, record.order, record.incumbent.lower_bound, budget)
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.random_seed, parameters.num_workers, parameters.catch_sigint_signal = seed, workers, False
    parameters.max_deterministic_time = work * workers
    if workers > 1:
        parameters.subsolvers.extend(["no_lp", "quick_restart_no_lp", "default_lp", "quick_restart"][:workers])
        parameters.num_full_subsolvers = min(workers, 4)
        parameters.use_lns = parameters.use_feasibility_jump = workers > 4
    status = _run(solver, model.cp, _Reporter(model, record), budget)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        record.incumbent.raise_bound(math.floor(solver.best_objective_bound), _STEP)
    elif status != cp_model.UNKNOWN:
        raise RuntimeError(f"CP-SAT rejected a model that has a solution: {solver.solution_info()}")


class Model:
    """The schedules that end no later than the one in `order`, which is the hint, and no earlier than `floor`."""

    def __init__(self, shop: Shop, order: list[int], floor: int, budget: Budget) -> None:
        self.cp, self._shop, self._budget = cp_model.CpModel(), shop, budget
        present = Timing.of(shop, order)
        self._horizon = present.makespan
        self._makespan = self._integer(min(floor, present.makespan), present.makespan, present.makespan)
        self.starts: dict[int, cp_model.IntVar] = {}
        lines: list[list[cp_model.IntervalVar]] = [[] for _ in range(shop.machines + len(shop.site))]
        for operation in order:
            budget.check()
            job, machine = divmod(operation, shop.machines)
            time, place = shop.duration[operation], shop.site[job]
            rest = time + shop.way[place][0]
            start = self._integer(shop.way[0][place], present.makespan - rest, present.starts[operation])
            self.starts[operation], interval = start, self.cp.new_fixed_size_interval_var(start, time, "")
            self.cp.add(start + rest <= self._makespan)
            lines[machine].append(interval)
            lines[shop.machines + job].append(interval)
        for intervals in lines:
            self.cp.add_no_overlap(intervals)  # as in Definition 2, none of size 0 may lie strictly inside another
        for machine, jobs in enumerate(shop.routes_of(order)):
            if len({shop.site[job] for job in jobs}) > 1:
                self._add_route(machine, [job * shop.machines + machine for job in jobs])
        self.cp.minimize(self._makespan)

    def _integer(self, least: int, most: int, hint: int) -> cp_model.IntVar:
        variable = self.cp.new_int_var(least, most, "")
        self.cp.add_hint(variable, hint)
        return variable

    def _precede(self, first: int, second: int) -> cp_model.Constraint:
        return self.cp.add(self.starts[first] + self._shop.gap(first, second) <= self.starts[second])

    def _add_route(self, machine: int, operations: list[int]) -> None:
        """A circuit from the depot, node 0. It implies the pairs' orders, but those leave room for travel sooner."""
        shop, way = self._shop, self._shop.way
        places = [0, *(shop.site[operation // shop.machines] for operation in operations)]
        for (first, here), (second, there) in combinations(zip(operations, places[1:], strict=True), 2):
            self._budget.check()
            if here != there:
                stays_ahead = self._integer(0, 1, 1)
                self._precede(first, second).only_enforce_if(stays_ahead)
                self._precede(second, first).only_enforce_if(~stays_ahead)
        arcs, legs, hinted = [], [], set(pairwise([*range(len(places)), 0]))
        for (tail, here), (head, there) in permutations(enumerate(places), 2):
            self._budget.check()
            if shop.loads[machine] + way[0][here] + way[here][there] + way[there][0] <= self._horizon:
                follows = self._integer(0, 1, int((tail, head) in hinted))
                arcs.append((tail, head, follows))
                legs.append(way[here][there])
                if tail and head:
                    self._precede(operations[tail - 1], operations[head - 1]).only_enforce_if(follows)
        self.cp.add_circuit(arcs)
        travel = cp_model.LinearExpr.weighted_sum([follows for _, _, follows in arcs], legs)
        self.cp.add(shop.loads[machine] + travel <= self._makespan)


class _Reporter(cp_model.CpSolverSolutionCallback):
    def __init__(self, model: Model, record: Record) -> None:
        super().__init__()
        self._starts, self._record = model.starts, record

    def on_solution_callback(self) -> None:
        starts = [self.value(start) for start in self._starts.values()]
        self._record.offer(self._record.shop.in_order(list(self._starts), starts), _STEP)


def _run(
    solver: cp_model.CpSolver, model: cp_model.CpModel, reporter: _Reporter, budget: Budget
) -> cp_model.CpSolverStatus:
    """A thread watches the budget, which may end early. It repeats its request to stop, since CP-SAT can miss one."""
    ended = threading.Event()

    def watch() -> None:
        while not ended.wait(_POLL):
            if budget.left <= 0:
                solver.stop_search()

    budget.check()
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        return solver.solve(model, reporter)
    finally:
        ended.set()
        watcher.join()
