"""Which makespans to try, for which team, and in which way."""

from functools import lru_cache, partial

from routeshop_checker._internal import MAX_START, NEVER
from routeshop_solver._rounds.labels import Labels, Working
from routeshop_solver._rounds.question import Answer, Fit, Leaf, Question
from routeshop_solver._rounds.ranges import Ranges
from routeshop_solver._rounds.team import WAYS, Team, Way
from routeshop_solver._run.incumbent import Schedule
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop, Timing
from routeshop_solver._shop.calendar import shifts

_STEP = "a search through rounds"
_SECONDS_A_STEP = 1.5e-9
"""To check a proof, as measured on a busy machine."""
_PATIENCE = 2
"""A way is given up for a team once so many makespans were too costly."""
_FINEST = 1000
"""Short of the best schedule, a bound is not worth raising by less than this part of it."""


class Search:
    def __init__(self, task: Task, labels: Labels) -> None:
        self._task, self._labels, self._shop = task, labels, Shop.of(task)
        shop = self._shop
        self._ranges = lru_cache(maxsize=4)(partial(Ranges, shop))
        self._shifts = {span for machine in range(shop.machines) for span in shifts(shop, machine)}
        teams = (
            Team(self._ranges(NEVER), crews, labels) for one, crews in enumerate(shop.day.team_of) if crews[0] == one
        )
        self._teams = sorted((team for team in teams if team.jobs), key=lambda team: -team.load)

    def raise_bounds(self) -> Working[None]:
        """Each way in turn, for all teams. The team that has given the bound goes first in the next."""
        for way in WAYS:
            for team in self._teams.copy():
                before = self._task.incumbent.certified_bound
                yield from self._climb(team, way)
                if self._task.incumbent.certified_bound > before:
                    self._teams.sort(key=lambda other: other is not team)

    def _climb(self, team: Team, way: Way) -> Working[None]:
        """Upwards from the certified bound in growing strides, and then by halves.

        Two makespans would end the search, and get a try of their own: the last below the best schedule, and NEVER.
        """
        incumbent, failed, stride, patience = self._task.incumbent, MAX_START, 0, _PATIENCE
        has_leapt = False
        while patience and not incumbent.certified:
            low, best = incumbent.certified_bound, incumbent.schedule
            high = min(failed, team.fits_by, best.makespan if best else NEVER)
            is_last = best is not None and high == best.makespan
            if high - low <= (0 if is_last or not stride or way is WAYS[-1] else low // _FINEST):
                return
            leap = None if has_leapt else self._leap(team, low, stride)
            if leap is not None:
                asked, has_leapt = leap, True
            elif low < team.floor < high:
                asked = team.floor
            else:
                asked = low + stride if low + stride < high else high - 1 if is_last else (low + high) // 2
            makespan = max(asked, min(self._dawn_after(asked), high) - 1)
            would_settle = makespan == (best.makespan - 1 if best else NEVER)
            question, answer = yield from self._ask(team, way, makespan, would_settle=would_settle)
            if not self._report(question, answer):
                patience -= leap is None and not isinstance(answer, Fit)
                failed = min(failed, asked)
            stride = 2 * stride or 1 + min((high - low) // 8, max(low, team.floor) // 32)

    def _leap(self, team: Team, low: int, stride: int) -> int | None:
        """The makespan that would end the search, once it is promising. A team alone can meet the best schedule."""
        if (best := self._task.incumbent.schedule) is not None:
            is_promising = len(self._teams) == 1 and best.makespan <= team.fits_by
            return best.makespan - 1 if is_promising else None
        is_promising = team.floor == NEVER or (stride > 0 and low > self._shop.day.last_moment)
        return NEVER if is_promising and team.fits_by > NEVER else None

    def _dawn_after(self, moment: int) -> int:
        """While all shifts rest, a later makespan is no harder to refute."""
        begins = (begin for begin, end in self._shifts if end > moment)
        return max(moment, min(begins, default=moment))

    def _ask(self, team: Team, way: Way, makespan: int, *, would_settle: bool) -> Working[tuple[Question, Answer]]:
        question = Question(self._ranges(makespan), team.crews, team.jobs)
        yield 5000 * len(self._shop.day.orders)
        return question, (yield from team.answer(question, way, would_settle=would_settle))

    def _report(self, question: Question, answer: Answer) -> bool:
        """Whether that has raised the bound, or shown that there is no schedule."""
        if isinstance(answer, Fit):
            self._offer(question, answer)
        if not isinstance(answer, list):
            return False
        if not self._labels.budget.reserve(_SECONDS_A_STEP * sum(one.steps for one in answer if isinstance(one, Leaf))):
            return False
        proof = question.certificate(self._task.problem, answer)
        if "bound" in proof:
            self._task.incumbent.raise_bound(proof["bound"], _STEP, proof)
        else:
            self._task.incumbent.refute(_STEP, proof)
        return True

    def _offer(self, question: Question, fit: Fit) -> None:
        """With no other team, the walks may be a schedule."""
        if len(self._teams) > 1 or fit.walks is None:
            return
        order: dict[int, int] = {}
        for position, walk in sorted(fit.walks, key=lambda pair: (pair[0], -len(pair[1]))):
            machine = question.crews[question.rounds[position].crew]
            for job in reversed(walk):
                order.setdefault(job, question.jobs[job] * self._shop.machines + machine)
        if len(order) == len(question.jobs) and (timing := Timing.of(self._shop, order.values())).is_feasible:
            self._task.incumbent.offer(Schedule(timing.makespan, timing.table, _STEP))
