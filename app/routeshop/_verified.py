"""A second opinion from the checker that is proved in Coq, which is a program of its own."""

import json
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from routeshop._judged import Judged
from routeshop._output.documents import instance_json, solution_json
from routeshop._output.files import write_atomically
from routeshop._words import printable
from routeshop_checker import InputError

PROGRAM = "routeshop-verified"
_OF_THE_SCHEDULE = ("feasible", "makespan")
_OF_THE_WHOLE = (*_OF_THE_SCHEDULE, "valid", "certified_bound", "optimal", "no_schedule", "conflict")
_BEFORE_VERSION_3 = {"no_schedule": False, "conflict": None}
"""What an older build leaves unsaid. It refuses the files in which these could be otherwise."""
_REFUSED, _NO_SCHEDULE = 2, 5


class DisagreementError(RuntimeError):
    """The proved checker contradicts the other one, or gave no verdict."""


def find_program() -> str:
    if (program := shutil.which(PROGRAM)) is None:
        raise InputError(
            f"--verified: {PROGRAM} is not on PATH. Build it in a clone of routeshop with `make -C checker/coq`, and "
            "add that folder to PATH. The build needs Coq, OCaml and Zarith; on Debian or Ubuntu: "
            "apt-get install coq ocaml ocaml-findlib libzarith-ocaml-dev make"
        )
    return program


def reason_not_verified(judged: Judged) -> str | None:
    """None if the proved checker confirms the whole verdict. Raises if it contradicts any of it."""
    program = find_program()
    if judged.solution.listed_rows:
        return "it judges start times, and not what else the rows of this table say"
    done = _run(program, judged)
    complaint = printable(done.stderr.decode(errors="replace").strip(), 400)
    if done.returncode == _REFUSED:
        return f"it refuses the files ({complaint})"
    theirs = _verdict_in(done)
    if theirs is None:
        raise DisagreementError(f"{program} ended with status {done.returncode} and no verdict: {complaint}")
    reason, ours = theirs.get("not_verified"), dict(judged.verdict)
    if reason is not None:
        compared = [key for key in _OF_THE_SCHEDULE if theirs["feasible"] is not None]
    else:
        compared = list(_OF_THE_SCHEDULE if judged.proved.gave_up else _OF_THE_WHOLE)
    if differing := [key for key in compared if theirs[key] != ours[key]]:
        pairs = (f"{key} is {json.dumps(ours[key])}, but {PROGRAM} says {json.dumps(theirs[key])}" for key in differing)
        raise DisagreementError(f"the two checkers disagree: {'; '.join(pairs)}")
    if reason is None and (theirs["valid"] != ours["valid"] or (theirs.get("violations") and not ours["violations"])):
        if not judged.proved.gave_up:
            raise DisagreementError(f"the two checkers disagree: only {PROGRAM} finds {theirs.get('violations')}")
        return f"it rejects the certificate that was too costly for the other checker: {theirs.get('violations')}"
    return None if reason is None else printable(str(reason), 400)


def _run(program: str, judged: Judged) -> subprocess.CompletedProcess[bytes]:
    """It gets the instance and the solution as they were read, in JSON whatever their files were."""
    with tempfile.TemporaryDirectory(prefix="routeshop-") as folder:
        instance, solution = Path(folder, "instance.json"), Path(folder, "solution.json")
        write_atomically(instance, instance_json(judged.problem.instance))
        write_atomically(solution, solution_json(judged.solution))
        try:
            return subprocess.run(
                [program, instance, solution, "--json"], stdin=subprocess.DEVNULL, capture_output=True
            )
        except OSError as error:
            raise InputError(f"--verified: cannot run {program}: {error.strerror}") from error


def _verdict_in(done: subprocess.CompletedProcess[bytes]) -> dict[str, Any] | None:
    """A verdict counts only with the exit status that belongs to it."""
    try:
        verdict = json.loads(done.stdout)
    except ValueError:
        return None
    if not isinstance(verdict, dict) or not (verdict := _BEFORE_VERSION_3 | verdict).keys() >= set(_OF_THE_WHOLE):
        return None
    if verdict["no_schedule"] is True:
        return verdict if done.returncode == (1 if verdict.get("violations") else _NO_SCHEDULE) else None
    passed = verdict["valid"] is True and verdict.get("not_verified") is None
    return verdict if done.returncode in ((0,) if passed else (1, 3)) else None
