"""Runs a campaign, and tells of it in events."""

import itertools
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from routeshop_checker import Instance
from routeshop_fuzz._campaign.cases import cases
from routeshop_fuzz._campaign.pools import Pool, WorkerDiedError, dask_pool, local_pool
from routeshop_fuzz._campaign.shrinking import shrink
from routeshop_fuzz._command import end_strays
from routeshop_fuzz._failure import Failure
from routeshop_fuzz._properties import Foreign, Judgement, judge

SHRINK_SECONDS = 10.0
_GRACE = 10.0
"""For the cases that are under way when the time is up."""


@dataclass(frozen=True)
class Settings:
    seed: int
    seconds: float
    examples: int | None
    workers: int
    shard: tuple[int, int] = (1, 1)
    scheduler: str | None = None
    solver: Foreign | None = None
    general: bool = True
    larger: bool = True
    fail_fast: bool = False


@dataclass(frozen=True)
class Judged:
    judgement: Judgement


@dataclass(frozen=True)
class Shrunk:
    """The smallest of a group of failures."""

    failure: Failure


Event = Judged | Shrunk


def run(settings: Settings, report: Callable[[Event], None]) -> None:
    shard, shards = settings.shard
    try:
        with (
            dask_pool(settings.scheduler) if settings.scheduler else local_pool(settings.workers) as pool,
            closing(cases(settings.seed, general=settings.general, larger=settings.larger)) as stream,
        ):
            _Campaign(settings, pool, report).run(itertools.islice(stream, shard - 1, settings.examples, shards))
    finally:
        if settings.solver is not None:
            end_strays(settings.solver.token)


class _Campaign:
    def __init__(self, settings: Settings, pool: Pool, report: Callable[[Event], None]) -> None:
        self._settings, self._pool, self._report = settings, pool, report
        self._deadline = time.monotonic() + settings.seconds
        self._patience = _GRACE + (settings.solver.seconds if settings.solver else 0)
        self._judging: dict[Future[Any], tuple[Instance, int]] = {}
        self._shrinking: dict[Future[Any], Failure] = {}
        self._groups: set[tuple[str, str]] = set()

    def run(self, stream: Iterator[tuple[Instance, int]]) -> None:
        """Whatever ends it, every group that was found is reported, shrunk or not."""
        try:
            while True:
                if time.monotonic() < self._deadline:
                    # Cases wait in line only where they are quick, so that few are left over at the deadline.
                    room = (
                        self._pool.size() * (1 if self._settings.solver else 2)
                        - len(self._judging)
                        - len(self._shrinking)
                    )
                    for case in itertools.islice(stream, max(room, 0)):
                        self._judging[self._pool.submit(judge, *case, self._settings.solver)] = case
                late = time.monotonic() - self._deadline - self._patience - SHRINK_SECONDS * len(self._shrinking)
                if late > 0 or not (self._judging or self._shrinking):
                    break
                for future in wait([*self._judging, *self._shrinking], 0.5, FIRST_COMPLETED).done:
                    self._collect(future)
            for _ in self._judging:
                self._report(Judged(Judgement(timed_out=["unfinished"])))
        finally:
            for failure in self._shrinking.values():
                self._report(Shrunk(failure))

    def _collect(self, future: Future[Any]) -> None:
        died = isinstance(future.exception(), WorkerDiedError)
        if future in self._shrinking:
            self._report(Shrunk(self._shrinking[future] if died else future.result()))
            del self._shrinking[future]
            return
        instance, seed = self._judging.pop(future)
        death = Failure(instance=instance, property="no-crash", message="the process died on this case", seed=seed)
        judgement: Judgement = Judgement(failures=[death]) if died else future.result()
        self._report(Judged(judgement))
        for failure in judgement.failures:
            if failure.group() not in self._groups and not (self._settings.fail_fast and self._groups):
                self._groups.add(failure.group())
                self._shrinking[self._pool.submit(shrink, failure, self._settings.solver, SHRINK_SECONDS)] = failure
                if self._settings.fail_fast:
                    self._deadline = time.monotonic()
