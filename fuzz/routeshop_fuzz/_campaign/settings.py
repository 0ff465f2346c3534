"""What a campaign is asked to do."""

import math
import operator
import re
import secrets
from dataclasses import dataclass, field
from pathlib import Path

from routeshop_checker import InputError
from routeshop_fuzz._campaign.cases import EVERYTHING, Mix
from routeshop_fuzz._foreign.solver import Foreign

SHRINK_SECONDS = 10.0


@dataclass(frozen=True)
class Settings:
    """With no `workers`, cases are judged in this process. Failures are saved if there is a folder `out`."""

    seed: int
    seconds: float
    examples: int | None
    workers: int | None
    shard: tuple[int, int] = (1, 1)
    scheduler: str | None = None
    solver: Foreign | None = None
    asked: Mix = field(default_factory=Mix)
    fail_fast: bool = False
    shrink_seconds: float = SHRINK_SECONDS
    out: Path | None = None

    def __post_init__(self) -> None:
        check_seconds("--time-limit", self.seconds)
        check_seconds("--shrink-time", self.shrink_seconds)
        for flag, count, least in (("--examples", self.examples, 0), ("--workers", self.workers, 1)):
            if count is not None and not (isinstance(count, int) and count >= least):
                raise InputError(f"{flag}: {count!r} is not a whole number from {least} up")
        if self.out is not None:
            existing = next(path for path in (self.out, *self.out.absolute().parents) if path.exists())
            if not existing.is_dir():
                raise InputError(f"{self.out}: --out must be a folder")

    @property
    def mix(self) -> Mix:
        """Only another solver has to ask."""
        return EVERYTHING if self.solver is None else self.asked


def check_seconds(flag: str, seconds: float) -> None:
    if not (isinstance(seconds, int | float) and seconds >= 0):
        raise InputError(f"{flag}: {seconds!r} is not a number of seconds from 0 up")


def seed_or_new(seed: int | None) -> int:
    try:
        return secrets.randbelow(10**9) if seed is None else operator.index(seed)
    except TypeError:
        raise InputError(f"--seed: {seed!r} is not a whole number") from None


def seconds_for(time_limit: float | None, examples: int | None) -> float:
    if time_limit is None:
        return 60.0 if examples is None else math.inf
    return time_limit


def shard_of(shard: str | tuple[int, int]) -> tuple[int, int]:
    text = "/".join(map(str, shard)) if isinstance(shard, tuple) else str(shard)
    match = re.fullmatch(r"([0-9]{1,6})/([0-9]{1,6})", text)
    if match is None or not 1 <= int(match[1]) <= int(match[2]):
        raise InputError(f"--shard: must be K/N with K from 1 to N, not {text!r}")
    return int(match[1]), int(match[2])
