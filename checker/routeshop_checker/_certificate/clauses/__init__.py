"""The clause rule: lemmas about the schedules that end before the bound, each with the hints that prove it.

docs/clause-proofs.md defines it, and proves that it is sound and complete.
"""

from collections import Counter
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from routeshop_checker._certificate.clauses.knowledge import ContradictionError, Knowledge, Literal, StepError
from routeshop_checker._certificate.clauses.listed import Listed
from routeshop_checker._certificate.clauses.shop import WHAT, Proof, Shop
from routeshop_checker._certificate.clauses.walks import AllWalks
from routeshop_checker._certificate.clauses.words import Hint, Words, shortened
from routeshop_checker._certificate.context import Context, ProofError
from routeshop_checker._certificate.shape import parsed
from routeshop_checker._meter import Meter, TooCostlyError

MAX_PROOF_CHARACTERS = 48_000_000
_STEPS_A_CHARACTER = 300


@dataclass(frozen=True)
class Refutation:
    """No schedule ends by `makespan`, or none at all if that is None. `hints` counts each kind.

    The lemmas mention only `jobs`, `machines`, the `operations` as pairs of these, and the `constraints`.
    """

    makespan: int | None
    lemmas: int
    hints: dict[str, int]
    jobs: list[str]
    machines: list[str]
    stops: list[str]
    listed: int
    """The number of listed tours."""
    operations: list[tuple[str, str]]
    constraints: list[int]


def verify_clauses(context: Context, bound: int | None, data: dict[str, Any]) -> Refutation:
    """Without a bound, the proof is about all schedules."""
    proof, meter = parsed(Proof, data, "clauses"), context.meter
    if (size := sum(map(len, proof.lemmas))) > MAX_PROOF_CHARACTERS:
        raise TooCostlyError(f"its lemmas have {size:,} characters, and the limit is {MAX_PROOF_CHARACTERS:,}")
    meter.allow(_STEPS_A_CHARACTER * size)
    shop = Shop(context, proof)
    makespan, walks, listed = None if bound is None else bound - 1, AllWalks(shop, proof, meter), None
    if proof.tours is not None:
        if makespan is None or context.problem.features:
            raise ProofError("clauses.tours: they need a bound, and no own depots, teams or constraints")
        listed = Listed(context, shop, proof.tours, makespan)
    known = Knowledge(shop, makespan, meter)
    words, kinds = Words(known, walks, listed, meter), Counter[str]()
    for number, text in enumerate(proof.lemmas):
        try:
            kinds.update(map(attrgetter("kind"), _verify_lemma(text, known, words, meter)))
        except StepError as error:
            raise ProofError(f"clauses.lemmas.{number}: {error}") from None
    if not words.lemmas or words.lemmas[-1]:
        raise ProofError("clauses.lemmas: they must end with one that has no literal")
    named = [divmod(operation, shop.machines) for operation in sorted(words.givens.named) if operation < shop.size]
    breaks = {shop.breaks[number][0].position for number in words.givens.named if number >= shop.size}
    stops = dict.fromkeys(site for own in proof.own_stops or [proof.stops] for site in shop.job_site[own].tolist())
    return Refutation(
        makespan=makespan,
        lemmas=len(proof.lemmas),
        hints=dict(kinds),
        jobs=[proof.jobs[job] for job in sorted({job for job, _ in named})],
        machines=[proof.machines[machine] for machine in sorted({machine for _, machine in named})],
        stops=[context.problem.vertices[vertex] for vertex in shop.vertices[list(stops)]],
        listed=0 if listed is None else listed.count,
        operations=[(proof.jobs[job], proof.machines[machine]) for job, machine in named],
        constraints=sorted(words.givens.constraints | breaks),
    )


def _verify_lemma(text: str, known: Knowledge, words: Words, meter: Meter) -> list[Hint]:
    meter.spend(5_000 + 25 * len(text), WHAT)
    with meter.scope():
        meter.hold(100 * len(text), WHAT)
    parts = text.split(" ")
    if ":" not in parts:
        raise StepError("it has no ':' between its literals and its hints")
    colon = parts.index(":")
    meter.spend(200 * colon, WHAT)
    meter.hold(100 + 8 * colon, WHAT)
    literals = list(map(words.literals.__getitem__, parts[:colon]))
    hints = list(map(words.hints.__getitem__, parts[colon + 1 :]))
    meter.spend(sum(map(attrgetter("cost"), hints)), WHAT)
    if not known.is_absurd:
        _refute_opposite(literals, hints, parts[colon + 1 :], known)
    if len(literals) == 1:
        known.learn_for_good(literals[0])
    words.lemmas.append(literals)
    return hints


def _refute_opposite(literals: list[Literal], hints: list[Hint], texts: list[str], known: Knowledge) -> None:
    taken = 0
    try:
        known.deny(literals)
        for hint in hints:
            hint.step()
            taken += 1
    except ContradictionError:
        known.forget()
        return
    except StepError as error:
        raise StepError(f"hint {taken}, {shortened(texts[taken])}: {error}") from None
    raise StepError("its hints end without a contradiction")
