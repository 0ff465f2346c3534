"""The two checkers on drawn schedules, and on near misses of them."""

import copy
from collections import Counter
from random import Random

import pytest

import routeshop
from routeshop_fuzz import exhaustive
from routeshop_fuzz._draws import draw
from routeshop_fuzz._properties.changes import TO_STARTS, TO_THE_REST


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("unit", [True, False])
def test_both_judge_schedules_and_near_misses_alike(checkers, unit, directed):
    seen = Counter()
    for seed in range(25):
        random = Random(seed)
        model = draw(random, unit=unit, tiny=True, directed=directed)
        instance, best = model.model_dump(mode="json"), exhaustive(model)
        verdict = checkers.agreed(instance, {"starts": best.starts})
        assert verdict["certified_bound"] <= verdict["makespan"] == best.makespan
        whole = routeshop.certify(model, best).model_dump(mode="json")
        assert checkers.agreed(instance, whole)["valid"]
        for change in random.choices(TO_STARTS, k=5):
            starts = copy.deepcopy(best.starts)
            change(starts, random)
            seen["feasible", checkers.agreed(instance, {"starts": starts})["feasible"]] += 1
        for change in dict.fromkeys(TO_THE_REST):
            changed = copy.deepcopy(whole)
            change(changed, random)
            seen["valid", checkers.agreed(instance, changed)["valid"]] += 1
    assert len(seen) == 4, seen


@pytest.mark.parametrize("order", ["abc", "acb", "bac", "bca", "cab", "cba"])
def test_operations_of_time_0_at_one_instant_follow_the_one_way_roads(checkers, order):
    jobs = [{"name": vertex, "vertex": vertex, "times": [0]} for vertex in order]
    edges = [["yard", "a", 1], ["a", "b", 0], ["b", "c", 0], ["c", "yard", 1]]
    instance = {"depot": "yard", "directed": True, "edges": edges, "machines": 1, "jobs": jobs}
    assert checkers.agreed(instance, {"starts": [[1], [1], [1]]})["makespan"] == 2
    forked = instance | {"edges": [["yard", "a", 1], ["a", "b", 0], ["a", "c", 0], ["b", "yard", 1], ["c", "yard", 1]]}
    assert not checkers.agreed(forked, {"starts": [[1], [1], [1]]})["feasible"]


def test_the_largest_times_are_exact(checkers):
    big = 10**16
    jobs = [{"name": "J", "vertex": "b", "times": [big, big - 1]}]
    instance = {"depot": "a", "edges": [["a", "b", big]], "machines": 2, "jobs": jobs}
    verdict = checkers.agreed(instance, {"starts": [[big, 2 * big]]})
    assert (verdict["makespan"], verdict["optimal"]) == (4 * big - 1, True)
    assert not checkers.agreed(instance, {"starts": [[big, 2 * big - 1]]})["feasible"]
    assert checkers.agreed(instance, {"starts": [[big, 2 * 10**18]]})["makespan"] == 2 * 10**18 + 2 * big - 1


def test_long_lists_do_not_overflow_the_stack(checkers):
    count = 300_000
    instance = {"depot": "a", "machines": 1, "jobs": {"a": count}}
    answer = checkers.proved(instance, {"starts": [[start] for start in range(count)]}, "--require-optimal")
    assert (answer.code, answer.verdict["makespan"]) == (0, count)
