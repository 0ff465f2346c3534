"""The rules on several operations of one job or machine: before, after and overload.

Time runs forwards for even slots and backwards for odd ones, so one function serves for both "before" and "after". A
slot's *lead* is its bound less how far `away` it is: the time at which a machine could leave the depot and be just in
time for the operation, or minus the time at which it could be home after it.
"""

from routeshop_solver._clauses.learner.state import (
    BEFORE,
    CIRCUITS,
    EVENTS,
    GROUPS,
    JOBS,
    NO_BOUND,
    OPERATIONS,
    ORDERS,
    OVERLOAD,
    PLACES,
    WORK,
    WORKING,
    State,
)
from routeshop_solver._clauses.learner.tours import follow_tours
from routeshop_solver._clauses.learner.trail import because, because_order, holds, post


def propagate_groups(s: State) -> bool:
    """Stops after the first group that adds an event. False as soon as `post` is."""
    n = s.n
    events = n[EVENTS]
    for group in range(n[GROUPS]):
        if not s.changed[group] or s.is_settled[group]:
            continue
        for circuit in range(n[CIRCUITS] if s.changed[group] & ORDERS else 0):
            if s.circuit_group[circuit] == group and not follow_tours(s, circuit):
                return False
        s.changed[group] = 0
        begin, end = s.members_from[group], s.members_from[group + 1]
        middle = (begin + end) // 2
        n[WORK] += (end - begin) * (end - begin)
        view, walks = 2 * n[OPERATIONS] if group < n[JOBS] else 0, 3 * group
        _sort(s, view, begin, middle)
        _sort(s, view, middle, end)
        if not (
            _overload(s, view, s.walks_from[walks + 2], begin, end)
            and _queue(s, view, s.walks_from[walks], begin, middle)
            and _queue(s, view, s.walks_from[walks + 1], middle, end)
        ):
            return False
        if n[EVENTS] > events:
            break
    return True


def _lead(s: State, view: int, slot: int) -> int:
    lead: int = s.bound[slot] - s.away[view + slot]
    return lead


def _sort(s: State, view: int, begin: int, end: int) -> None:
    """By falling lead. The members are nearly sorted from the last time."""
    members = s.members
    for member in range(begin + 1, end):
        slot, at = members[member], member
        lead = _lead(s, view, slot)
        while at > begin and _lead(s, view, members[at - 1]) < lead:
            members[at] = members[at - 1]
            at -= 1
        members[at] = slot


def _ahead(s: State, slot: int, target: int) -> int:
    """The order that puts the slot's operation ahead of the target's in their direction of time, if it holds."""
    order: int = s.order_of[(slot >> 1) * s.n[OPERATIONS] + (target >> 1)]
    return order ^ (slot & 1) if order and holds(s, order ^ (slot & 1)) else 0


def _queue(s: State, view: int, walks: int, begin: int, end: int) -> bool:
    """An operation waits for the work and the walk of those ahead of it. The best set has the greatest leads."""
    for own in range(begin, end):
        target = s.members[own]
        if target >= 2 * s.n[WORKING]:
            continue
        side, column, best = target & 1, walks + s.site[target >> 1], max(s.bound[target], NO_BOUND // 2)
        work, stops, last, least, lead = side * s.duration[target >> 1], 0, -1, 0, 1 << 62
        for member in range(begin, end):
            slot = s.members[member]
            if _ahead(s, slot, target):
                work += s.duration[slot >> 1]
                stops |= s.stop_bit[view + slot]
                lead = min(lead, _lead(s, view, slot))
                reach = lead + work + s.walks[column + stops * s.n[PLACES]]
                if reach > best:
                    best, last, least = reach, member, lead
        if last < 0:
            continue
        for member in range(begin, last + 1):
            slot = s.members[member]
            order = _ahead(s, slot, target)
            if order:
                because_order(s, order)
                because(s, slot, least + s.away[view + slot])
        if not post(s, target, best, BEFORE + side, 0):
            return False
    return True


def _overload(s: State, view: int, walks: int, begin: int, end: int) -> bool:
    """Try each window from one operation's earliest leaving to another's latest coming home."""
    middle = (begin + end) // 2
    for closing in range(middle + 1, end):
        closer = s.members[closing]
        home, work, stops, tour = -_lead(s, view, closer), 0, 0, 0
        inside = False
        for member in range(begin, middle):
            slot = s.members[member]
            if -_lead(s, view, slot ^ 1) > home:
                continue
            inside = inside or slot ^ 1 == closer
            work += s.duration[slot >> 1]
            stops |= s.stop_bit[view + slot]
            tour = max(tour, s.walks[walks + stops * s.n[PLACES]], s.round_trip[view + slot])
            if inside and _lead(s, view, slot) + work + tour > home:
                return _report_overload(s, view, begin, member, closer, home + 1 - work - tour)
    return True


def _report_overload(s: State, view: int, begin: int, last: int, closer: int, leave: int) -> bool:
    """The conflict is posted as the opposite of one of its facts: that the closer is home in time."""
    back = _lead(s, view, closer)
    for member in range(begin, last + 1):
        slot = s.members[member]
        if _lead(s, view, slot ^ 1) >= back:
            because(s, slot, leave + s.away[view + slot])
            if slot ^ 1 != closer:
                because(s, slot ^ 1, back + s.away[view + slot ^ 1])
    return post(s, closer ^ 1, 1 - s.bound[closer], OVERLOAD, 0)
