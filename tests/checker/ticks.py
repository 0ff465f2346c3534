"""One machine's day, lived tick by tick on the roads themselves. It shares nothing with the checker's reasoning."""

from itertools import product

HORIZON = 34


def earliest_home(edges, depot, operations, shifts, breaks):
    """Operations are (vertex, start, end), and breaks (duration, begin, end). None if no day has them all."""
    places = [[(start, start + length) for start in range(begin, end - length + 1)] for length, begin, end in breaks]
    homes = [home_with(edges, depot, operations, shifts, pauses) for pauses in product(*places)]
    return min((home for home in homes if home is not None), default=None)


def home_with(edges, depot, operations, shifts, pauses):
    def on_duty(begin, end):
        return all(any(a <= begin and (b is None or end <= b) for a, b in within) for within in shifts)

    spans = [(start, end) for _, start, end in operations]
    clashes = [(one, other) for number, one in enumerate(spans) for other in [*spans[:number], *pauses]]
    if any(a < d and c < b for (a, b), (c, d) in clashes) or not all(on_duty(*span) for span in spans):
        return None
    if not operations:
        return 0
    states = {(depot, 0, frozenset())}  # where it is heading, the driving left, and the operations begun
    for now in range(HORIZON):
        may_move = on_duty(now, now) and not any(start < now < end for start, end in [*spans, *pauses])
        states = _in_no_time(states, now, edges if may_move else [], operations)
        due = {number for number, (start, _) in enumerate(spans) if start <= now}
        states = {state for state in states if state[2] == due}
        if now >= max(end for _, end in spans) and (depot, 0, due) in [*states]:
            return now
        for vertex, start, end in operations:
            states = {state for state in states if not start <= now < end or state[:2] == (vertex, 0)}
        if not on_duty(now, now + 1):
            states = {state for state in states if state[:2] == (depot, 0)}
        if not any(start <= now < end for start, end in pauses):
            states = {(vertex, max(left - 1, 0), begun) for vertex, left, begun in states}
    return None


def _in_no_time(states, now, edges, operations):
    found, new = set(), states
    while new:
        found |= new
        standing = [(vertex, begun) for vertex, left, begun in new if not left]
        new = {(head, time, begun) for vertex, begun in standing for tail, head, time in edges if tail == vertex}
        for number, (place, start, _) in enumerate(operations):
            new |= {(place, 0, begun | {number}) for vertex, begun in standing if (vertex, now) == (place, start)}
        new -= found
    return found
