"""Changes to the trial routes. One kind of move covers or-opt, 2-opt, swaps, 2-opt* and the cross-exchange:

two stretches of operations change places, in one route or between two of a team. Either may be empty or reversed.
"""

from routeshop_solver._days.annealing import tuning
from routeshop_solver._days.annealing.state import MACHINES, NEIGHBOURS, NOWHERE, WIDTH, WORK, State, below, chance


def exchange(s: State, operation: int) -> int:
    """Moves a stretch that has this operation at one end. Gives the machine that it goes to, or else NOWHERE."""
    machine: int = s.machine[operation]
    position = s.position[operation]
    other, spot = _destination(s, operation)
    length = _length(s, s.count[machine])
    begin = position if chance(s, 0.5) else max(0, position + 1 - length)
    end = min(begin + length, s.count[machine])
    length = _length(s, s.count[other]) if chance(s, tuning.SWAPS) else 0
    low = spot if chance(s, 0.5) else max(0, spot - length)
    high = min(low + length, s.count[other])
    if other != machine:
        if chance(s, tuning.TAILS):
            end, high = s.count[machine], s.count[other]
        is_possible = _replace(s, machine, begin, end, other, low, high)
        return other if _replace(s, other, low, high, machine, begin, end) and is_possible else NOWHERE
    if chance(s, tuning.REVERSALS) or (low < end and begin < high):
        return _reverse(s, machine, min(spot, position + 1), max(spot, position + 1))
    if low == high and begin <= low <= end:
        return NOWHERE
    if high <= begin:
        begin, end, low, high = low, high, begin, end
    s.changed_from[machine] = s.trial_count[machine] = begin
    _append(s, machine, machine, low, high, chance(s, tuning.TURNED))
    _append(s, machine, machine, end, low, False)
    _append(s, machine, machine, begin, end, chance(s, tuning.TURNED))
    s.trial_count[machine] = s.count[machine]
    return machine


def _length(s: State, count: int) -> int:
    if chance(s, tuning.LONG):
        return 1 + below(s, count)
    return 1 if chance(s, tuning.SINGLE) else 2 + below(s, 2)


def _destination(s: State, operation: int) -> tuple[int, int]:
    """A machine of the team and a gap in its route: beside a job that is close by, at about the same time, or any."""
    machine = s.machine[operation]
    first, mates = s.mates_from[machine], s.mates_from[machine + 1] - s.mates_from[machine]
    if chance(s, tuning.NEAR):
        job = s.near[s.job[operation] * s.n[NEIGHBOURS] + below(s, s.n[NEIGHBOURS])]
        for index in range(first, first + mates):
            position = s.position[job * s.n[MACHINES] + s.mates[index]]
            if position != NOWHERE:
                return s.mates[index], position + below(s, 2)
    other = s.mates[first + below(s, mates)]
    if chance(s, tuning.ANYWHERE):
        return other, below(s, s.count[other] + 1)
    low, high = 0, s.count[other]
    while low < high:
        middle = (low + high) // 2
        if s.start[s.route[other * s.n[WIDTH] + middle]] < s.start[operation]:
            low = middle + 1
        else:
            high = middle
    reach = 1 + below(s, tuning.REACH)
    return other, max(0, min(low - reach + below(s, 2 * reach + 2), s.count[other]))


def _reverse(s: State, machine: int, begin: int, end: int) -> int:
    if end - begin < 2:
        return NOWHERE
    s.changed_from[machine] = s.trial_count[machine] = begin
    _append(s, machine, machine, begin, end, True)
    s.trial_count[machine] = s.count[machine]
    return machine


def _replace(s: State, machine: int, begin: int, end: int, source: int, low: int, high: int) -> bool:
    s.changed_from[machine] = s.trial_count[machine] = begin
    is_possible = _append(s, machine, source, low, high, chance(s, tuning.TURNED))
    _append(s, machine, machine, end, s.count[machine], False)
    return is_possible


def _append(s: State, machine: int, source: int, begin: int, end: int, is_reversed: bool) -> bool:
    """Adds a stretch of the source's route to the machine's trial route. False if it cannot do one of those jobs."""
    s.n[WORK] += 1 + (end - begin) // 2
    for step in range(end - begin):
        operation = s.route[source * s.n[WIDTH] + (end - 1 - step if is_reversed else begin + step)] + machine - source
        if s.duration[operation] < 0:
            return False
        s.trial_route[machine * s.n[WIDTH] + s.trial_count[machine]] = operation
        s.trial_count[machine] += 1
    return True
