"""Runs a campaign: hands cases to a pool, has the first failure of each kind shrunk, and adds all up in a report."""

import itertools
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack
from typing import Any

from routeshop_checker import Instance
from routeshop_fuzz._campaign.cases import cases
from routeshop_fuzz._campaign.cuts import size_of
from routeshop_fuzz._campaign.pools import Pool, WorkerDiedError, pool_for
from routeshop_fuzz._campaign.report import Report
from routeshop_fuzz._campaign.settings import Settings
from routeshop_fuzz._campaign.shrinking import shrink
from routeshop_fuzz._failure import FOREIGN, Failure
from routeshop_fuzz._foreign.solver import Foreign
from routeshop_fuzz._judging import Judgement, judge_case

_STEPS = "steps-alone"
_GRACE = 10.0
"""Seconds for the cases that are under way when the time is up."""


def run(settings: Settings, report: Report, on_progress: Callable[[Report], object] = lambda _: None) -> None:
    """However it ends, `report` holds all that was found, and every finding is saved."""
    shard, shards = settings.shard
    stream = cases(settings.seed, settings.mix, mostly_days=settings.asked.constraints or settings.asked.teams)
    report.not_tried = settings.mix.left_out
    try:
        with pool_for(settings.solver, settings.workers, settings.scheduler) as pool, ExitStack() as children:
            campaign = _Campaign(settings, pool, report, children)
            campaign.run(itertools.islice(stream, shard - 1, settings.examples, shards), on_progress)
    finally:
        report.end()


def _death(instance: Instance, seed: int, solver: Foreign | None) -> Failure:
    """A function under test runs in the worker, so it may be what ended it. A command cannot."""
    keys = {"instance": instance, "seed": seed, "message": "the process died on this case", "property": "no-crash"}
    if solver is not None and callable(solver.call):
        keys |= {"property": f"{FOREIGN}-crash", "kind": "death", "options": solver.terms.options}
    return Failure.model_validate(keys)


class _Campaign:
    def __init__(self, settings: Settings, pool: Pool, report: Report, children: ExitStack) -> None:
        self._settings, self._pool, self._report, self._children = settings, pool, report, children
        self._deadline = time.monotonic() + settings.seconds
        self._patience = _GRACE + (2 * settings.solver.terms.seconds if settings.solver else 0)
        self._judging: dict[Future[Any], tuple[Instance, int]] = {}
        self._shrinking: dict[Future[Any], tuple[str, str]] = {}
        self._smallest: dict[tuple[str, str], Failure] = {}
        """For each group whose shrinking has not finished. A later case may be smaller than shrinking gets."""
        self._groups: set[tuple[str, str]] = set()

    def run(self, stream: Iterator[tuple[Instance, int]], on_progress: Callable[[Report], object]) -> None:
        settings = self._settings
        try:
            while True:
                if time.monotonic() < self._deadline:
                    # Cases wait in line only where they are quick, so that few are left over at the deadline.
                    room = self._pool.size() * (1 if settings.solver else 2) - len(self._judging) - len(self._shrinking)
                    for case in itertools.islice(stream, max(room, 0)):
                        self._judging[self._pool.submit(judge_case, *case, settings.solver)] = case
                if not (self._judging or self._shrinking):
                    break
                done = wait([*self._judging, *self._shrinking], 0.5, FIRST_COMPLETED).done
                for future in done:
                    (self._collect_shrunk if future in self._shrinking else self._collect_judged)(future)
                on_progress(self._report)
                extra = sum(settings.shrink_seconds for _ in self._shrinking)
                if not done and time.monotonic() > self._deadline + self._patience + extra:
                    break
            for _ in self._judging:
                self._report.add(Judgement(timed_out=["unfinished"]))
        finally:
            for failure in self._smallest.values():
                self._keep(failure.changed(shrinking="cut short"))

    def _collect_judged(self, future: Future[Any]) -> None:
        settings, case = self._settings, self._judging.pop(future)
        died = isinstance(future.exception(), WorkerDiedError)
        judgement: Judgement = Judgement(failures=[_death(*case, settings.solver)]) if died else future.result()
        if _STEPS in judgement.timed_out and not self._report.timed_out[_STEPS]:
            from routeshop_solver._internal import compiling

            self._children.enter_context(compiling())  # after an install, compiled steps time out until this is done
        self._report.add(judgement)
        for failure in judgement.failures:
            if (group := failure.group()) in self._smallest:
                self._offer(failure)
            elif group not in self._groups and not (settings.fail_fast and self._groups):
                self._groups.add(group)
                self._smallest[group] = failure
                if settings.fail_fast:
                    self._deadline = time.monotonic()
                self._shrinking[self._pool.submit(shrink, failure, settings.solver, settings.shrink_seconds)] = group

    def _collect_shrunk(self, future: Future[Any]) -> None:
        group = self._shrinking.pop(future)
        if not isinstance(future.exception(), WorkerDiedError):
            failure: Failure = future.result()
            if failure.shrinking == "finished":
                del self._smallest[group]
                self._keep(failure)
            else:
                self._offer(failure)

    def _offer(self, failure: Failure) -> None:
        if size_of(failure.instance) <= size_of(self._smallest[failure.group()].instance):
            self._smallest[failure.group()] = failure

    def _keep(self, failure: Failure) -> None:
        failure = failure.changed(campaign_seed=self._settings.seed)
        self._report.findings.append(failure)
        if self._settings.out is not None:
            failure.save(path := self._settings.out / failure.file_name())
            self._report.files[failure.group()] = str(path)
