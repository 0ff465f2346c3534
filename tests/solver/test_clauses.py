"""The clause prover, against brute force and the checker."""

import re
import time
from functools import partial
from itertools import permutations, product
from random import Random

import numpy as np
import psutil
import pytest

from routeshop_checker import Instance, Solution, check
from routeshop_checker._certificate.clauses import MAX_PROOF_CHARACTERS
from routeshop_checker._internal import Problem, certified_bound
from routeshop_fuzz import exhaustive
from routeshop_solver._clauses import STEPS, Prover, prove, search
from routeshop_solver._clauses.givens import Givens
from routeshop_solver._clauses.learner import KERNEL, Learner, state
from routeshop_solver._clauses.model import Model
from routeshop_solver._clauses.walks import Walks
from routeshop_solver._clauses.z3_log import Oracle, _Log
from routeshop_solver._engines import kernel
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop, makespan_of
from tests.reference import rows

GENERAL = [Instance(**row.values[0]["instance"]) for row in rows("general")]


@pytest.fixture(autouse=True)
def interpreted(monkeypatch):
    monkeypatch.setattr(kernel, "_WORTH_LOADING", float("inf"))
    monkeypatch.setattr(kernel, "_WORTH_COMPILING", float("inf"))


def awkward(seed, most=12):
    """Zeros, skips, one-way roads and one-way zeros, and now and then very long times among short ones."""
    random = Random(seed)
    size, machines = random.randint(2, 5), random.randint(1, 4)
    travel = [[random.choice([0, 0, 1, 2, 5, 9]) * (u != v) for v in range(size)] for u in range(size)]
    if seed % 3 == 0:
        travel = np.maximum(travel, np.transpose(travel)).tolist()
    times = [0, 0, None, 1, 2, 3, 3, 4, 4, 7, 10**15 if seed % 7 == 0 else 5]
    jobs = [
        {"name": f"J{job}", "vertex": random.randrange(size), "times": random.choices(times, k=machines)}
        for job in range(min(5, most // machines))
    ]
    jobs[0]["times"][0] = 2
    return Instance(depot=0, vertices=list(range(size)), travel_times=travel, machines=machines, jobs=jobs)


def model_of(instance):
    return Model(Shop.of(Task.of(Problem(instance))))


def learner_of(model, makespan):
    return Learner(model, Givens(model), Walks.of(model, {}), makespan)


def run(step, instance):
    """The verdict on what the step leaves, and the task."""
    task = Task.of(Problem(instance))
    step(task, Budget.of(600))
    starts = [[None if start < 0 else start for start in row] for row in task.incumbent.schedule.starts().tolist()]
    solution = Solution(
        starts=starts, makespan=task.incumbent.schedule.makespan, certificate=task.incumbent.certificate
    )
    return check(instance, solution), task


@pytest.mark.parametrize("name", STEPS)
def test_every_optimum_is_certified(name):
    for seed in range(30 if name == "clauses" else 80):
        instance = awkward(seed)
        verdict, task = run(STEPS[name], instance)
        assert (verdict.optimal, verdict.makespan) == (True, exhaustive(instance).makespan), seed
        for certificate in task.incumbent.certificates:
            assert certified_bound(task.problem, certificate).fault is None, seed


def test_a_forged_proof_never_passes_the_optimum():
    random, forged = Random(0), 0
    for seed, name in product(range(60), ["learned clauses", "clauses on listed tours"]):
        verdict, task = run(STEPS[name], awkward(seed))
        proof = task.incumbent.certificate.get("clauses")
        for _ in range(10 if proof and verdict.makespan > certified_bound(task.problem, None).bound else 0):
            lemmas = list(proof["lemmas"])
            at, change = random.randrange(len(lemmas)), random.choice([-1, 0, 1])
            lemmas[at] = re.sub(r"(?<==)\d+", lambda number, by=change: str(int(number[0]) + by), lemmas[at])
            lemmas = [" ".join(word for word in lemma.split() if random.random() > 0.02) for lemma in lemmas]
            found = certified_bound(
                task.problem, {"bound": verdict.makespan + 1, "clauses": proof | {"lemmas": lemmas}}
            )
            assert found.fault.startswith("clauses.lemmas"), seed
            forged += 1
    assert forged > 100


def test_the_table_of_walks():
    distance = np.random.default_rng(0).integers(50, 99, (6, 6)) * (1 - np.eye(6, dtype=np.int64))
    table = Walks.of(Model(Shop.plain(np.ones((4, 1), dtype=np.int64), np.array([1, 2, 4, 5]), distance)), {})
    assert table.stops == [[1, 2, 4, 5]]
    for side, stops, place in product(range(2), range(16), range(6)):
        through = [stop for bit, stop in enumerate(table.stops[0]) if stops >> bit & 1]
        walks = [[0, *order, place][:: 1 - 2 * side] for order in permutations(through)]
        shortest = min(distance[walk[:-1], walk[1:]].sum() for walk in walks)
        assert table.cells[table.begins[0, side] + 6 * stops + place] == shortest


def test_z3_gives_a_schedule_or_its_clauses():
    model = model_of(GENERAL[1])
    oracle = Oracle(model, Givens(model))
    goals, starts = oracle.ask(207, 500, Budget.of(600)).goals, oracle.ask(208, 500, Budget.of(600)).starts
    assert makespan_of(model.shop, model.table(starts)) == 208
    rivals = {pair for a, b in model.rivals.tolist() for pair in ((a, b), (b, a))}
    assert sum(map(len, goals)) > 5
    assert {order for goal in goals for order in goal} <= rivals


@pytest.mark.parametrize(
    ("literal", "order"),
    [
        ("(not (<= (+ s1 (* (- 1) s20)) (- 3)))", (1, 20)),
        ("(not (>= (+ s1 (* (- 1) s20)) 3))", (20, 1)),
        ("(<= (+ s1 (* (- 1) s20)) (- 3))", (20, 1)),
        ("(not (>= s1 3))", None),
    ],
)
def test_a_goal_holds_the_order_that_makes_z3s_literal_false(literal, order):
    import z3

    context = z3.Context()
    text = f"(declare-const s1 Int)(declare-const s20 Int)(assert {literal})"
    term = z3.simplify(z3.parse_smt2_string(text, ctx=context)[0], arith_lhs=True)
    assert _Log(context)._read(term.as_ast().value)[2] == order


def test_method_z3_goes_on_in_a_child_and_leaves_none(monkeypatch):
    monkeypatch.setattr(search, "short_try", lambda _: 0)
    children = psutil.Process().children()
    verdict, task = run(partial(prove, only_z3=True), awkward(1, most=4))
    assert (verdict.optimal, task.incumbent.bound_step) == (True, search.Z3)
    assert psutil.Process().children() == children


def test_a_cycle_of_short_operations_is_seen_at_once_in_a_long_horizon():
    model = Model(Shop.plain(np.ones((2, 2), np.int64), np.zeros(2, np.int64), np.zeros((1, 1), np.int64)))
    learner = learner_of(model, 10**15)
    learner.aim_at([[(0, 1), (1, 3), (3, 2), (2, 0)]])
    assert learner.run(10_000) == state.FOUND
    assert learner.n[state.CONFLICTS] == 1


def test_slices_give_the_proof_of_one_run_and_each_leaves_a_true_bound():
    def sliced(task, budget):
        prover = Prover(task, z3=False)
        while not task.incumbent.certified:
            prover.run(budget, effort=0.001)
            bounds.append(task.incumbent.certified_bound)

    bounds = []
    (verdict, task), (_, whole) = run(sliced, GENERAL[3]), run(STEPS["learned clauses"], GENERAL[3])
    assert (verdict.optimal, verdict.makespan) == (True, 418)
    assert task.incumbent.certificates == whole.incumbent.certificates
    assert len(bounds) > 3


def test_a_proof_that_is_too_long_stays_the_solvers_word(monkeypatch):
    assert search.LONGEST_PROOF == MAX_PROOF_CHARACTERS
    monkeypatch.setattr(search, "LONGEST_PROOF", 0)
    task = Task.of(Problem(GENERAL[1]))
    prove(task, Budget.of(600), effort=0.02)
    assert task.incumbent.certified_bound < task.incumbent.lower_bound == task.incumbent.schedule.makespan == 208


@pytest.mark.parametrize("jobs", [{"a": 10**12}, {"a": 300}, [{"name": "J", "vertex": "a", "times": [None, None]}]])
def test_it_declines_what_is_too_large_or_has_no_operation(jobs):
    assert Prover(Task.of(Problem(Instance(depot="o", edges=[("o", "a", 1)], machines=2, jobs=jobs)))).is_done


def test_a_child_compiles_the_learner_and_then_it_does_the_same(monkeypatch):
    monkeypatch.setattr(kernel, "_WORTH_COMPILING", 0)
    own, budget = kernel.Engine(KERNEL), Budget.of(600)
    while own.compiled is None:
        own.next_slice(budget)
        budget.check()
        time.sleep(0.05)
    learners = [learner_of(model_of(GENERAL[7]), 429) for _ in range(2)]
    assert learners[0].run(10**9) == learners[1].run(10**9, own.compiled) == state.REFUTED
    assert learners[0].n[state.CONFLICTS] > 100
    for name, array in learners[0].arrays.items():
        assert np.array_equal(array, learners[1].arrays[name]), name
