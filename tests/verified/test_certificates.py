"""The two checkers on right certificates of every rule, and on forged ones."""

from collections import Counter
from functools import cache
from random import Random

import pytest

import routeshop
from routeshop_fuzz._draws import draw
from routeshop_fuzz._properties.mutations import mutated, raised
from tests.verified.both import bare, frozen, frozen_names


def _forged_alike(checkers, instance, solution, random, forgeries):
    """The solution is optimal. No change to its certificate may prove more, or part the two checkers."""
    certificate, optimum, valid = solution["certificate"], solution["makespan"], Counter()
    assert checkers.agreed(instance, solution)["optimal"]
    higher = raised(certificate, optimum + certificate.get("factor", 1))

    def forged(proof):
        """Without its tours a large proof would ask for a table of subsets, which takes seconds."""
        changed = mutated(proof, random)
        return changed if changed.get("tours") or "tours" not in proof else forged(proof)

    for proof in [certificate | {"bound": optimum + 1}, higher, forged(higher)]:
        assert checkers.agreed(instance, bare(proof))["certified_bound"] <= optimum
    for _ in range(forgeries):
        valid[checkers.agreed(instance, solution | {"certificate": forged(certificate)})["valid"]] += 1
    return valid


_RELEASED_CROWDING = ["count", "list", "weights"]


@pytest.mark.parametrize("name", [name for name in frozen_names() if name not in _RELEASED_CROWDING])
def test_frozen_solutions_are_certified_and_no_higher_bound_is(checkers, name):
    instance, solution = frozen(name)
    assert checkers.agreed(instance, solution)["optimal"]
    solution["certificate"]["bound"] += 1
    assert checkers.proved(instance, bare(solution["certificate"])).code == 1


@pytest.mark.parametrize("name", _RELEASED_CROWDING)
def test_the_crowding_rules_of_version_1_are_not_verified(checkers, name):
    instance, solution = frozen(name)
    answer = checkers.proved(instance, solution)
    assert (answer.code, answer.verdict["makespan"], answer.verdict["optimal"]) == (3, solution["makespan"], False)
    assert "version 1" in answer.verdict["not_verified"]
    assert checkers.proved(instance, solution | {"makespan": 1}).code == 1


@pytest.mark.parametrize("name", ["clauses", "listed", "plans", "weights", "list"])
def test_both_judge_forgeries_of_frozen_proofs_alike(checkers, name):
    """The last two serve as `plans` with the table of subsets, and with a list of tours."""
    instance, solution = frozen(name)
    if "crowding" in solution["certificate"]:
        solution["certificate"]["crowding"]["rule"] = "plans"
    assert _forged_alike(checkers, instance, solution, Random(name), 50)[False]


def _drawn(count, seed, *, longest, directed, **fields):
    random = Random(seed)
    rows = [[0 if u == v else random.randint(1, longest) for v in range(count)] for u in range(count)]
    if not directed:
        rows = [[rows[min(u, v)][max(u, v)] for v in range(count)] for u in range(count)]
    jobs = {str(vertex): 1 for vertex in range(1, count)}
    return {"depot": 0, "vertices": list(range(count)), "travel_times": rows, "machines": 1, "jobs": jobs} | fields


def _trades(count, seed, longest):
    random, instance = Random(seed), _drawn(count, seed, longest=longest, directed=True)
    jobs = [
        {"name": vertex, "vertex": vertex, "times": [random.randint(1, 30) for _ in range(3)]}
        for vertex in range(1, count)
    ]
    return instance | {"machines": 3, "jobs": jobs}


_SIXES = {
    "depot": "a",
    "edges": [["a", "b", 6], ["b", "c", 12]],
    "machines": 4,
    "jobs": [{"name": name, "vertex": vertex, "times": [6] * 4} for name, vertex in enumerate("abbbc")],
}
_INSTANCES = {
    "table": (_drawn(8, 1, longest=50, directed=True), lambda proof: "places" in proof and "tours" not in proof),
    "tours": (_drawn(22, 5, longest=99, directed=False), lambda proof: not proof["tours"].get("directed")),
    "directed tours": (_drawn(20, 3, longest=99, directed=True), lambda proof: proof["tours"]["directed"]),
    "clauses": (_trades(5, 1, 10), lambda proof: "clauses" in proof),
    "factor": (_SIXES, lambda proof: proof["factor"] == 6),
}


@cache
def _solved(instance_name):
    instance, uses_the_rule = _INSTANCES[instance_name]
    solution = routeshop.solve(routeshop.Instance(**instance), workers=1, time_limit=600).model_dump(mode="json")
    assert uses_the_rule(solution["certificate"])
    return instance, solution


@pytest.mark.parametrize("rule", _INSTANCES)
def test_both_judge_forgeries_of_each_rule_alike(checkers, rule):
    assert _forged_alike(checkers, *_solved(rule), Random(rule), 60)[False]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("unit", [True, False])
def test_both_judge_the_certificates_of_drawn_instances_alike(checkers, unit, directed):
    valid = Counter()
    for seed in range(25):
        random = Random(seed)
        model = draw(random, unit=unit, tiny=not unit, directed=directed)
        solution = routeshop.solve(model, workers=1, time_limit=600).model_dump(mode="json")
        if solution["certificate"].keys() & {"places", "clauses"}:
            valid += _forged_alike(checkers, model.model_dump(mode="json"), solution, random, 6)
    assert valid[True]
    assert valid[False]


def test_a_bound_without_start_times_is_checked_but_never_passes(checkers):
    instance, solution = frozen("tour")
    del solution["starts"]
    assert checkers.agreed(instance, solution)["certified_bound"] == solution["makespan"]
    assert checkers.proved(instance, solution).code == 3
    assert checkers.agreed(instance, solution | {"makespan": solution["makespan"] - 1})["violations"]


def test_a_bound_above_a_feasible_makespan_is_wrong_even_if_its_proof_is_past_a_limit(checkers):
    instance = {"depot": "a", "edges": [["a", "b", 2]], "machines": 1, "jobs": {"b": 1}}
    crowding = {"rule": "plans", "tracked": [1], "tree": [{"slots": [[1, 2, 2**59]], "splits": []}]}
    solution = {"starts": [[2]], "certificate": {"bound": 6, "places": ["a", "b"], "crowding": crowding}}
    answer = checkers.proved(instance, solution)
    assert (answer.code, answer.verdict["makespan"], answer.verdict["not_verified"]) == (1, 5, None)
    assert "certificate" in checkers.agreed(instance, solution)["violations"][0]


def test_lemmas_after_a_complete_proof_must_hold_too(checkers):
    instance, solution = frozen("clauses")
    lemmas = solution["certificate"]["clauses"]["lemmas"]
    lemmas.append(lemmas[-1])
    assert checkers.agreed(instance, solution)["optimal"]
    lemmas.append(":")
    assert not checkers.agreed(instance, solution)["valid"]


def test_a_proof_that_takes_too_long_is_not_verified(checkers):
    instance = _drawn(20, 1, longest=99, directed=True)
    solution = {"makespan": 999, "certificate": {"bound": 150, "places": list(map(str, instance["vertices"]))}}
    answer = checkers.proved(instance, solution, "--time-limit", "0.01")
    assert answer.code == 3
    assert "time limit" in answer.verdict["not_verified"]


def test_a_refusal_names_the_lemma(checkers):
    instance, solution = _solved("clauses")
    clauses = solution["certificate"]["clauses"]
    forged = solution["certificate"] | {"clauses": clauses | {"lemmas": [":"]}}
    [violation] = checkers.agreed(instance, solution | {"certificate": forged})["violations"]
    assert "clauses.lemmas[0]" in violation
