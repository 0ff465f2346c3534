"""The Python API. Nothing here prints or changes a setting of the process."""

from routeshop._api.checking import check
from routeshop._api.operations import operations
from routeshop._api.origins import origin_of
from routeshop._api.reading import read_instance, read_solution
from routeshop._api.solving import Interrupted, certify, solve
from routeshop._api.writing import plot, write_solution
from routeshop_checker import Solution
from routeshop_checker._internal import set_display

__all__ = [
    "Interrupted",
    "certify",
    "check",
    "operations",
    "plot",
    "read_instance",
    "read_solution",
    "solve",
    "write_solution",
]


def _notebook_html(solution: Solution) -> str:
    from routeshop._plot.render import notebook_html

    return notebook_html(solution, origin_of(solution._instance).times)


set_display(_notebook_html)
