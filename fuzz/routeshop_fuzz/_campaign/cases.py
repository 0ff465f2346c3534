"""The stream of cases that a seed stands for."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, fields
from random import Random

from routeshop_checker import Instance
from routeshop_fuzz._draws import draw

_SHARE_OF_OTHER_TIMES, _SHARE_OF_LARGER, _SHARE_OF_DIRECTED = 0.4, 0.25, 0.4
_SHARE_OF_DAYS, _SHARE_OF_DAYS_ASKED_FOR = 0.2, 0.6
"""On our own solver, a day takes as long as four other cases."""
_OF_DAYS = {"other times": 0.85, "larger": 0.05, "teams": 0.4, "teams without constraints": 0.2}

KINDS = {
    "any_times": "processing times other than 1",
    "directed": "one-way roads",
    "larger": "instances past exhaustive search",
    "constraints": "windows, orders, shifts, breaks and own depots",
    "teams": "teams",
}
"""What each field of a Mix adds."""


@dataclass(frozen=True)
class Mix:
    """The kinds of case besides the paper's, by the keywords that ask for them."""

    any_times: bool = False
    directed: bool = False
    larger: bool = False
    constraints: bool = False
    teams: bool = False

    @property
    def left_out(self) -> list[str]:
        return [kind.name for kind in fields(self) if not getattr(self, kind.name)]


EVERYTHING = Mix(**dict.fromkeys(KINDS, True))


def cases(seed: int, mix: Mix, *, mostly_days: bool = False) -> Iterator[tuple[Instance, int]]:
    """Instances without repeats, each with a seed of its own."""
    share_of_days = _SHARE_OF_DAYS_ASKED_FOR if mostly_days else _SHARE_OF_DAYS
    seen: set[int] = set()
    for number in itertools.count():
        random = Random(f"{seed}/{number}")
        is_day = (mix.constraints or mix.teams) and random.random() < share_of_days
        options = _day(random, mix) if is_day else _shop(random, mix)
        instance = draw(random, directed=mix.directed and random.random() < _SHARE_OF_DIRECTED, **options)
        if (key := hash(instance.model_dump_json())) not in seen:
            seen.add(key)
            yield instance, random.getrandbits(32)


def _shop(random: Random, mix: Mix) -> dict[str, bool]:
    unit = not (mix.any_times and random.random() < _SHARE_OF_OTHER_TIMES)
    return {"unit": unit, "tiny": not (mix.larger and unit and random.random() < _SHARE_OF_LARGER)}


def _day(random: Random, mix: Mix) -> dict[str, bool]:
    has = {kind: random.random() < share for kind, share in _OF_DAYS.items()}
    teams = mix.teams and (has["teams"] or not mix.constraints)
    return {
        "unit": not (mix.any_times and has["other times"]),
        "tiny": not (mix.larger and has["larger"]),
        "teams": teams,
        "constraints": mix.constraints and not (teams and has["teams without constraints"]),
    }
