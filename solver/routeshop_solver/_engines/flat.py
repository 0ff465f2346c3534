"""Compiles a kernel's own Python functions with Numba.

The state is passed as one pointer, which compiles and runs several times faster than a tuple of arrays.
"""

import hashlib
import inspect
import threading
from importlib import import_module
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

from routeshop_solver._engines import parts
from routeshop_solver._engines.compiled import compiled, is_ready, try_ready
from routeshop_solver._engines.kernel import Compiled, Kernel
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints

_types: Any = numba.types
_DISABLED = numba.config.DISABLE_JIT  # type: ignore[attr-defined]
_entries: dict[str, Compiled] = {}
_states: dict[str, "_Addresses"] = {}
_lock = threading.Lock()


class _Addresses(_types.Type):  # type: ignore[misc]
    """A kernel's state in compiled code: a pointer to the addresses of its arrays, which do not change during a run."""

    def __init__(self, kernel: Kernel) -> None:
        super().__init__(f"routeshop.{kernel.name}")
        self.names, self.kinds = kernel.fields, kernel.kinds

    def cells(self, name: str) -> Any:
        return _types.CPointer(getattr(numba, self.kinds.get(name, "int64")))


register_model(_Addresses)(models.OpaqueModel)


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Addresses

    def generic_resolve(self, state: _Addresses, name: str) -> Any:  # type: ignore[override]
        return state.cells(name) if name in state.names else None


@lower_getattr_generic(_Addresses)  # type: ignore[untyped-decorator]
def _field(context: Any, builder: Any, state: _Addresses, addresses: Any, name: str) -> Any:
    table = builder.bitcast(addresses, context.get_value_type(state.cells(name)).as_pointer())
    cells = builder.load(builder.gep(table, [context.get_constant(numba.intp, state.names.index(name))]))
    cells.set_metadata("invariant.load", builder.module.add_metadata([]))
    return cells


@intrinsic(prefer_literal=True)
def _state_at(_context: Any, address: Any, name: Any) -> Any:
    state = _states[name.literal_value]

    def cast(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(state))

    return state(address, name), cast


def _entry(kernel: Kernel) -> Compiled:
    """The kernel's `run`, which takes the addresses of the arrays.

    Numba's cache sees changes only in this file and in the function's closure, so that holds a digest of the others.
    """
    modules, name, inner = [import_module(module) for module in kernel.modules], kernel.name, kernel.run
    _states[name] = _Addresses(kernel)
    for module in modules:
        for function in vars(module).values():
            if inspect.isfunction(function) and function.__module__ == module.__name__:
                parts.register(function)
    sources = b"".join(Path(inspect.getfile(module)).read_bytes() for module in modules)
    version = int.from_bytes(hashlib.sha256(sources + repr((kernel.fields, kernel.kinds)).encode()).digest()[:7])

    def run(addresses: Ints) -> int:
        return inner(_state_at(addresses.ctypes.data, name)) if version and len(addresses) else 0  # type: ignore[call-arg]

    run.__qualname__ = name  # which gives it files of its own in the cache
    return compiled(run)


def warm_up(kernel: Kernel) -> None:
    if _DISABLED:
        return
    with _lock:
        if kernel.name not in _entries:
            _entries[kernel.name] = _entry(kernel)
    _entries[kernel.name](np.zeros(0, dtype=np.int64))


def load(kernel: Kernel, budget: Budget | None) -> Compiled | None:
    if _DISABLED or not (is_ready(kernel) if budget is None else try_ready(kernel, budget)):
        return None
    return _entries[kernel.name]
