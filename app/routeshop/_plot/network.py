"""The part of the network that is drawn: all of a sparse one, else the sites and the roads in use."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from routeshop._day.schedule import Schedule
from routeshop._plot.geography import located
from routeshop._plot.layout import Floats, lay_out
from routeshop._plot.walks import Walk

_MOST_ROADS = 2500  # for those that no machine uses to be drawn
_MOST_POINTS = 40_000  # of all routes together
_CROWD, _MOST_CROWDS = 14, 3
_MOST_CENTRES = 300


class Network:
    """`points` has a row for each vertex of `shown`. `edges` are a sparse network's roads, and `used` those taken."""

    def __init__(self, schedule: Schedule, walks: Sequence[Walk], colours: Mapping[int, str]) -> None:
        self.schedule, self.colours, self.walk_count = schedule, colours, len(walks)
        sizes = np.cumsum([len(walk.vertices) for walk in walks])
        self.walks = walks[: max(1, int(np.searchsorted(sizes, _MOST_POINTS)))]
        roads = schedule.roads
        self.whole = roads.count <= min(_MOST_ROADS, max(70, 4 * len(roads.names)))
        wanted = np.full(len(roads.names), self.whole)
        wanted[[*schedule.depots, *schedule.sites, *(vertex for walk in self.walks for vertex in walk.vertices)]] = True
        wanted &= np.isfinite(roads.distances(0))
        self.shown: list[int] = np.flatnonzero(wanted).tolist()
        on_earth = located(roads, self.shown, schedule.coordinates)
        self.is_map = on_earth is not None
        self.points = lay_out(roads, np.flatnonzero(wanted)) if on_earth is None else on_earth
        steps = {(min(pair), max(pair)) for walk in self.walks for pair in pairwise(walk.vertices)}
        self.used = sorted(pair for pair in steps if pair[0] != pair[1] and wanted[pair[0]] and wanted[pair[1]])
        self.edges = roads.pairs(wanted) if self.whole else []

    def crowds(self) -> list[Floats]:
        """The corners of small areas that hold many sites, such as a town with a depot far outside."""
        points = self.points[[vertex in self.schedule.sites for vertex in self.shown]]
        extent, least = np.ptp(self.points, axis=0).max(), max(_CROWD, len(points) / 5)
        found: list[Floats] = []
        while len(points) >= least and len(found) < _MOST_CROWDS:
            centres = points[:: -(-len(points) // _MOST_CENTRES)]
            core = max((points[_reach(points, centre) <= extent / 13] for centre in centres), key=len)
            if len(core) < least:
                break
            within = _reach(points, core.mean(axis=0)) <= extent / 6.5
            if np.ptp(points[within], axis=0).max() > 1e-6 * extent:
                found.append(np.array([points[within].min(axis=0), points[within].max(axis=0)]))
            points = points[~within]
        return found


def _reach(points: Floats, centre: Floats) -> Floats:
    return np.asarray(np.abs(points - centre).max(axis=1))
