"""When an operation can start: the one place that knows windows, shifts, breaks and own depots.

A machine takes its operations one after another, each as early as it can. It takes a break as late as it may, unless
the break fits into time that it would wait anyway. What cannot be on time is placed all the same, and counts as late.
These functions run interpreted, and compiled as a part of the annealing.
"""

from dataclasses import dataclass

from routeshop_solver._engines.kernel import Cells

_MOST_LATE = 2**61


@dataclass(slots=True)
class Calendar:
    """Flat arrays. The entries of operation or machine `i` in a list begin at its `..._from[i]`."""

    places: Cells
    """One entry: the length of a row of `distance`."""
    distance: Cells
    # By operation.
    duration: Cells
    site: Cells
    windows_from: Cells
    arcs_from: Cells
    # By window. Each operation has at least one.
    window_begin: Cells
    window_end: Cells
    # By arc: an operation that must have ended, if it is done at all, and for how long.
    arc_first: Cells
    arc_lag: Cells
    # By shift. Each machine has at least one.
    shift_begin: Cells
    shift_end: Cells
    # By break. Each machine's last one never begins.
    break_begin: Cells
    break_latest: Cells
    """Its latest start."""
    break_time: Cells
    patience: Cells
    """By how much the break may delay an operation, so as to use up a wait that is shorter than the break."""
    # By machine.
    depot: Cells
    shifts_from: Cells
    breaks_from: Cells
    # By machine: how its day has gone so far.
    free: Cells
    at: Cells
    shift: Cells
    next_break: Cells
    late: Cells
    driven: Cells


def begin_day(c: Calendar, machine: int) -> None:
    c.free[machine] = c.late[machine] = c.driven[machine] = 0
    c.at[machine] = c.depot[machine]
    c.shift[machine] = c.shifts_from[machine]
    c.next_break[machine] = c.breaks_from[machine]


def way(c: Calendar, here: int, there: int) -> int:
    time: int = c.distance[here * c.places[0] + there]
    return time


def place(c: Calendar, machine: int, operation: int, ready: int) -> int:
    """Gives the machine its next operation, and says when that starts. Its job and its orders allow it from `ready` on.

    It lies in the first shift that leaves time for the way home.
    """
    time, there = c.duration[operation], c.site[operation]
    closes = c.window_end[c.windows_from[operation + 1] - 1]
    while True:
        shift, leg = c.shift[machine], way(c, c.at[machine], there)
        start, next_break = _earliest(c, machine, operation, leg, ready)
        if shift + 1 == c.shifts_from[machine + 1] or c.shift_begin[shift + 1] + time > closes:
            break
        if _arrival(c, start + time, way(c, there, c.depot[machine]), next_break)[0] <= c.shift_end[shift]:
            break
        go_home(c, machine)
        c.shift[machine] = shift + 1
    c.free[machine], c.at[machine], c.next_break[machine] = start + time, there, next_break
    c.driven[machine] += leg
    _add_lateness(c, machine, start + time - closes)
    return start


def go_home(c: Calendar, machine: int) -> None:
    leg = way(c, c.at[machine], c.depot[machine])
    c.free[machine], c.next_break[machine] = _arrival(c, c.free[machine], leg, c.next_break[machine])
    c.at[machine] = c.depot[machine]
    c.driven[machine] += leg
    _add_lateness(c, machine, c.free[machine] - c.shift_end[c.shift[machine]])


def _add_lateness(c: Calendar, machine: int, lateness: int) -> None:
    if lateness > 0:
        c.late[machine] = min(c.late[machine] + lateness, _MOST_LATE)


def _arrival(c: Calendar, leave: int, leg: int, next_break: int) -> tuple[int, int]:
    """The end of a drive with only the breaks that cannot wait for it, and the first break that is then left."""
    arrival = leave + leg
    while c.break_latest[next_break] < arrival:
        arrival += c.break_time[next_break]
        next_break += 1
    return arrival, next_break


def _earliest(c: Calendar, machine: int, operation: int, leg: int, ready: int) -> tuple[int, int]:
    """The start if the machine sets out in its present shift, and the first break that is then left."""
    time, free, next_break = c.duration[operation], c.free[machine], c.next_break[machine]
    window, last_window = c.windows_from[operation], c.windows_from[operation + 1] - 1
    leave = max(free, c.shift_begin[c.shift[machine]])
    arrival = leave + leg
    start = max(arrival, ready)
    while True:
        while window < last_window and c.window_end[window] < start + time:
            window += 1
        start = max(start, c.window_begin[window])
        if c.break_begin[next_break] > start + time:
            return start, next_break
        begin = max(free, c.break_begin[next_break])
        end = begin + c.break_time[next_break]
        rested = max(end, arrival + max(0, end - max(begin, leave)))
        if start + time <= c.break_latest[next_break] and rested - start > c.patience[next_break]:
            return start, next_break
        arrival, start = rested, max(start, rested)
        next_break += 1
