"""The bound that a leaf's multipliers give, by weak duality."""

import numpy as np
from pydantic import StrictInt

from routeshop_checker._certificate.errors import ProofError, TooCostlyError
from routeshop_checker._certificate.shape import Natural, Shape
from routeshop_checker._certificate.tour_proof.cuts import Inequality
from routeshop_checker._layout import Ints

Fixed = dict[tuple[int, int], bool]
"""Whether the tours of a case use an edge, lower end first."""


class Multipliers(Shape):
    scale: Natural
    degrees: list[StrictInt]
    cuts: list[tuple[Natural, Natural]]


def scaled_bound(distance: Ints, cuts: list[Inequality], fixed: Fixed, leaf: Multipliers, where: str) -> int:
    """A lower bound on `scale` times the length of every unlisted tour of the case."""
    if len(leaf.degrees) != len(distance):
        raise ProofError(f"{where}: {len(leaf.degrees)} multipliers for {len(distance)} places")
    largest = leaf.scale * int(distance.max()) + 2 * max(map(abs, leaf.degrees)) + 6 * sum(w for _, w in leaf.cuts)
    if largest >= 2**63:
        raise TooCostlyError("the multipliers of its proof for tours do not fit in 64 bits")
    reduced = leaf.scale * distance
    potential = np.array(leaf.degrees, dtype=np.int64)
    bound = 2 * sum(leaf.degrees)
    for index, weight in leaf.cuts:
        cut = cuts[index]
        # An edge leaves the set if exactly one end is inside: charge each end, and give both charges back inside.
        potential[cut.inside] += weight
        reduced[cut.inside[:, None], cut.inside] += 2 * weight
        reduced[cut.edges[0], cut.edges[1]] += cut.penalty * weight
        bound += cut.least * weight
    reduced = np.triu(reduced - potential - potential[:, None], 1)
    for edge, used in fixed.items():
        bound += reduced.item(edge) * used
        reduced[edge] = 0
    return bound + int(sum(reduced[reduced < 0].tolist()))
