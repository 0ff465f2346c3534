"""From routes to start times: first a changed route by itself, which rules out most moves, and then all together."""

from routeshop_solver._days.annealing.state import (
    HOME,
    JOBS,
    LATENESS,
    MACHINES,
    NOWHERE,
    OVERRUN,
    SIZE,
    TARGET,
    TRAVEL,
    WIDTH,
    WORK,
    State,
)
from routeshop_solver._shop.placing import begin_day, go_home, place, way

_WORK_A_PLACING = 3
_NEVER = 2**62


def cost_of(s: State, home: int, lateness: int, travel: int) -> float:
    w = s.weights
    cost: float = w[LATENESS] * lateness + w[OVERRUN] * max(0, home - s.n[TARGET]) + w[HOME] * home + w[TRAVEL] * travel
    return cost


def home_of(s: State, machine: int) -> int:
    """In shift time, once the machine has gone home."""
    return s.free[machine] - s.night[s.shift[machine]] if s.trial_count[machine] else 0


def finish(s: State, machine: int) -> float:
    if s.trial_count[machine]:
        go_home(s, machine)
    return cost_of(s, home_of(s, machine), s.late[machine], s.driven[machine])


def _resume(s: State, machine: int, position: int) -> None:
    """Puts the machine where it is before this position of its route, up to which nothing has changed."""
    begin_day(s, machine)
    if position:
        last = s.route[machine * s.n[WIDTH] + position - 1]
        s.free[machine], s.at[machine] = s.start[last] + s.duration[last], s.site[last]
        s.shift[machine], s.next_break[machine] = s.after[4 * last], s.after[4 * last + 1]
        s.late[machine], s.driven[machine] = s.after[4 * last + 2], s.after[4 * last + 3]


def cost_alone(s: State, machine: int, allowed: float) -> float:
    """The cost of a changed route if no job were ever taken. It gives up with any value above `allowed`."""
    first, row = s.changed_from[machine], machine * s.n[WIDTH]
    _resume(s, machine, first)
    here, work, driving = s.at[machine], 0, 0
    for index in range(row + first, row + s.trial_count[machine]):
        operation = s.trial_route[index]
        work, driving = work + s.duration[operation], driving + way(s, here, s.site[operation])
        here = s.site[operation]
    driving += way(s, here, s.depot[machine])
    s.n[WORK] += s.trial_count[machine] - first
    for index in range(row + first, row + s.trial_count[machine]):
        home = s.free[machine] - s.night[s.shift[machine]] + work + driving
        least = cost_of(s, home, s.late[machine], s.driven[machine] + driving)
        if least > allowed:
            return least
        operation, ready = s.trial_route[index], 0
        for arc in range(s.arcs_from[operation], s.arcs_from[operation + 1]):
            earlier = s.arc_first[arc]
            if s.position[earlier] != NOWHERE and s.position[earlier] < s.changed_from[s.machine[earlier]]:
                ready = max(ready, s.start[earlier] + s.duration[earlier] + s.arc_lag[arc])
        work, driving = work - s.duration[operation], driving - way(s, s.at[machine], s.site[operation])
        s.turn[operation] = place(s, machine, operation, ready)
        s.n[WORK] += _WORK_A_PLACING
    return finish(s, machine)


def _turn_of(s: State, machine: int) -> int:
    """When the machine wants the next operation of the changed part of its route."""
    position = max(s.placed[machine], s.changed_from[machine])
    if position >= s.trial_count[machine]:
        return _NEVER
    operation = s.trial_route[machine * s.n[WIDTH] + position]
    turn: int = max(s.turn[operation], s.free[machine] + way(s, s.at[machine], s.site[operation]))
    return turn


def _is_kept(s: State, operation: int) -> bool:
    is_kept: bool = NOWHERE < s.position[operation] < s.changed_from[s.machine[operation]]
    return is_kept


def _stays(s: State, operation: int) -> bool:
    """A job that goes to another crew may bring an order with it, which did not count before."""
    for arc in range(s.arcs_from[operation], s.arcs_from[operation + 1]):
        if s.position[s.arc_first[arc]] >= s.placed[s.machine[s.arc_first[arc]]]:
            return False
    return _is_kept(s, operation)


def keep_beginning(s: State, until: int) -> int:
    """Takes over the operations that start before a change can matter, and says how many they are."""
    for job in range(s.n[JOBS]):
        s.job_free[job] = 0
    for machine in range(s.n[MACHINES]):
        s.placed[machine] = 0
    kept = 0
    while kept < s.n[SIZE] and s.start[s.order[kept]] < until and _stays(s, s.order[kept]):
        operation = s.order[kept]
        s.trial_start[operation] = s.start[operation]
        s.job_free[s.job[operation]] = s.start[operation] + s.duration[operation]
        s.placed[s.machine[operation]] += 1
        kept += 1
    for machine in range(s.n[MACHINES]):
        _resume(s, machine, s.placed[machine])
    s.n[WORK] += (kept + s.n[JOBS]) // 2 + 3 * s.n[MACHINES]
    return kept


def decode(s: State, kept: int, one: int, other: int, courtesy: int, most_late: float) -> bool:
    """Merges the changed routes of two machines, which may be the same, into the order of all other operations.

    The two let others have a job first that want it up to `courtesy` later. False if the orders form a cycle with the
    routes, or a machine is later than `most_late`.
    """
    done = old = kept
    while done < s.n[SIZE]:
        machine = one if _turn_of(s, one) <= _turn_of(s, other) else other
        turn = _turn_of(s, machine)
        while old < s.n[SIZE] and (turn == _NEVER or s.start[s.order[old]] < turn + courtesy):
            if _is_kept(s, s.order[old]):
                done = _place_through(s, s.order[old], done, most_late)
                if done == NOWHERE:
                    return False
            old += 1
        position = max(s.placed[machine], s.changed_from[machine])
        if position < s.trial_count[machine]:
            done = _place_through(s, s.trial_route[machine * s.n[WIDTH] + position], done, most_late)
            if done == NOWHERE:
                return False
    return True


def _place_through(s: State, goal: int, done: int, most_late: float) -> int:
    """Places an operation, after all that has to come before it. Gives the new number of placed ones, or NOWHERE."""
    depth = 0
    while True:
        machine = s.machine[goal]
        if s.placed[machine] > s.position[goal]:
            if not depth:
                return done
            depth -= 1
            goal = s.waiting_for[depth]
            continue
        operation = s.trial_route[machine * s.n[WIDTH] + s.placed[machine]]
        ready, missing = s.job_free[s.job[operation]], NOWHERE
        for arc in range(s.arcs_from[operation], s.arcs_from[operation + 1]):
            earlier = s.arc_first[arc]
            if s.position[earlier] >= s.placed[s.machine[earlier]]:
                missing = earlier
            elif s.position[earlier] != NOWHERE:
                ready = max(ready, s.trial_start[earlier] + s.duration[earlier] + s.arc_lag[arc])
        if missing != NOWHERE:
            if depth == s.n[MACHINES]:
                return NOWHERE
            s.waiting_for[depth], goal = goal, missing
            depth += 1
            continue
        _place(s, machine, operation, ready)
        s.trial_order[done] = operation
        done += 1
        if s.late[machine] > most_late:
            return NOWHERE


def _place(s: State, machine: int, operation: int, ready: int) -> None:
    s.trial_start[operation] = place(s, machine, operation, ready)
    s.job_free[s.job[operation]] = s.free[machine]
    s.trial_after[4 * operation], s.trial_after[4 * operation + 1] = s.shift[machine], s.next_break[machine]
    s.trial_after[4 * operation + 2], s.trial_after[4 * operation + 3] = s.late[machine], s.driven[machine]
    s.placed[machine] += 1
    s.n[WORK] += 2 * _WORK_A_PLACING
