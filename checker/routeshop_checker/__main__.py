"""`python -m routeshop_checker`: what `routeshop check` does with JSON files, on NumPy and pydantic alone."""

import argparse
import errno
import json
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from routeshop_checker._check import judge
from routeshop_checker._documents import parse_json, refuse_solution, solution_of, validated
from routeshop_checker._errors import InputError
from routeshop_checker._instance import Instance
from routeshop_checker._problem import Problem
from routeshop_checker._verdict import Verdict

_VALID, _INVALID, _BAD_INPUT, _NOT_PROVED, _FAULT, _NO_SCHEDULE, _INTERRUPTED = 0, 1, 2, 3, 4, 5, 130
_CLOSED_PIPE = errno.EPIPE, errno.EINVAL
"""The second is what Windows says. The reader has seen enough, and the exit code still tells the verdict."""
_Model = TypeVar("_Model")


def _main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m routeshop_checker",
        description="Judge a schedule, its routes, its claims and its proof of optimality.",
        epilog="Exit codes: 0 valid, 1 invalid, 2 bad input, 3 not proved, 4 a fault of ours, 5 no schedule exists.",
        allow_abbrev=False,
    )
    parser.add_argument("instance", help="a JSON file, or - for standard input; `routeshop convert` writes one")
    parser.add_argument("solution", help="a JSON file, or - for standard input")
    parser.add_argument("--json", action="store_true", help="print the verdict as JSON")
    parser.add_argument("--require-optimal", action="store_true", help="exit 3 unless optimality is certified")
    given = parser.parse_args()
    try:
        verdict = judge(Problem(_read(given.instance, _instance_of)), _read(given.solution, solution_of)).verdict
    except (InputError, MemoryError) as error:
        _say(f"error: {str(error) if isinstance(error, InputError) else 'there is not enough memory for these files'}")
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except Exception:
        traceback.print_exc()
        return _FAULT
    text = json.dumps(verdict.model_dump(mode="json"), indent=2) if given.json else "\n".join(_in_words(verdict))
    try:
        print(_encodable(text, sys.stdout.encoding), flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would fail again as it ends
        if error.errno not in _CLOSED_PIPE:
            _say(f"error: cannot write the verdict: {error.strerror}")
            return _BAD_INPUT
    for note in verdict.notes:
        _say(f"note: {note}")
    if verdict.violations:
        return _INVALID
    if verdict.no_schedule:
        return _NO_SCHEDULE
    return _VALID if verdict.optimal or (verdict.valid and not given.require_optimal) else _NOT_PROVED


def _read(path: str, model_of: Callable[[dict[str, Any]], _Model]) -> _Model:
    label = "standard input" if path == "-" else path
    try:
        data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
        return model_of(parse_json(data.decode(json.detect_encoding(data))))
    except OSError as error:
        raise InputError(f"{label}: cannot read the file: {error.strerror}") from None
    except UnicodeDecodeError as error:
        raise InputError(f"{label}: byte {error.start}: not valid {error.encoding}; save the file as UTF-8") from None
    except InputError as error:
        raise InputError(f"{label}: {error}") from None


def _instance_of(document: dict[str, Any]) -> Instance:
    refuse_solution(document)
    return validated(Instance, document)


def _in_words(verdict: Verdict) -> Iterator[str]:
    if verdict.violations:
        yield "invalid" + (f"; the start times are feasible, with makespan {verdict.makespan}" * verdict.feasible)
        yield from (f"  {violation.rule}: {violation.message}" for violation in verdict.violations)
        yield from (f"  {rule}: and {count:,} more" for rule, count in verdict.omitted.items())
    elif verdict.no_schedule:
        yield "no schedule exists, certified by the checker"
        yield f"  constraints that cannot all hold, counted from 0: {', '.join(map(str, verdict.conflict or ()))}"
    elif verdict.optimal:
        yield f"valid, makespan {verdict.makespan}: optimal, certified by the checker"
    else:
        yield f"valid, makespan {verdict.makespan}: optimality is not certified" if verdict.valid else "no schedule"
        yield f"  certified lower bound: {verdict.certified_bound}"


def _say(text: str) -> None:
    print(_encodable(text, sys.stderr.encoding), file=sys.stderr)


def _encodable(text: str, encoding: str) -> str:
    """Text from a file must neither steer the terminal nor fail to print."""
    shown = "".join(letter if letter.isprintable() or letter == "\n" else ascii(letter)[1:-1] for letter in text)
    return shown.encode(encoding, "backslashreplace").decode(encoding)


if __name__ == "__main__":
    sys.exit(_main())
