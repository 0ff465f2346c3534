"""Keeps the machine code of kernels in files, and loads it with LLVM alone, ten times as fast as Numba could.

The code is for any processor of the platform, and calls nothing but the C library.
"""

import ctypes
import hashlib
import os
import platform
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from routeshop_solver._engines.compilers import private_folder
from routeshop_solver._run.incumbent import Ints

Compiled = Callable[[Ints], int]
"""Takes the addresses of the state's arrays, and releases Python's lock."""
ENTRY = "routeshop_kernel"
_CALL = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int64)
"""Numba's convention: a status comes back, and the result and any exception go to the first two addresses."""
_HERE = Path(__file__).parent
_engines: list[Any] = []
"""Each owns the memory of its code."""


def file_name(kernel: str, modules: Iterable[str], layout: object) -> str:
    """It changes with the modules' sources, with any number that they import, and with the way of compiling."""
    parts = list(map(import_module, modules))
    numbers = [item for part in parts for item in vars(part).items() if isinstance(item[1], int | float)]
    digest = hashlib.sha256(repr((layout, numbers, sys.platform, platform.machine(), sys.maxsize)).encode())
    for source in *(Path(str(part.__file__)) for part in parts), _HERE / "flat.py", _HERE / "parts.py", Path(__file__):
        digest.update(source.read_bytes())
    return f"{kernel}-{digest.hexdigest()[:24]}.code"


def read(name: str) -> bytes | None:
    """A file that is damaged counts as missing, since running it could crash."""
    for folder in _folders():
        with suppress(OSError):
            seal, _, code = (folder / name).read_bytes().partition(b"\n")
            if seal == _seal(name, code):
                return code
    return None


def keep(name: str, code: bytes) -> None:
    """If that fails, it only has to be compiled again."""
    *_, folder = _folders()
    draft = folder / f"{name}.{os.getpid()}.{threading.get_ident()}"
    with suppress(OSError):
        try:
            folder.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(_seal(name, code) + b"\n" + code)
            draft.replace(folder / name)
        finally:
            draft.unlink(missing_ok=True)


def load(code: bytes) -> Compiled | None:
    """None where the system forbids making memory executable."""
    llvm = _llvm()
    try:
        llvm.check_jit_execution()
    except OSError:
        return None
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    _engines.append(engine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    entry = _CALL(engine.get_function_address(ENTRY))

    def run(addresses: Ints) -> int:
        result, exception = ctypes.c_int64(), ctypes.c_void_p()
        if entry(ctypes.byref(result), ctypes.byref(exception), addresses.ctypes.data):
            raise RuntimeError("compiled code raised an exception")
        return result.value

    return run


def target_machine() -> Any:
    """With the settings that Numba has for code that is loaded into a running process."""
    llvm = _llvm()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(opt=3, reloc=relocation, codemodel="jitdefault", jit=True)


@cache
def _llvm() -> Any:
    llvm = import_module("llvmlite.binding")
    with suppress(RuntimeError):
        llvm.initialize()  # needed before llvmlite 0.45, and refused since
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    return llvm


def _seal(name: str, code: bytes) -> bytes:
    return hashlib.sha256(name.encode() + code).hexdigest().encode()


def _folders() -> Iterator[Path]:
    """As for Numba, so that one setting serves all compiled code. A second stands in only if the first is read-only."""
    given = os.environ.get("NUMBA_CACHE_DIR")
    yield (first := Path(given, "routeshop").absolute() if given else _HERE / "__pycache__")
    if not _is_writable(first):
        own = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        if second := (os.path.isabs(own) and private_folder(Path(own))) or private_folder():
            yield second


def _is_writable(folder: Path) -> bool:
    there = next((path for path in (folder, *folder.parents) if os.path.exists(path)), folder)
    return os.path.isdir(there) and os.access(there, os.W_OK)
