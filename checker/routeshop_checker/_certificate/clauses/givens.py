"""The clauses that the instance gives: a function for each letter of docs/clause-proofs.md.

An operation that another machine of its team does counts as starting long before 0: `a<=-1` says that it is not done.
"""

from collections.abc import Callable
from itertools import pairwise

from routeshop_checker._certificate.clauses.knowledge import Knowledge, Literal, StepError, at_least, at_most
from routeshop_checker._certificate.clauses.shop import WHAT
from routeshop_checker._certificate.equal import are_equal
from routeshop_checker._day import NEVER, OrderRule, ShiftRule, WindowRule
from routeshop_checker._meter import Meter
from routeshop_checker._problem import SKIPPED

Clause = list[Literal]


class Givens:
    """`clause` gives the literals of a hint, of which one holds in every schedule, or raises StepError."""

    def __init__(self, known: Knowledge, meter: Meter) -> None:
        self._known, self._shop, self._meter = known, known.shop, meter
        self._day = known.shop.problem.day
        self._equal: set[tuple[int, int]] = set()
        self.constraints: set[int] = set()
        """The positions of those used so far."""
        self.named: set[int] = set()
        """The operations and breaks named so far."""

    def clause(self, letter: str, numbers: list[int]) -> Clause:
        _, give, least, most = LETTERS[letter]
        if not least <= len(numbers) <= (most or len(numbers)):
            raise StepError(f"it needs {least} numbers" + ("" if most else " or more"))
        return give(self, *numbers)

    def within(self, position: int, a: int, index: int) -> Clause:
        """The operation lies in an interval before this one, or in this or a later one."""
        shop, rule, (job, crew) = self._shop, self._rule(position), self._operation(a)
        if isinstance(rule, WindowRule) and rule.job == job and self._names(rule.machines, crew):
            out = home = 0
        elif isinstance(rule, ShiftRule) and self._names(rule.machines, crew):
            out, home = shop.way_out[a], shop.way_home[a]
        else:
            raise StepError(f"constraint {position} is no window or shift that names operation {a}")
        if index > len(rule.within) or (index and rule.within[index - 1][1] == NEVER):
            raise StepError(f"constraint {position} has no gap {index}")
        latest = rule.within[index - 1][1] - shop.duration[a] - home if index else -1
        return [at_most(a, max(-1, latest)), *(at_least(a, begin + out) for begin, _ in rule.within[index : index + 1])]

    def precedes(self, position: int, a: int, b: int) -> Clause:
        rule, (job, crew), (then_job, then_crew) = self._rule(position), self._operation(a), self._operation(b)
        if not (
            isinstance(rule, OrderRule)
            and (rule.first_job, rule.then_job) == (job, then_job)
            and self._names(rule.first_machines, crew)
            and self._names(rule.then_machines, then_crew)
        ):
            raise StepError(f"constraint {position} is no order from operation {a} to {b}")
        return [at_most(b, -1), self._known.apart(a, b, self._shop.duration[a] + rule.lag)]

    def drive(self, a: int, *rest: int) -> Clause:
        """Breaks between two operations come on top of the drive."""
        known, (*breaks, c) = self._known, rest
        if self._operation(a)[1] != self._operation(c)[1]:
            raise StepError("its two operations must be of one machine")
        least = self._shop.gap(a, c) + self._pause(a, breaks)
        return [known.before(breaks[0], a), known.before(c, breaks[-1]), known.apart(a, c, least)]

    def leave(self, moment: int, a: int, *breaks: int) -> Clause:
        """Breaks after the machine was at home come on top of the way out."""
        common, busy = self._outward(moment, a, list(breaks))
        return [*common, at_most(breaks[0], moment - 1), at_least(a, moment + busy)]

    def leave_in_break(self, moment: int, a: int, *breaks: int) -> Clause:
        common, busy = self._outward(moment, a, list(breaks))
        return [*common, at_least(breaks[0], moment + 1), self._known.apart(breaks[0], a, busy)]

    def come_home(self, moment: int, a: int, *breaks: int) -> Clause:
        """Breaks before the machine must be at home come on top of the way there."""
        (common, busy), last = self._homeward(moment, a, list(breaks)), self._shop.duration[breaks[-1]]
        return [*common, at_least(breaks[-1], moment - last + 1), at_most(a, max(-1, moment - busy))]

    def come_home_in_break(self, moment: int, a: int, *breaks: int) -> Clause:
        (common, busy), last = self._homeward(moment, a, list(breaks)), self._shop.duration[breaks[-1]]
        return [*common, at_most(breaks[-1], moment - last - 1), self._known.apart(a, breaks[-1], busy - last)]

    def is_reached(self, a: int) -> Clause:
        self._operation(a)
        return [at_most(a, -1), at_least(a, self._shop.way_out[a])]

    def someone(self, *choices: int) -> Clause:
        """One of the team's machines does the job."""
        operations = [self._operation(a) for a in choices]
        (job, crew), times = operations[0], self._shop.problem.table.times
        self._meter.spend(200 * len(team := self._day.team_of[crew]), WHAT)
        if sorted(operations) != [(job, member) for member in team if times.item(job, member) != SKIPPED]:
            raise StepError("it must list each operation of one team on one job once")
        return [at_least(a, 0) for a in choices]

    def not_both(self, a: int, b: int) -> Clause:
        self._team_mates(a, b)
        return [at_most(a, -1), at_most(b, -1)]

    def first_of_equals(self, a: int, b: int) -> Clause:
        """Of two equal machines, the one listed first may be taken to do the first job that either does."""
        shop, pair = self._shop, self._team_mates(a, b)
        if a > b:
            raise StepError("the machine that the proof lists first must come first")
        if pair not in self._equal and not are_equal(shop.problem, *pair, self._meter):
            raise StepError("its two machines differ in their depots, their times or their constraints")
        self._equal.add(pair)
        self._meter.spend(300 * (a // shop.machines), WHAT)
        self._meter.hold(100 * (a // shop.machines), WHAT)
        self.named.update(earlier := list(filter(shop.exists, range(a % shop.machines, a, shop.machines))))
        return [at_most(b, -1), *(at_least(other, 0) for other in earlier)]

    def _outward(self, moment: int, a: int, breaks: list[int]) -> tuple[Clause, int]:
        if not self._is_at_home(a, moment, side=0) and moment:
            raise StepError(f"no shift of the machine begins at {moment}")
        busy = self._shop.way_out[a] + self._pause(a, breaks)
        return [at_most(a, moment - 1), self._known.before(a, breaks[-1])], busy

    def _homeward(self, moment: int, a: int, breaks: list[int]) -> tuple[Clause, int]:
        shop, makespan = self._shop, self._known.makespan
        if not self._is_at_home(a, moment, side=1) and (makespan is None or moment < makespan):
            raise StepError(f"no shift of the machine ends at {moment}, and that is before the makespan")
        busy = shop.duration[a] + shop.way_home[a] + self._pause(a, breaks)
        return [at_least(a, moment - shop.duration[a] + 1), self._known.before(breaks[0], a)], busy

    def _is_at_home(self, a: int, moment: int, side: int) -> bool:
        for rule in self._day.shifts_of.get(self._operation(a)[1], ()):
            self._meter.spend(500 + 100 * len(rule.within), WHAT)
            if any(interval[side] == moment != NEVER for interval in rule.within):
                self.constraints.add(rule.position)
                return True
        return False

    def _pause(self, a: int, breaks: list[int]) -> int:
        """The length of these breaks. As their times do not overlap, they are taken in this order."""
        shop = self._shop
        if not all(number in shop.breaks and shop.machine(number) == shop.machine(a) for number in breaks):
            raise StepError(f"it needs breaks of the machine of operation {a}")
        rules = [shop.breaks[number][0] for number in breaks]
        if any(not rule.duration for rule in rules) or any(late.begin < early.end for early, late in pairwise(rules)):
            raise StepError("its breaks must take time, and come in their order")
        self.named.update(breaks)
        return sum(rule.duration for rule in rules)

    def _team_mates(self, a: int, b: int) -> tuple[int, int]:
        (job, crew), (other_job, other) = self._operation(a), self._operation(b)
        if a == b or job != other_job or not self._names(self._day.team_of[crew], other):
            raise StepError("it needs the operations of two machines of one team on one job")
        return crew, other

    def _operation(self, a: int) -> tuple[int, int]:
        """Its job and its machine, by their numbers in the instance."""
        shop = self._shop
        if a >= shop.size or not shop.exists(a):
            raise StepError(f"there is no operation {a}, or it is skipped")
        self.named.add(a)
        return shop.jobs.item(a // shop.machines), shop.crews.item(a % shop.machines)

    def _rule(self, position: int) -> object:
        if position not in self._day.rules:
            raise StepError(f"there is no constraint {position} that the proof may use")
        self.constraints.add(position)
        return self._day.rules[position]

    def _names(self, crews: list[int], crew: int) -> bool:
        self._meter.spend(20 * len(crews), WHAT)
        return crew in crews


LETTERS: dict[str, tuple[str, Callable[..., Clause], int, int | None]] = {
    "W": ("within", Givens.within, 3, 3),
    "P": ("precedence", Givens.precedes, 3, 3),
    "D": ("break", Givens.drive, 3, None),
    "L": ("break", Givens.leave, 3, None),
    "M": ("break", Givens.leave_in_break, 3, None),
    "R": ("break", Givens.come_home, 3, None),
    "S": ("break", Givens.come_home_in_break, 3, None),
    "X": ("team", Givens.is_reached, 1, 1),
    "E": ("team", Givens.someone, 1, None),
    "U": ("team", Givens.not_both, 2, 2),
    "Q": ("equal machines", Givens.first_of_equals, 2, 2),
}
"""Each with its kind, and the least and the most numbers that it takes."""
