"""Compiles a kernel's own Python functions with Numba, to machine code that needs nothing of Numba.

The state is passed as one pointer, which compiles and runs several times faster than a tuple of arrays.
"""

import inspect
from importlib import import_module
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.core.compiler_lock import global_compiler_lock
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

from routeshop_solver._engines import parts
from routeshop_solver._engines.kernel import Kernel
from routeshop_solver._engines.native import ENTRY, target_machine

_types: Any = numba.types
_states: dict[str, "_Addresses"] = {}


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


def machine_code(kernel: Kernel) -> bytes:
    """An object file with the kernel's `run`, which takes the address of its arrays' addresses."""
    name, inner = kernel.name, kernel.run
    _states[name] = _Addresses(kernel)

    def run(addresses: int) -> int:
        return inner(_state_at(addresses, name))  # type: ignore[call-arg]

    with global_compiler_lock:
        for module in map(import_module, kernel.modules):
            for function in vars(module).values():
                if inspect.isfunction(function) and function.__module__ == module.__name__:
                    parts.register(function)
        whole = parts.linked(run, (numba.int64,), ENTRY)
        # Numba would optimise for this processor, with instructions that the plain target may lack.
        target = target_machine()
        passes = llvm.create_pass_builder(target, llvm.create_pipeline_tuning_options(speed_level=3))
        passes.getModulePassManager().run(whole, passes)
    if foreign := [one.name for one in whole.functions if one.is_declaration and not one.name.startswith("llvm.")]:
        raise TypeError(f"the kernel {name} needs {foreign[0]}, which is not there without Numba")
    code: bytes = target.emit_object(whole)
    return code
