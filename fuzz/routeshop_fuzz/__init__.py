"""An exhaustive solver and fuzz campaigns. `instances` is a Hypothesis strategy for your own tests."""

from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

    from routeshop_checker import Instance

__all__ = ["instances"]


def instances(*, unit: bool = True, tiny: bool = True) -> "SearchStrategy[Instance]":
    """Instances that favour the hard cases.

    With `unit`, every operation takes 1; otherwise times vary, and include 0 and None. `tiny` ones have at most 5
    vertices and 6 jobs, and are within reach of exhaustive search; the others have up to 8 vertices and 12 machines.
    """
    from routeshop_fuzz import _strategies

    if unit:
        return _strategies.tiny_unit() if tiny else _strategies.larger_unit()
    return _strategies.tiny_general() if tiny else _strategies.larger_general()
