"""A solver that is a Python function, called in this process."""

import json
import time
import traceback
from typing import Any

from routeshop_checker import Instance, Solution
from routeshop_fuzz._alarm import Late, alarm
from routeshop_fuzz._foreign.program import printed
from routeshop_fuzz._foreign.solver import Function
from routeshop_fuzz._outcomes import ViolatedError


def call(function: Function, instance: Instance, seconds: float) -> object:
    """The function gets a copy of the instance, so that it cannot change the one that it is judged by."""
    copy, began = instance.model_copy(deep=True), time.monotonic()
    try:
        with alarm(seconds):
            answer = function(copy)
        if time.monotonic() - began > seconds:
            raise Late
    except Late:
        raise ViolatedError("hang", f"a hang: it did not answer within {seconds:g} s") from None
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        trace = traceback.format_exception(type(error), error, error.__traceback__ and error.__traceback__.tb_next)
        words = printed(b"", "".join(trace).encode(errors="replace"))
        raise ViolatedError("crash", f"a crash: it raised {type(error).__name__}", **words) from None
    return answer


def as_json(answer: object) -> bytes:
    """What a program would have printed. NumPy's arrays and integers are welcome."""
    try:
        if not isinstance(answer, Solution | dict):
            raise TypeError(f"it must be a Solution or a dict, not {type(answer).__name__}")
        return json.dumps(answer, default=_plain).encode()
    except (TypeError, ValueError, RecursionError) as error:
        words = printed(repr(answer).encode(errors="replace"), b"")
        raise ViolatedError("junk-output", f"the output is no solution: {error}", **words) from None


def _plain(value: Any) -> Any:
    if isinstance(value, Solution):
        return {key: item for key, item in value if item is not None}
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"it holds a {type(value).__name__}, which JSON cannot")
