"""An instance over its places, and when its operations can start."""

from routeshop_solver._shop.shop import DEPOT, Shop
from routeshop_solver._shop.timing import Timing, makespan_of

__all__ = ["DEPOT", "Shop", "Timing", "makespan_of"]
