"""Code that runs both interpreted and compiled, with the same results, and the choice between the two."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints

Cells = Any
"""A field of a state: a memoryview when interpreted, and a pointer when compiled. Both are only ever indexed."""
Compiled = Callable[[Ints], int]
"""Takes the addresses of the state's arrays."""

_COMPILED = "routeshop_solver._engines.flat"
_INTERPRETED_SLICE, _COMPILED_SLICE = 50_000, 4_000_000
"""Units of work between two looks at the budget: about 20 ms of each."""
_WORTH_LOADING = 1_500_000
"""Interpreting so much takes about as long as loading Numba and its cache."""


@dataclass(frozen=True, eq=False)
class Kernel:
    """`run` takes a state, which has a flat array for each of `fields`, of int64 unless `kinds` says otherwise.

    It calls only the functions of `modules`, none of which allocates, calls itself, or is called with keywords.
    """

    name: str
    run: Callable[[Any], int]
    fields: tuple[str, ...]
    modules: tuple[str, ...]
    kinds: dict[str, str] = field(default_factory=dict)

    def __call__(self) -> None:
        """A kernel is its own warm-up."""
        import_module(_COMPILED).warm_up(self)

    def load(self, budget: Budget | None = None) -> Compiled | None:
        """None while it is not in Numba's cache. With a budget, a child process then compiles it."""
        found: Compiled | None = import_module(_COMPILED).load(self, budget)
        return found


class Engine:
    """On first use after an install, a child process compiles while this one interprets."""

    def __init__(self, kernel: Kernel) -> None:
        self._kernel = kernel
        self.compiled: Compiled | None = None
        self._interpreted = 0

    def expect(self, work: float) -> None:
        """With much work known to be ahead, none of it need be interpreted first."""
        if work >= _WORTH_LOADING:
            self._interpreted += _WORTH_LOADING

    def next_slice(self, budget: Budget) -> int:
        """The work to do before the next call."""
        if self.compiled is None:
            self._try_to_load(budget)
        if self.compiled is not None:
            return _COMPILED_SLICE
        self._interpreted += _INTERPRETED_SLICE
        return _INTERPRETED_SLICE

    def _try_to_load(self, budget: Budget) -> None:
        if self._interpreted >= _WORTH_LOADING:
            self.compiled = self._kernel.load(budget)
        elif _COMPILED in sys.modules:
            self.compiled = self._kernel.load()
