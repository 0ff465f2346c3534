"""With unit times, crews that are short of time all need the same sites at the same few moments."""

from collections.abc import Iterator
from itertools import groupby

from routeshop._explain.voice import Voice
from routeshop._words import counted, joined, printable
from routeshop_checker._internal import Bottleneck, Context, Crowding, SubsetTable, TooCostlyError, verified_places

_MOST_PLACES = 17


def crowding(facts: Crowding, voice: Voice) -> Iterator[str]:
    tour = _shortest_tour(voice)
    shortest = "" if tour is None else f", and the shortest round through all sites takes {voice.span(tour)}"
    yield f"Each crew's jobs take {voice.span(facts.makespan - facts.allowance)}{shortest}."
    yield (
        f"Suppose that all {counted(facts.machines, 'crew')} were back by {voice.at(facts.makespan)}. "
        f"Then each has {voice.span(facts.allowance)} for travel and waiting."
    )
    if facts.weight is None:
        yield "The checker verified that not even one crew alone can do with that."
    elif facts.by_counting:
        yield from _counting(facts, facts.bottlenecks[0], voice)
    else:
        yield from _prices(facts, facts.weight, voice)


def _shortest_tour(voice: Voice) -> int | None:
    """The proof may do without it, so it is taken from the checker's own table, where that is small."""
    names = voice.certificate["places"]
    if len(names) > _MOST_PLACES:
        return None
    context = Context.of(voice.problem.divided(voice.factor), None)
    try:
        return int(SubsetTable(verified_places(context, None, names).distance, context.meter).shortest)
    except TooCostlyError:
        return None


def _counting(facts: Crowding, site: Bottleneck, voice: Voice) -> Iterator[str]:
    yield (
        f"That leaves only {counted(len(site.times), 'start time')} for work at {printable(site.place)}: "
        f"{_moments(site.times, voice)}."
    )
    job = "Its job takes" if site.jobs == 1 else f"Each of its {site.jobs:,} jobs takes"
    crews, times = counted(facts.machines, "crew"), counted(facts.machines, "different start time")
    yield f"{job} one crew at a time, so {crews} need {times}."


def _prices(facts: Crowding, weight: int, voice: Voice) -> Iterator[str]:
    sites = [
        f"{printable(site.place)} ({counted(site.jobs, 'job')}, {_period(site.times, voice)})"
        for site in facts.bottlenecks
        if site.times
    ]
    where = f": {joined(sites)}" if sites else ""
    yield (
        "A site takes only as many crews at a time as it has jobs. To show that the crews do not fit, the proof "
        f"charges points for working at the crowded sites and times{where}."
    )
    if facts.cases > 1:
        yield f"It has {facts.cases:,} cases, by how many crews have worked at a site by some time. Take the first."
    yield (
        f"Whichever way it goes, a crew collects at least {counted(weight, 'point')}, which makes "
        f"{facts.machines * weight:,} for all. But there is room for only {facts.capacity:,}."
        + " The checker verified the other cases in the same way."
        * (facts.cases > 1)
    )


def _period(times: list[int], voice: Voice) -> str:
    return f"at {voice.at(times[0])}" if len(times) == 1 else f"between {voice.at(times[0])} and {voice.at(times[-1])}"


def _moments(times: list[int], voice: Voice) -> str:
    """Three or more in a row are given as a range."""
    parts = []
    for _, run in groupby(enumerate(times), key=lambda pair: pair[1] - pair[0]):
        steps = [voice.at(step) for _, step in run]
        parts += [f"{steps[0]} to {steps[-1]}"] if len(steps) > 2 else steps
    return joined(parts) or "none"
