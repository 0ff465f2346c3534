"""The data model, Definition 2 and certificates: the only code that a verdict rests on."""

from routeshop_checker._check import check
from routeshop_checker._errors import InputError
from routeshop_checker._instance import Instance, Job
from routeshop_checker._solution import Solution
from routeshop_checker._verdict import Verdict, Violation

__all__ = ["InputError", "Instance", "Job", "Solution", "Verdict", "Violation", "check"]
