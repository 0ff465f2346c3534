"""Lets compiled code call plain functions, as Numba's `register_jitable` does, in little over half the compile time.

That would optimise each function and make machine code of it, together with all that it calls. Here a part is only
translated, and the rest is done once, for the function that calls them all.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from numba.core import codegen, compiler, registry
from numba.core.typing import templates

_numba: Any = numba


class _Unfinished(codegen.JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def linked(function: Callable[..., Any], arguments: tuple[Any, ...], name: str) -> Any:
    """An LLVM module with the function under this name, and with all that it calls."""
    whole = _translated(function, arguments, _numba.int64)
    whole.library.finalize()
    module = whole.library._final_module
    module.get_function(whole.fndesc.mangled_name).name = name
    return module


@cache
def _translated(function: Callable[..., Any], arguments: tuple[Any, ...], result: Any = None) -> Any:
    typing, target = registry.cpu_target.typing_context, registry.cpu_target.target_context
    flags: Any = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.no_rewrites = True
    flags.error_model = "numpy"
    library = _Unfinished(target.codegen(), function.__name__)  # type: ignore[no-untyped-call]
    return compiler.compile_extra(typing, target, function, arguments, result, flags, {}, library)


@cache
def register(function: Callable[..., Any]) -> None:
    """The function must not allocate, call itself, or be called with keywords."""

    class _Signature(templates.AbstractTemplate):
        def generic(self, arguments: Any, _keywords: Any) -> Any:
            return _translated(function, tuple(map(_numba.types.unliteral, arguments))).signature

    def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        part = _translated(function, signature.args)
        context.add_linking_libs([part.library])
        return context.call_internal(builder, part.fndesc, signature, arguments)

    _numba.core.typing.templates.infer_global(function)(_Signature)
    _numba.extending.lower_builtin(function, _numba.types.VarArg(_numba.types.Any))(_call)
