"""`compile`."""

from routeshop._commands.console import say
from routeshop._memory import require_libraries
from routeshop_checker import InputError


def compile_all() -> None:
    """Succeeds only if a new process finds all of it."""
    require_libraries("the solver")

    from routeshop_solver._internal import fill_cache, uncached

    for name, was_there in fill_cache():
        say(f"{name}: {'already compiled' if was_there else 'compiled'}")
    if lost := uncached():
        raise InputError(f"the cache did not keep {', '.join(lost)}; set NUMBA_CACHE_DIR to a folder with room in it")
