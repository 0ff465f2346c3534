"""What the fuzzer and the commands use of the solver. It is private, and promises nothing to users."""

from routeshop_solver._checked import RejectedError
from routeshop_solver._run.alone import can_start, compiling, steps
from routeshop_solver._run.budget import Budget, OutOfTimeError, UndecidedError, usable_cores
from routeshop_solver._run.incumbent import Incumbent, Progress, Schedule
from routeshop_solver._run.task import Step, Task
from routeshop_solver._solve import Result, certify, solve

__all__ = [
    "Budget",
    "Incumbent",
    "OutOfTimeError",
    "Progress",
    "RejectedError",
    "Result",
    "Schedule",
    "Step",
    "Task",
    "UndecidedError",
    "can_start",
    "certify",
    "compiling",
    "solve",
    "steps",
    "usable_cores",
]
