"""The compiled loop of the local search: machines take turns, under prices that rise on overfull slots."""

import math
from typing import NamedTuple

import numpy as np

from routeshop_solver._engines.compiled import compiled
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._unit.graphs.graph import Floats
from routeshop_solver._unit.schedules.local_search.moves import below, rearrange, travel_of

# Tuned on the eight slowest draws of the sprawl and fleet tiers. A third or three times any one of these stays within
# about 1.5 times the time to the optimum. Without _OVERSHOOTING, grids are missed.
_HEAT = 0.1  # a move that costs this much more is taken with a chance of 1/e
_FINE_UP = 0.15  # after each round, for each machine that is late or in an overfull slot
_RESTLESS = 0.04  # the chance that a machine has its turn though it is in nobody's way
_TRAVEL_PRICE = 0.25
_COPYING = 0.15  # the share of moves that copy an order, forwards or backwards
_OVERSHOOTING = 0.1  # the share that may end a little too late


class Pieces(NamedTuple):
    """What every machine has to do. The first and the last piece are the stays in the depot, and have no work."""

    distance: Ints
    place: Ints
    size: Ints
    row: Ints  # in `Slots`; row 0 stands for all places that are not critical


class Slots(NamedTuple):
    """A row for each critical place, and a column for each time modulo their number."""

    capacity: Ints
    load: Ints
    fine: Floats
    price: Floats  # the fine if the slot is full, and else 0


class Crew(NamedTuple):
    """A row for each machine. `orders` has further rows, which are short tours and never change."""

    orders: Ints
    starts: Ints  # of each entry of the order; the last is the time spent on travel and waiting
    lateness_fine: Floats


@compiled
def take_turns(
    pieces: Pieces, slots: Slots, crew: Crew, allowance: int, slack: int, turns: tuple[int, int, int], seed: int
) -> int:
    """Give the machines their `turns` (first, last, moves in each). Says after which one all fit, or else −1."""
    np.random.seed(seed)
    machines, entries = crew.starts.shape
    table, scratch = np.zeros((entries, slack + 1)), np.zeros((4, entries), dtype=np.int64)
    for turn in range(turns[0], turns[1]):
        machine = turn % machines
        order, starts = crew.orders[machine], crew.starts[machine]
        if starts[-1] > allowance or _clashes(pieces, slots, order, starts, 0.0) or np.random.random() < _RESTLESS:
            _book(pieces, slots, order, starts, -1)
            _improve(pieces, slots, crew, machine, allowance, turns[2], table, scratch)
            _book(pieces, slots, order, starts, 1)
        if machine == machines - 1 and _end_round(pieces, slots, crew, allowance):
            return turn
    return -1


@compiled
def _end_round(pieces: Pieces, slots: Slots, crew: Crew, allowance: int) -> bool:
    """Make every fault dearer, and say whether there was none."""
    faults = 0
    for machine in range(len(crew.starts)):
        faults += _clashes(pieces, slots, crew.orders[machine], crew.starts[machine], _FINE_UP)
        if crew.starts[machine, -1] > allowance:
            crew.lateness_fine[machine] += _FINE_UP
            faults += 1
    return faults == 0


@compiled
def _book(pieces: Pieces, slots: Slots, order: Ints, starts: Ints, change: int) -> None:
    for entry in range(len(order)):
        row, column = pieces.row[order[entry]], starts[entry] % slots.load.shape[1]
        if row:
            slots.load[row, column] += change
            full = slots.load[row, column] >= slots.capacity[row]
            slots.price[row, column] = slots.fine[row, column] * full


@compiled
def _clashes(pieces: Pieces, slots: Slots, order: Ints, starts: Ints, rise: float) -> int:
    """How many overfull slots the machine works in. Their fines go up by `rise`."""
    count = 0
    for entry in range(len(order)):
        row, column = pieces.row[order[entry]], starts[entry] % slots.load.shape[1]
        if slots.load[row, column] > slots.capacity[row]:
            count += 1
            slots.fine[row, column] += rise
            slots.price[row, column] = slots.fine[row, column]
    return count


@compiled
def _improve(
    pieces: Pieces, slots: Slots, crew: Crew, machine: int, allowance: int, moves: int, table: Floats, scratch: Ints
) -> None:
    """Anneal one machine's order under the prices, and give it the cheapest start times."""
    order, starts, tried, last = crew.orders[machine], crew.starts[machine], scratch[0], len(scratch[0]) - 1
    travel, cost = travel_of(pieces.distance, pieces.place, order), math.inf
    for move in range(moves + 1):
        spare = max(0, allowance - travel) + (below(3) if np.random.random() < _OVERSHOOTING else 0)
        if not move or np.random.random() < _COPYING:
            among = len(crew.orders) if np.random.random() < 0.5 else len(crew.starts)
            other, backwards = (below(among), np.random.random() < 0.5) if move else (machine, False)
            for entry in range(last + 1):
                tried[entry] = crew.orders[other, last - entry if backwards else entry]
        elif not rearrange(pieces.distance, pieces.place, order, spare, scratch):
            continue
        length = travel_of(pieces.distance, pieces.place, tried)
        fixed = crew.lateness_fine[machine] * max(0, length - allowance) + _TRAVEL_PRICE * (length - allowance)
        most = cost - _HEAT * math.log(1 - np.random.random()) - fixed
        price = _cheapest(pieces, slots.price, tried, allowance - length, table, most)
        if price <= most:
            travel, cost = length, price + fixed
            for entry in range(last + 1):
                order[entry] = tried[entry]
    _cheapest(pieces, slots.price, order, allowance - travel, table, math.inf)
    delay, now = min(max(0, allowance - travel), table.shape[1] - 1), travel
    for entry in range(last + 1):
        now += pieces.size[entry]
    for entry in range(last - 1, 0, -1):
        while delay and table[entry, delay - 1] == table[entry, delay]:
            delay -= 1
        now -= pieces.size[order[entry]] + pieces.distance[pieces.place[order[entry]], pieces.place[order[entry + 1]]]
        starts[entry] = now + delay
        if entry == last - 1:
            starts[last] = travel + delay


@compiled
def _cheapest(pieces: Pieces, price: Floats, order: Ints, spare: int, table: Floats, most: float) -> float:
    """The least price of an order that waits at most `spare`, or some price above `most`.

    `table[i, d]` gets the least price of its first i pieces with at most d of waiting.
    """
    delays, columns = min(max(0, spare) + 1, table.shape[1]), price.shape[1]
    now, here, best = 0, 0, 0.0
    for entry in range(1, len(order) - 1):
        piece = order[entry]
        now += pieces.distance[here, pieces.place[piece]]
        here, row, column, best = pieces.place[piece], pieces.row[piece], now % columns, math.inf
        for delay in range(delays):
            best = min(best, table[entry - 1, delay] + price[row, column])
            table[entry, delay] = best
            column = column + 1 if column + 1 < columns else 0
        if best > most:
            break
        now += pieces.size[piece]
    return best
