"""Why nothing ends earlier, in the user's names. Every number is one that the checker verified."""

from collections.abc import Iterator
from dataclasses import replace

from routeshop._explain import clauses, crowding, rounds
from routeshop._explain.voice import Voice
from routeshop._judged import Judged
from routeshop_checker._internal import Crowding, LongTours, Refutation, RoundTrip


def explanation(judged: Judged) -> list[str]:
    """A heading, then a paragraph for each step of the argument."""
    judged = replace(judged, times=replace(judged.times, grouped=False))
    times, bound = judged.times, judged.proved.bound
    moment = f"{times.at(bound)} ({times.span(bound)})" if times.clock else times.span(bound)
    return [f"Why nothing ends before {moment}:", *_doubts(judged), *_reasons(judged), _conclusion(judged)]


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
        case Refutation():
            yield from clauses.refutation(facts, voice)
        case Crowding():
            yield from crowding.crowding(facts, voice)
        case _:
            raise TypeError(f"there are no words for {type(facts).__name__}")


def _conclusion(judged: Judged) -> str:
    verdict, times = judged.verdict, judged.times
    if verdict.makespan is None:
        lack = "these start times are not feasible" if verdict.violations else "the file holds none"
        return f"That is true of every feasible schedule, but {lack}."
    end, gap = times.at(verdict.makespan), verdict.makespan - verdict.certified_bound
    if gap:
        return f"This schedule ends at {end}, {times.span(gap)} later. Whether any ends in between is not proved here."
    return f"This schedule ends at {end}, so none is shorter."
