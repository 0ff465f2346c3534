"""What the fuzzer and the commands use of the solver. It is private, and promises nothing to users."""

from routeshop_solver._certify import certify
from routeshop_solver._engines.registry import fill_cache, uncached
from routeshop_solver._engines.worker import Worker, next_message
from routeshop_solver._reasons import Advice, Reason
from routeshop_solver._result import Result
from routeshop_solver._run.alone import can_start, compiling, steps
from routeshop_solver._run.budget import Budget, OutOfTimeError, UndecidedError, usable_cores
from routeshop_solver._run.gate import RejectedError
from routeshop_solver._run.incumbent import Incumbent, Progress, Schedule
from routeshop_solver._run.step import Step
from routeshop_solver._run.task import Task
from routeshop_solver._solve import solve

__all__ = [
    "Advice",
    "Budget",
    "Incumbent",
    "OutOfTimeError",
    "Progress",
    "Reason",
    "RejectedError",
    "Result",
    "Schedule",
    "Step",
    "Task",
    "UndecidedError",
    "Worker",
    "can_start",
    "certify",
    "compiling",
    "fill_cache",
    "next_message",
    "solve",
    "steps",
    "uncached",
    "usable_cores",
]
