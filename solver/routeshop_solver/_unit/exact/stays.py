"""`--method z3`: every machine's route as a sequence of stays, in integer arithmetic.

A stay has a place, an arrival, a departure and an amount of work. Only the jobs of critical places, fewer than m in
each, have start times of their own. So the numbers in the model depend on n and the travel times, but its size is
bounded in g and m alone. It describes tidy schedules (see `walks`).
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise

from routeshop_solver._engines.smt import ask
from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._tours.table import MAX_PLACES
from routeshop_solver._unit.exact.walks import Walks
from routeshop_solver._unit.plans.problem import Plan, Run, UnitProblem, plan_of

STEP = "Z3's model of stays"
MOST_TERMS = 400_000

Moves = dict[int, set[int]]
"""For each place in which a stay can be, the places of the next stay. Depot to depot pads a route that has ended."""


def decide(
    problem: UnitProblem, tour_length: int, makespan: int, budget: Budget, work: int | None = None
) -> list[Plan] | None:
    """Plans that end by `makespan`, or None if there are none. `tour_length` is a lower bound on the shortest tour."""
    if makespan < tour_length + problem.work:
        return None
    moves = _moves(problem, Walks(problem, tour_length, makespan), budget)
    if moves is None:
        return None
    route = _Route(problem, moves, makespan)
    _refuse_past_limit(route.terms * problem.machines + len(route.jobs) * problem.machines**2)
    template = "\n".join(route.lines(budget))
    machines = [f"_{machine}" for machine in range(problem.machines)]
    text = "\n".join([*(template.replace("@", machine) for machine in machines), *_between_machines(route, budget)])
    names = [name.replace("@", machine) for machine in machines for name in route.unknowns]
    values = ask(text, names, budget, work=work)
    if values is None:
        return None
    size = len(route.unknowns)
    return [route.plan(values[machine * size : (machine + 1) * size]) for machine in range(problem.machines)]


def _refuse_past_limit(terms: int) -> None:
    if terms > MOST_TERMS:
        raise UndecidedError(f"the model of stays would have over {MOST_TERMS:,} terms")


def _moves(problem: UnitProblem, walks: Walks, budget: Budget) -> list[Moves] | None:
    """The moves after each stay but the last that lie on a short enough walk, or None if there is no such walk."""
    if problem.places > MAX_PLACES:
        _refuse_past_limit(problem.machines * walks.most_stays * problem.places**2)
        anywhere = {here: (set(range(problem.places)) - {here}) | {0} for here in range(problem.places)}
        return [{0: anywhere[0]}, *[anywhere] * (walks.most_stays - 2)]
    layers: list[Moves] = []
    shortest = {(0, walks.everywhere): 0}
    while len(layers) + 1 < walks.most_stays:
        layer: Moves = {here: set() for here, _ in shortest}
        following: dict[tuple[int, int], int] = {}
        for (here, unvisited), length in shortest.items():
            budget.check()
            for place, left, longer in walks.steps(here, unvisited, length):
                layer[here].add(place)
                following[place, left] = min(longer, following.get((place, left), longer))
        if not following:
            break
        if (0, 0) in shortest:
            layer[0].add(0)
            following.setdefault((0, 0), walks.allowance)
        layers.append(layer)
        shortest = following
    return layers if (0, 0) in shortest else None


@dataclass(frozen=True)
class _Route:
    """One machine's part of the model. "@" in a name stands for the machine.

    Stay k lasts from `a{k}@` to `b{k}@`. It is in v if `in{k}v{v}@`, and does `w{k}v{v}@` jobs there. Job j of a
    critical place v starts at `s{v}j{j}@`.
    """

    problem: UnitProblem
    moves: list[Moves]
    makespan: int

    @cached_property
    def places(self) -> list[list[int]]:
        """Where each stay can be."""
        return [*(sorted(layer) for layer in self.moves), [0]]

    @cached_property
    def jobs(self) -> list[tuple[int, int]]:
        return [(place, job) for place in self.problem.critical for job in range(self.problem.jobs[place])]

    @cached_property
    def free_stays(self) -> list[tuple[int, int]]:
        """The (stay, place) in which a machine needs to heed no other."""
        free = {place for place, count in enumerate(self.problem.jobs) if count >= self.problem.machines}
        return [(stay, place) for stay, places in enumerate(self.places) for place in places if place in free]

    @property
    def terms(self) -> int:
        moves = sum(len(onward) for layer in self.moves for onward in layer.values())
        return moves + sum(
            self.problem.jobs[place] for places in self.places for place in places if self._critical(place)
        )

    @cached_property
    def unknowns(self) -> list[str]:
        """The names whose values make a plan."""
        stays = [name for stay, place in self.free_stays for name in (f"a{stay}@", f"w{stay}v{place}@")]
        return [*(f"s{place}j{job}@" for place, job in self.jobs), *stays]

    def plan(self, values: list[int]) -> Plan:
        value = iter(values)
        pieces = [Run(place, next(value), 1) for place, _ in self.jobs]
        pieces += [Run(place, next(value), next(value)) for _, place in self.free_stays]
        return plan_of(pieces)

    def lines(self, budget: Budget) -> Iterator[str]:
        for stay, places in enumerate(self.places):
            yield f"(declare-const a{stay}@ Int)(declare-const b{stay}@ Int)"
            yield from (f"(declare-const in{stay}v{v}@ Bool)(declare-const w{stay}v{v}@ Int)" for v in places)
        yield from (f"(declare-const s{place}j{job}@ Int)" for place, job in self.jobs)
        yield f"(assert (and (= a0@ 0) (<= b{len(self.moves)}@ {self.makespan})))"
        for stay in range(len(self.places)):
            budget.check()
            yield from (f"(assert {fact})" for fact in (*self._stay(stay), *self._move(stay)))
        for place in range(self.problem.places):
            yield from (f"(assert {fact})" for fact in self._work(place))

    def _critical(self, place: int) -> bool:
        return 0 < self.problem.jobs[place] < self.problem.machines

    def _stay(self, k: int) -> Iterator[str]:
        places = self.places[k]
        yield _any(f"in{k}v{v}@" for v in places)
        yield f"((_ at-most 1) {' '.join(f'in{k}v{v}@' for v in places)})"
        yield f"(<= (+ a{k}@ {' '.join(f'w{k}v{v}@' for v in places)}) b{k}@)"
        for v in places:
            yield f"(>= w{k}v{v}@ 0)"
            yield f"(=> (> w{k}v{v}@ 0) in{k}v{v}@)"
            if v:
                yield f"(=> in{k}v{v}@ (> w{k}v{v}@ 0))"
            if not self._critical(v):
                yield f"(=> in{k}v{v}@ (<= b{k}@ (+ a{k}@ w{k}v{v}@)))"

    def _move(self, k: int) -> Iterator[str]:
        if k == len(self.moves):
            return
        gap = f"(- a{k + 1}@ b{k}@)"
        travels = []
        for here, onward in self.moves[k].items():
            targets = [v for v in self.places[k + 1] if v in onward]
            yield f"(=> in{k}v{here}@ {_any(f'in{k + 1}v{v}@' for v in targets)})"
            for v in targets:
                travels.append(travel := self.problem.distance.item(here, v))
                yield f"(=> (and in{k}v{here}@ in{k + 1}v{v}@) (and (>= {gap} {travel}) (<= {gap} {travel})))"
        yield f"(>= {gap} {min(travels, default=0)})"
        if k and 0 in self.moves[k]:
            # A stay in the depot without work ends the route, and the padding after it takes no time.
            padding = f"in{k + 1}v0@" if 0 in self.places[k + 1] else "false"
            yield f"(=> (and in{k}v0@ (<= w{k}v0@ 0)) {padding})"
            yield f"(=> (and in{k}v0@ {padding}) (<= b{k + 1}@ a{k + 1}@))"

    def _work(self, v: int) -> Iterator[str]:
        stays = [stay for stay, places in enumerate(self.places) if v in places]
        count = self.problem.jobs[v]
        yield f"(= (+ 0 {' '.join(f'w{k}v{v}@' for k in stays)}) {count})"
        if self._critical(v):
            starts = [f"s{v}j{job}@" for job in range(count)]
            for start in starts:
                yield _any(f"(and in{k}v{v}@ (<= a{k}@ {start}) (< {start} b{k}@))" for k in stays)
            yield from _different(starts)


def _between_machines(route: _Route, budget: Budget) -> Iterator[str]:
    """No job is on two machines at once.

    Machines are alike, and so are the jobs of a place. So number the machines in the order in which they do the first
    job to start in the smallest critical place, and the jobs in the order in which machine 0 does them.
    """
    problem = route.problem
    smallest = min(problem.critical, key=lambda place: problem.jobs[place], default=None)
    for place, job in route.jobs:
        budget.check()
        starts = [f"s{place}j{job}_{machine}" for machine in range(problem.machines)]
        if (place, job) == (smallest, 0):
            yield from (f"(assert (< {earlier} {later}))" for earlier, later in pairwise(starts))
        else:
            yield from (f"(assert {fact})" for fact in _different(starts))
        if job:
            yield f"(assert (< s{place}j{job - 1}_0 s{place}j{job}_0))"
        if job and place == smallest:
            yield from (f"(assert (<= s{place}j0_0 {start}))" for start in starts)


def _any(facts: Iterable[str]) -> str:
    return f"(or false {' '.join(facts)})"


def _different(names: list[str]) -> Iterator[str]:
    return (f"(or (< {one} {other}) (< {other} {one}))" for one, other in combinations(names, 2))
