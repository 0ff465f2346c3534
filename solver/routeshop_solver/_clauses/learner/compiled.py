"""The learner's own Python functions, compiled by Numba.

The state is passed as one pointer, which compiles and runs several times faster than a tuple of arrays.
"""

import hashlib
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

from routeshop_solver._clauses.learner import analysis, groups, parts, propagation, search, state, tours, trail
from routeshop_solver._clauses.learner.state import State
from routeshop_solver._engines.compiled import compiled, is_ready
from routeshop_solver._run.incumbent import Ints

_MODULES = (state, trail, tours, groups, propagation, analysis, search)
_types: Any = numba.types
_KINDS = {"activity": numba.float64, "hints": numba.int32}


class _Addresses(_types.Type):  # type: ignore[misc]
    """A `State` in compiled code: a pointer to the addresses of its arrays, which do not change during a run."""


_STATE = _Addresses("routeshop.State")
register_model(_Addresses)(models.OpaqueModel)


def _cells(name: str) -> Any:
    return _types.CPointer(_KINDS.get(name, numba.int64))


@infer_getattr
class _Fields(AttributeTemplate):
    key = _STATE

    def generic_resolve(self, _state: Any, name: str) -> Any:  # type: ignore[override]
        return _cells(name)


@lower_getattr_generic(_Addresses)  # type: ignore[untyped-decorator]
def _field(context: Any, builder: Any, _type: Any, addresses: Any, name: str) -> Any:
    table = builder.bitcast(addresses, context.get_value_type(_cells(name)).as_pointer())
    cells = builder.load(builder.gep(table, [context.get_constant(numba.intp, State._fields.index(name))]))
    cells.set_metadata("invariant.load", builder.module.add_metadata([]))
    return cells


@intrinsic
def _state_at(_context: Any, address: Any) -> Any:
    def cast(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(_STATE))

    return _STATE(address), cast


for _module in _MODULES:
    for _function in vars(_module).values():
        if inspect.isfunction(_function) and _function.__module__ == _module.__name__:
            parts.register(_function)


def _entry() -> Callable[[Ints], int]:
    """`search.run`, which takes the addresses of the arrays.

    Numba's cache sees changes only in this file and in the function's closure, so that holds a digest of the others.
    """
    digest = hashlib.sha256(b"".join(Path(inspect.getfile(module)).read_bytes() for module in _MODULES)).digest()
    version = int.from_bytes(digest[:7])

    def run(addresses: Ints) -> int:
        return search.run(_state_at(addresses.ctypes.data)) if version and len(addresses) else state.PAUSED  # type: ignore[call-arg]

    return compiled(run)


_run = _entry()


def _warm_up() -> None:
    _run(np.zeros(0, dtype=np.int64))


def load(*, may_compile: bool) -> Callable[[Ints], int] | None:
    """None if it is not in the cache and may not be compiled."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return None
    if may_compile:
        _warm_up()
    return _run if is_ready(_warm_up) else None
