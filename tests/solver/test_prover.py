"""The finder of crowding proofs: they verify, they reach known optima, and they never refute one."""

import json
import random
from itertools import combinations, permutations

import numpy as np
import pytest

import routeshop_fuzz
from routeshop_checker import Instance
from routeshop_checker._internal import certified_bound, compile_problem
from routeshop_solver._certificate import certificate
from routeshop_solver._crowding import Prover
from routeshop_solver._crowding.walks.lemmas import Lemmas
from routeshop_solver._crowding.walks.pool import Walks
from routeshop_solver._crowding.walks.separation import light_cuts
from routeshop_solver._network import metric_network
from routeshop_solver._run.budget import Budget, OutOfTimeError
from tests.checker.crowded import random_distances
from tests.reference import REFERENCE

NO_LIMIT = Budget.of(float("inf"))


class Shop:
    def __init__(self, **fields):
        self.instance = Instance(**fields)
        self.problem = compile_problem(self.instance)
        self.network = metric_network(self.problem)
        names, vertices = list(self.network.names), self.problem.vertices
        jobs = dict.fromkeys(names, 0) | {vertices[vertex]: count for vertex, count in self.problem.jobs_at.items()}
        assert list(jobs) == names, "no two vertices are one place"
        self.prover = Prover(self.network.distance, list(jobs.values()), len(self.problem.machines))

    def verified(self, proof):
        document = certificate(proof.bound, places=self.network.names, crowding=proof.crowding)
        proved = certified_bound(self.problem, json.loads(json.dumps(document)))
        assert (proved.fault, proved.gave_up) == (None, None)
        return proved.bound


def reference(path, name):
    rows = map(json.loads, (REFERENCE / path).read_text(encoding="utf-8").splitlines())
    row = next(row for row in rows if row["instance"]["name"] == name)
    return Shop(**row["instance"]), row.get("optimum") or row["upper"]


@pytest.mark.parametrize("seed", range(30))
def test_the_optimum_is_proved_and_never_refuted(seed):
    rng = random.Random(seed)
    d = random_distances(rng, count := rng.randint(2, 4))
    jobs = {str(v): rng.choice([1, 1, 2]) for v in range(rng.randrange(2), count)}
    edges = [(str(u), str(v), d[u][v]) for u, v in permutations(range(count), 2)]
    shop = Shop(depot="0", directed=True, edges=edges, jobs=jobs, machines=min(4, 16 // sum(jobs.values())))
    optimum = routeshop_fuzz.exhaustive(shop.instance).makespan
    assert shop.prover.refute(optimum, 0, NO_LIMIT) is None
    assert shop.verified(shop.prover.refute(optimum - 1, 0, NO_LIMIT)) == optimum
    counted = shop.prover.count(0, optimum + 5, NO_LIMIT)
    assert counted is None or counted.bound <= shop.verified(counted) <= optimum


@pytest.mark.parametrize("name", ["path-25", "towns-20", "feeder-30", "roads-25", "euclid-25"])
def test_sprawling_networks_need_no_tours(name):
    shop, optimum = reference("unit/sprawl.jsonl", f"sprawl-{name}")
    assert shop.verified(shop.prover.refute(optimum - 1, 1, NO_LIMIT)) == optimum


def test_where_fractions_of_machines_fit_the_proof_has_cases():
    shop, optimum = reference("unit/parity.jsonl", "parity-01-euclid")
    proof = shop.prover.refute(optimum - 1, 1, NO_LIMIT)
    assert len(proof.crowding["tree"]) > 1
    assert shop.verified(proof) == optimum


def test_counting_on_a_long_line_gives_a_short_proof():
    """Whole plans would have 3^15 states."""
    edges = [(v, v + 1, 30) for v in range(16)]
    shop = Shop(depot=0, edges=edges, machines=6, jobs={v: 1 if v == 1 else 1000 for v in range(1, 17)})
    standard = 2 * 16 * 30 + 15_001
    proof = shop.prover.count(standard, standard + 5, NO_LIMIT)
    assert "ends" in proof.crowding
    assert shop.verified(proof) == standard + 2


def test_a_search_is_repeatable_and_survives_a_stop():
    (one, optimum), (other, _) = (reference("unit/sprawl.jsonl", "sprawl-roads-20") for _ in range(2))
    assert one.prover.refute(optimum - 1, 0, NO_LIMIT) == other.prover.refute(optimum - 1, 0, NO_LIMIT)
    with pytest.raises(OutOfTimeError):
        one.prover.refute(optimum - 2, 0, Budget.of(0))
    assert one.verified(one.prover.refute(optimum - 2, 0, NO_LIMIT)) == optimum - 1


def test_cases_close_the_gap_of_the_lp():
    """Two triangles joined by three long roads: half of each side of both makes a flow that is no walk."""
    d = np.full((9, 9), 99) * (1 - np.eye(9, dtype=np.int64))
    roads = [*combinations((0, 1, 2), 2), *combinations((6, 7, 8), 2), *((v, v + 3) for v in range(6))]
    for u, v in roads:
        d[u, v] = d[v, u] = 10
    for via in range(9):
        d = np.minimum(d, d[:, via, None] + d[via])
    lemmas, tour = Lemmas(d), Walks(np.array([0]), np.ones((1, 9), dtype=bool), np.array([0]))
    lemmas.limit = 10**9
    assert not lemmas.refute_any([(tour, 100)], 1, NO_LIMIT)
    assert lemmas.refute_any([(tour, 99)], 1, NO_LIMIT)
    assert len(lemmas.pool.lemmas[-1]) > 1
    assert lemmas.pool.bound(tour, np.array([200])).tolist() == [100]


def test_separation_finds_a_subtour_that_hangs_on_a_thin_link():
    flow = np.zeros((7, 7))
    for cycle, share in [((0, 1, 2), 0.75), ((3, 4, 5), 0.75), ((0, 1, 2, 3, 4, 5), 0.25)]:
        flow[cycle, np.roll(cycle, -1)] += share
    assert {frozenset(cut) for cut in light_cuts(flow, np.arange(7) < 6)} & {frozenset({0, 1, 2}), frozenset({3, 4, 5})}


@pytest.mark.parametrize("step", [10**5, 10**9])
def test_long_roads_do_not_widen_the_graph(step):
    edges = [(v, v + 1, step * (1 + v % 3) + v) for v in range(20)]
    shop = Shop(depot=0, edges=edges, machines=5, jobs=dict.fromkeys(range(1, 21), 1))
    standard = 2 * sum(time for *_, time in edges) + 20
    assert shop.verified(shop.prover.refute(standard + 1, 0, NO_LIMIT)) == standard + 2
