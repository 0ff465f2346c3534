"""Where cases are judged: in this process, in others on this machine, or on a Dask cluster."""

import queue
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from routeshop_checker import InputError
from routeshop_fuzz._campaign.callers import Caller
from routeshop_fuzz._campaign.callers import WorkerDiedError as WorkerDiedError
from routeshop_fuzz._foreign.lines import close_sessions
from routeshop_fuzz._foreign.program import Strays
from routeshop_fuzz._foreign.solver import Foreign


@dataclass(frozen=True)
class Pool:
    submit: Callable[..., Future[Any]]
    size: Callable[[], int]


@contextmanager
def pool_for(solver: Foreign | None, workers: int | None, scheduler: str | None = None) -> Iterator[Pool]:
    """When it closes, no process of the solver's is left."""
    farewell = partial(close_sessions, solver.token if solver else "")
    with ExitStack() as stack:
        if solver is not None and not callable(solver.call):
            stack.callback(Strays(solver.token).end)
            stack.callback(farewell)
        if scheduler:
            yield stack.enter_context(_dask_pool(scheduler, farewell))
        else:
            yield Pool(_here, lambda: 1) if workers is None else stack.enter_context(_local_pool(workers))


def _here(function: Callable[..., Any], *arguments: Any) -> Future[Any]:
    future: Future[Any] = Future()
    future.set_result(function(*arguments))
    return future


@contextmanager
def _local_pool(size: int) -> Iterator[Pool]:
    """A worker has one case at a time, so a crash is pinned on that case and costs no other."""
    idle: queue.LifoQueue[Caller | None] = queue.LifoQueue()
    started: list[Caller] = []
    starting, closed = threading.Lock(), threading.Event()

    def start() -> Caller:
        with starting:
            if closed.is_set():
                raise WorkerDiedError
            started.append(Caller())
            return started[-1]

    def call(*task: Any) -> Any:
        worker = idle.get()
        try:
            worker = worker or start()
            return worker.call(*task)
        except WorkerDiedError:
            if worker is not None:
                worker.close()
            worker = None
            raise
        finally:
            idle.put(worker)

    for _ in range(size):
        idle.put(None)
    threads = ThreadPoolExecutor(size)
    try:
        yield Pool(lambda *task: threads.submit(call, *task), lambda: size)
    finally:
        with starting:
            closed.set()
        for worker in started:
            worker.close()
        threads.shutdown(cancel_futures=True)


@contextmanager
def _dask_pool(address: str, farewell: Callable[[], None]) -> Iterator[Pool]:
    """The scheduler gives the cases of a lost worker to another. At the end, every worker runs `farewell`."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install routeshop with its extra 'dask'") from None
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler: cannot connect to {address}: {error}") from None
    executor = client.get_executor(pure=False)

    def submit(*task: Any) -> Future[Any]:
        def relay(done: Future[Any]) -> None:
            if done.cancelled():
                future.set_exception(InputError(f"--scheduler: the connection to {address} was lost"))
            elif (error := done.exception()) is not None:
                future.set_exception(WorkerDiedError() if isinstance(error, distributed.KilledWorker) else error)
            else:
                future.set_result(done.result())

        future: Future[Any] = Future()
        executor.submit(*task).add_done_callback(relay)
        return future

    try:
        yield Pool(submit, lambda: max(1, sum(client.nthreads().values())))
    finally:
        with suppress(Exception):  # the cluster may be gone, and its programs with it
            client.run(farewell, on_error="ignore", callback_timeout=10)
        client.close()
