"""Small changes to a certificate. They know JSON and the words of a lemma, and nothing of what a rule means."""

import json
import re
from random import Random
from typing import Any

Certificate = dict[str, Any]

_NUMBER = re.compile(r"\d+")
_SWAPS = [
    ("<=", ">="),
    (">=", "<="),
    ("A", "B"),
    ("B", "A"),
    ("O", "C"),
    ("B", "O"),
    ("L", "M"),
    ("R", "S"),
    ("U", "Q"),
]


def raised(certificate: Certificate, bound: int) -> Certificate:
    """The same proof for a higher bound. The deadlines in its lemmas move along."""
    certificate = {key: value for key, value in certificate.items() if key != "no_schedule"}
    shift, clauses = bound - certificate.get("bound", bound), certificate.get("clauses")
    if clauses is None or shift <= 0:
        return certificate | {"bound": bound}
    lemmas = [re.sub(r"(?<=<=)\d+", lambda time: str(int(time[0]) + shift), lemma) for lemma in clauses["lemmas"]]
    return certificate | {"bound": bound, "clauses": clauses | {"lemmas": lemmas}}


def mutated(certificate: Certificate, random: Random) -> Certificate:
    """One entry, at any depth, dropped, swapped, repeated, truncated or changed. Most changes fall in the proof."""
    copy: Certificate = json.loads(json.dumps(certificate))
    if random.random() < 0.1 and "bound" in copy:
        factor = random.choice([2, 3, 30])
        bound = copy["bound"] + random.choice([0, -copy["bound"] % factor])
        return copy | {"format": "routeshop-certificate/2", "factor": factor, "bound": bound}
    holder: Any = copy
    while True:
        keys: list[Any] = list(holder) if isinstance(holder, dict) else list(range(len(holder)))
        [key] = random.choices(keys, [5 if isinstance(holder[key], list | dict) else 1 for key in keys])
        if not isinstance(holder[key], list | dict) or not holder[key] or random.random() < 0.2:
            break
        holder = holder[key]
    if random.random() < 0.2:
        del holder[key]
    else:
        holder[key] = _changed(holder[key], random)
    return copy


def _changed(value: Any, random: Random) -> Any:
    if isinstance(value, list):
        return _rearranged(value, random)
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        near = [0, -value, value - 1, value + 1, 2 * value]
        return random.choice([*near, *near, -1, 2**62, 2**63, 2**64 + value, 0.5, True])
    if isinstance(value, str) and ":" in value:
        return _changed_lemma(value, random)
    return random.choice([None, {}, "v0", "v1", "M1", "M2"])


def _rearranged(items: list[Any], random: Random) -> list[Any]:
    if not items:
        return [0]
    one, other = random.randrange(len(items)), random.randrange(len(items))
    swapped = list(items)
    swapped[one], swapped[other] = items[other], items[one]
    dropped, repeated = items[:one] + items[one + 1 :], [*items[:one], items[other], *items[one:]]
    return random.choice([dropped, dropped, swapped, repeated, items[:one], items[one:], items[::-1], []])


def _changed_lemma(lemma: str, random: Random) -> str:
    """Its literals and hints are words, with `:` between the two."""
    words, choice = lemma.split(" "), random.randrange(4)
    numbers, at = list(_NUMBER.finditer(lemma)), random.randrange(len(words))
    if choice == 0 and numbers:
        number = random.choice(numbers)
        other = random.choice([int(number[0]) + 1, abs(int(number[0]) - 1), int(random.choice(numbers)[0])])
        return f"{lemma[: number.start()]}{other}{lemma[number.end() :]}"
    if choice == 1:
        swaps = [words[at].replace(old, new) for old, new in _SWAPS if old in words[at]]
        words[at] = random.choice(swaps or [re.sub(r"(\d+)<(\d+)", r"\2<\1", words[at])])
        return " ".join(words)
    return " ".join(_rearranged(words, random))
