import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest
import z3

from routeshop_solver._engines.smt import ask
from routeshop_solver._run.budget import Budget, OutOfTimeError, UndecidedError
from tests.exact.problems import FOREVER

PIGEONS = "".join(f"(declare-const p{i} Int)(assert (<= 1 p{i} 29))" for i in range(30)) + "".join(
    f"(assert (or (< p{i} p{j}) (< p{j} p{i})))" for i, j in combinations(range(30), 2)
)


def test_values_come_in_the_order_asked_and_may_be_negative_or_huge():
    text = f"(declare-const x Int)(declare-const y Int)(assert (and (= x {10**30}) (= (+ y 7) 0)))"
    assert ask(text, ["y", "x"], FOREVER) == [-7, 10**30]


def test_no_model_differs_from_a_model_without_names():
    assert ask("(declare-const x Int)(assert (= (* 2 x) 1))", [], FOREVER) is None
    assert ask("(declare-const x Int)(assert (= (* 2 x) 2))", [], FOREVER) == []


@pytest.mark.parametrize("seconds", [0, 0.05])
def test_a_time_out_is_not_an_answer(seconds):
    with pytest.raises(UndecidedError):
        ask(PIGEONS, [], Budget.of(seconds))


def test_unknown_is_not_an_answer(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda solver: z3.unknown)
    with pytest.raises(UndecidedError, match="Z3 gave up"):
        ask("(assert false)", [], FOREVER, work=1000)


def test_stopping_the_budget_reaches_z3():
    budget, ended = Budget.of(float("inf")), threading.Event()

    def keep_stopping():
        while not ended.wait(0.2):
            budget.stop()

    threading.Thread(target=keep_stopping).start()
    try:
        with pytest.raises(OutOfTimeError):
            ask(PIGEONS, [], budget)
    finally:
        ended.set()


def test_malformed_text_is_a_fault_rather_than_an_answer():
    with pytest.raises(z3.Z3Exception, match="unknown constant"):
        ask("(assert (< undeclared 0))", [], FOREVER)


def test_threads_can_ask_at_once():
    def solve(number):
        return ask(f"(declare-const x Int)(assert (= (* 3 x) {3 * number}))", ["x"], FOREVER)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solve, range(40))) == [[number] for number in range(40)]
