"""Runs a function in a child process, for work that cannot be relied on to stop when it is asked to.

The child is a new interpreter that imports only the function's module. So the user's script needs no `__main__` guard.
"""

import os
import pickle
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any, Generic, Self, TypeVar

from routeshop_solver._run.budget import Budget, UndecidedError

_Item = TypeVar("_Item")
_POLL = 0.02
_inbox: SimpleQueue[Any] = SimpleQueue()


def start_python(module: str, call: str, pipes: int, *, is_quiet: bool = True) -> subprocess.Popen[bytes]:
    """A new interpreter with our path, which makes this call in the module. Ctrl-C is for the parent to handle."""
    code = f"import sys; sys.path[:] = sys.argv[1:]; import {module} as module; module.{call}"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", code, *map(os.path.abspath, sys.path)],
        stdin=pipes,
        stdout=pipes,
        stderr=subprocess.DEVNULL if is_quiet else None,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # the same on Windows
    )


class Worker(Generic[_Item]):
    """`with Worker(function, arguments) as worker:` starts the child, and leaving the block kills it.

    `function` is a generator function at the top level of a module. What it yields is pickled. Unless `is_quiet`, what
    it prints goes to our standard error.
    """

    def __init__(
        self, function: Callable[..., Iterable[_Item]], arguments: tuple[Any, ...], *, is_quiet: bool = True
    ) -> None:
        self._is_quiet = is_quiet
        self._outbox: SimpleQueue[Any] = SimpleQueue()
        self._answers: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        self.send((function, arguments))

    def __enter__(self) -> Self:
        self._process = process = start_python(__name__, "_serve()", subprocess.PIPE, is_quiet=self._is_quiet)
        self.pid = process.pid
        self._threads = [
            threading.Thread(target=self._write, args=(process.stdin,), daemon=True),
            threading.Thread(target=self._read, args=(process.stdout,), daemon=True),
        ]
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.wait()
        self._outbox.put(None)
        for thread in self._threads:
            thread.join()

    def send(self, message: object) -> None:
        """The child finds it in `received()`."""
        self._outbox.put(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))

    def results(self, budget: Budget, *, meanwhile: Callable[[], object] | None = None) -> Iterator[_Item]:
        """What the function yields, until it returns. Raises OutOfTimeError as soon as the budget ends.

        `meanwhile` is called every few hundredths of a second, and may `send`.
        """
        while True:
            if meanwhile is not None:
                meanwhile()
            try:
                kind, value = self._answers.get(timeout=min(_POLL, budget.left))
            except Empty:
                budget.check()
                continue
            if kind == "done":
                return
            if kind == "error":
                raise value
            yield value
            budget.check()

    def _write(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            for message in iter(self._outbox.get, None):
                pipe.write(message)
                pipe.flush()

    def _read(self, pipe: IO[bytes]) -> None:
        try:
            with pipe:
                while True:
                    self._answers.put(pickle.load(pipe))
        except Exception as error:
            self._answers.put(("error", ChildProcessError(f"a worker process ended without an answer: {error!r}")))


def received() -> list[Any]:
    """In the child: the messages that have come since the last call."""
    return [_inbox.get() for _ in range(_inbox.qsize())]


def next_message() -> Any:
    """In the child: wait for one."""
    return _inbox.get()


def _serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what an engine prints must not get among the answers
    # On Windows, loading OpenBLAS hangs while another thread waits on standard input. So the pipe moves away from it.
    messages = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def answer(kind: str, value: object) -> None:
        answers.write(pickle.dumps((kind, value), pickle.HIGHEST_PROTOCOL))
        answers.flush()

    def listen() -> None:
        try:
            while True:
                _inbox.put(pickle.load(messages))
        finally:
            os._exit(1)  # the parent is gone

    try:
        function, arguments = pickle.load(messages)
        threading.Thread(target=listen, daemon=True).start()
        for item in function(*arguments):
            answer("item", item)
        answer("done", None)
    except (UndecidedError, MemoryError) as error:
        answer("error", error if isinstance(error, UndecidedError) else UndecidedError("out of memory"))
    except Exception:
        answer("error", ChildProcessError(traceback.format_exc()))
    os._exit(0)
