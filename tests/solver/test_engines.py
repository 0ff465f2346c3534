"""Child processes, Numba's cache and failing steps: nothing is left running, and no schedule is lost."""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from routeshop import Instance
from routeshop_checker._internal import Problem
from routeshop_solver import _solve
from routeshop_solver._engines import registry
from routeshop_solver._engines import smt as _smt
from routeshop_solver._engines.compilers import private_folder
from routeshop_solver._engines.kernel import Kernel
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
from routeshop_solver._engines.readiness import is_ready, make_ready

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


def python(folder, code, **variables):
    env = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache"), "TMPDIR": str(folder)} | variables
    return subprocess.check_output([sys.executable, "-c", code], cwd=folder, env=env, text=True)


SHORT_RUN = """
import kernel
from routeshop_solver._engines import compilers, readiness
from routeshop_solver._run.budget import Budget

assert not compilers.after_search(0, interrupted=False)
assert not readiness.try_ready(kernel.warm_up, Budget.of(0))
print(compilers._children[kernel.warm_up].pid, *compilers.after_search(0, interrupted={}))
"""


def test_compiling_outlives_a_short_run_which_says_so(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)
    child, note = python(tmp_path, SHORT_RUN.format(False)).split(maxsplit=1)
    assert "routeshop compile" in note
    with suppress(psutil.NoSuchProcess):
        while psutil.Process(int(child)).status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.05)
    assert python(tmp_path, USE).split() == ["True", "42"]


def test_ctrl_c_ends_the_compiler_too(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)
    assert not psutil.pid_exists(int(python(tmp_path, SHORT_RUN.format(True)).split()[0]))


def test_a_private_folder_stands_in_and_a_read_only_one_is_read(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)
    for name in "cache", "__pycache__", "home":
        (tmp_path / name).touch()  # a file in a folder's place stops even the superuser
    homeless = {"HOME": str(tmp_path / "home"), "XDG_CACHE_HOME": str(tmp_path / "home")}
    assert python(tmp_path, USE, **homeless).split() == ["False", "42"]
    (private,) = tmp_path.glob("routeshop-cache*")
    assert list(private.rglob("*.nbi"))
    read_only = "import tempfile\ndef refuse(**_): raise PermissionError\ntempfile.TemporaryFile = lambda dir: "
    read_only += "refuse() if 'filled' in dir else open(__import__('os').devnull)\n"
    filled = private.rename(tmp_path / "filled")
    assert python(tmp_path, read_only + USE, NUMBA_CACHE_DIR=str(filled), **homeless).split() == ["True", "42"]


def test_a_folder_that_others_can_write_is_not_private(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    private_folder().chmod(0o777)
    assert private_folder() is None


def test_every_kernel_is_in_the_registry():
    sources = Path(registry.__file__).parents[1].rglob("*.py")
    defined = sum(path.read_text(encoding="utf-8").count(" = Kernel(") for path in sources)
    assert sum(isinstance(registry.warm_up_of(name), Kernel) for name in registry.WARM_UPS) == defined > 0


def standard_input():
    yield os.path.samestat(os.fstat(0), os.stat(os.devnull))


def test_no_thread_of_a_child_waits_on_standard_input():
    with Worker(standard_input, ()) as worker:
        assert list(worker.results(FOREVER)) == [True]


def test_a_bound_is_named_after_the_step_that_certifies_it():
    incumbent = Incumbent()
    incumbent.raise_bound(9, "a solver's word")
    incumbent.raise_bound(8, "a weaker proof", {"bound": 8})
    assert incumbent.bound_step == "a solver's word"
    incumbent.raise_bound(9, "a proof", {"bound": 9})
    incumbent.raise_bound(9, "a second proof", {"bound": 9})
    assert incumbent.bound_step == "a proof"
