"""Instances with own depots, teams or constraints. `methods.py` is the place to start reading."""

from routeshop_solver._days.methods import STEPS, search

__all__ = ["STEPS", "search"]
