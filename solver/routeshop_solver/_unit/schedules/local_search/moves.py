"""Random changes to one machine's order that add little travel.

An *order* lists the machine's pieces of work between two stays in the depot, and *cut* i lies after its i-th entry.
A move draws all its cuts but the last blindly, and the last from those that keep the added travel within `spare`.
So where tours tie, as on trees and grids, it finds the ties.
"""

import numpy as np

from routeshop_solver._engines.compiled import compiled
from routeshop_solver._run.incumbent import Ints

_REVERSALS, _SHORT_MOVES = 0.25, 0.45
"""Shares of all moves. The others exchange two stretches of any length."""


@compiled
def below(count: int) -> int:
    return int(np.random.random() * count)


@compiled
def travel_of(distance: Ints, place: Ints, order: Ints) -> int:
    total = 0
    for entry in range(len(order) - 1):
        total += distance[place[order[entry]], place[order[entry + 1]]]
    return total


@compiled
def rearrange(distance: Ints, place: Ints, order: Ints, spare: int, scratch: Ints) -> bool:
    """Put a changed order into `scratch[0]`, if the draw finds one. The other three rows are working space."""
    at, turned = scratch[1], scratch[2]  # turned[i]: what it adds to travel the first i legs backwards
    for entry in range(1, len(order)):
        at[entry] = place[order[entry]]
        turned[entry] = turned[entry - 1] + distance[at[entry], at[entry - 1]] - distance[at[entry - 1], at[entry]]
    if np.random.random() < _REVERSALS:
        return _reverse(distance, order, spare, scratch)
    return _exchange(distance, order, spare, scratch)


@compiled
def _reverse(distance: Ints, order: Ints, spare: int, scratch: Ints) -> bool:
    tried, at, turned, choices = scratch[0], scratch[1], scratch[2], scratch[3]
    first, count = below(len(order) - 1), 0
    for second in range(len(order) - 1):
        a, b = min(first, second), max(first, second)
        added = distance[at[a], at[b]] + distance[at[a + 1], at[b + 1]] + turned[b] - turned[a + 1]
        if a + 1 < b and added - distance[at[a], at[a + 1]] - distance[at[b], at[b + 1]] <= spare:
            choices[count] = second
            count += at[a + 1] != at[b] or at[a + 1] != at[(a + b + 1) // 2]  # most others change nothing
    if not count:
        return False
    second = choices[below(count)]
    a, b = min(first, second), max(first, second)
    for entry in range(len(order)):
        tried[entry] = order[a + 1 + b - entry if a < entry <= b else entry]
    return True


@compiled
def _exchange(distance: Ints, order: Ints, spare: int, scratch: Ints) -> bool:
    """Move the stretch between two cuts, maybe reversed, to a third. The cuts follow each other round the cycle."""
    tried, at, turned, choices = scratch[0], scratch[1], scratch[2], scratch[3]
    cuts = len(order) - 1
    first = below(cuts)
    second = _second_cut(distance, at, first, spare, choices)
    if second >= cuts:
        return False
    head, tail = at[first + 1], at[second]
    added = distance[at[first], at[second + 1]] - distance[at[first], head] - distance[tail, at[second + 1]]
    backwards = second > first and np.random.random() < 0.3
    if backwards:
        head, tail, added = tail, head, added + turned[second] - turned[first + 1]
    count, third = 0, (second + 1) % cuts
    while third != first:
        before, after = at[third], at[third + 1]
        if added + distance[before, head] + distance[tail, after] - distance[before, after] <= spare:
            choices[count] = third
            count += before != after or third == 0 or third == cuts - 1
        third = third + 1 if third + 1 < cuts else 0
    if not count:
        return False
    third = choices[below(count)]
    a, c = min(first, second, third), max(first, second, third)
    b = first + second + third - a - c
    for entry in range(len(order)):
        source = entry if entry <= a or entry > c else entry + b - a if entry <= a + c - b else entry + b - c
        tried[entry] = order[first + 1 + second - source if backwards and first < source <= second else source]
    return True


@compiled
def _second_cut(distance: Ints, at: Ints, first: int, spare: int, choices: Ints) -> int:
    """After one piece, after a few stays, or wherever the new leg from `first` is short. Past the last cut if none."""
    cuts = len(at) - 1
    if np.random.random() < _SHORT_MOVES:
        second = first + 1
        for _ in range(max(0, below(4) - 1)):
            second += 1
            while second < cuts - 1 and at[second] == at[second + 1]:
                second += 1
        return second
    count, longest = 0, distance[at[first], at[first + 1]] + spare // 2
    for second in range(cuts):
        if second != first and at[second] != at[second + 1] and distance[at[first], at[second + 1]] <= longest:
            choices[count] = second
            count += 1
    return int(choices[below(count)]) if count else cuts
