"""Which solver is judged, and by what standard."""

import os
import shlex
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, replace
from numbers import Real
from typing import Any

from routeshop_checker import InputError, Instance, Solution
from routeshop_fuzz._plain import Plain

Function = Callable[[Instance], Solution | dict[str, Any]]
Command = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]
"""A line to be split into words, the path of a program, or the words themselves."""

PLACEHOLDER = "{instance}"


@dataclass(frozen=True)
class Terms:
    """What a solver is given and held to. These are the `options` of a saved failure."""

    seconds: float = 5.0
    accept_suboptimal: bool = False
    hold_to_ratios: bool = False
    max_gap: float | None = None
    matrix: bool = False
    listed_jobs: bool = False

    def __post_init__(self) -> None:
        if not (isinstance(self.seconds, Real) and self.seconds > 0):
            raise InputError(f"--solver-timeout: {self.seconds!r} is not a number of seconds above 0")
        if self.max_gap is not None and not (isinstance(self.max_gap, Real) and self.max_gap >= 0):
            raise InputError(f"--max-gap: {self.max_gap!r} is not a percentage from 0 up")

    @classmethod
    def of(cls, *layers: dict[str, Any]) -> "Terms":
        """Each layer overrides those before it with the options that it sets. Unknown ones are passed over."""
        known = {option.name for option in fields(cls)}
        given = [(name, value) for layer in layers for name, value in layer.items() if name in known]
        return cls(**{name: value for name, value in given if value is not None and value is not False})

    @property
    def options(self) -> dict[str, bool | float]:
        """JSON has no infinity, so no limit is saved as a very large one."""
        return {name: min(value, 1e300) for name, value in vars(self).items() if value is not None}

    @property
    def is_heuristic(self) -> bool:
        return self.accept_suboptimal or self.hold_to_ratios or self.max_gap is not None

    def in_form(self, instance: Instance) -> Instance:
        """The instance as the solver wants it."""
        if not (self.matrix or self.listed_jobs):
            return instance
        plain, keys = Plain.of(instance), instance.model_dump(exclude={"format"}, exclude_none=True)
        if self.matrix and instance.travel_times is None:
            keys = {key: value for key, value in keys.items() if key not in ("edges", "directed")} | plain.closure
        if self.listed_jobs:
            keys["jobs"] = [job._asdict() for job in plain.jobs]
        return Instance.model_validate(keys)


@dataclass(frozen=True)
class Foreign:
    """A function, or the words of a command. `token` marks the processes that are started for it."""

    call: Function | tuple[str, ...]
    terms: Terms = field(default_factory=Terms)
    lines: bool = False
    token: str = field(default_factory=lambda: os.urandom(16).hex())

    def held_to(self, terms: Terms) -> "Foreign":
        return replace(self, terms=terms)


def foreign(solver: Function | Command | None, terms: Terms, lines: bool) -> Foreign | None:
    """None stands for our own solver."""
    if solver is None:
        if lines or terms != Terms():
            raise InputError("the options for another program need --solver COMMAND")
        return None
    if callable(solver):
        if lines:
            raise InputError("--solver-lines: this is for a command, but the solver is a function")
        return Foreign(solver, terms)
    if isinstance(solver, os.PathLike):
        solver = [os.path.abspath(solver)]
    if not isinstance(solver, Sequence):
        raise InputError(f"--solver: must be a function or a command, not {type(solver).__name__}")
    words = split_command(solver, windows=os.name == "nt") if isinstance(solver, str) else [*map(os.fsdecode, solver)]
    if not words or shutil.which(words[0]) is None:
        cause = "there is no such program, or it is not executable"
        raise InputError(f"--solver: cannot start {''.join(words[:1])!r}: {cause}")
    if lines and any(PLACEHOLDER in word for word in words):
        raise InputError(f"--solver-lines: instances go to standard input, so the command cannot have {PLACEHOLDER}")
    return Foreign(tuple(words), terms, lines)


def split_command(command: str, *, windows: bool) -> list[str]:
    """As a POSIX shell would. On Windows a backslash is part of a path, and only double quotes group words."""
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if windows:
        lexer.escape, lexer.quotes = "", '"'
    try:
        return list(lexer)
    except ValueError as error:
        raise InputError(f"--solver: {error}") from None
