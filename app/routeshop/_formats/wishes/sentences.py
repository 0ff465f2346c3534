"""Orders in words, such as `Painter always after Plumber + 30 min`, and orders as constraints."""

import re
from collections.abc import Sequence
from itertools import pairwise, product

from routeshop._formats.source import Source
from routeshop._formats.wishes.model import Origin, Wishes
from routeshop._formats.wishes.shifts import steps_of
from routeshop._formats.wishes.shop import Shop
from routeshop_checker import InputError
from routeshop_checker._internal import MAX_CONSTRAINTS

Part = tuple[str, str | None]
"""A job, and the trade whose work on it is meant, or None for all."""

ORDER_WORDS = re.compile(r"(?i)\b(?:after|before|follows?|precedes?|then|first|not until)\b|->|→")

_LAG = re.compile(
    r"(?i)[ ,;(]*(?:\+ ?|\b(?:wait|waiting|at least|with|plus|lag|gap)\b:? )*"
    r"(?<![\w:])(\d[\d.,]* ?(?:min\w*|h|hrs?|hours?)\b)"
    r"(?: (?:later|gap|lag|wait|drying|to dry))?\)?"
)
_FILL = r"(?:(?:always|must|only|should|has to|is|are|be|comes?|go|goes|starts?|works?|done) )*"
_PAIR = re.compile(rf"(?i)(.+?) {_FILL}(after|follows?|before|precedes?) (.+?)(?: (?:has|have|is) (?:finished|done))?")
_ARTICLE = re.compile(
    r"(?i)^(?:rules?: ?|note: ?|[*•] ?)?(?:the |first )?|[.!]$|"
    r",? (?:always|everywhere|(?:at|on) (?:every|each|all) (?:site|job)s?)$| first$"
)


def without_lag(text: str, origin: Origin, source: Source) -> tuple[str, int]:
    found = _LAG.search(text)
    return (
        (_LAG.sub(" ", text, count=1).strip(), steps_of(found[1], None, origin.where, source)) if found else (text, 0)
    )


def rules_in(text: str, shop: Shop, *, is_list: bool = False) -> list[tuple[str, str]]:
    """The pairs of first and then, if the whole text is about known trades or jobs. In a list, commas order too."""
    rules: list[tuple[str, str]] = []
    for sentence in filter(None, map(_bare, " ".join(text.split()).split(";"))):
        if match := _PAIR.fullmatch(sentence):
            chain = [match[3], match[1]] if match[2].lower()[0] in "af" else [match[1], match[3]]
        else:
            chain = re.split(r"(?i),? (?:and )?then |-*>|→" + "|," * is_list, sentence)
        groups = [
            [name] if _is_known(name, shop) else list(map(_bare, re.split(r",|&| and ", name)))
            for name in map(_bare, chain)
        ]
        if len(groups) < 2 or not all(_is_known(name, shop) for group in groups for name in group):
            return []
        rules += [pair for earlier, later in pairwise(groups) for pair in product(earlier, later)]
    return rules


def _bare(text: str) -> str:
    return _ARTICLE.sub("", _ARTICLE.sub("", text.strip())).strip()


def _is_known(name: str, shop: Shop) -> bool:
    return bool(name) and (bool(shop.members(name)) or name in shop.job_names)


def add_rule(
    first: str, then: str, lag: int, origin: Origin, shop: Shop, wishes: Wishes, jobs: list[str] | None = None
) -> None:
    """Of two jobs, or of two trades in each of the `jobs`. If no job has both trades, it holds within each site."""
    if not (shop.members(first) and shop.members(then)):
        if None in (found := [shop.job_names.find(name) for name in (first, then)]):
            raise InputError(
                f"{origin.where}: {first[:60]!r} and {then[:60]!r} must be two trades or two jobs; "
                "correct the names, or delete the row"
            )
        earlier, later = ([(shop.job_names.names[at or 0], None)] for at in found)
        add_orders(earlier, later, lag, origin, shop, wishes)
        return
    groups = [[job] for job in jobs or shop.times if shop.doer(job, first) and shop.doer(job, then)]
    made = len(wishes.orders)
    for group in groups or ([] if jobs else shop.sites.values()):
        firsts, thens = ([(job, trade) for job in group if shop.doer(job, trade)] for trade in (first, then))
        add_orders(firsts, thens, lag, origin, shop, wishes)
    if len(wishes.orders) == made:
        origin.ledger.warn(f"{origin.where}: no job needs both {first!r} and {then!r}, so their order bounds nothing")


def add_orders(
    firsts: Sequence[Part], thens: Sequence[Part], lag: int, origin: Origin, shop: Shop, wishes: Wishes
) -> None:
    for sides in product(firsts, thens):
        first, then = ({"job": job} | ({"machine": shop.doer(job, trade)} if trade else {}) for job, trade in sides)
        if any(None in side.values() or not shop.times[str(side["job"])] for side in (first, then)):
            continue
        doers = {shop.team_of(str(side["machine"])) if "machine" in side else None for side in (first, then)}
        if first["job"] == then["job"] and (None in doers or len(doers) == 1):
            raise InputError(f"{origin.where}: the job {first['job']!r} would have to wait for itself")
        if len(wishes.orders) >= MAX_CONSTRAINTS:
            raise InputError(f"{origin.where}: there are more orders than the limit of {MAX_CONSTRAINTS:,}")
        wishes.orders.append({"kind": "order", "first": first, "then": then, "lag": lag, "name": origin.name})
