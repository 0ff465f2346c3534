"""What the checker's verdict on a replanned day leaves out."""

from collections.abc import Iterator

import numpy as np

from routeshop._judged import Judged
from routeshop._words import printable
from routeshop_checker._internal import Findings, Paths, read_starts


def drives_in_vain(judged: Judged) -> Iterator[str]:
    """The checker sends a crew home from its last job. But it may be on its way to one that it no longer has."""
    past, problem, makespan, at = judged.background.past, judged.problem, judged.verdict.makespan, judged.times.at
    if past is None or makespan is None or judged.solution.starts is None:
        return
    last = read_starts(judged.solution.starts, problem.table, Findings()).max(axis=0, initial=-1)
    places = np.array([position.vertex for position in past.positions])
    for crew, drive in enumerate(Paths(problem).between(places, problem.depots).tolist()):
        if last[crew] < past.now and drive and (home := past.positions[crew].end + drive) > makespan:
            name, place = printable(problem.machines[crew]), printable(problem.vertices[places[crew]])
            yield (
                f"{name} has no more work, but is at {place} and so not home before {at(home)}; "
                "neither the makespan nor its shift counts that drive"
            )
