"""When each piece of work can be done at all, and why no earlier and no later. This is plain arithmetic."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np

from routeshop._day.hours import shifts_of
from routeshop._explain.wishes import Wishes
from routeshop._words import Times, joined, printable
from routeshop_checker._internal import NEVER, SKIPPED, Paths, Problem

_MOST_OPERATIONS, _MOST_SITES, _MOST_PAIRS = 10_000, 1000, 300_000


class Limit(NamedTuple):
    """A moment, and a clause that gives its cause. `before` are the sentences that the clause builds on."""

    time: int
    cause: str
    before: tuple[str, ...] = ()
    window: str = ""
    """The source of the window that sets it, if one does."""


class Span(NamedTuple):
    begin: Limit
    end: Limit

    @property
    def length(self) -> int:
        return self.end.time - self.begin.time


@dataclass
class Option:
    """One crew's way to do a task, which lies wholly in one of `spans`. If none is left, `miss` came closest."""

    crew: int
    time: int
    spans: list[Span]
    miss: Span | None = None

    def narrow(self, others: Sequence[Span]) -> None:
        if self.spans:
            pairs = product(self.spans, others)
            met = [Span(max(a.begin, b.begin, key=_time), min(a.end, b.end, key=_time)) for a, b in pairs]
            self.spans = [span for span in met if span.length >= self.time]
            self.miss = max(met, key=lambda span: span.length, default=None)

    @property
    def first(self) -> Limit:
        return min((span.begin for span in self.spans), key=_time)

    @property
    def last(self) -> Limit:
        return max((span.end for span in self.spans), key=_time)


@dataclass(eq=False)
class Task:
    """What a job needs of one team, or of a crew that is in none. Exactly one of the options is taken."""

    job: int
    team: tuple[int, ...]
    options: list[Option] = field(default_factory=list)

    @property
    def open(self) -> list[Option]:
        return [option for option in self.options if option.spans]

    @property
    def time(self) -> int:
        return min(option.time for option in self.options)

    @property
    def hull(self) -> Span:
        return hull(self.open)

    def is_among(self, crews: Sequence[int]) -> bool:
        return all(option.crew in crews for option in self.options)


class Room:
    """The tasks of a problem, if every crew has to be back by `limit`. Orders are not yet followed."""

    def __init__(self, problem: Problem, limit: int | None, times: Times) -> None:
        self.problem, self.limit, self.times = problem, NEVER if limit is None else limit, times
        self.wishes = Wishes(problem, times)
        places, self._place = np.unique(np.append(problem.depots, problem.table.vertex), return_inverse=True)
        self.distance = Paths(problem).among(places)
        tasks: dict[tuple[int, int], Task] = {}
        options = {}
        for job, crew in np.argwhere(problem.table.times != SKIPPED).tolist():
            team = problem.day.team_of[crew]
            options[job, crew] = option = Option(crew, problem.table.times.item(job, crew), [ALWAYS])
            tasks.setdefault((job, team[0]), Task(job, tuple(team))).options.append(option)
        self.tasks = list(tasks.values())
        self.by_job: dict[int, list[Task]] = defaultdict(list)
        for task in self.tasks:
            self.by_job[task.job].append(task)
        for window in problem.day.windows:
            source = self.wishes.source(window.position)
            begins, ends = f"no earlier time is allowed {source}", f"no later time is allowed {source}"
            spans = [Span(Limit(a, begins, (), source), Limit(b, ends, (), source)) for a, b in window.within]
            for crew in window.machines:
                options[window.job, crew].narrow(spans)
        for (job, crew), option in options.items():
            option.narrow(self._on_site(job, crew))

    @staticmethod
    def is_affordable(problem: Problem) -> bool:
        if problem.job_count * len(problem.machines) > _MOST_OPERATIONS or len(problem.jobs_at) > _MOST_SITES:
            return False
        day = problem.day
        shifts = max((len(rule.within) for rule in day.shifts), default=1)
        hours = sum(len(rule.within) * len(rule.machines) for rule in day.windows)
        return shifts * (hours + problem.table.times.size) <= _MOST_PAIRS

    def home(self, crew: int) -> int:
        return int(self._place[crew])

    def site(self, job: int) -> int:
        return int(self._place[len(self.problem.machines) + job])

    def crew_name(self, crew: int) -> str:
        return printable(self.problem.machines[crew])

    def job_name(self, job: int) -> str:
        return printable(self.problem.table.names[job])

    def team_name(self, team: Sequence[int]) -> str:
        named = (name for name, crews in self.problem.day.teams.items() if len(crews) > 1 and crews[0] == team[0])
        return printable(next(named, self.problem.machines[team[0]]))

    def who(self, task: Task) -> str:
        return self.crew_name(task.open[0].crew) if len(task.open) == 1 else self.team_name(task.team)

    def shift_source(self, crews: Sequence[int]) -> str:
        rules = (rule for crew in crews for rule in self.problem.day.shifts_of.get(crew, ()))
        sources = dict.fromkeys(self.wishes.source(rule.position)[1:-1] for rule in rules)
        return f" ({joined(list(sources))})" if sources else ""

    def _on_site(self, job: int, crew: int) -> list[Span]:
        """Each shift, less the drives from the depot and back."""
        home, site, at, span = self.home(crew), self.site(job), self.times.at, self.times.span
        out, back = self.distance.item(home, site), self.distance.item(site, home)
        name, depot, source = self.crew_name(crew), printable(self.problem.day.depots[crew]), self.shift_source([crew])
        spans = []
        for begin, end in shifts_of(self.problem.day, crew):
            begins = (
                f"{name} leaves {depot} at {at(begin)} at the earliest{source if begin else ', when the plan starts,'}"
            )
            ends = f"{name} must be back at {depot} by {at(min(end, self.limit))}{source if end <= self.limit else ''}"
            first = Limit(begin + out, f"{begins} and drives {span(out)}" if out else f"{name} begins then")
            last = Limit(min(end, self.limit) - back, ends + f" and drives {span(back)}" * bool(back))
            spans.append(Span(first, last))
        return spans


ALWAYS = Span(Limit(-1, ""), Limit(NEVER + 1, ""))


def hull(options: Sequence[Option]) -> Span:
    return Span(min((each.first for each in options), key=_time), max((each.last for each in options), key=_time))


def _time(limit: Limit) -> int:
    return limit.time
