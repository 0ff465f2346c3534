"""A kernel with the arrays that it works on."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._engines.kernel import Kernel
from routeshop_solver._engines.native import Compiled


class Loaded:
    """The arrays may be changed in place between runs. Those that the kernel writes to must be its own."""

    def __init__(self, kernel: Kernel, state: Callable[..., Any], arrays: Mapping[str, NDArray[Any]]) -> None:
        kinds = {name: kernel.kinds.get(name, "int64") for name in kernel.fields}
        self.arrays = {name: np.ascontiguousarray(arrays[name], kind) for name, kind in kinds.items()}
        self._kernel, self._state = kernel, state(**{name: array.data for name, array in self.arrays.items()})
        self._addresses = np.array([array.ctypes.data for array in self.arrays.values()], dtype=np.int64)

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.arrays[name]

    def run(self, compiled: Compiled | None) -> int:
        return compiled(self._addresses) if compiled else self._kernel.run(self._state)
