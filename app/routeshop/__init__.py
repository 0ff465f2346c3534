"""A certifying solver and checker for the routing open shop problem.

instance = routeshop.read_instance("plant.json")
solution = routeshop.solve(instance, time_limit=10)
verdict = routeshop.check(instance, solution)
"""

from typing import TYPE_CHECKING as _TYPE_CHECKING

__all__ = [
    "InputError",
    "Instance",
    "Interrupted",
    "Job",
    "Progress",
    "Solution",
    "Verdict",
    "Violation",
    "certify",
    "check",
    "operations",
    "plot",
    "read_instance",
    "read_solution",
    "solve",
    "write_solution",
]

if _TYPE_CHECKING:
    from routeshop._api import (
        Interrupted,
        certify,
        check,
        operations,
        plot,
        read_instance,
        read_solution,
        solve,
        write_solution,
    )
    from routeshop_checker import InputError, Instance, Job, Solution, Verdict, Violation
    from routeshop_solver._internal import Progress

    __version__: str
else:

    def __getattr__(name: str) -> object:
        """The names load on first use, because the command line starts in this package and may need none."""
        if name == "__version__":
            from importlib.metadata import version

            return version("routeshop")
        if name not in __all__:
            raise AttributeError(f"module 'routeshop' has no attribute {name!r}")
        if name == "Progress":
            from routeshop_solver._internal import Progress

            return Progress

        import routeshop_checker
        from routeshop import _api

        return globals().setdefault(name, getattr(_api, name, None) or getattr(routeshop_checker, name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
