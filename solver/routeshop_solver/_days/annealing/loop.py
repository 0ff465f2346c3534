"""The annealing's inner loop. The cost is a sum over the machines, so a move is first judged by its own two."""

import math

from routeshop_solver._days.annealing import tuning
from routeshop_solver._days.annealing.decoding import cost_alone, cost_of, decode, finish, home_of, keep_beginning
from routeshop_solver._days.annealing.moves import exchange
from routeshop_solver._days.annealing.state import (
    BEST_MAKESPAN,
    BEST_TRAVEL,
    DEADLOCK,
    HAS_BEST,
    HEAT,
    IMPROVED,
    JOBS,
    LATENESS,
    MACHINES,
    NOWHERE,
    PAUSE_AT,
    PAUSED,
    SIZE,
    TARGET,
    TIGHTENS,
    TYPICAL,
    UNCHANGED,
    WIDTH,
    WORK,
    State,
    below,
    chance,
    uniform,
)
from routeshop_solver._engines.kernel import Cells

_WORK_A_MOVE = 12


def run(s: State) -> int:
    """Moves until the work is done. The first run only times the order that it was given."""
    outcome = PAUSED
    if not s.n[WORK]:
        if not decode(s, keep_beginning(s, 0), 0, 0, 0, math.inf):
            return DEADLOCK
        _total(s)
        _accept(s, 0)
        outcome = IMPROVED if _keep_if_best(s) else PAUSED
    _price(s)
    while s.n[WORK] < s.n[PAUSE_AT]:
        if _move(s) and _keep_if_best(s):
            outcome = IMPROVED
    return outcome


def _move(s: State) -> bool:
    s.n[WORK] += _WORK_A_MOVE
    operation = _pick(s)
    one = other = s.machine[operation]
    chosen = s.breaks_from[one + 1] - 1
    patience, kind = s.patience[chosen], uniform(s)
    if kind < tuning.BREAKS and chosen > s.breaks_from[one]:
        chosen -= 1 + below(s, chosen - s.breaks_from[one])
        patience, s.changed_from[one] = s.patience[chosen], 0
        s.patience[chosen] = int(s.break_time[chosen] * uniform(s))
    elif kind > 1 - tuning.RIGHT_OF_WAY and s.n[MACHINES] > 1:
        s.changed_from[one] = s.position[operation]
    else:
        other = exchange(s, operation)
    is_accepted = other != NOWHERE and _try(s, one, other)
    if not is_accepted:
        s.patience[chosen] = patience
    for index in range(s.mates_from[one], s.mates_from[one + 1]):
        if s.changed_from[s.mates[index]] != UNCHANGED:
            _settle(s, s.mates[index], is_accepted)
    return is_accepted


def _pick(s: State) -> int:
    while True:
        operation: int = s.order[below(s, s.n[SIZE])]
        machine = s.machine[operation]
        if s.lateness[machine] or s.home[machine] > s.n[TARGET] or not chance(s, tuning.FOCUS):
            return operation


def _try(s: State, one: int, other: int) -> bool:
    allowance, total, strain = -s.weights[HEAT] * math.log(uniform(s)), 0.0, 0.0
    allowed = allowance + s.cost[one] + (s.cost[other] if other != one else 0.0)
    if chance(s, tuning.HOPE):
        for machine in range(s.n[MACHINES]):
            if machine != one and machine != other:
                strain += s.cost[machine] - cost_of(s, min(s.home[machine], s.n[TARGET]), 0, s.travel[machine])
    allowed += strain - cost_alone(s, one, allowed + strain)
    if allowed < 0 or (other != one and cost_alone(s, other, allowed) > allowed):
        return False
    _number(s, one, other, s.route, s.count, s.trial_route, s.trial_count)
    courtesy = int(s.n[TYPICAL] * (2 * uniform(s) - 1)) if chance(s, tuning.COURTEOUS) else 0
    kept, lateness = keep_beginning(s, min(_first_turn(s, one), _first_turn(s, other)) + courtesy), 0.0
    for machine in range(s.n[MACHINES]):
        total, lateness = total + s.cost[machine], lateness + s.lateness[machine]
    most_late = lateness + (allowance + s.n[TYPICAL]) / s.weights[LATENESS]
    if decode(s, kept, one, other, courtesy, most_late) and _total(s) <= total + allowance:
        _accept(s, kept)
        return True
    _number(s, one, other, s.trial_route, s.trial_count, s.route, s.count)
    return False


def _first_turn(s: State, machine: int) -> int:
    if s.changed_from[machine] == s.trial_count[machine]:
        return 2**62
    turn: int = s.turn[s.trial_route[machine * s.n[WIDTH] + s.changed_from[machine]]]
    return turn


def _number(s: State, one: int, other: int, old: Cells, old_count: Cells, new: Cells, new_count: Cells) -> None:
    """Makes `position` follow the new routes."""
    for turn in range(1 + (one != other)):
        machine = other if turn else one
        row = machine * s.n[WIDTH]
        for position in range(s.changed_from[machine], old_count[machine]):
            s.position[old[row + position]] = NOWHERE
        for position in range(s.changed_from[machine], new_count[machine]):
            s.position[new[row + position]] = position


def _total(s: State) -> float:
    total = 0.0
    for machine in range(s.n[MACHINES]):
        total += finish(s, machine)
    return total


def _accept(s: State, kept: int) -> None:
    """Takes over the trial's times. Sorting is stable, so each operation stays behind all that it had to wait for."""
    for done in range(kept, s.n[SIZE]):
        operation, slot = s.trial_order[done], done
        s.start[operation] = s.trial_start[operation]
        for entry in range(4 * operation, 4 * operation + 4):
            s.after[entry] = s.trial_after[entry]
        while slot and s.start[s.order[slot - 1]] > s.start[operation]:
            s.order[slot] = s.order[slot - 1]
            slot -= 1
        s.order[slot] = operation
        s.n[WORK] += 2 + (done - slot) // 4
    for machine in range(s.n[MACHINES]):
        s.home[machine], s.lateness[machine] = home_of(s, machine), s.late[machine]
        s.travel[machine] = s.driven[machine]
    _price(s)


def _price(s: State) -> None:
    for machine in range(s.n[MACHINES]):
        s.cost[machine] = cost_of(s, s.home[machine], s.lateness[machine], s.travel[machine])


def _settle(s: State, machine: int, is_accepted: bool) -> None:
    """Makes the route and the trial route the same again."""
    source, target = (s.trial_route, s.route) if is_accepted else (s.route, s.trial_route)
    s.count[machine] = s.trial_count[machine] = s.trial_count[machine] if is_accepted else s.count[machine]
    for index in range(machine * s.n[WIDTH] + s.changed_from[machine], machine * s.n[WIDTH] + s.count[machine]):
        target[index] = source[index]
    s.changed_from[machine] = UNCHANGED


def _keep_if_best(s: State) -> bool:
    """The schedule must be feasible and meet the target. If the target is to stay, it must travel less."""
    last = makespan = travel = 0
    for machine in range(s.n[MACHINES]):
        if s.lateness[machine] or s.home[machine] > s.n[TARGET]:
            return False
        last, travel = max(last, s.home[machine]), travel + s.travel[machine]
        makespan = max(makespan, s.free[machine])
    if s.n[TIGHTENS]:
        s.n[TARGET] = last - 1
        _price(s)
    elif s.n[HAS_BEST] and travel >= s.n[BEST_TRAVEL]:
        return False
    s.n[HAS_BEST], s.n[BEST_MAKESPAN], s.n[BEST_TRAVEL] = 1, makespan, travel
    s.n[WORK] += s.n[JOBS] * s.n[MACHINES] // 4
    for operation in range(s.n[JOBS] * s.n[MACHINES]):
        s.best_start[operation] = NOWHERE if s.position[operation] == NOWHERE else s.start[operation]
    return True
