"""What callers pass is checked at the border, so that a slip is named and never half works."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Integral, Real

from routeshop._memory import OUT_OF_MEMORY, is_out_of_memory
from routeshop._output.files import AnyPath
from routeshop_checker import InputError, Instance, Solution
from routeshop_checker._internal import Problem, compile_problem, revalidated


def expect(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{name}: must be of type {kind.__name__}, not {type(value).__name__}")


def text_of(name: str, value: str | None) -> str | None:
    if value is not None:
        expect(name, value, str)
    return value


def path_of(name: str, path: AnyPath) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"{name}: must be a path, not {type(path).__name__}")
    return os.fsdecode(path)


def whole_of(name: str, value: object, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"{name}: must be an integer from {least} to {most}, not {value!r}")
    return int(value)


def seconds_of(time_limit: object) -> float:
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real) or not float(time_limit) >= 0:
        raise InputError(f"time_limit: must be a number of seconds from 0 up, not {time_limit!r}")
    return float(time_limit)


def problem_of(instance: Instance) -> Problem:
    expect("instance", instance, Instance)
    return compile_problem(instance)


def solution_of(solution: Solution, name: str = "solution") -> Solution:
    expect(name, solution, Solution)
    return revalidated(solution)


@contextmanager
def within_memory() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if is_out_of_memory(error):
            raise InputError(OUT_OF_MEMORY) from None
        raise
