"""What the learner assumes next."""

from routeshop_solver._clauses.learner.state import (
    CHOICES,
    DECIDED,
    EVENTS,
    GIVENS,
    GOAL,
    GOALS_END,
    LEVEL,
    OPEN_PAIRS,
    OPERATIONS,
    WORK,
    State,
)
from routeshop_solver._clauses.learner.trail import backtrack, holds, post

_OWN_CONFLICTS = 50
"""How much more a pair's own conflicts count than those of its operations."""

_CHOICE_FIRST = 200.0
"""How much more a conflict counts for the choice of a machine than for an order."""


def decide(s: State) -> bool:
    """False if the earliest starts are a schedule."""
    n = s.n
    slot = _goal_order(s)
    slot = slot if slot else _busiest(s)
    value = 1 - (slot & 1) if slot >= 2 * n[OPERATIONS] else slot & 1
    if slot < 0:
        at = _open_fact(s)
        if at < 0:
            return False
        slot, value = s.facts[at], s.facts[at + 1]
    n[LEVEL] += 1
    s.level_from[n[LEVEL]] = n[EVENTS]
    post(s, slot, value, DECIDED, 0)
    return True


def _goal_order(s: State) -> int:
    """An open order of the first goal that is not refuted yet. If all of them hold, the search has to refute it."""
    n = s.n
    while n[GOAL] < n[GOALS_END]:
        at, chosen, refuted = n[GOAL], 0, False
        while s.goals[at]:
            order = s.goals[at]
            refuted = refuted or holds(s, order ^ 1)
            if not chosen and not holds(s, order):
                chosen = order
            at += 1
        n[WORK] += at - n[GOAL]
        if not refuted:
            return chosen
        n[GOAL] = at + 1
        backtrack(s, _levels_in_goal(s))
    return 0


def _levels_in_goal(s: State) -> int:
    """How many of the first decisions are orders of the goal. Goals in a row have much in common."""
    level = 0
    while level < s.n[LEVEL] and s.n[GOAL] < s.n[GOALS_END]:
        at, decision = s.n[GOAL], s.slot[s.level_from[level + 1]]
        while s.goals[at] and s.goals[at] != decision:
            at += 1
        if not s.goals[at]:
            break
        level += 1
    return level


def _busiest(s: State) -> int:
    """The open pair with the most recent conflicts, weighed by its gaps and by the root of the room that is left.

    Scores are kept squared. Only operations that are done are ordered, and whether one is done competes with the pairs.
    -1 if nothing is open.
    """
    bound, activity, first, margin = s.bound, s.activity, s.first, s.margin
    best, chosen = -1.0, -1
    s.n[WORK] += s.n[OPERATIONS] + s.n[OPEN_PAIRS] + s.n[CHOICES]
    for pair in range(s.n[OPEN_PAIRS]):
        order = s.open_pairs[pair]
        if bound[order] + bound[order + 1]:
            a, b = first[order], first[order + 1]
            room = 2.0 - (bound[2 * a] + bound[2 * a + 1] + bound[2 * b] + bound[2 * b + 1])
            score = activity[a] + activity[b] + _OWN_CONFLICTS * activity[order >> 1]
            score *= 1.0 + margin[order] + margin[order + 1]
            if score * score > best * room and bound[2 * a] >= 0 and bound[2 * b] >= 0:
                best, chosen = score * score / room, order + s.preferred[order >> 1]
    for choice in range(s.n[CHOICES]):
        a = s.choices[choice]
        if bound[2 * a] < 0 and bound[2 * a + 1] <= 0:
            room, score = 1.0 - bound[2 * a + 1], _CHOICE_FIRST * activity[a] * (1.0 + s.duration[a])
            if score * score > best * room:
                best, chosen = score * score / room, 2 * a + s.preferred[a]
    return chosen


def _open_fact(s: State) -> int:
    """Where the earliest starts break a clause of the instance: one of its facts that is not known yet. Or else -1."""
    for given in range(s.n[GIVENS]):
        begin, end = s.facts_from[s.givens[given]], s.facts_from[s.givens[given] + 1]
        at, chosen = begin, -1
        while at < end and _is_met(s, s.facts[at], s.facts[at + 1]):
            chosen = at if s.bound[s.facts[at]] < s.facts[at + 1] else chosen
            at += 2
        s.n[WORK] += 2
        if at == end:
            return chosen
    return -1


def _is_met(s: State, slot: int, value: int) -> bool:
    """By the earliest starts. No order is met by an operation that is not done."""
    if slot < 2 * s.n[OPERATIONS]:
        return bool((-s.bound[slot ^ 1] if slot & 1 else s.bound[slot]) >= value)
    early, late = s.bound[2 * s.first[slot]], s.bound[2 * s.first[slot ^ 1]]
    return bool(early >= 0 and late >= 0 and late - early >= s.margin[slot])
