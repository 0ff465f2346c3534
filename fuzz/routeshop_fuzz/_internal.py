"""What the command line may use. Nothing here is promised to anyone else."""

from routeshop_fuzz._campaign.cases import Mix
from routeshop_fuzz._campaign.engine import run
from routeshop_fuzz._campaign.junit import junit
from routeshop_fuzz._campaign.pools import WorkerDiedError, pool_for
from routeshop_fuzz._campaign.replaying import UNDECIDED, Replayed, replay, replayable, saved_files
from routeshop_fuzz._campaign.report import Report, described
from routeshop_fuzz._campaign.settings import (
    SHRINK_SECONDS,
    Settings,
    check_seconds,
    seconds_for,
    seed_or_new,
    shard_of,
)
from routeshop_fuzz._failure import Failure, json_line
from routeshop_fuzz._foreign.solver import Foreign, Terms, foreign

__all__ = [
    "SHRINK_SECONDS",
    "UNDECIDED",
    "Failure",
    "Foreign",
    "Mix",
    "Replayed",
    "Report",
    "Settings",
    "Terms",
    "WorkerDiedError",
    "check_seconds",
    "described",
    "foreign",
    "json_line",
    "junit",
    "pool_for",
    "replay",
    "replayable",
    "run",
    "saved_files",
    "seconds_for",
    "seed_or_new",
    "shard_of",
]
