"""Tests a routing open shop solver against exhaustive search. docs/fuzzing.md is the manual."""

from routeshop_fuzz._api import exhaustive, fuzz, instances, judge
from routeshop_fuzz._campaign.report import Report
from routeshop_fuzz._exhaustive import OutOfReachError
from routeshop_fuzz._failure import Failure
from routeshop_fuzz._replay import replay

__all__ = ["Failure", "OutOfReachError", "Report", "exhaustive", "fuzz", "instances", "judge", "replay"]
