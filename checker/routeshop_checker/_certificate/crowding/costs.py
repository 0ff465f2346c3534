"""What each part of a crowding proof costs, and how large its numbers may be.

No argument for soundness needs this file, but for the two guards against overflow at its end. Each function is called
before the work that it names, and raises TooCostlyError if that is past a limit.
"""

from routeshop_checker._certificate.crowding.claim import WHAT
from routeshop_checker._meter import Meter, TooCostlyError

HEAVIEST = 2**59
"""The costs on a path must add up to less than this in size, so that no sum overflows."""
_LARGEST = 2**61


def _draw(meter: Meter, steps: int = 0, size: int = 0) -> None:
    meter.spend(steps, WHAT)
    meter.hold(size, WHAT)


# The states of a head: heads.py


def head(meter: Meter, *, depth: int, places: int) -> None:
    _draw(meter, 150_000 * (depth + 1) + places**2, 2_000 * (depth + 1) + 2 * places**2)


def kept_layer(meter: Meter, *, size: int) -> None:
    """What stays of a layer is less than what was drawn, and given back, for making it."""
    _draw(meter, size=3 * size)


def exits(meter: Meter, *, states: int) -> None:
    _draw(meter, 150_000 + 500 * states)


def gates(meter: Meter, *, far: int) -> None:
    _draw(meter, 30_000 + 12 * far**2, 8 * far)


def moves(meter: Meter, count: int, *, near: int, words: int) -> None:
    _draw(meter, count * (40 + 20 * words) + 4_000 * near, count * (100 + 40 * words))


def states(meter: Meter, count: int, *, near: int, words: int) -> None:
    numbers = near + 2 * words + 6
    _draw(meter, count * (300 + 30 * numbers), count * 56 * numbers)


# The lightest plan: plans.py, lightest.py and join.py


def cells(meter: Meter, count: int, *, layers: int) -> int:
    """Gives the steps of each later pass through them."""
    _draw(meter, 20_000 * layers + 10 * count, 20 * count)
    return 10_000 * (layers + 1) + 6 * count


def events_of_states(meter: Meter, count: int, *, near: int) -> None:
    _draw(meter, count * (600 + 20 * near))


def events(meter: Meter, count: int) -> None:
    _draw(meter, 600 * count, 300 * count)


def join(meter: Meter, *, heads: int, tails: int, near: int, places: int, at_once: int) -> None:
    size = max(at_once, tails) * (200 + 2 * places + 20 * near) + 12 * (heads + tails) * near
    _draw(meter, heads * tails * (20 + 4 * near), size)


def middles(meter: Meter, count: int, *, near: int, places: int) -> None:
    _draw(meter, 100_000 + count * (60 + places + 6 * near))


def joined_pairs(meter: Meter, count: int, *, width: int) -> None:
    _draw(meter, size=count * (48 + 40 * width))


# Prices: prices.py


def tree(meter: Meter, *, nodes: int, tracked: int) -> None:
    _draw(meter, 100 * tracked * nodes)


def node(meter: Meter, *, depth: int) -> None:
    _draw(meter, 1_000 + 300 * depth, 200 + 16 * depth)


def prices(meter: Meter, count: int) -> None:
    _draw(meter, 5_000 + 800 * count, 1_000 + 200 * count)


# H from cuts: cuts.py


def cuts(meter: Meter, count: int, *, places: int) -> None:
    _draw(meter, count * (3_000 + places) + places**2, count * places + 24 * places**2)


def multipliers(meter: Meter, count: int, *, places: int) -> None:
    _draw(meter, 40_000 + 8_000 * count + places * (300 + 6 * places), 100 * count)


def charge(meter: Meter, *, inside: int, places: int) -> None:
    _draw(meter, places * (5 + 3 * inside))


def batch(meter: Meter, *, cuts: int, leaves: int, places: int) -> int:
    """Gives the steps for each walk that it is asked about."""
    size = (cuts + places) * (leaves + 1) + cuts * places
    _draw(meter, 50_000 + 4 * size, 8 * size)
    return 100 + cuts * (10 + 5 * -(-places // 64) + leaves) + 30 * leaves


def walks(meter: Meter, count: int, *, asked: int, steps_each: int, calls: int, words: int) -> None:
    _draw(meter, 3_000 + 3 * count + asked * steps_each + calls * (60_000 + 10_000 * words))


# Overflow


def require_small_prices(where: str, *, largest: int, units: int, multipliers: int) -> None:
    """A plan pays at most the largest price for each tracked unit, and each multiplier twice."""
    if largest * units + 2 * multipliers >= HEAVIEST:
        raise TooCostlyError(f"{where} has prices that add up to more than {HEAVIEST}")


def require_small_multipliers(where: str, *, step: int, potentials: list[int], weights: list[int]) -> None:
    """A sum has at most one scaled `step`, two potentials, and each weight twice."""
    if step + 2 * max(map(abs, potentials)) + 2 * sum(map(abs, weights)) >= _LARGEST:
        raise TooCostlyError(f"{where} has numbers that add up to more than {_LARGEST}")
