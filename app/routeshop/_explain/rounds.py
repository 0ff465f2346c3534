"""Bounds that add one crew's or one job's work to the travel that it cannot avoid."""

from collections.abc import Iterator

from routeshop._explain.voice import Voice
from routeshop._words import counted, named, printable
from routeshop_checker._internal import LongTours, RoundTrip


def round_trip(facts: RoundTrip, voice: Voice) -> Iterator[str]:
    work, trip, site = voice.span(facts.work), voice.span(facts.trip), printable(facts.vertex)
    if not facts.bound:
        yield "No schedule ends before it begins."
    elif facts.job is not None:
        yield f"The job {printable(facts.job)} takes one crew at a time, and its work adds up to {work}."
        if facts.trip:
            yield (
                f"Its first crew has to get from {voice.depot(facts.machine)} to {site}, and its last crew back. "
                f"The two ways take at least {trip}."
            )
    else:
        yield f"{printable(facts.machine or '')} does one job at a time, and its jobs take {work}."
        if facts.trip:
            depot = voice.depot(facts.machine)
            yield f"One of them is at {site}. From {depot} to there and back takes at least {trip}."
    if facts.trip:
        yield f"Together that is {voice.total(facts.work, facts.trip)}."


def long_tours(facts: LongTours, voice: Voice) -> Iterator[str]:
    yield f"{printable(facts.machine)} does one job at a time, and its jobs take {voice.span(facts.load)}."
    yield (
        f"It must also visit {named(facts.places[1:], 'site')}. No round from {voice.depot(facts.machine)} "
        f"through them and back takes less than {voice.span(facts.length)}. {how_rounds_are_known(voice)}"
    )
    yield f"Together that is {voice.total(facts.load, facts.length)}."


def how_rounds_are_known(voice: Voice) -> str:
    """The certificate has been verified, so its parts are well formed."""
    proof = voice.certificate.get("tours")
    if proof is None:
        return "The checker worked that out itself, over every order of the sites."
    cases = counted(max(1, sum("edge" not in node for node in proof["tree"])), "case")
    return (
        f"That rests on a proof of {cases} with {counted(len(proof['cuts']), 'inequality', 'inequalities')} that every "
        "round must obey, such as entering and leaving a group of sites. The checker added them up in whole numbers."
    )
