"""From a conflict to a lemma, with the hints that prove it.

One sweep goes back over the events. It replaces each event that the conflict needs by its reason, until a single one
of the latest level is left. Of the earlier ones it replaces those that follow from the rest, and keeps the others.
Every replacement is a hint.
"""

from routeshop_solver._clauses.learner.state import (
    AFTER,
    BEFORE,
    CHAIN,
    CONFLICTS,
    CYCLE,
    DECIDED,
    EVENTS,
    FACTS,
    HINT_KINDS,
    HINTS,
    LEMMA,
    LEMMAS,
    MEMBER,
    OPERATIONS,
    ORDER,
    OVERLOAD,
    PUSH,
    SLOTS,
    TOURS,
    WORK,
    State,
)
from routeshop_solver._clauses.learner.trail import origin

_REPLACED = 3.0
"""How much more activity an event earns if it is resolved away, beside the 1 for being needed."""


def analyse(s: State) -> int:
    """Log a lemma for the last event's conflict, and give the level at which it implies its first fact's opposite."""
    n = s.n
    n[CONFLICTS] += 1
    stamp, event = n[CONFLICTS], n[EVENTS] - 1
    slot = s.slot[event]
    s.needed[event] = 1 - s.bound[slot ^ 1] if _can_weaken(s, event) else s.value[event]
    pending = _need(s, slot ^ 1, 1 - s.needed[event]) + _replace(s, event)
    glue, level, back = 0, -1, 0
    while pending:
        event -= 1
        if s.seen[event] != stamp:
            continue
        pending -= 1
        s.waiting[s.level[event]] -= 1
        slot = s.slot[event]
        if s.kept[slot] == stamp:
            continue
        if _follows(s, event) if glue else s.waiting[s.level[event]] > 0:
            pending += _replace(s, event)
            continue
        s.kept[slot] = stamp
        _log_fact(s, slot, s.needed[event])
        if s.level[event] != level:
            glue, level = glue + 1, s.level[event]
            back = level if glue == 2 else back
    n[WORK] += n[EVENTS] - event
    _close_lemma(s, glue)
    return back


def log_for_good(s: State, event: int) -> None:
    """Give an event of level 0 a lemma of one literal, which stands for it from now on."""
    _log_fact(s, s.slot[event] ^ 1, 1 - s.value[event])
    _log_hint(s, event)
    for at in range(s.reasons_from[event], s.reasons_from[event + 1], 2):
        _log_use(s, origin(s, s.reasons[at], s.reasons[at + 1]))
    s.cause[event], s.detail[event] = LEMMA, s.n[LEMMAS]
    _close_lemma(s, 0)


def _can_weaken(s: State, event: int) -> bool:
    """Whether a lower value follows from a reason whose bounds are all lower by as much."""
    cause = s.cause[event]
    return bool(cause == PUSH or BEFORE <= cause <= AFTER)


def _reason_value(s: State, at: int, spare: int) -> int:
    value: int = s.reasons[at + 1]
    return value - spare if s.reasons[at] < 2 * s.n[OPERATIONS] else value


def _replace(s: State, event: int) -> int:
    """Log the event's hint and need its reason. Gives the number of events that were not needed before."""
    _log_hint(s, event)
    s.activity[s.slot[event] >> 1] += _REPLACED * s.activity[s.n[SLOTS] >> 1]
    spare, added = s.value[event] - s.needed[event] if _can_weaken(s, event) else 0, 0
    for at in range(s.reasons_from[event], s.reasons_from[event + 1], 2):
        added += _need(s, s.reasons[at], _reason_value(s, at, spare))
    s.n[WORK] += 4 * (s.reasons_from[event + 1] - s.reasons_from[event])
    return added


def _need(s: State, slot: int, value: int) -> int:
    event, stamp = origin(s, slot, value), s.n[CONFLICTS]
    if s.seen[event] == stamp:
        s.needed[event] = max(s.needed[event], value)
        return 0
    s.seen[event], s.needed[event] = stamp, value
    if s.level[event] == 0:
        _log_use(s, event)
        return 0
    s.activity[slot >> 1] += s.activity[s.n[SLOTS] >> 1]
    s.waiting[s.level[event]] += 1
    return 1


def _follows(s: State, root: int) -> bool:
    """Whether the needed events before it imply an event. `verdict` remembers the answers for whole events."""
    stamp = s.n[CONFLICTS]
    if s.verdict[root] == stamp:
        return True
    if s.cause[root] == DECIDED:
        return False
    spare = s.value[root] - s.needed[root] if _can_weaken(s, root) else 0
    event, at, depth = root, s.reasons_from[root], 0
    while depth or at < s.reasons_from[root + 1]:
        if at == s.reasons_from[event + 1]:
            s.verdict[event] = stamp
            depth -= 2
            event, at = s.stack[depth], s.stack[depth + 1]
            continue
        value = _reason_value(s, at, 0 if depth else spare)
        source = origin(s, s.reasons[at], value)
        at += 2
        s.n[WORK] += 6
        if (
            s.level[source] == 0
            or s.verdict[source] == stamp
            or (s.seen[source] == stamp and s.needed[source] >= value)
        ):
            continue
        s.stack[depth], s.stack[depth + 1] = event, at
        depth += 2
        if s.verdict[source] == -stamp or s.cause[source] == DECIDED or not s.waiting[s.level[source]]:
            for above in range(2, depth, 2):
                s.verdict[s.stack[above]] = -stamp
            return False
        event, at = source, s.reasons_from[source]
    return True


def _log_fact(s: State, slot: int, value: int) -> None:
    at = s.n[FACTS]
    s.facts[at], s.facts[at + 1] = slot, value
    s.n[FACTS] = at + 2


def _close_lemma(s: State, glue: int) -> None:
    n = s.n
    lemma = n[LEMMAS]
    s.glue[lemma], s.last_used[lemma] = glue, n[CONFLICTS]
    s.facts_from[lemma + 1], s.hints_from[lemma + 1] = n[FACTS], n[HINTS]
    n[LEMMAS] = lemma + 1


def _log(s: State, kind: int, number: int) -> None:
    s.hints[s.n[HINTS]] = HINT_KINDS * number + kind
    s.n[HINTS] += 1


def _log_use(s: State, event: int) -> None:
    """An event of level 0 needs no hint, but its lemma must stay in the proof."""
    if s.cause[event] == LEMMA:
        _log(s, LEMMA, s.detail[event])


def _log_hint(s: State, event: int) -> None:
    cause, slot, begin, end = s.cause[event], s.slot[event], s.reasons_from[event], s.reasons_from[event + 1]
    if cause == LEMMA:
        s.last_used[s.detail[event]] = s.n[CONFLICTS]
        _log(s, LEMMA, s.detail[event])
    elif PUSH <= cause <= ORDER:
        _log(s, ORDER, slot if cause == ORDER else s.reasons[begin])
    elif cause == CHAIN or cause == CYCLE:  # noqa: SIM109 (a tuple would slow the compiled code)
        for at in range(end - 2, begin - 2, -2):
            _log(s, MEMBER, s.first[s.reasons[at] ^ 1])
        _log(s, cause, s.first[slot])
    elif cause == TOURS:
        for at in range(begin, end, 2):
            _log(s, MEMBER, s.first[s.reasons[at] ^ 1])
            _log(s, MEMBER, s.first[s.reasons[at]])
        _log(s, MEMBER, s.first[slot ^ 1])
        _log(s, TOURS, s.first[slot])
    elif BEFORE <= cause <= OVERLOAD:
        for at in range(begin, end, 2):
            member = s.reasons[at]
            if member < 2 * s.n[OPERATIONS] and member & 1 == slot & 1 and member != slot:
                _log(s, MEMBER, member >> 1)
        _log(s, cause, slot >> 1)
