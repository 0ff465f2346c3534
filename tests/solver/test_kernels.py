"""A kernel's machine code: it is loaded without Numba, and never run if it is stale or damaged."""

import os
import subprocess
import sys

import pytest

KERNEL = """
import math
from typing import NamedTuple

from routeshop_solver._engines.kernel import Cells, Kernel

class State(NamedTuple):
    n: Cells

def run(s):
    s.n[1] = int(math.log(s.n[0]))
    return {result}

KERNEL = Kernel("tiny", run, State._fields, (__name__,))
"""
USE = """
import sys
import numpy as np
from routeshop_solver._engines.loaded import Loaded
from tiny import KERNEL, State

was_there = KERNEL.load() is not None
KERNEL()
loaded = Loaded(KERNEL, State, {"n": np.array([21, 0])})
print(was_there, loaded.run(KERNEL.load()), loaded["n"][1], "numba" in sys.modules)
"""
COMPILED, LOADED = "False 42 3 True", "True 42 3 False"


@pytest.fixture
def use(tmp_path):
    def use(result="2 * s.n[0]", code=USE, **variables):
        (tmp_path / "tiny.py").write_text(KERNEL.format(result=result))
        folders = {"NUMBA_CACHE_DIR": "cache", "XDG_CACHE_HOME": "own", "TMPDIR": "."}
        env = os.environ | {name: str(tmp_path / folder) for name, folder in folders.items()} | variables
        command = [sys.executable, "-B", "-c", code]
        done = subprocess.run(command, cwd=tmp_path, env=env, text=True, capture_output=True, check=False)
        return done.stdout.strip() or done.stderr.splitlines()[-1]

    return use


def test_it_is_loaded_without_numba_until_its_source_changes(use):
    assert [use(), use(), use("3 * s.n[0]")] == [COMPILED, LOADED, "False 63 3 True"]


def test_a_damaged_file_is_replaced_and_never_run(use, tmp_path):
    use()
    (file,) = tmp_path.rglob("*.code")
    whole = file.read_bytes()
    for damaged in b"", whole[:-100], whole[:200] + bytes([whole[200] ^ 1]) + whole[201:]:
        file.write_bytes(damaged)
        assert use() == COMPILED
    assert use() == LOADED


def test_a_number_that_it_imports_is_part_of_it(use, tmp_path):
    for number in 5, 6:
        (tmp_path / "elsewhere.py").write_text(f"NUMBER = {number}")
        assert use("NUMBER\nfrom elsewhere import NUMBER") == f"False {number} 3 True"


def test_a_private_folder_stands_in_only_for_one_that_cannot_be_written(use, tmp_path):
    (tmp_path / "cache").touch()  # a file in a folder's place stops even the superuser
    assert [use(), use()] == [COMPILED, LOADED]
    (own,) = tmp_path.glob("own/routeshop-cache*/tiny-*")
    assert use(NUMBA_CACHE_DIR=str(tmp_path / "new")) == COMPILED
    own.parent.chmod(0o777)
    assert [use(), use()] == [COMPILED, LOADED]
    assert list(tmp_path.glob("routeshop-cache*/tiny-*"))


def test_a_full_disk_costs_only_time(use, tmp_path):
    assert use(code="import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))" + USE) == COMPILED
    assert not list(tmp_path.rglob("tiny-*"))


def test_a_kernel_that_needs_numbas_library_is_refused(use):
    assert "needs numba_gamma, which is not there without Numba" in use("int(math.gamma(s.n[0] + 0.5))")


def test_it_is_interpreted_where_numba_is_turned_off(use):
    use()
    assert use(NUMBA_DISABLE_JIT="1") == "False 42 3 False"


def test_it_is_interpreted_where_memory_cannot_be_made_executable(use):
    use()
    denied = "import llvmlite.binding\ndef deny(): raise PermissionError\nllvmlite.binding.check_jit_execution = deny"
    assert use(code=denied + USE) == "False 42 3 False"
