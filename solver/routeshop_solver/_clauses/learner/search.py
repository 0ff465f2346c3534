"""The learner's main loop: propagate, learn from a conflict, or decide an order."""

from routeshop_solver._clauses.learner.analysis import analyse, log_for_good
from routeshop_solver._clauses.learner.decisions import decide
from routeshop_solver._clauses.learner.propagation import imply, propagate, watch
from routeshop_solver._clauses.learner.state import (
    CONFLICTS,
    EVENT_ROOM,
    EVENTS,
    FACT_ROOM,
    FACTS,
    FOUND,
    FULL,
    GIVEN,
    HINT_ROOM,
    HINTS,
    LEMMA,
    LEMMA_ROOM,
    LEMMAS,
    LEVEL,
    LOGGED,
    PAUSE_AT,
    PAUSED,
    REASON_ROOM,
    REASONS,
    REFUTED,
    RESTART,
    RESTART_AT,
    SLOTS,
    WORK,
    State,
)
from routeshop_solver._clauses.learner.trail import backtrack

_FADING = 1.03
"""Each conflict counts so much more than the one before."""


def run(s: State) -> int:
    """Go on until there is something to report. A pause changes nothing about what comes after it."""
    n = s.n
    while n[WORK] < n[PAUSE_AT]:
        if not _has_room(s):
            return FULL
        if not in_conflict(s) and not propagate(s):
            continue
        conflict = in_conflict(s)
        if n[LEVEL] == 0 and n[LOGGED] < n[EVENTS] - conflict:
            _log_next(s)
        elif conflict:
            if not _learn(s):
                return REFUTED
        elif n[CONFLICTS] >= n[RESTART_AT]:
            backtrack(s, 0)
            return RESTART
        elif not decide(s):
            return FOUND
    return PAUSED


def in_conflict(s: State) -> bool:
    slot = s.slot[s.n[EVENTS] - 1]
    return bool(s.bound[slot] + s.bound[slot ^ 1] > 0)


def _has_room(s: State) -> bool:
    """A lemma has at most a fact for each slot, and two hints for each event and one for each fact of a reason."""
    n = s.n
    return bool(
        n[EVENTS] <= n[EVENT_ROOM]
        and n[REASONS] < n[REASON_ROOM]
        and n[LEMMAS] < n[LEMMA_ROOM]
        and n[FACTS] < n[FACT_ROOM]
        and n[HINTS] + 2 * n[EVENTS] + n[REASONS] < n[HINT_ROOM]
    )


def _log_next(s: State) -> None:
    event = s.n[LOGGED]
    s.n[LOGGED] = event + 1
    has_lemma = s.cause[event] == LEMMA and s.reasons_from[event] == s.reasons_from[event + 1]
    if s.cause[event] != GIVEN and not has_lemma:
        log_for_good(s, event)


def _learn(s: State) -> bool:
    """False if the new lemma has no literal."""
    level = analyse(s)
    lemma = s.n[LEMMAS] - 1
    begin, end = s.facts_from[lemma], s.facts_from[lemma + 1]
    if begin == end:
        return False
    backtrack(s, level)
    if end - begin > 2:
        watch(s, 8 * lemma, begin, begin + 2)
        watch(s, 8 * lemma + 4, begin + 2, begin)
    imply(s, lemma, begin)
    variables = s.n[SLOTS] >> 1
    s.activity[variables] *= _FADING
    if s.activity[variables] > 1e100:
        for variable in range(variables + 1):
            s.activity[variable] = max(s.activity[variable] * 1e-100, 1e-100)
    return True
