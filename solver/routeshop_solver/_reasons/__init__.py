"""Why there is no schedule, or no shorter one, in as few of the instance's parts as can be found."""

from routeshop_solver._reasons.reason import Advice, Reason

__all__ = ["Advice", "Reason"]
