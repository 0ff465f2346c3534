"""Reads the words of lemmas. Most words come many times, and are read once."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from routeshop_checker._certificate.clauses import hints
from routeshop_checker._certificate.clauses.givens import LETTERS, Givens
from routeshop_checker._certificate.clauses.knowledge import Knowledge, Literal, StepError, at_least, at_most
from routeshop_checker._certificate.clauses.listed import Listed
from routeshop_checker._certificate.clauses.shop import WHAT
from routeshop_checker._certificate.clauses.walks import AllWalks
from routeshop_checker._meter import Meter

_NUMBER = "(?:0|[1-9][0-9]{0,18})"
_LEMMA = re.compile(_NUMBER)
_SIGNED = "(?:0|-?[1-9][0-9]{0,18})"
_ORDER = re.compile(f"({_NUMBER})<({_NUMBER})")
_BOUND = re.compile(f"({_NUMBER})(<=|>=)({_SIGNED})")
_DIFFERENCE = re.compile(f"({_NUMBER})-({_NUMBER})>=({_SIGNED})")
_LIST = re.compile(f"[A-Z]{_NUMBER}(?:,{_NUMBER})*+")
_ON_ORDERS = {"C": hints.chain, "Y": hints.cycle}
_ON_GROUPS = {"B": hints.before, "A": hints.after, "O": hints.overload}
_KINDS = {"C": "chain", "Y": "cycle", "B": "before", "A": "after", "O": "overload", "T": "tours"}
_REMEMBERED = 3_000_000
"""Characters of words. Past that all are forgotten, so that memory does not grow with the proof."""

_Meaning = TypeVar("_Meaning")


@dataclass(frozen=True, slots=True)
class Hint:
    step: hints.Step
    kind: str
    cost: int
    """The meter's steps for taking it."""


class _Read(dict[str, _Meaning]):
    def __init__(self, read: Callable[[str], _Meaning], meter: Meter, cost: int) -> None:
        self._read, self._meter, self._cost, self._characters = read, meter, cost, 0

    def __missing__(self, word: str) -> _Meaning:
        self._meter.spend(self._cost + 700 * len(word), WHAT)
        self._characters += len(word) + 10
        if self._characters > _REMEMBERED:
            self._characters = len(word)
            self.clear()
        try:
            meaning = self[word] = self._read(word)
        except StepError as error:
            raise StepError(f"{shortened(word)}: {error}") from None
        return meaning


class Words:
    """`literals[word]` and `hints[word]` give a word's meaning, or raise StepError."""

    def __init__(self, known: Knowledge, walks: AllWalks, listed: Listed | None, meter: Meter) -> None:
        self.literals, self.hints = _Read(self._literal, meter, 2_000), _Read(self._hint, meter, 2_000)
        self.lemmas: list[list[Literal]] = []
        """Those proved so far."""
        self.givens = Givens(known, meter)
        self._known, self._walks, self._listed, self._meter = known, walks, listed, meter

    def _literal(self, word: str) -> Literal:
        self._meter.hold(100, WHAT)
        if match := _BOUND.fullmatch(word):
            return (at_most if match[2] == "<=" else at_least)(self._operation(match[1]), int(match[3]))
        if match := _ORDER.fullmatch(word):
            return self._known.before(self._operation(match[1]), self._operation(match[2]))
        if match := _DIFFERENCE.fullmatch(word):
            return self._known.apart(self._operation(match[2]), self._operation(match[1]), int(match[3]))
        raise StepError("it is no literal")

    def _hint(self, word: str) -> Hint:
        known = self._known
        if _LEMMA.fullmatch(word):
            if int(word) >= len(self.lemmas):
                raise StepError("it is no earlier lemma")
            return self._clause(self.lemmas[int(word)], "lemma")
        if match := _ORDER.fullmatch(word):
            return Hint(hints.order(known, self._operation(match[1]), self._operation(match[2])), "order", 900)
        if match := _DIFFERENCE.fullmatch(word):
            early, late = self._operation(match[2]), self._operation(match[1])
            return Hint(hints.difference(known, early, late, int(match[3])), "difference", 900)
        if not _LIST.fullmatch(word) or not (word[0] in LETTERS or (word[0] in _KINDS and "," in word)):
            raise StepError("it is no hint")
        self._meter.spend(10_000, WHAT)
        letter, numbers = word[0], word[1:].split(",")
        if letter in LETTERS:
            return self._clause(self.givens.clause(letter, list(map(int, numbers))), LETTERS[letter][0])
        step = self._step(letter, list(map(self._operation, numbers)))
        return Hint(step, _KINDS[letter], 1_500 + 100 * len(numbers))

    def _clause(self, literals: list[Literal], kind: str) -> Hint:
        return Hint(hints.lemma(self._known, literals), kind, 1_200 + 40 * len(literals))

    def _step(self, letter: str, operations: list[int]) -> hints.Step:
        if letter in _ON_ORDERS:
            return _ON_ORDERS[letter](self._known, operations)
        if letter in _ON_GROUPS:
            return _ON_GROUPS[letter](self._known, self._walks, operations)
        if self._listed is None:
            raise StepError("the proof has no tours")
        return self._listed.hint(self._known, operations)

    def _operation(self, number: str) -> int:
        if not self._known.shop.exists(operation := int(number)):
            raise StepError(f"there is no operation {number}, or it is skipped")
        self.givens.named.add(operation)
        return operation


def shortened(word: str) -> str:
    return repr(word if len(word) <= 40 else word[:40] + "…")
