"""A list of tours, and a tree of multipliers which shows that there is no other within the allowance."""

from typing import Any

from pydantic import StrictInt

from routeshop_checker._certificate.errors import ProofError, TooCostlyError
from routeshop_checker._certificate.shape import Natural, Shape, parsed
from routeshop_checker._certificate.tour_proof.cuts import Blossom, Subtour, Unlisted, edge_of, inequality
from routeshop_checker._certificate.tour_proof.leaves import Fixed, Multipliers, scaled_bound
from routeshop_checker._layout import Ints
from routeshop_checker._limits import MAX_DEPTH, MAX_TREE_CELLS


class Branch(Shape):
    edge: tuple[Natural, Natural]


class Proof(Shape):
    listed: list[list[StrictInt]]
    cuts: list[Subtour | Blossom | Unlisted]
    tree: list[Multipliers | Branch]


def listed_tours(distance: Ints, allowance: int, data: dict[str, Any]) -> list[tuple[int, ...]]:
    """Tours from place 0, in one direction each. Every tour of length at most `allowance` is among them."""
    proof, count = parsed(Proof, data, "tours"), len(distance)
    for index, tour in enumerate(proof.listed):
        if tour[:1] != [0] or sorted(tour) != list(range(count)):
            raise ProofError(f"tours.listed.{index}: it is no order of all places that starts with 0")
    if count <= 3:
        return [tuple(range(count))]  # there is no other
    cuts = [inequality(cut, count, proof.listed, f"tours.cuts.{index}") for index, cut in enumerate(proof.cuts)]
    open_cases: list[Fixed] = [{}]
    steps = 0
    for index, node in enumerate(proof.tree):
        where = f"tours.tree.{index}"
        if not open_cases:
            raise ProofError(f"{where}: the tree has ended before this node")
        fixed = open_cases.pop()
        if isinstance(node, Branch):
            open_cases += _cases(fixed, edge_of(node.edge, count, where), where)
            continue
        if any(cut >= len(cuts) for cut, _ in node.cuts):
            raise ProofError(f"{where}: it names a cut that is not there")
        steps += 4 * count**2 + sum(2000 + len(cuts[cut].inside) ** 2 for cut, _ in node.cuts)
        if steps > MAX_TREE_CELLS:
            raise TooCostlyError(f"its proof for tours takes more than {MAX_TREE_CELLS} steps")
        if (bound := scaled_bound(distance, cuts, fixed, node, where)) <= node.scale * allowance:
            raise ProofError(f"{where}: its multipliers give {bound}, not more than {node.scale} times {allowance}")
    if open_cases:
        raise ProofError(f"tours.tree: it ends with {len(open_cases)} cases open")
    return [tuple(tour) for tour in proof.listed]


def _cases(fixed: Fixed, edge: tuple[int, int], where: str) -> list[Fixed]:
    """The tours with the edge and those without. The latter come first in the tree, so last on the stack."""
    if edge in fixed:
        raise ProofError(f"{where}: the edge {list(edge)} is decided already")
    if len(fixed) == MAX_DEPTH:
        raise TooCostlyError(f"its tree is deeper than {MAX_DEPTH}")
    return [fixed | {edge: True}, fixed | {edge: False}]
