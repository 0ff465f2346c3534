"""Why nothing ends earlier, or why no schedule exists, in the user's names.

Every number is one that the checker verified, or plain arithmetic on the instance. What the solver adds is marked.
"""

from collections.abc import Iterator
from dataclasses import replace

from routeshop._explain import crowding, rounds, searches
from routeshop._explain.advice import advice_on
from routeshop._explain.clashes import all_at_once, clash
from routeshop._explain.loads import crowded_hours, loads, longest_day, overload
from routeshop._explain.room import Room
from routeshop._explain.voice import Voice
from routeshop._explain.wishes import Wishes
from routeshop._judged import Judged
from routeshop._words import named, printable
from routeshop_checker._internal import Crowding, LongTours, Refutation, RoundTrip, Shortfall, certified_bound

_MOST_IN_A_CONFLICT, _MOST_FOR_A_BOUND = 25, 10
"""Constraints that are stated one by one."""


def explanation(judged: Judged) -> list[str]:
    """A heading, then a paragraph for each step of the argument."""
    judged = replace(judged, times=replace(judged.times, grouped=False, names_days=True))
    if judged.verdict.no_schedule:
        return ["Why no schedule exists:", *_conflict(judged), *advice_on(judged)]
    heading = f"Why nothing ends before {_moment(judged, judged.proved.bound)}:"
    return [heading, *_doubts(judged), *_reasons(judged), _conclusion(judged), *advice_on(judged)]


def _moment(judged: Judged, step: int) -> str:
    times = judged.times
    return f"{times.at(step)} ({times.span(step)})" if times.clock else times.span(step)


def _conflict(judged: Judged) -> Iterator[str]:
    conflict, facts = judged.verdict.conflict or [], judged.proved.facts
    assert isinstance(facts, Refutation | Shortfall)
    yield from _listed(judged, conflict, _MOST_IN_A_CONFLICT)
    yield from _argument(judged, facts, conflict, None)
    if judged.reason is not None and not judged.reason.is_minimal and len(conflict) > 1:
        yield "This conflict may not be the smallest: time ran out before each constraint had been tried without."
    elif judged.reason is not None and len(conflict) > 1:
        yield "The solver found that none of these constraints can be left out of the conflict."


def _listed(judged: Judged, positions: list[int], most: int) -> list[str]:
    """That the others of a team may not do what one has begun goes without saying."""
    problem, past = judged.problem, judged.background.past
    obvious = {rule.position for rule in problem.day.windows if not rule.within} & past.fixed if past else set()
    wishes = Wishes(problem, judged.times, judged.background.findings.kinds)
    return wishes.listed([position for position in positions if position not in obvious], most)


def _argument(judged: Judged, facts: Refutation | Shortfall, kept: list[int], limit: int | None) -> list[str]:
    """Arithmetic that a reader can redo, if that shows it. Otherwise what the checker's rule went through."""
    problem = judged.problem.keeping(kept)
    if not Room.is_affordable(problem):
        involved = f"{named(facts.jobs, 'job')} and {named(facts.machines, 'crew')}"
        return [f"The checker verified that the work of {involved} does not fit, in any order."]
    room = Room(problem, limit, judged.times)
    if said := clash(room) or overload(room) or crowded_hours(room) or all_at_once(room):
        return said
    return list(searches.shortfall(facts, room) if isinstance(facts, Shortfall) else searches.refutation(facts, room))


def _doubts(judged: Judged) -> Iterator[str]:
    if judged.proved.fault is not None:
        yield "The certificate is wrong, so this is only what can be seen without one."
    elif judged.proved.gave_up is not None:
        yield "The certificate is too costly to verify, so this is only what can be seen without one."


def _reasons(judged: Judged) -> Iterator[str]:
    voice = Voice(judged)
    if voice.factor > 1:
        yield (
            f"Every travel and job time is a multiple of {voice.span(1)}. Any schedule can be moved onto such "
            "multiples without ending later, so only they need to be considered."
        )
    match facts := judged.proved.facts:
        case RoundTrip():
            yield from rounds.round_trip(facts, voice)
        case LongTours():
            yield from rounds.long_tours(facts, voice)
        case Refutation() | Shortfall():
            yield from _above_the_plain_bound(judged, facts)
        case Crowding():
            yield from crowding.crowding(facts, voice)
        case _:
            raise TypeError(f"there are no words for {type(facts).__name__}")


def _above_the_plain_bound(judged: Judged, facts: Refutation | Shortfall) -> Iterator[str]:
    bound, plain = judged.proved.bound, _plain_bounds(judged)
    for words, (step, cause) in zip(
        ("The plain bound, of work and driving alone, is", "A whole round raises it to"), plain, strict=False
    ):
        yield f"{words} {_moment(judged, step)}: {cause}."
    if plain[-1][0] >= bound:
        return
    kept = sorted(facts.constraints)
    yield f"{_involved(judged, facts, kept)} Suppose that every crew were back by {judged.times.at(bound - 1)}."
    yield from _listed(judged, kept, _MOST_FOR_A_BOUND)
    yield from _argument(judged, facts, kept, bound - 1)


def _plain_bounds(judged: Judged) -> list[tuple[int, str]]:
    """Work and driving alone: the checker's free bound, unless it is far below a crew's or a team's whole round."""
    problem, span = judged.problem.keeping([]), judged.times.span
    free = certified_bound(problem, None).facts
    assert isinstance(free, RoundTrip)
    found = longest_day(loads(Room(problem, None, judged.times)), free.bound) if Room.is_affordable(problem) else None
    who = f"the job {printable(free.job)}" if free.job else printable(free.machine or "")
    driving = f" and at least {span(free.trip)} of driving" * bool(free.trip)
    first = free.bound, f"{who} needs {span(free.work)} of work{driving}"
    return [first] if found is None else [first, found] if free.job and 10 * free.bound > 9 * found[0] else [found]


def _involved(judged: Judged, facts: Refutation | Shortfall, kept: list[int]) -> str:
    problem, jobs, crews = judged.problem, facts.jobs, facts.machines
    if isinstance(facts, Refutation) and facts.hints.get("tours"):  # the listed tours rest on all that the proof lists
        jobs, crews = ((judged.solution.certificate or {})["clauses"][key] for key in ("jobs", "machines"))
    for rule in problem.keeping(kept).day.orders:  # a proof may read these without naming their work
        jobs = list(dict.fromkeys([*jobs, *(problem.table.names[job] for job in (rule.first_job, rule.then_job))]))
        crews = list(
            dict.fromkeys([*crews, *(problem.machines[at] for at in rule.first_machines + rule.then_machines)])
        )
    below = f", with the constraint{'s' * (len(kept) > 1)} below" * bool(kept)
    is_minimal = judged.reason is not None and judged.reason.is_minimal
    if len(jobs) == problem.job_count and len(crews) == len(problem.machines):
        needed = " The solver found that each of them is needed." * is_minimal
        return f"The proof of the rest uses every job and every crew{below}.{needed}"
    fewer = " A smaller set may do." * (judged.reason is not None and not is_minimal)
    return f"The rest is forced by {named(jobs, 'job')} and {named(crews, 'crew')} alone{below}.{fewer}"


def _conclusion(judged: Judged) -> str:
    verdict, times = judged.verdict, judged.times
    if verdict.makespan is None:
        lack = "these start times are not feasible" if verdict.violations else "the file holds none"
        return f"That is true of every feasible schedule, but {lack}."
    end, gap = times.at(verdict.makespan), verdict.makespan - verdict.certified_bound
    if gap:
        return f"This schedule ends at {end}, {times.span(gap)} later. Whether any ends in between is not proved here."
    return f"This schedule ends at {end}, so none is shorter."
