"""From the LP's fractions to whole machines: Z3 decides how many follow each candidate plan."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from routeshop_solver._budget import Budget
from routeshop_solver._smt import ask
from routeshop_solver._unit.graph import Path, PlanGraph
from routeshop_solver._unit.packing import Packing, Shares

_OPEN_MACHINES = 8
"""Z3 is quick on a few dozen candidates, so all but this many machines are fixed before it is asked."""
_LIKELY = 0.4


def dive(packing: Packing, shares: Shares, budget: Budget) -> tuple[list[Path], list[Path]]:
    """Fix the machines that the LP is surest of while the others still fit. Gives them, and candidates for the rest."""
    machines = packing.graph.problem.machines
    most = machines // 6
    while (left := machines - len(packing.fixed)) > _OPEN_MACHINES and most:
        chosen = _surest(packing, shares, min(most, max(1, left // 6)))
        rest = packing.after(chosen)
        if isinstance(outcome := rest.solve(budget), Shares):
            packing, shares = rest, outcome
        else:
            most = len(chosen) // 2
    return packing.fixed, shares.paths


def _surest(packing: Packing, shares: Shares, most: int) -> list[Path]:
    room, chosen = packing.graph.room(packing.fixed), list[Path]()
    for column in np.argsort(-shares.machines)[:most].tolist():
        slots = packing.graph.slots(shares.paths[column])
        if room[slots].all() and (not chosen or shares.machines[column] > _LIKELY):
            chosen.append(shares.paths[column])
            room[slots] -= 1
    return chosen


def complete(graph: PlanGraph, fixed: list[Path], candidates: Sequence[Path], budget: Budget) -> list[Path] | None:
    """Paths for all machines that extend `fixed` by candidates, repeats allowed; None if there are none."""
    machines = graph.problem.machines - len(fixed)
    room = graph.room(fixed)
    names = [f"x{index}" for index in range(len(candidates))]
    users = defaultdict(list)
    for name, path in zip(names, candidates, strict=True):
        for slot in graph.slots(path).tolist():
            users[slot].append(name)
    # Many slots are used by the same candidates, and only the tightest of them matters.
    limits: dict[str, int] = {}
    for slot, sharing in users.items():
        total = " ".join(sharing)
        limits[total] = min(limits.get(total, machines), int(room[slot]))
    lines = [f"(declare-const {name} Int)(assert (>= {name} 0))" for name in names]
    lines += [f"(assert (<= (+ 0 {total}) {limit}))" for total, limit in limits.items() if limit < machines]
    lines.append(f"(assert (= (+ 0 {' '.join(names)}) {machines}))")
    counts = ask("\n".join(lines), names, budget)
    if counts is None:
        return None
    return fixed + [path for path, count in zip(candidates, counts, strict=True) for _ in range(count)]
