"""A clause proof is too long to retell, so this says what it rests on."""

from collections.abc import Iterator

from routeshop._explain.voice import Voice, named
from routeshop._words import counted
from routeshop_checker._internal import Refutation

_GROUNDS = {
    ("order", "chain"): "of two operations that share a job or a crew, one ends before the other starts",
    ("before", "after"): "the work and travel that come before or after an operation need their time",
    ("overload",): "some operations of one job or one crew do not fit into the time left for them",
    ("tours",): "a crew has to take one of the few rounds that are short enough",
}


def refutation(facts: Refutation, voice: Voice) -> Iterator[str]:
    yield (
        f"Suppose that every crew were back by {voice.at(facts.makespan)}. The certificate goes through the orders in "
        f"which the work could be done, and finds that none fits. That takes {counted(facts.lemmas, 'lemma')}, and the "
        "checker followed each of them step by step."
    )
    uses = {ground: sum(facts.hints.get(kind, 0) for kind in kinds) for kinds, ground in _GROUNDS.items()}
    grounds = [f"{ground} (used {counted(count, 'time')})" for ground, count in uses.items() if count]
    yield f"Its steps rest only on earlier lemmas, on the travel times, and on this: {'; '.join(grounds)}."
    involved = f"It involves {named(facts.jobs, 'job')} and {named(facts.machines, 'crew')}."
    spare = len(facts.jobs) < voice.problem.job_count and not facts.hints.get("tours")
    yield involved + " Leaving out any of the other jobs would not lower this bound." * spare
