"""`routeshop compile`, on a registry that is quick to compile."""

import pytest

from routeshop._commands.compiling import compile_all
from routeshop_checker import InputError
from routeshop_solver import _internal
from routeshop_solver._engines import readiness, registry


def test_it_compiles_what_is_missing_and_fails_if_that_is_not_kept(monkeypatch, capfd):
    made = []
    monkeypatch.setattr(registry, "warm_up_of", lambda name: lambda: made.append(name))
    monkeypatch.setattr(readiness, "is_ready", lambda _: bool(made))
    monkeypatch.setattr(_internal, "uncached", lambda: ["annealing"])
    with pytest.raises(InputError, match="did not keep annealing; set NUMBA_CACHE_DIR"):
        compile_all()
    assert made == [next(iter(registry.WARM_UPS))]
    assert "clause learner: already compiled" in capfd.readouterr().out
