"""Puts a case to another solver, in whichever way it is called, and judges the answer."""

import tempfile
from contextlib import closing
from pathlib import Path

from routeshop_fuzz._case import Case
from routeshop_fuzz._failure import json_line
from routeshop_fuzz._foreign import function
from routeshop_fuzz._foreign.answers import judge_output, status_in
from routeshop_fuzz._foreign.lines import Session, with_history
from routeshop_fuzz._foreign.program import Program
from routeshop_fuzz._foreign.solver import PLACEHOLDER, Foreign
from routeshop_fuzz._outcomes import ViolatedError

_EXITS: dict[int | None, str] = {3: "unknown", 5: "infeasible"}
"""As with `routeshop solve`, these exit statuses are no crash if the answer has the status that goes with them."""


def judge_solver(case: Case, solver: Foreign, earlier_lines: list[str] | None = None) -> None:
    """With `earlier_lines`, even none, a long-lived program is started anew and is sent those first."""
    call, seconds = solver.call, solver.terms.seconds
    if callable(call):
        judge_output(case, solver.terms, function.as_json(function.call(call, case.instance, seconds)))
    elif not solver.lines:
        judge_output(case, solver.terms, *_run_once(call, json_line(case.instance), solver))
    elif earlier_lines is None:
        _converse(case, solver, Session.running(call, solver.token, seconds), None)
    else:
        with closing(Session(call, solver.token, seconds)) as session:
            _converse(case, solver, session, earlier_lines)


def _run_once(command: tuple[str, ...], line: str, solver: Foreign) -> tuple[bytes, bytes]:
    """The instance is in a file, and on standard input too."""
    with tempfile.TemporaryDirectory(prefix="routeshop-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, "instance.json")
        path.write_bytes(f"{line}\n".encode())
        with path.open("rb") as given:
            program = Program([word.replace(PLACEHOLDER, str(path)) for word in command], solver.token, given)
        try:
            program.wait(solver.terms.seconds)
        finally:
            program.stop()
    is_explained = program.status in _EXITS and status_in(bytes(program.output)) == _EXITS[program.status]
    if (program.status != 0 and not is_explained) or program.flooded:
        raise program.failed(solver.terms.seconds)
    return bytes(program.output), bytes(program.errors)


def _converse(case: Case, solver: Foreign, session: Session, earlier_lines: list[str] | None) -> None:
    try:
        for line in [*(earlier_lines or []), json_line(case.instance)]:
            answer, errors = session.ask(line)
        if earlier_lines is not None:
            session.finish(answer)
        try:
            judge_output(case, solver.terms, answer, errors)
        except ViolatedError as error:
            if error.kind in ("junk-output", "infeasible"):
                session.doubt(answer)
            raise
    except ViolatedError as error:
        raise with_history(error, session) from None
