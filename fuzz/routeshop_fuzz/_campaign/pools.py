"""Where cases are judged: in processes on this machine, or on a Dask cluster."""

import multiprocessing
import queue
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from routeshop_checker import InputError


class WorkerDiedError(Exception):
    """The process that judged a case ended without an answer."""


@dataclass(frozen=True)
class Pool:
    submit: Callable[..., Future[Any]]
    size: Callable[[], int]


@contextmanager
def local_pool(workers: int) -> Iterator[Pool]:
    """Each worker is an executor of its own, so a crash is pinned on one case and costs no other."""
    idle: queue.SimpleQueue[ProcessPoolExecutor] = queue.SimpleQueue()
    others = set(multiprocessing.active_children())

    def fresh() -> ProcessPoolExecutor:
        return ProcessPoolExecutor(
            1, multiprocessing.get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN)
        )

    def call(function: Callable[..., Any], *arguments: Any) -> Any:
        worker = idle.get()
        try:
            return worker.submit(function, *arguments).result()
        except BrokenProcessPool:
            worker.shutdown()
            worker = fresh()
            raise WorkerDiedError from None
        finally:
            idle.put(worker)

    for _ in range(workers):
        idle.put(fresh())
    threads = ThreadPoolExecutor(workers)
    try:
        yield Pool(lambda *task: threads.submit(call, *task), lambda: workers)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        while True:
            for process in set(multiprocessing.active_children()) - others:
                process.kill()
                process.join(0.1)
            if idle.qsize() == workers:
                break
        for _ in range(workers):
            idle.get().shutdown()


@contextmanager
def dask_pool(address: str) -> Iterator[Pool]:
    """The scheduler gives the cases of a lost worker to another."""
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
        client.close()
