"""From the learner's log to a certificate's `clauses`, trimmed to what the last lemma needs."""

from collections.abc import Callable, Generator
from itertools import groupby
from typing import Any

import numpy as np

from routeshop_checker._internal import Problem
from routeshop_solver._clauses.learner import Learner, state
from routeshop_solver._clauses.model import Model

_LETTERS = {
    state.MEMBER: ",",
    state.CHAIN: " C",
    state.CYCLE: " Y",
    state.BEFORE: " B",
    state.AFTER: " A",
    state.OVERLOAD: " O",
    state.TOURS: " T",
}
_BETWEEN_PAUSES = 500
"""Lemmas, which take about 20 ms to write."""


class _Words(dict[int, str]):
    def __init__(self, spell: Callable[[int], str]) -> None:
        self._spell = spell

    def __missing__(self, key: int) -> str:
        word = self[key] = self._spell(key)
        return word


class _Numbers(dict[int, int]):
    """From the model's numbers to the proof's. A break gets one when it is first named."""

    def __init__(self, model: Model) -> None:
        super().__init__(enumerate(model.cell.tolist()))
        self._model = model
        self.breaks: list[list[int]] = []

    def __missing__(self, key: int) -> int:
        rule, machine = self._model.breaks[key - self._model.operations]
        number = self[key] = self._model.shop.times.size + len(self.breaks)
        self.breaks.append([rule.position, machine])
        return number


def clauses(learner: Learner, problem: Problem) -> Generator[None, None, tuple[dict[str, Any], set[int]]]:
    """The proof of a learner that has refuted its makespan, and the constraints that it uses.

    It yields now and then, so that it can be stopped.
    """
    model, arrays, listing = learner.model, learner.arrays, learner.listing
    facts, facts_from, hints, hints_from = (arrays[name] for name in ("facts", "facts_from", "hints", "hints_from"))
    kept = yield from _needed(learner)
    numbers = _Numbers(model)
    literals, words = _spellings(learner, kept, numbers)
    slots, lemmas = int(learner.n[state.SLOTS]), []
    for lemma in kept:
        own = facts[facts_from[lemma] : facts_from[lemma + 1]].tolist()
        claim = [literals[slot + slots * value] for slot, value in zip(own[::2], own[1::2], strict=True)]
        steps = filter(None, map(words.__getitem__, hints[hints_from[lemma] : hints_from[lemma + 1]][::-1].tolist()))
        lemmas.append("".join(claim) + ":" + _without_repeats("".join(steps)))
        if len(lemmas) % _BETWEEN_PAUSES == 0:
            yield
    used = {code % state.HINT_KINDS for code in words}
    has_walks = bool(used & {state.BEFORE, state.AFTER, state.OVERLOAD})
    stops = [[int((model.shop.place == stop).argmax()) for stop in own] * has_walks for own in learner.walks.stops]
    proof: dict[str, Any] = {"jobs": list(problem.table.names), "machines": list(problem.machines), "stops": stops[0]}
    if any(own != stops[0] for own in stops):
        proof |= {"stops": [], "own_stops": stops}
    if numbers.breaks:
        proof["breaks"] = numbers.breaks
    if listing and state.TOURS in used:
        proof["tours"] = {"through": listing.through, "allowance": listing.allowance, "proof": listing.proof}
    givens = [learner.givens[code // state.HINT_KINDS] for code in words if code % state.HINT_KINDS == state.INSTANCE]
    constraints = {position for given in givens for position in given.constraints}
    return proof | {"lemmas": lemmas}, constraints | {position for position, _ in numbers.breaks}


def _without_repeats(hints: str) -> str:
    """The hint for an order does all that the order gives, so it need not come twice in a row."""
    return " ".join([word for word, _ in groupby(hints.split(" "))])


def _needed(learner: Learner) -> Generator[None, None, list[int]]:
    hints, hints_from = learner.arrays["hints"], learner.arrays["hints_from"]
    needed = np.zeros(learner.n[state.LEMMAS], dtype=bool)
    needed[-1] = True
    for lemma in reversed(range(len(needed))):
        if needed[lemma]:
            own = hints[hints_from[lemma] : hints_from[lemma + 1]]
            needed[own[own % state.HINT_KINDS == state.LEMMA] // state.HINT_KINDS] = True
        if lemma % (10 * _BETWEEN_PAUSES) == 1:
            yield
    return list(np.flatnonzero(needed).tolist())


def _spellings(learner: Learner, kept: list[int], numbers: _Numbers) -> tuple[_Words, _Words]:
    """For the opposite of the fact `(slot, value)`, by `slot + slots * value`, and for the entries of the log."""
    number, facts_from = dict(zip(kept, range(len(kept)), strict=True)), learner.arrays["facts_from"]
    first, gaps = learner.arrays["first"].tolist(), learner.arrays["margin"]

    def order(slot: int) -> str:
        early, late = numbers[first[slot]], numbers[first[slot ^ 1]]
        return f"{early}<{late}" if slot < learner.n[state.RIVAL_SLOTS] else f"{late}-{early}>={gaps[slot]}"

    def literal(code: int) -> str:
        value, slot = divmod(code, len(first))
        if slot >= 2 * learner.model.size:
            return f"{order(slot ^ 1)} "
        return f"{numbers[first[slot]]}>={1 - value} " if slot & 1 else f"{numbers[first[slot]]}<={value - 1} "

    def hint(code: int) -> str:
        """A lemma of one literal is known for good, and needs no hint."""
        what, kind = divmod(code, state.HINT_KINDS)
        if kind == state.LEMMA:
            return f" {number[what]}" if facts_from[what + 1] - facts_from[what] > 2 else ""
        if kind == state.INSTANCE:
            given = learner.givens[what]
            parts = *given.before, *map(numbers.__getitem__, given.named), *given.after
            return f" {given.letter}{','.join(map(str, parts))}"
        return f" {order(what)}" if kind == state.ORDER else f"{_LETTERS[kind]}{numbers[what]}"

    return _Words(literal), _Words(hint)
