"""Running out of memory is a refusal. Where it can be foreseen, it comes before the work."""

import errno
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from routeshop_checker._internal import Problem

# The growth of a solve's peak memory on unit instances, measured and rounded down: what is refused cannot fit.
_BYTES_A_JOB, _BYTES_AN_OPERATION = 200, 40
_LIBRARIES = 380 * 10**6
_NEGLIGIBLE = 100 * 10**6
_CONTAINER_LIMIT = Path("/sys/fs/cgroup/memory.max")
_SIGNS = ("failed to map segment", "cannot allocate memory", "can't start new thread", "bad_alloc", "out of memory")

OUT_OF_MEMORY = "out of memory: this needs more than the machine, or a limit set on the process, allows"


def is_out_of_memory(error: BaseException | None) -> bool:
    """Under a cap, the first thing to fail may be an import, a new thread or a library written in C."""
    while error is not None:
        if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
            return True
        if isinstance(error, ImportError | OSError | RuntimeError) and any(s in str(error).lower() for s in _SIGNS):
            return True
        error = error.__cause__
    return False


def require_room(problem: "Problem") -> None:
    """Refuse a schedule that cannot be held. Otherwise the system might end the process without a word."""
    from routeshop_checker import InputError
    from routeshop_checker._internal import MAX_OPERATIONS

    jobs, machines = problem.job_count, len(problem.machines)
    needed = jobs * (_BYTES_A_JOB + _BYTES_AN_OPERATION * machines)
    if needed > _NEGLIGIBLE and jobs * machines <= MAX_OPERATIONS and needed > (limit := _limit()):
        raise InputError(
            f"a schedule of {jobs * machines:,} operations needs over {needed / 1e9:.1f} GB of memory, and the limit "
            f"here is {limit / 1e9:.1f} GB; solve --makespan-only needs no schedule"
        )


def require_libraries(purpose: str) -> None:
    """Under a cap too low to load SciPy, its OpenBLAS hangs or ends the process with status 1."""
    from routeshop_checker import InputError

    if (cap := min(_caps(), default=_LIBRARIES)) < _LIBRARIES:
        raise InputError(f"{purpose} needs {_LIBRARIES // 10**6} MB of memory, and the limit here is {cap // 10**6} MB")


def spare_address_space() -> None:
    """For a command, before NumPy loads. OpenBLAS maps a buffer for each core, and under a cap may retry for ever."""
    if _caps():
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def _limit() -> int:
    import psutil

    limits = [psutil.virtual_memory().total + psutil.swap_memory().total, *_caps()]
    with suppress(OSError, ValueError):
        limits.append(int(_CONTAINER_LIMIT.read_text()))
    return min(limits)


def _caps() -> list[int]:
    if sys.platform == "win32":
        return []
    import resource

    caps = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    return [cap for cap in caps if cap != resource.RLIM_INFINITY]
