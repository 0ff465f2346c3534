"""Asks Z3 whether a schedule ends by a given time, and keeps the clauses that it learned.

Z3's log has holes and no hints, so it is no proof yet. The learner refutes its clauses one by one, which makes one.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from routeshop_solver._clauses.givens import Given, Givens
from routeshop_solver._clauses.model import ENDLESS, Model
from routeshop_solver._engines.worker import Worker
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints

_SHORT_TRY, _MOST_CONFLICTS, _TO_SET_UP = 400_000, 500, 5
"""A conflict takes Z3 about 0.3 µs times the square of the operations, and a question as long as 5 conflicts."""
_MEGABYTES = 1500
_ATOM = re.compile(r"(\(not )?\(([<>])= \(\+ s(\d+) \(\* \(- 1\) s(\d+)\)\)")

Goal = list[tuple[int, int]]
"""Orders of operations that cannot all hold."""


@dataclass(frozen=True)
class Answer:
    """A schedule, or the goals of a refutation, or neither if Z3 gave up."""

    starts: Ints | None = None
    goals: list[Goal] | None = None
    conflicts: int = 0
    """What the question cost."""


def short_try(model: Model) -> int:
    """The conflicts that take Z3 about a tenth of a second, which is too short to need a child process."""
    conflicts = min(_SHORT_TRY // model.size**2, _MOST_CONFLICTS)
    return conflicts if conflicts > 2 * _TO_SET_UP else 0


class Oracle:
    """The instance in difference logic, in a context of its own, so that threads may ask at once."""

    def __init__(self, model: Model, givens: Givens) -> None:
        import z3

        self._model, self._givens, self._context = model, givens, z3.Context()
        self._declarations = "".join(f"(declare-const s{operation} Int)" for operation in range(model.size))
        self._pairs = "".join(
            f"(assert (or (>= (- s{b} s{a}) {model.gap[a, b]}) (>= (- s{a} s{b}) {model.gap[b, a]})))"
            for a, b in model.rivals.tolist()
        ) + self._clauses(givens.always)

    def ask(self, makespan: int, conflicts: int, budget: Budget) -> Answer:
        """Z3 gives up after so many conflicts. It may ignore a time-out, so a long search runs in a killable child."""
        model = self._model
        if conflicts <= short_try(model):
            return self._decide(makespan, max_conflicts=conflicts)
        with Worker(_answers, (Model(replace(model.shop)), makespan, conflicts)) as worker:
            return next(worker.results(budget))

    def _clauses(self, givens: list[Given]) -> str:
        return "".join(
            f"(assert (or false {' '.join(self._opposite(*fact) for fact in given.facts)}))" for given in givens
        )

    def _opposite(self, slot: int, value: int) -> str:
        if slot < 2 * self._model.size:
            return f"(>= s{slot >> 1} {_number(1 - value)})" if slot & 1 else f"(<= s{slot >> 1} {_number(value - 1)})"
        a, b, gap, back = self._givens.pairs[(slot >> 1) - self._model.size].tolist()
        return f"(>= (- s{b} s{a}) {_number(gap)})" if slot & 1 else f"(>= (- s{a} s{b}) {_number(back)})"

    def _decide(self, makespan: int, **limits: int) -> Answer:
        import z3

        model, context = self._model, self._context
        solver = z3.SimpleSolver(ctx=context)
        solver.set("arith.solver", 3, auto_config=False, relevancy=0, ctrl_c=False, **limits)
        ranges = zip(model.earliest.tolist(), model.latest(makespan).tolist(), strict=True)
        text = "".join(_range(at, *ends) for at, ends in enumerate(ranges))
        text += self._clauses(self._givens.by_makespan(makespan))
        log = _Log(context)
        callback = z3.Z3_on_clause_eh(log.on_clause)  # z3.OnClause keeps its callback in a global, and is slower
        try:
            solver.from_string(self._declarations + text + self._pairs)
            z3.Z3_solver_register_on_clause(context.ref(), solver.solver, None, callback)
            answer = solver.check()
            if log.error is not None:
                raise log.error
            cost = _TO_SET_UP + dict(iter(solver.statistics())).get("conflicts", 0)
            if answer != z3.sat:
                return Answer(None, log.goals if answer == z3.unsat else None, cost)
            found = solver.model()
            values = [found.eval(z3.Int(f"s{at}", context), model_completion=True) for at in range(model.size)]
            return Answer(np.array([max(-1, value.as_long()) for value in values], dtype=np.int64), None, cost)
        except z3.Z3Exception as error:
            if any(cause in str(error) for cause in ("canceled", "resource", "memory")):
                return Answer(conflicts=limits["max_conflicts"])
            raise
        finally:
            del solver  # it reports the clauses that it deletes, so it must go before the callback


def _number(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def _range(at: int, low: int, high: int) -> str:
    terms = [_number(low)] * (low > -ENDLESS) + [f"s{at}"] + [_number(high)] * (high < ENDLESS)
    return f"(assert (<= {' '.join(terms)}))" if len(terms) > 1 else ""


def _answers(model: Model, makespan: int, conflicts: int) -> Iterator[Answer]:
    yield Oracle(model, Givens(model))._decide(makespan, max_conflicts=min(conflicts, 2**32 - 1), max_memory=_MEGABYTES)


class _Log:
    """Printing a term is slow, so each is read once. It is kept, or Z3 would reuse its address."""

    def __init__(self, context: Any) -> None:
        import z3

        self.goals: list[Goal] = []
        self.error: Exception | None = None
        self._z3, self._context = z3, context
        self._terms: dict[int, tuple[Any, str, tuple[int, int] | None]] = {}

    def on_clause(self, _user: Any, rule: int, _count: int, _dependencies: Any, clause: int) -> None:
        """An error cannot pass through Z3, so it is kept for later."""
        try:
            self._note(rule, clause)
        except Exception as error:
            self.error = error

    def _note(self, rule: int, clause: int) -> None:
        if self._read(rule)[1] == "rup":  # a learned clause
            z3, context, vector = self._z3, self._context.ref(), self._z3.to_AstVectorObj(clause)
            size = z3.Z3_ast_vector_size(context, vector)
            orders = [self._read(z3.Z3_ast_vector_get(context, vector, at).value)[2] for at in range(size)]
            self.goals.append([order for order in orders if order is not None])

    def _read(self, address: int) -> tuple[Any, str, tuple[int, int] | None]:
        """The term, its text, and the order that holds if it is a literal and false."""
        if address not in self._terms:
            term = self._z3.AstRef(self._z3.to_Ast(address), self._context)
            text, order = term.sexpr(), None
            if match := _ATOM.match(text):
                order = int(match[3]), int(match[4])
                order = order if (match[2] == "<") == bool(match[1]) else order[::-1]
            self._terms[address] = term, text, order
        return self._terms[address]
