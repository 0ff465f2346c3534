"""The prover for rounds: the checker verifies all that it claims, and it is exact where the rule is."""

import subprocess
import sys
from random import Random

import pytest

from routeshop_checker import Instance
from routeshop_checker._internal import Problem, certified_bound
from routeshop_fuzz import exhaustive
from routeshop_solver._engines.kernel import Engine
from routeshop_solver._rounds import RoundsProver, bound_by_rounds, search, team
from routeshop_solver._rounds.labels import KERNEL
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.task import Task
from tests.fuzz.helpers import pause, shift, shop, window
from tests.reference import ROOT, rows


def verified(problem, effort=200):
    """The incumbent, once the checker has confirmed its last proof."""
    task = Task.of(problem)
    bound_by_rounds(task, Budget.of(600), effort)
    incumbent = task.incumbent
    for proof in incumbent.certificates[-1:] + incumbent.refutations:
        found = certified_bound(problem, proof)
        assert (found.fault, found.gave_up, found.no_schedule) == (None, None, "no_schedule" in proof)
    return incumbent


def town(seed, count, crews, *constraints):
    """Sites on a line, with work of different lengths."""
    random = Random(seed)
    edges = [(f"v{site}" if site else "d", f"v{site + 1}", random.randint(1, 4)) for site in range(count)]
    jobs = [(f"v{site + 1}", [random.randint(3, 12)] * crews) for site in range(count)]
    teams = {"T": [f"M{crew + 1}" for crew in range(crews)]}
    return shop(edges, *jobs, teams=teams, constraints=constraints)


def test_no_bound_is_above_the_reference_and_most_meet_it():
    settled, lines = 0, [row.values[0] for row in [*rows("days/small"), *rows("days/small-teams")]]
    for row in lines:
        incumbent = verified(Problem(Instance(**row["instance"])))
        if "upper" in row:
            assert not incumbent.refutations
            assert incumbent.certified_bound <= row["upper"]
        settled += bool(incumbent.refutations) or incumbent.certified_bound == row.get("upper")
    assert settled > len(lines) // 2


DAYS = {
    "one crew": (1, [window("J1", (0, 12), (40, 60)), window("J4", (25, 45)), pause(5, 20, 25)]),
    "nights": (1, [shift((0, 50), (100, 150), (200, None)), pause(5, 20, 25)]),
    "a team": (2, [window("J1", (0, 12), (25, 60)), pause(5, 20, 25)]),
    "three crews": (3, []),
}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(("crews", "constraints"), DAYS.values(), ids=DAYS)
def test_prices_alone_prove_the_optimum_of_one_team(seed, crews, constraints, monkeypatch):
    monkeypatch.setattr(search, "WAYS", team.WAYS[-1:])
    instance = town(seed, 6, crews, *constraints)
    assert verified(Problem(instance)).certified_bound == exhaustive(instance).makespan


def test_a_split_closes_what_prices_cannot():
    """By 39 a crew does two jobs of one site. Three crews could do both sites in halves of rounds, but not in whole."""
    jobs = [(site, [10] * 3) for site in "aaabbb"]
    incumbent = verified(Problem(shop([("d", "a", 5), ("d", "b", 5)], *jobs, teams={"T": ["M1", "M2", "M3"]})))
    assert incumbent.certified_bound == 40
    assert "job" in incumbent.certificate["rounds"]["cases"][0]


def test_one_machine_gets_its_optimal_schedule_too():
    tight = [window(f"J{job}", (12 * job, 12 * job + 45)) for job in range(70)]
    incumbent = verified(Problem(town(1, 70, 1, *tight)))
    assert incumbent.certified
    assert incumbent.schedule.step == "a search through rounds"


def test_interpreted_and_compiled_searches_write_the_same_proof(monkeypatch):
    problem = Problem(town(2, 7, 2, *DAYS["a team"][1]))
    with monkeypatch.context() as patch:
        patch.setattr(Engine, "_try_to_load", lambda *_: None)
        interpreted = verified(problem).certificates
    KERNEL()
    assert verified(problem).certificates == interpreted


def test_a_paused_prover_goes_on_where_it_stopped():
    problem = Problem(town(2, 7, 2, *DAYS["a team"][1]))
    prover, turns = RoundsProver(task := Task.of(problem)), 0
    while not (prover.is_done or task.incumbent.certified):
        prover.run(Budget.of(600), 0.01)
        turns += 1
    assert turns > 10
    assert task.incumbent.certificates == verified(problem).certificates


def test_a_proof_uses_only_the_constraints_that_are_kept():
    whole = Problem(town(0, 5, 1, window("J0", (500, 600)), shift((0, 30))))
    tasks = [Task.of(whole.keeping([position])) for position in (0, 1)]
    for task in tasks:
        bound_by_rounds(task, Budget.of(600))
    assert tasks[0].incumbent.refutations == []
    (proof,) = tasks[1].incumbent.refutations
    assert certified_bound(whole, proof).no_schedule
    assert proof["constraints"] == [1]


def test_a_team_of_many_jobs_gets_the_bound_of_its_load():
    instance = town(0, 160, 4)
    work = sum(job.times[0] for job in instance.jobs)
    assert verified(Problem(instance), 10).certified_bound > (work + 160) // 4


def test_the_least_effort_loads_no_engine():
    program = (
        "import sys; from tests.solver.test_rounds import *; assert verified(Problem(town(0, 5, 2)), 1).certificate;"
        "assert not {'numba', 'highspy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True, cwd=ROOT)
