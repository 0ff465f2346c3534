"""Changes to a whole schedule, with any processing times: before the search to mend it, and after it to cut travel."""

from routeshop_solver._tidy.repair import repair, start_from
from routeshop_solver._tidy.travel import OwnTours, own_tours, shorten

__all__ = ["OwnTours", "own_tours", "repair", "shorten", "start_from"]
