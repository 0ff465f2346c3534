"""A forger of crowding proofs. Linear programs choose the cut weights and the prices that suit the checker best.

It knows nothing of the checker's graph. It asks for W, and reads the slopes of W off small changes of the prices.
"""

from itertools import combinations, permutations

import numpy as np
from scipy.optimize import linprog

from routeshop_checker._certificate.crowding.claim import Claim
from routeshop_checker._certificate.crowding.cuts import CutBounds
from routeshop_checker._certificate.crowding.listed import ListedTours
from routeshop_checker._certificate.crowding.plans import LightestPlan
from routeshop_checker._certificate.crowding.prices import Prices
from routeshop_checker._certificate.crowding.released.weights import LightestPath
from routeshop_checker._certificate.crowding.shape import Ends, Leaf, Split, WalkProof
from routeshop_checker._certificate.crowding.table import Table
from routeshop_checker._internal import Context, Problem, TooCostlyError, verified_places

SOURCES = ("table", "list", "walks", "ends", "weights")


def forges(shop, bound, source, rng):
    """Whether it finds prices with m·W > C in every case, for a proof whose H comes from this source.

    None if the tour rule proves the bound already, or if the rule is not for this instance or past the meter on it.
    """
    context, names = Context.of(Problem(shop.instance)), ["0"]
    for vertex, count in shop.instance.jobs.items():
        if count and not any(shop.are_together(vertex, name) for name in names):
            names.append(vertex)
    places = verified_places(context, None, names)
    claim = Claim(places, shop.instance.machines, bound - 1, context.meter)
    is_symmetric = (places.distance == places.distance.T).all()
    if Table(claim).shortest > claim.allowance or (source == "weights" and not is_symmetric):
        return None
    with_jobs = np.flatnonzero(places.jobs).tolist()
    tracked = [place for place in with_jobs if rng.random() < (0.9 if places.jobs[place] < 3 else 0.4)]
    try:
        graph = _graph(claim, tracked, source, rng)
    except TooCostlyError:  # on long roads, a weak bound on walks leaves too many times to wait for
        return None
    if source == "weights":
        slots = sorted({(place, time) for place, _, time in graph.events if time is not None})
    else:
        events = [event for side in graph._sides for event in side.events]
        times = ((event, event.earliest + late) for event in events for late in range(event.leeway + 1))
        slots = sorted({(event.place, bound - 2 - time if event.in_tail else time) for event, time in times})
    slots, cases = [slot for slot in slots if slot[1] >= 0], [[]]
    if slots and rng.random() < 0.4:
        (place, by), last = rng.choice(slots), source == "ends" and rng.random() < 0.5
        unit, at_most = rng.randint(1, places.jobs[place]), rng.randrange(claim.machines)
        split = Split(place=place, unit=unit, by=by, at_most=at_most, last=last)
        cases = [[(split, 1)], [(split, -1)]]
    return all(_has_prices(claim, graph, tracked, slots, case) for case in cases)


def _graph(claim, tracked, source, rng):
    distance, jobs = claim.places.distance, claim.places.jobs
    tours = [(0, *rest) for rest in permutations(range(1, len(jobs)))]
    if source == "weights":
        return LightestPath(claim, rng.choice([Table(claim), ListedTours(claim, tours)]), set(tracked))
    if source in ("table", "list"):
        return LightestPlan(claim, tracked, Table(claim) if source == "table" else ListedTours(claim, tours), None)
    ends = None
    if source == "ends":
        events = sum(count if place in tracked else min(count, 2) for place, count in enumerate(jobs))
        near = [place for place, count in enumerate(jobs) if count and rng.random() < 0.75]
        ends = Ends(near=near, first=(first := rng.randint(0, events)), last=max(0, events - first - rng.randrange(2)))
    return LightestPlan(claim, tracked, CutBounds(claim, _walks(distance, rng)), ends)


def _walks(distance, rng):
    """Every set is a cut, and each tree is the best for one walk. Some split on how often a cut is entered."""
    places = range(len(distance))
    cuts = [list(cut) for size in places[1:] for cut in combinations(places, size)]
    bounds = []
    for _ in range(6 * bool(cuts)):
        walk = rng.choice(places), {place for place in places if rng.random() < 0.8}, rng.choice([0, *places])
        cut = rng.randrange(len(cuts))
        sides = [(cut, 1), (cut, 2)] if rng.random() < 0.4 else [(None, None)]
        leaves = [_leaf(distance, cuts, walk, *side) for side in sides]
        bounds.append([{"cut": cut}] * (len(leaves) - 1) + leaves)
    return WalkProof(cuts=cuts, bounds=bounds)


def _leaf(distance, cuts, walk, split, entries):
    (start, through, end), count, unit = walk, len(distance), max(1, np.gcd.reduce(distance, axis=None).item())
    steps, eye = list(permutations(range(count), 2)), np.eye(count)
    rows = [[*(eye[b] - eye[a]), *(a not in cut and b in cut for cut in cuts)] for a, b in steps]
    gains = [
        bool({end, *through} & {*cut}) if start not in cut else end in cut and bool(through - {*cut}) for cut in cuts
    ]
    limits = [(-40, 40)] * count + [(0, 40)] * len(cuts)
    if split is not None:
        gains[split], limits[count + split] = entries, (-40 if entries == 1 else 0, 40)
    costs = -np.array([*(eye[end] - eye[start]), *gains])
    found = linprog(costs, rows, [2 * distance[step] // unit for step in steps], bounds=limits, integrality=1).x
    numbers = [round(value) * unit for value in found]
    weights = [(cut, weight) for cut, weight in enumerate(numbers[count:]) if weight]
    return {"scale": 2, "potentials": numbers[:count], "weights": weights}


def _has_prices(claim, graph, tracked, slots, case):
    """Cutting planes on m·W − C, which is concave in the prices and multipliers."""

    def margin(numbers):
        priced = [(*slot, price) for slot, price in zip(slots, numbers, strict=False)]
        prices = Prices(claim, tracked, "leaf", Leaf(slots=priced, splits=numbers[len(slots) :]), case)
        claim.meter.steps = claim.meter.bytes = 0
        weight = graph.weight(prices)
        return 1 if weight is None else claim.machines * weight - prices.capacity

    size, planes, blur = len(slots) + len(case), [], np.random.default_rng(0)
    point = np.ones(size)
    for _ in range(60):
        numbers = (point * 10**12 + blur.integers(10**6, size=size)).astype(int).clip(min=0).tolist()
        if (here := margin(numbers)) > 0:
            return True
        slopes = [margin([*numbers[:at], numbers[at] + 1, *numbers[at + 1 :]]) - here for at in range(size)]
        planes.append([*(-slope for slope in slopes), 1])
        best = linprog([0] * size + [-1], planes, [0] * len(planes), bounds=[(0, 1)] * size + [(None, None)])
        if best.x[-1] < 1e-6:
            break
        point = best.x[:-1]
    return False
