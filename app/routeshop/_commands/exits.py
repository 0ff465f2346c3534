"""Exit statuses, and the one that each kind of failure gets."""

import traceback
from collections.abc import Iterable
from enum import IntEnum
from pathlib import Path

from routeshop._memory import OUT_OF_MEMORY, is_out_of_memory


class Exit(IntEnum):
    DONE = 0
    NEGATIVE = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    FAULT = 4
    NO_SCHEDULE = 5
    INTERRUPTED = 130


_BEST_TO_WORST = (
    Exit.DONE,
    Exit.NO_SCHEDULE,
    Exit.UNDECIDED,
    Exit.NEGATIVE,
    Exit.BAD_INPUT,
    Exit.FAULT,
    Exit.INTERRUPTED,
)


def worst(statuses: Iterable[Exit]) -> Exit:
    return max(statuses, key=_BEST_TO_WORST.index, default=Exit.DONE)


def explain(error: BaseException) -> tuple[Exit, str]:
    """Whatever is neither bad input, too large nor Ctrl-C is our fault, and must not pass for a verdict."""
    if isinstance(error, KeyboardInterrupt):
        return Exit.INTERRUPTED, "interrupted"
    if is_out_of_memory(error):
        return Exit.BAD_INPUT, OUT_OF_MEMORY

    from routeshop_checker import InputError

    if isinstance(error, InputError):
        return Exit.BAD_INPUT, str(error)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    cause = f"{type(error).__name__}: {error} ({Path(frame.filename).name}, line {frame.lineno})"
    return Exit.FAULT, "\n".join([f"a fault in routeshop, please report it: {cause}", *getattr(error, "__notes__", [])])
