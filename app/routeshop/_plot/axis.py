"""The time axis. Where jobs would be too thin to see, it shortens the long stretches in which no bar starts or ends."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

from routeshop._formats.clock import DAY
from routeshop._plot.measure import width
from routeshop._words import Times

TICK_SIZE = 11
_VISIBLE = 3.0  # pixels that short work needs on a true scale
_COMFORTABLE = 14.0  # pixels beyond which compression need not widen it
_MOST_BREAKS = 60
_NIGHTS_A_CHART = 40  # so many would be as wide as all days
_TICK_GAP = 14
_ROUND_SECONDS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200)


class Axis:
    """A piecewise linear, increasing map from times to pixels. Times stay exact integers of any size."""

    def __init__(
        self,
        work: Sequence[tuple[int, int]],
        others: Iterable[int],
        left: float,
        right: float,
        shown: Times,
        nights: Sequence[tuple[int, int]] = (),
    ) -> None:
        """`work` holds the intervals that must be seen, and `others` more times that must lie on the axis.

        If there are long `nights`, those are what is shortened.
        """
        self._shown, others = shown, list(others)
        events = {time for interval in work for time in interval}
        first = min(0, *events, *others) if events or others else 0
        last = max(first + 1, 0, *events, *others)
        times = sorted(events | {first, 0, last})
        night = (last - first - sum(end - start for start, end in nights)) / max(_NIGHTS_A_CHART, 4 * len(nights))
        short = {start: (end, night) for start, end in nights if end - start > 3 * night > 0}
        if not short and (cap := _cap(times, sorted(end - start for start, end in work if end > start), right - left)):
            short = {start: (end, _shortened(end - start, cap)) for start, end in pairwise(times) if end - start > cap}
        self._knots = sorted({first, last, *short, *(end for end, _ in short.values())})
        self._compressed = set(short)
        sizes = [short[start][1] if start in short else end - start for start, end in pairwise(self._knots)]
        self._unit = (right - left) / sum(sizes)
        self._pixels = [left + self._unit * size for size in accumulate(sizes, initial=0)]

    def __call__(self, time: int) -> float:
        """The pixel of a time; the nearer end for one that is off the axis."""
        time = min(max(time, self._knots[0]), self._knots[-1])
        piece = min(bisect_right(self._knots, time), len(self._knots) - 1)
        start, end = self._knots[piece - 1 : piece + 1]
        left, right = self._pixels[piece - 1 : piece + 1]
        return left + (time - start) / (end - start) * (right - left)

    def breaks(self) -> list[tuple[int, int]]:
        """The stretches that are not to scale."""
        return [(start, end) for start, end in pairwise(self._knots) if start in self._compressed]

    def ticks(self, zoom: float) -> list[tuple[float, str]]:
        """Pixels and labels that do not collide when magnified `zoom` times."""
        room = (max(width(self._shown.at(self._knots[end]), TICK_SIZE) for end in (0, -1)) + _TICK_GAP) / zoom
        chosen: list[tuple[float, str]] = []
        for time in self._candidates(room):
            x = self(time)
            place = bisect_left(chosen, (x, ""))
            if all(abs(x - other) >= room for other, _ in chosen[max(place - 1, 0) : place + 1]):
                chosen.insert(place, (x, self._shown.at(time)))
        return chosen

    def _candidates(self, room: float) -> Iterator[int]:
        """Times to label, by priority: zero, the ends of breaks, then round times where the scale is true."""
        yield 0
        if self._compressed:
            yield self._knots[-1]
            yield from (end for _, end in self.breaks())
            yield from self._knots
        step, phase = self._round_times(1.5 * room / self._unit)
        for start, end in pairwise(self._knots):
            if start not in self._compressed:
                yield from range(start + (phase - start) % step, end + 1, step)

    def _round_times(self, least: float) -> tuple[int, int]:
        """A spacing of at least so many steps, and one time on it. On a clock, the full hours are among them."""
        clock = self._shown.clock
        if clock is None:
            return _round_step(least), 0
        fitting = (seconds for seconds in _ROUND_SECONDS if seconds >= max(least, 1) * clock.step_seconds)
        seconds = next(fitting, None) or DAY * _round_step(least * clock.step_seconds / DAY)
        return seconds // clock.step_seconds, -(clock.start // clock.step_seconds)


def _round_step(least: float) -> int:
    power: int = 10 ** max(0, math.floor(math.log10(least)))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)


def _shortened(length: int, cap: int) -> float:
    """Below three caps, yet of two breaks the longer still looks longer."""
    return length if length <= cap else cap * (3 - 2 / (1 + math.log(length / cap) / 6))


def _cap(times: Sequence[int], lengths: Sequence[int], pixels: float) -> int:
    """The length above which stretches are compressed, or 0 if that is needless or would not help."""
    if not lengths:
        return 0
    short = lengths[len(lengths) // 10]
    true_scale = pixels * short / (times[-1] - times[0])
    if true_scale >= _VISIBLE:
        return 0
    gaps = sorted((end - start for start, end in pairwise(times)), reverse=True)
    cap, widened = 0, true_scale
    trial = gaps[0] // 2
    floor = max(4 * short, gaps[_MOST_BREAKS] if len(gaps) > _MOST_BREAKS else 0)
    while trial >= floor and widened < _COMFORTABLE:
        gain = pixels * short / sum(_shortened(gap, trial) for gap in gaps)
        if gain > 1.05 * widened:
            cap, widened = trial, gain
        trial = trial * 3 // 4
    return cap if widened >= 1.5 * true_scale else 0
