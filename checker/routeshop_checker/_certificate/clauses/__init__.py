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
from routeshop_checker._certificate.clauses.words import Hint, Words, shortened
from routeshop_checker._certificate.context import Context, ProofError
from routeshop_checker._certificate.shape import parsed
from routeshop_checker._meter import Meter, TooCostlyError

MAX_PROOF_CHARACTERS = 48_000_000
_STEPS_A_CHARACTER = 300


@dataclass(frozen=True)
class Refutation:
    """No schedule ends by `makespan`. `hints` counts each kind, and the lemmas mention only `jobs` and `machines`."""

    makespan: int
    lemmas: int
    hints: dict[str, int]
    jobs: list[str]
    machines: list[str]
    stops: list[str]
    listed: int
    """The number of listed tours."""


def verify_clauses(context: Context, bound: int | None, data: dict[str, Any]) -> Refutation:
    if bound is None or context.problem.features & {"depots", "teams"}:
        raise ProofError("clauses: they prove only a bound, and only without own depots or teams")
    proof, meter = parsed(Proof, data, "clauses"), context.meter
    if (size := sum(map(len, proof.lemmas))) > MAX_PROOF_CHARACTERS:
        raise TooCostlyError(f"its lemmas have {size:,} characters, and the limit is {MAX_PROOF_CHARACTERS:,}")
    meter.allow(_STEPS_A_CHARACTER * size)
    shop = Shop(context, proof)
    listed = None if proof.tours is None else Listed(context, shop, proof.tours, bound - 1)
    known = Knowledge(shop, bound - 1, meter)
    words, kinds = Words(known, listed, meter), Counter[str]()
    for number, text in enumerate(proof.lemmas):
        try:
            kinds.update(map(attrgetter("kind"), _verify_lemma(text, known, words, meter)))
        except StepError as error:
            raise ProofError(f"clauses.lemmas.{number}: {error}") from None
    if not words.lemmas or words.lemmas[-1]:
        raise ProofError("clauses.lemmas: they must end with one that has no literal")
    named = [divmod(operation, shop.machines) for operation in words.operations]
    return Refutation(
        makespan=bound - 1,
        lemmas=len(proof.lemmas),
        hints=dict(kinds),
        jobs=[proof.jobs[job] for job in sorted({job for job, _ in named})],
        machines=[proof.machines[machine] for machine in sorted({machine for _, machine in named})],
        stops=[context.problem.vertices[vertex] for vertex in shop.vertices[shop.stops]],
        listed=0 if listed is None else listed.count,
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
