"""Calls in another process, which is one of the solver's workers. A function may be a lambda, or live in a notebook."""

import gc
import pickle
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from math import inf
from typing import Any

import cloudpickle
import psutil

from routeshop_checker import InputError


class WorkerDiedError(Exception):
    """The process that judged a case ended without an answer."""


class Caller:
    def __init__(self) -> None:
        from routeshop_solver._internal import Budget, Worker

        self._open = ExitStack()
        self._worker = self._open.enter_context(Worker(_answers, (), is_quiet=False))
        self._answers, self._process = self._worker.results(Budget.of(inf)), psutil.Process(self._worker.pid)

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            self._worker.send(cloudpickle.dumps((function, arguments)))
        except Exception as error:
            raise InputError(f"--workers: the solver cannot be sent to another process: {error}") from error
        try:
            result, raised = next(self._answers)
        except (ChildProcessError, StopIteration):
            raise WorkerDiedError from None
        if raised:
            raise result
        return result

    def close(self) -> None:
        """With whatever it has started. A call that is under way in another thread ends with WorkerDiedError."""
        with suppress(psutil.Error):
            for process in (self._process, *self._process.children(recursive=True)):
                with suppress(psutil.Error):
                    process.kill()
        self._open.close()


def _answers() -> Iterator[tuple[Any, bool]]:
    from routeshop_solver._internal import next_message

    gc.set_threshold(20_000)  # with the engines loaded, the usual 700 costs 4 % of a campaign
    while True:
        try:
            function, arguments = pickle.loads(next_message())
            answer = function(*arguments), False
        except Exception as error:
            answer = _portable(error), True
        yield answer


def _portable(error: Exception) -> Exception:
    try:
        copy: Exception = pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
    return copy
