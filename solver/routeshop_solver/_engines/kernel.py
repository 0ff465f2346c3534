"""Code that runs both interpreted and compiled, with the same results, and the choice between the two."""

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from routeshop_solver._engines import native
from routeshop_solver._engines.native import Compiled
from routeshop_solver._engines.readiness import before_compiling, is_ready, try_ready
from routeshop_solver._run.budget import Budget

Cells = Any
"""A field of a state: a memoryview when interpreted, and a pointer when compiled. Both are only ever indexed."""

_IS_DISABLED = os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0")
_INTERPRETED_SLICE, _COMPILED_SLICE = 50_000, 4_000_000
"""Units of work between two looks at the budget: about 20 ms of each."""
_WORTH_LOADING, _WORTH_COMPILING = 100_000, 1_500_000
"""Interpreting the first takes about as long as loading LLVM. The second takes over half a second."""
_loaded: dict["Kernel", Compiled | None] = {}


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
        if _IS_DISABLED or self in _loaded:
            return
        name = native.file_name(self.name, self.modules, (self.run.__name__, self.fields, self.kinds))
        if (code := native.read(name)) is None:
            before_compiling()

            from routeshop_solver._engines.flat import machine_code

            native.keep(name, code := machine_code(self))
        _loaded[self] = native.load(code)

    def load(self, budget: Budget | None = None) -> Compiled | None:
        """None while it is not in the cache. With a budget, a child process then compiles it."""
        return _loaded.get(self) if (is_ready(self) if budget is None else try_ready(self, budget)) else None


class Engine:
    """On first use after an install, a child process compiles while this one interprets."""

    def __init__(self, kernel: Kernel) -> None:
        self._kernel = kernel
        self.compiled: Compiled | None = None
        self._interpreted = self._expected = 0.0

    def expect(self, work: float) -> None:
        """With much work known to be ahead, none of it need be interpreted first."""
        self._expected = work

    def next_slice(self, budget: Budget) -> int:
        """The work to do before the next call."""
        if self.compiled is None:
            self._try_to_load(budget)
        if self.compiled is not None:
            return _COMPILED_SLICE
        self._interpreted += _INTERPRETED_SLICE
        return _INTERPRETED_SLICE

    def _try_to_load(self, budget: Budget) -> None:
        work = max(self._interpreted, self._expected)
        if work >= _WORTH_COMPILING:
            self.compiled = self._kernel.load(budget)
        elif work >= _WORTH_LOADING or "llvmlite.binding" in sys.modules:
            self.compiled = self._kernel.load()
