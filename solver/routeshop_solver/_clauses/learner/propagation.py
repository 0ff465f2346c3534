"""What follows from an event through pairs of operations and through lemmas.

Each function returns False as soon as `post` does.
"""

from routeshop_solver._clauses.learner.groups import propagate_groups
from routeshop_solver._clauses.learner.state import (
    BOUNDS,
    CHAIN,
    CYCLE,
    EVENTS,
    LEMMA,
    LEVEL,
    NO_BOUND,
    OPERATIONS,
    ORDER,
    ORDERS,
    PAUSE_AT,
    PROPAGATED,
    PUSH,
    REASONS,
    RIVAL_SLOTS,
    WORK,
    State,
)
from routeshop_solver._clauses.learner.trail import because, because_order, holds, post, post_order


def propagate(s: State) -> bool:
    """The cheap rules run until nothing more follows, before each turn of the rules on whole groups.

    Also False when it is time to pause.
    """
    n = s.n
    while n[PROPAGATED] < n[EVENTS]:
        if n[WORK] >= n[PAUSE_AT]:
            return False
        event = n[PROPAGATED]
        n[PROPAGATED] = event + 1
        slot = s.slot[event]
        if s.latest[slot] == event:
            if slot < 2 * n[OPERATIONS]:
                s.changed[s.group[slot]] |= BOUNDS
                s.changed[s.group[slot ^ 1]] |= BOUNDS
                if not _follow_start(s, slot):
                    return False
            elif holds(s, slot) and not _follow_order(s, slot):
                return False
            if not _visit_watchers(s, slot):
                return False
        if n[PROPAGATED] == n[EVENTS] and not propagate_groups(s):
            return False
    return True


def _follow_start(s: State, slot: int) -> bool:
    """Push the operations that are known to follow, and rule out the orders that no longer fit.

    The orders of an operation that is not done are left open.
    """
    bound, margin, arc_order, arc_target = s.bound, s.margin, s.arc_order, s.arc_target
    value, begin, end = bound[slot], s.arcs_from[slot], s.arcs_from[slot + 1]
    if value == NO_BOUND:
        return True
    s.n[WORK] += 8 + end - begin
    is_wanted = bound[slot | 1] <= 0
    for arc in range(begin, end):
        order, target = arc_order[arc], arc_target[arc]
        reach = value + margin[order]
        if reach <= bound[target]:
            continue
        if bound[order] + (order & 1) > 0:
            if not _push(s, slot, order, target):
                return False
        elif (
            reach + bound[target ^ 1] > 0
            and bound[order ^ 1] + 1 - (order & 1) <= 0
            and is_wanted
            and bound[target | 1] <= 0
        ):
            because(s, slot, 1 - margin[order] - bound[target ^ 1])
            because(s, target ^ 1, bound[target ^ 1])
            if not post_order(s, order ^ 1, ORDER):
                return False
    return True


def _follow_order(s: State, order: int) -> bool:
    """Nothing follows from a difference that does not hold: the clauses only ever ask for more room."""
    early, late, is_difference = s.first[order], s.first[order ^ 1], order >= s.n[RIVAL_SLOTS]
    if is_difference and order & 1:
        return True
    s.n[WORK] += 8
    if not (_push(s, 2 * early, order, 2 * late) and _push(s, 2 * late + 1, order, 2 * early + 1)):
        return False
    if is_difference:
        return True
    s.changed[s.group[order]] |= ORDERS
    size, begin, end = s.n[OPERATIONS], s.members_from[s.group[order]], s.members_from[s.group[order] + 1]
    s.n[WORK] += end - begin
    for member in range(begin, (begin + end) // 2):
        third = s.members[member] >> 1
        from_early, from_late = s.order_of[early * size + third], s.order_of[late * size + third]
        if from_early and from_late:
            if holds(s, from_late) and not _link(s, order, from_late, from_early):
                return False
            if holds(s, from_early ^ 1) and not _link(s, from_early ^ 1, order, from_late ^ 1):
                return False
    return True


def _link(s: State, first: int, second: int, both: int) -> bool:
    if holds(s, both):
        return True
    because_order(s, first)
    because_order(s, second)
    return post_order(s, both, CHAIN)


def _push(s: State, source: int, order: int, target: int) -> bool:
    """A push that comes back to where it began shows a cycle of orders, however far apart the bounds still are."""
    reach = s.bound[source] + s.margin[order]
    if reach <= s.bound[target] or s.bound[source] == NO_BOUND:
        return True
    event, floor = s.latest[source], s.level_from[s.n[LEVEL]]
    while event >= floor and s.cause[event] == PUSH:
        event = s.detail[event]
        if s.slot[event] == target:
            return _close_cycle(s, source, order, event)
    because_order(s, order)
    because(s, source, s.bound[source])
    return post(s, target, reach, PUSH, s.latest[source])


def _close_cycle(s: State, source: int, order: int, beginning: int) -> bool:
    """The reason lists the orders from the earliest on. Pushes of earliest starts are met the other way round."""
    event, low, last = s.latest[source], s.n[REASONS], order
    while event != beginning:
        last = max(last, s.reasons[s.reasons_from[event]])
        because_order(s, s.reasons[s.reasons_from[event]])
        event = s.detail[event]
    high = s.n[REASONS] - 2
    while source & 1 == 0 and low < high:
        s.reasons[low], s.reasons[high] = s.reasons[high], s.reasons[low]
        s.reasons[low + 1], s.reasons[high + 1] = s.reasons[high + 1], s.reasons[low + 1]
        low, high = low + 2, high - 2
    return post_order(s, order ^ 1, CHAIN if last < s.n[RIVAL_SLOTS] else CYCLE)


def watch(s: State, node: int, at: int, other: int) -> None:
    """Let `node` watch the fact at `at`, and be passed over while the fact at `other` is false."""
    slot = s.facts[at]
    s.watch[node] = s.watchers[slot]
    s.watch[node + 1] = s.facts[at + 1]
    s.watch[node + 2] = s.facts[other] ^ 1
    s.watch[node + 3] = 1 - s.facts[other + 1]
    s.watchers[slot] = node


def _visit_watchers(s: State, slot: int) -> bool:
    """A lemma watches its first two facts. When one comes true it watches another, or the last must be false."""
    bound, nodes, facts = s.bound, s.watch, s.facts
    value, before, node, work = bound[slot], -1, s.watchers[slot], 0
    while node >= 0:
        following = nodes[node]
        work += 2
        if nodes[node + 1] > value or bound[nodes[node + 2]] >= nodes[node + 3]:
            before, node = node, following
            continue
        lemma, side = node >> 3, node >> 1 & 2
        begin, end = s.facts_from[lemma], s.facts_from[lemma + 1]
        own, other = begin + side, begin + 2 - side
        if s.glue[lemma] and bound[facts[other] ^ 1] + facts[other + 1] > 0:
            nodes[node + 2], nodes[node + 3] = facts[other] ^ 1, 1 - facts[other + 1]
            before, node = node, following
            continue
        if s.glue[lemma]:
            at = begin + 4
            while at < end and bound[facts[at]] >= facts[at + 1]:
                at += 2
            work += 8 + at - begin
            if at == end:
                if not imply(s, lemma, other):
                    return False
                before, node = node, following
                continue
            facts[own], facts[at] = facts[at], facts[own]
            facts[own + 1], facts[at + 1] = facts[at + 1], facts[own + 1]
            watch(s, node, own, other)
        if before < 0:
            s.watchers[slot] = following
        else:
            nodes[before] = following
        node = following
    s.n[WORK] += work
    return True


def imply(s: State, lemma: int, last: int) -> bool:
    """All facts of the lemma hold but the one at `last`, so that one is false."""
    for at in range(s.facts_from[lemma], s.facts_from[lemma + 1], 2):
        if at != last:
            because(s, s.facts[at], s.facts[at + 1])
    return post(s, s.facts[last] ^ 1, 1 - s.facts[last + 1], LEMMA, lemma)
