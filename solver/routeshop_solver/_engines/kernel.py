"""Code that runs both interpreted and compiled, with the same results, and the choice between the two."""

import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from routeshop_solver._engines.worker import Worker
from routeshop_solver._run.budget import Budget, OutOfTimeError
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
_SECONDS_TO_COMPILE = 25
"""Several times what it was measured to take."""


@dataclass(frozen=True)
class Kernel:
    """`run` takes a state, which has a flat array for each of `fields`, of int64 unless `kinds` says otherwise.

    It calls only the functions of `modules`, none of which allocates, calls itself, or is called with keywords.
    """

    name: str
    run: Callable[[Any], int]
    fields: tuple[str, ...]
    modules: tuple[str, ...]
    kinds: dict[str, str] = field(default_factory=dict)

    def load(self, *, may_compile: bool) -> Compiled | None:
        """None if it is not in Numba's cache and may not be compiled."""
        found: Compiled | None = import_module(_COMPILED).load(self, may_compile=may_compile)
        return found


class Engine:
    """On first use after an install, a child process compiles while this one interprets. `close` ends that child."""

    def __init__(self, kernel: Kernel) -> None:
        self._kernel = kernel
        self.compiled: Compiled | None = None
        self._interpreted, self._has_looked = 0, False
        self._compiler: Worker[None] | None = None
        self._children = ExitStack()

    def next_slice(self, budget: Budget) -> int:
        """The work to do before the next call."""
        if self.compiled is None:
            self._try_to_load(budget)
        if self.compiled is not None:
            return _COMPILED_SLICE
        self._interpreted += _INTERPRETED_SLICE
        return _INTERPRETED_SLICE

    def close(self) -> None:
        self._children.close()

    def _try_to_load(self, budget: Budget) -> None:
        if not self._has_looked and (self._interpreted >= _WORTH_LOADING or _COMPILED in sys.modules):
            self.compiled = self._kernel.load(may_compile=False)
            self._has_looked = self._interpreted >= _WORTH_LOADING
            if self.compiled is None and self._has_looked:
                self._compiler = self._children.enter_context(Worker(_compile, (self._kernel,)))
        elif self._compiler is not None:
            try:
                list(self._compiler.results(Budget.of(0)))
            except OutOfTimeError:
                return
            except ChildProcessError:
                self._compiler = None
                return
            self._compiler = None
            # If the cache cannot be written, the child's work is lost.
            self.compiled = self._kernel.load(may_compile=budget.left > _SECONDS_TO_COMPILE)


def _compile(kernel: Kernel) -> Iterator[None]:
    gc.disable()
    kernel.load(may_compile=True)
    yield from ()
