"""Reasons that concern a few pieces of work. Each function gives a whole argument in sentences, or none."""

from collections import defaultdict
from itertools import combinations

from routeshop._day.hours import shifts_of
from routeshop._explain.orders import circle, follow_orders
from routeshop._explain.room import Option, Room, Task, hull
from routeshop._words import joined
from routeshop_checker._internal import NEVER, BreakRule

_MOST_CREWS, _MOST_PAIRED = 3, 400


def clash(room: Room) -> list[str]:
    """The plainest argument that there is. Following the orders narrows the room for those after it."""
    if said := _no_room(room) or circle(room):
        return said
    follow_orders(room)
    return _no_room(room) or _break_in_the_way(room) or _pair(room) or _job_too_long(room)


def _no_room(room: Room) -> list[str]:
    task = next((task for task in room.tasks if not task.open), None)
    if task is None:
        return []
    options = [option for option in task.options if option.miss] or task.options
    return _for_each(room, task, [_missed(room, task, option) for option in options])


def _for_each(room: Room, task: Task, arguments: list[list[str]]) -> list[str]:
    """A task of a team fails only if it fails for each of its crews."""
    if len(arguments) == 1:
        return arguments[0]
    said = [f"No crew of {room.team_name(task.team)} can do {room.job_name(task.job)}."]
    said += dict.fromkeys(sentence for argument in arguments[:_MOST_CREWS] for sentence in argument)
    return said + ["It is the same with the other crews."] * (len(arguments) > _MOST_CREWS)


def _missed(room: Room, task: Task, option: Option) -> list[str]:
    crew, job, at, span = room.crew_name(option.crew), room.job_name(task.job), room.times.at, room.times.span
    if option.miss is None:
        return [f"{crew} has no time at all in which it may do {job}."]
    begin, end = option.miss
    short = f"That is {span(option.time - option.miss.length)} too little"
    if room.times.calendar_day(begin.time) != room.times.calendar_day(end.time) and end.time < begin.time:
        short = "That is on an earlier day"
    short += ", and no other of the allowed times comes closer" * _has_several(room, task, option)
    if begin.window and begin.window == end.window:
        hours = f"{at(begin.time)} to {at(end.time)} {begin.window} is only {span(option.miss.length)}"
        return [f"{crew} needs {span(option.time)} in one piece for {job}, but {hours}. {short}."]
    return [
        *begin.before,
        f"{crew} cannot start {job} before {at(begin.time)}, as {begin.cause}. The work takes {span(option.time)} in "
        f"one piece, so it lasts until {at(begin.time + option.time)}. But it must end by {at(end.time)}, as "
        f"{end.cause}. {short}.",
    ]


def _has_several(room: Room, task: Task, option: Option) -> bool:
    day = room.problem.day
    windows = (rule.within for rule in day.windows if rule.job == task.job and option.crew in rule.machines)
    return any(len(within) > 1 for within in (*windows, *(rule.within for rule in day.shifts_of.get(option.crew, ()))))


def _must_lie(room: Room, task: Task, options: list[Option]) -> list[str]:
    first, last = hull(options)
    who = room.crew_name(options[0].crew) if len(options) == 1 else room.who(task)
    at, time = room.times.at, room.times.span(min(option.time for option in options))
    needs = f"{who} needs {time} for {room.job_name(task.job)}"
    if first.window and first.window == last.window:
        return [f"{needs}, between {at(first.time)} and {at(last.time)} {first.window}."]
    return [
        *first.before,
        f"{needs}. It cannot start before {at(first.time)}, as {first.cause}, and must end by {at(last.time)}, "
        f"as {last.cause}.",
    ]


def _break_in_the_way(room: Room) -> list[str]:
    for task in room.tasks:
        arguments = [_blocked(room, task, option) for option in task.open]
        if all(arguments):
            return _for_each(room, task, arguments)
    return []


def _blocked(room: Room, task: Task, option: Option) -> list[str]:
    at, latest, earliest = room.times.at, option.last.time - option.time, option.first.time + option.time
    for rule in room.problem.day.breaks_of.get(option.crew, ()):
        if rule.begin + rule.duration > latest and earliest + rule.duration > rule.end:
            return [
                *_must_lie(room, task, [option]),
                f"A break cannot interrupt work. The break of {room.crew_name(option.crew)} "
                f"{room.wishes.source(rule.position)} is in the way. Before the work, the break would last until "
                f"{at(rule.begin + rule.duration)}, and the work must start by {at(latest)}. After the work, the break "
                f"would last until {at(earliest + rule.duration)}, and must be over by {at(rule.end)}.",
            ]
    return _late_home(room, task, option)


def _late_home(room: Room, task: Task, option: Option) -> list[str]:
    """A break that can neither come before the work nor wait until the crew is home."""
    at, span, crew = room.times.at, room.times.span, option.crew
    drive, done = room.distance.item(room.site(task.job), room.home(crew)), option.first.time + option.time
    due = min(shifts_of(room.problem.day, crew)[-1][1], room.limit)
    for rule in _breaks_between(room, crew, option.last.time - option.time, done + drive):
        if (home := done + drive + rule.duration) > due:
            return [
                *_must_lie(room, task, [option]),
                f"The break of {room.crew_name(crew)} {room.wishes.source(rule.position)} neither fits before that "
                f"work nor can wait until the crew is home. With it and a drive of {span(drive)}, the crew is not "
                f"home before {at(home)}, which is {span(home - due)} after {at(due)}.",
            ]
    return []


def _breaks_between(room: Room, crew: int, first: int, last: int) -> list[BreakRule]:
    """Those that cannot be over by `first`, and must begin before `last`."""
    rules = room.problem.day.breaks_of.get(crew, ())
    return [rule for rule in rules if rule.begin + rule.duration > first and rule.end - rule.duration < last]


def _pair(room: Room) -> list[str]:
    """Two tasks of one job or of one crew, of which neither can come first."""
    at, span = room.times.at, room.times.span
    times = {
        task: (min(o.first.time + o.time for o in task.open), max(o.last.time - o.time for o in task.open))
        for task in room.tasks
    }
    tight = sorted(room.tasks, key=lambda task: times[task][1] - times[task][0])[:_MOST_PAIRED]
    for pair in combinations(tight, 2):
        crews = {option.crew for task in pair for option in task.open}
        if len(crews) > 1 and pair[0].job != pair[1].job:
            continue
        ways = []
        for a, b in (pair, pair[::-1]):
            drive = room.distance.item(room.site(a.job), room.site(b.job))
            due = _breaks_between(room, min(crews), times[a][1], times[b][0]) if len(crews) == 1 else []
            ways.append((a, b, drive, sum(rule.duration for rule in due)))
        if all(times[a][0] + drive + rest > times[b][1] for a, b, drive, rest in ways):
            name = room.who if len(crews) > 1 else lambda task: room.job_name(task.job)
            said = ["A job takes one crew at a time." if len(crews) > 1 else "A crew does one job at a time."]
            for a, b, drive, rest in ways:
                ready = times[a][0] + drive + rest
                between = [f"a drive of {span(drive)}"] * bool(drive) + [f"a break of {span(rest)}"] * bool(rest)
                said.append(
                    f"With {name(a)} first, {name(b)} could not start before {at(ready)}"
                    + f", after {joined(between)}" * bool(between)
                    + f", which is {span(ready - times[b][1])} too late."
                )
            loose = [task for task in pair if not (task.hull.begin.window and task.hull.length == task.time)]
            lying = dict.fromkeys(line for task in loose for line in _must_lie(room, task, task.open))
            return [*lying, " ".join(said)]
    return []


def all_at_once(room: Room) -> list[str]:
    """More work of a team than it has crews is under way at some moment, however early or late each is done."""
    teams = defaultdict(list)
    for task in room.tasks:
        latest, done = max(o.last.time - o.time for o in task.open), min(o.first.time + o.time for o in task.open)
        if latest < done:
            teams[task.team].append((latest, done, task))
    for team, tight in teams.items():
        for moment, _, _ in tight[:_MOST_PAIRED]:
            if len(busy := [task for latest, done, task in tight if latest <= moment < done]) > len(team):
                jobs = joined([room.job_name(task.job) for task in busy])
                return [
                    *dict.fromkeys(line for task in busy for line in _must_lie(room, task, task.open)),
                    f"However early or late they start, {jobs} are all under way at {room.times.at(moment)}. "
                    f"That takes {len(busy)} crews, but {room.team_name(team)} has only {len(team)}.",
                ]
    return []


def _job_too_long(room: Room) -> list[str]:
    at, span = room.times.at, room.times.span
    for job, tasks in room.by_job.items():
        spans = sorted((each for task in tasks for option in task.open for each in option.spans), key=lambda s: s[0][0])
        work, available, reached = sum(task.time for task in tasks), 0, 0
        for begin, end in spans:
            available, reached = available + max(end.time - max(begin.time, reached), 0), max(reached, end.time)
        if len(tasks) > 1 and available < work and reached < NEVER // 2:
            first, last = spans[0].begin, max((end for _, end in spans), key=lambda limit: limit.time)
            parts = joined([f"{room.who(task)} {span(task.time)}" for task in tasks])
            return [
                *first.before,
                f"{room.job_name(job)} takes one crew at a time, and its work adds up to {span(work)}: {parts}.",
                f"None of it can start before {at(first.time)}, as {first.cause}, and all must end by {at(last.time)}, "
                f"as {last.cause}. The allowed times in between add up to {span(available)}, which is "
                f"{span(work - available)} too little.",
            ]
    return []
