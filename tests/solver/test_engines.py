"""Child processes, Numba's cache and failing steps: nothing is left running, and no schedule is lost."""

import os
import subprocess
import sys
import threading
import time

import psutil
import pytest

from routeshop import Instance
from routeshop_checker._internal import Problem
from routeshop_solver import _solve
from routeshop_solver._engines import smt as _smt
from routeshop_solver._engines.worker import Worker, received
from routeshop_solver._run.budget import Budget, OutOfTimeError
from routeshop_solver._run.incumbent import Incumbent

FOREVER = Budget.of(float("inf"))


def deaf():
    yield os.getpid()
    while True:
        pass


def echo():
    print("an engine's banner")
    while not (messages := received()):
        time.sleep(0.01)
    yield from messages


def failing(hard):
    yield 1 / 0 if not hard else os._exit(9)


def test_a_child_that_never_looks_up_is_killed():
    budget, threads = Budget.of(float("inf")), threading.active_count()
    with Worker(deaf, ()) as worker:
        results = worker.results(budget)
        child = next(results)
        budget.stop()
        with pytest.raises(OutOfTimeError):
            next(results)
    assert not psutil.pid_exists(child)
    assert threading.active_count() <= threads


def test_a_child_gets_messages_and_may_print():
    with Worker(echo, ()) as worker:
        worker.send({"makespan": 7})
        assert list(worker.results(FOREVER)) == [{"makespan": 7}]


@pytest.mark.parametrize(("hard", "words"), [(False, "ZeroDivisionError"), (True, "without an answer")])
def test_a_crash_of_the_child_is_no_answer(hard, words):
    with Worker(failing, (hard,)) as worker, pytest.raises(ChildProcessError, match=words):
        list(worker.results(FOREVER))


def test_z3_answers_from_a_child_too(monkeypatch):
    monkeypatch.setattr(_smt, "_SMALL_TEXT", 0)
    assert _smt.ask("(declare-const x Int)(assert (= (* 2 x) 6))", ["x"], FOREVER) == [3]
    assert _smt.ask("(declare-const x Int)(assert (= (* 2 x) 1))", ["x"], FOREVER) is None


def test_reserves_for_different_purposes_add_up():
    budget = Budget.of(10_000)
    for seconds, purpose in (1000, "certificate"), (2000, "certificate"), (3000, "schedule"):
        assert budget.reserve(seconds, purpose)
    assert 4000 < budget.left <= 5000
    assert not budget.reserve(20_000)
    budget.stop()
    assert 7000 < budget.release("schedule", at_most=9000).left <= 8000


def test_a_search_that_fails_keeps_its_schedule(monkeypatch):
    real = _solve.search

    def search(*arguments, **options):
        real(*arguments, **options)
        raise OSError("no space left on device")

    monkeypatch.setattr(_solve, "search", search)
    result = _solve.solve(Problem(Instance(depot=0, edges=[(0, 1, 4)], machines=2, jobs={1: 1})))
    assert result.verdict.optimal
    assert [str(failure) for failure in result.failures] == ["no space left on device"]


KERNEL = """
from routeshop_solver._engines.compiled import compiled

@compiled
def double(value):
    return 2 * value

def warm_up():
    double(1)
"""
USE = """
import kernel
from routeshop_solver._run.budget import Budget
from routeshop_solver._engines.compiled import is_ready, make_ready

print(is_ready(kernel.warm_up), make_ready(kernel.warm_up, Budget.of(1e9)) or kernel.double(21))
"""


def test_a_damaged_or_unwritable_cache_costs_only_time(tmp_path):
    def use(before=""):
        env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.check_output([sys.executable, "-c", before + USE], cwd=tmp_path, env=env, text=True).split()

    (tmp_path / "kernel.py").write_text(KERNEL)
    assert use("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))") == ["False", "42"]
    assert use() == ["False", "42"]
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(b"")
    assert use() == ["False", "42"]
    assert use() == ["True", "42"]


def test_a_bound_is_named_after_the_step_that_certifies_it():
    incumbent = Incumbent()
    incumbent.raise_bound(9, "a solver's word")
    incumbent.raise_bound(8, "a weaker proof", {"bound": 8})
    assert incumbent.bound_step == "a solver's word"
    incumbent.raise_bound(9, "a proof", {"bound": 9})
    incumbent.raise_bound(9, "a second proof", {"bound": 9})
    assert incumbent.bound_step == "a proof"
