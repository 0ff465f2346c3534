"""The work on one instance of a folder, done here or on a Dask cluster, which needs no access to our files."""

import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from routeshop._commands.exits import Exit, explain
from routeshop._commands.inputs import side_files
from routeshop._commands.outcome import Outcome
from routeshop._formats.options import ReadOptions
from routeshop._formats.read import naming
from routeshop._formats.source import Source
from routeshop._output.documents import document
from routeshop._output.files import write_atomically

_FAILURES = {Exit.BAD_INPUT: "bad input", Exit.FAULT: "fault", Exit.INTERRUPTED: "interrupted"}


@dataclass(frozen=True)
class Errand:
    """`treat` reads the files in `reads` and those that the options name. Its document is to be saved as `saves`."""

    treat: Callable[[ReadOptions], Outcome]
    reads: Sequence[str]
    saves: Sequence[Path] = ()


Plan = Callable[[Path], Errand]


def here(instances: Sequence[Path], plan: Plan, options: ReadOptions) -> Generator[tuple[Path, Outcome], None, None]:
    for path in instances:
        yield path, _attempt(partial(lambda path: plan(path).treat(options), path))


def on_cluster(
    instances: Sequence[Path], plan: Plan, options: ReadOptions, address: str
) -> Generator[tuple[Path, Outcome], None, None]:
    """In the order in which they end. The scheduler gives the instances of a lost worker to another."""
    from routeshop_fuzz._internal import pool_for

    waiting, sent = list(reversed(instances)), dict[Future[Outcome], tuple[Path, Errand]]()
    with pool_for(None, None, address) as pool:
        while waiting or sent:
            if waiting and len(sent) < 2 * pool.size():
                try:
                    errand = plan(path := waiting.pop())
                    given = {name: _bytes(name, options) for name in (*errand.reads, *side_files(options))}
                    sent[pool.submit(_attempt, partial(errand.treat, replace(options, given=given)))] = path, errand
                except Exception as error:
                    yield path, _failed(error)
                continue
            for future in wait(sent, timeout=1, return_when=FIRST_COMPLETED).done:
                path, errand = sent.pop(future)
                yield path, _received(future, errand)


def _bytes(path: str, options: ReadOptions) -> bytes:
    with naming(path):
        return Source.open(path, options).data


def _received(future: Future[Outcome], errand: Errand) -> Outcome:
    from routeshop_fuzz._internal import WorkerDiedError

    try:
        outcome = future.result()
        for target in errand.saves if outcome.document else ():
            write_atomically(target, document(outcome.document))
    except WorkerDiedError:
        return _failure(
            Exit.FAULT, f"{errand.reads[0]}: every worker that took it was lost, perhaps for lack of memory"
        )
    except Exception as error:
        return _failed(error)
    return outcome


def _attempt(treat: Callable[[], Outcome]) -> Outcome:
    began = time.monotonic()
    try:
        outcome = treat()
    except (Exception, KeyboardInterrupt) as error:
        outcome = _failed(error)
    return replace(outcome, brief=outcome.brief | {"seconds": round(time.monotonic() - began, 2)})


def _failed(error: BaseException) -> Outcome:
    return _failure(*explain(error))


def _failure(status: Exit, message: str) -> Outcome:
    return Outcome(status, {}, [], {"result": _FAILURES[status]}, details={"error": message})
