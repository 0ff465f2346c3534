"""The peers must solve the same problem as routeshop, and the report must not flatter anyone."""

import importlib
import sys
import time
from dataclasses import replace
from random import Random

import pytest

pytest.importorskip("ortools", reason="the peers extra is not installed")

from benchmarks import attempt, common, compare, records
from benchmarks.attempt import Outcome
from benchmarks.peers.shop import Shop, first_schedule, symmetry_orders
from routeshop_checker import Instance, Solution, check
from routeshop_fuzz import exhaustive


def random_instance(seed):
    random = Random(seed)
    edges = [["a", "b", random.randint(0, 4)], ["b", "c", random.randint(1, 4)], ["a", "c", random.randint(1, 12)]]
    machines, times = random.randint(2, 3), random.choice([[1], [2], [0, 1, 3, 4, None]])
    jobs = [
        {"name": f"J{job}", "vertex": random.choice("abc"), "times": random.choices(times, k=machines)}
        for job in range(3)
    ]
    return Instance(depot="a", edges=edges, machines=machines, jobs=jobs)


def makespan(instance, shop, starts):
    rows = [[starts.get((job, machine)) for machine in range(shop.machines)] for job in range(len(shop.vertex))]
    verdict = check(instance, Solution(starts=rows))
    assert verdict.valid
    return verdict.makespan


@pytest.mark.parametrize("peer", attempt.PEERS)
def test_peers_prove_the_exhaustive_optimum(peer):
    if peer == "pyjobshop":
        pytest.importorskip("pyjobshop", reason="the peers extra is not installed")
    solve = importlib.import_module(f"benchmarks.peers.{attempt.PEERS[peer]}").solve
    for instance in map(random_instance, range(30)):
        shop = Shop.of(instance)
        answer = solve(shop, time.perf_counter() + 600, 1)
        assert makespan(instance, shop, answer.starts) == answer.lower_bound == exhaustive(instance).makespan


def test_the_warm_start_is_feasible_and_keeps_to_the_symmetry_breaking():
    for instance in map(random_instance, range(60)):
        shop = Shop.of(instance)
        starts = first_schedule(shop)
        assert makespan(instance, shop, starts) == shop.makespan(starts)
        assert all(starts[earlier] <= starts[later] for earlier, later in symmetry_orders(shop))


def record(solver="routeshop", name="one", **outcome):
    return records.Record(records.Setting("general", 10.0, 2), solver, name, 20, 100, 110, Outcome(**outcome))


@pytest.mark.parametrize(
    ("outcome", "seconds", "wrong"),
    [
        ({"seconds": 2, "makespan": 105, "bound": 105}, 2, False),
        ({"seconds": 2, "makespan": 105, "bound": 104}, 10, False),
        ({"seconds": 12, "makespan": 105, "bound": 105}, 10, False),
        ({"seconds": 2}, 10, False),
        ({"seconds": 2, "makespan": 99, "bound": 99}, 10, True),
        ({"seconds": 2, "makespan": 111, "bound": 111}, 10, True),
        ({"seconds": 2, "trouble": "invalid: an overlap"}, 10, True),
    ],
)
def test_all_but_a_sound_proof_in_time_counts_as_the_limit(outcome, seconds, wrong):
    assert (record(**outcome).seconds, record(**outcome).wrong) == (seconds, wrong)


def test_results_are_merged_and_compared_on_the_instances_that_all_have_tried(tmp_path, monkeypatch, capsys):
    ours, peer = record(seconds=10, makespan=102), record("pyjobshop", seconds=10, makespan=102)
    records.save(tmp_path / "all.json", [ours, replace(ours, name="two")])
    records.save(tmp_path / "peer.json", [peer])
    files = ["--results", tmp_path / "all.json", "--merge", tmp_path / "peer.json", "--plot", tmp_path / "plot.png"]
    monkeypatch.setattr(sys, "argv", ["compare", "--report", *map(str, files)])
    assert compare.main() == 1
    (missed,) = [line for line in capsys.readouterr().out.splitlines() if "| NO" in line]
    assert "(1 instances, 10 s): better than PyJobShop" in missed
    assert records.load(tmp_path / "all.json") == [ours, replace(ours, name="two"), peer]
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(sys.platform == "win32", reason="the benchmarks need os.wait4")
@pytest.mark.parametrize("limit", [{"timeout": 0.2}, {"megabytes": 50}])
def test_a_process_is_ended_past_its_time_or_memory(limit):
    assert common.run([sys.executable, "-c", "import time; held = b'x' * 10**8; time.sleep(300)"], **limit).code == -9
