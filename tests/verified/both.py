"""Runs the two checkers on the same files."""

import json
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

from routeshop_checker import InputError, Instance
from routeshop_checker._internal import Problem, judge, parse_json, solution_of, validated
from tests.reference import ROOT

PROGRAM = ROOT / "checker" / "coq" / "routeshop-verified"
FROZEN = ROOT / "tests" / "frozen"
FIELDS = ("valid", "feasible", "makespan", "certified_bound", "optimal", "no_schedule", "conflict")
_EXCUSED = re.compile("version 1|prices .* too large|too many states")
"""What a small certificate may be left aside for, if the Python checker decides it."""


def stop(reason):
    (pytest.fail if os.environ.get("ROUTESHOP_REQUIRE_VERIFIED") == "1" else pytest.skip)(reason)


@dataclass(frozen=True)
class Answer:
    code: int
    verdict: dict | None
    error: str


@dataclass(frozen=True)
class Checkers:
    """A document is given as data, or as the text or the bytes of its file."""

    folder: Path

    def __post_init__(self):
        if not PROGRAM.is_file():
            stop("the proved checker is not built: run `make -C checker/coq`, which needs Coq and OCaml")

    def files(self, instance, solution):
        paths = self.folder / "instance.json", self.folder / "solution.json"
        for path, document in zip(paths, (instance, solution), strict=True):
            text = json.dumps(document) if isinstance(document, dict) else document
            path.write_bytes(text.encode() if isinstance(text, str) else text)
        return paths

    def proved(self, instance, solution, *flags):
        done = subprocess.run([PROGRAM, *self.files(instance, solution), "--json", *flags], capture_output=True)
        return Answer(done.returncode, json.loads(done.stdout) if done.stdout else None, done.stderr.decode())

    def agreed(self, instance, solution):
        """The verdict of both, or None if both refuse the files. A certificate that is past the limits of either
        is left out of the comparison, and the verdict is then the proved checker's."""
        answer = self.proved(instance, solution, "--require-optimal")
        texts = [path.read_text(encoding="utf-8-sig") for path in self.files(instance, solution)]
        try:
            problem = Problem(validated(Instance, parse_json(texts[0])))
            verdict, proved = judge(problem, solution_of(parse_json(texts[1])))
        except InputError as error:
            refusal = str(error)
        else:
            assert answer.verdict is not None, (answer, texts)
            undecided = proved.gave_up or answer.verdict["not_verified"]
            fields = ("feasible", "makespan") if undecided else FIELDS
            theirs, ours = ({key: found[key] for key in fields} for found in (answer.verdict, dict(verdict)))
            assert theirs == ours, (answer, verdict.violations, texts)
            assert proved.gave_up or not undecided or _EXCUSED.search(undecided), (answer, texts)
            code = 1 if verdict.violations else 5 if verdict.no_schedule else 0 if verdict.optimal else 3
            assert undecided or answer.code == code, (answer, verdict.violations, texts)
            return answer.verdict
        assert answer.code == 2, (refusal, answer, texts)
        return None


def bare(certificate):
    """A solution without start times. A schedule would refute a false claim before its proof is looked at."""
    return {"status": "unknown", "certificate": certificate}


def frozen(name):
    """The instance and the solution of a frozen sample."""
    paths = (next(FROZEN.glob(f"{name}-{kind}-*.json")) for kind in ("instance", "solution"))
    return [json.loads(path.read_text(encoding="utf-8")) for path in paths]


def frozen_names():
    return sorted({path.name.split("-solution-")[0] for path in FROZEN.glob("*-solution-*.json")})
