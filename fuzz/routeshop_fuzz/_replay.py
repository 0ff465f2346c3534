"""`replay`, as a function of the library."""

import json
import os
from pathlib import Path

from routeshop_checker import InputError
from routeshop_checker._internal import parse_json
from routeshop_fuzz._api import naming_keywords
from routeshop_fuzz._campaign import replaying
from routeshop_fuzz._campaign.pools import pool_for
from routeshop_fuzz._campaign.settings import SHRINK_SECONDS, check_seconds
from routeshop_fuzz._exhaustive import OutOfReachError
from routeshop_fuzz._failure import Failure
from routeshop_fuzz._foreign.solver import Command, Foreign, Function, Terms, foreign


def replay(
    path: str | os.PathLike[str],
    solver: Function | Command | None = None,
    *,
    accept_suboptimal: bool = False,
    max_gap: float | None = None,
    solver_timeout: float | None = None,
    solver_lines: bool = False,
    shrink: bool = False,
    shrink_time: float = SHRINK_SECONDS,
) -> list[Failure]:
    """The saved failures that still fail, as they fail now: none if all are fixed. No file is changed.

    Each is judged under the options that it was saved with, and those given here on top. Raises OutOfReachError if
    none fails but one is undecided.

    Args:
        path: A saved failure, or a folder of them.
        solver: A function from an Instance to a Solution or a dict, a command, or None for routeshop's own solver.
        accept_suboptimal: The solver is a heuristic.
        max_gap: It is a heuristic within so many per cent of the optimum.
        solver_timeout: Seconds after which it counts as hanging.
        solver_lines: Start the command once, send it an instance a line, and read a solution a line.
        shrink: Make what still fails smaller.
        shrink_time: Seconds for that, for each failure.
    """
    options = {"seconds": solver_timeout, "accept_suboptimal": accept_suboptimal, "max_gap": max_gap}
    with naming_keywords():
        check_seconds("--shrink-time", shrink_time)
        judged = foreign(solver, Terms.of(options), solver_lines)
        saved = {file: _read(file, judged) for file in replaying.saved_files([os.fspath(path)])}
    failures, undecided = [], []
    with pool_for(judged, workers=None) as pool:
        for file, failure in saved.items():
            held = judged and judged.held_to(Terms.of(failure.options, options))
            result, again = replaying.replay(pool, failure, held, shrink_time if shrink else None)
            failures += [] if again is None else [again]
            undecided += [file] if result == "undecided" else []
    if undecided and not failures:
        raise OutOfReachError(f"{undecided[0]}: {replaying.UNDECIDED}")
    return failures


def _read(file: str, solver: Foreign | None) -> Failure:
    try:
        content = Path(file).read_bytes()
        return replaying.replayable(parse_json(content.decode(json.detect_encoding(content))), solver)
    except OSError as error:
        raise InputError(f"{file}: cannot read: {error.strerror}") from None
    except (InputError, UnicodeError) as error:
        raise InputError(f"{file}: {error}") from None
