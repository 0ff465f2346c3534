"""Binary trees of cases, written in prefix order."""

from collections.abc import Iterator, Sequence
from typing import TypeVar, cast

from routeshop_checker._certificate.context import ProofError
from routeshop_checker._certificate.crowding import costs
from routeshop_checker._meter import Meter

_Leaf = TypeVar("_Leaf")
_Inner = TypeVar("_Inner")


def leaves_of(
    tree: Sequence[_Leaf | _Inner], kind: type[_Leaf], _: type[_Inner], name: str, meter: Meter
) -> Iterator[tuple[str, _Leaf, list[tuple[_Inner, int]]]]:
    """Each leaf with its name and the inner nodes above it: with 1 if it is in their first subtree, and else with -1.

    Raises unless the tree is complete, so that the leaves cover every case.
    """
    open_cases: list[list[tuple[_Inner, int]]] = [[]]
    for index, node in enumerate(tree):
        if not open_cases:
            raise ProofError(f"{name}.{index}: the tree has ended before this node")
        case = open_cases.pop()
        costs.node(meter, depth=len(case))
        if isinstance(node, kind):
            yield f"{name}.{index}", node, case
        else:
            open_cases += [[*case, (cast(_Inner, node), sign)] for sign in (-1, 1)]
    if open_cases:
        raise ProofError(f"{name}: it ends with {len(open_cases)} cases open")
