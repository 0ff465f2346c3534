"""What a table says beyond its start times is judged by the checker, and survives any order, copy or format."""

import copy
import pickle
import re
from itertools import permutations

import pytest

from routeshop_checker import Instance, Solution, check
from routeshop_checker._internal import Problem, TableRow, solution_from_rows, without_ends
from routeshop_checker._limits import MAX_REPORTED

MILL = Instance(depot="yard", edges=[("yard", "mill", 4)], machines=2, jobs={"mill": 1})
FIRST, SECOND = TableRow("mill#1", "M1", 4, 5, "mill", "line 2"), TableRow("mill#1", "M2", 5, where="line 3")


def test_a_right_table_is_only_its_start_times():
    assert solution_from_rows(Problem(MILL), [SECOND, FIRST]) == Solution(starts={"mill#1": [4, 5]})


@pytest.mark.parametrize(
    ("rows", "feasible", "rule", "words"),
    [
        ([SECOND, SECOND._replace(start=7, where="line 4")], False, "unknown-operation", "line 4: .* after line 3"),
        ([SECOND._replace(where=None)] * 2, False, "unknown-operation", "^job 'mill#1' .* second time: remove"),
        ([SECOND, TableRow("ghost", "M1", 0)], False, "unknown-operation", "no job 'ghost'"),
        ([SECOND, TableRow("mill#1", "M9", 0)], False, "unknown-operation", "no machine 'M9'"),
        ([SECOND._replace(end=9)], True, "unknown-operation", "line 3: .* its end is 6. .* stale"),
        ([SECOND._replace(vertex="yard")], True, "route-incompatible", "in vertex 'yard', but the job is in 'mill'"),
    ],
)
def test_a_wrong_table(rows, feasible, rule, words):
    solution = solution_from_rows(Problem(MILL), [FIRST, *rows])
    verdict = check(MILL, solution)
    (violation,) = verdict.violations
    assert (verdict.valid, verdict.optimal, verdict.feasible, violation.rule) == (False, False, feasible, rule)
    assert re.search(words, violation.message)
    assert solution.format == "routeshop-solution/2"
    copies = [
        *(solution_from_rows(Problem(MILL), order) for order in permutations([FIRST, *rows])),
        copy.deepcopy(solution),
        solution.model_copy(),
        pickle.loads(pickle.dumps(solution)),
        Solution.model_validate_json(solution.model_dump_json()),
    ]
    assert all(check(MILL, other) == verdict for other in copies)


def test_only_stale_ends_go_when_ends_are_written_anew():
    for rows, valid in ([SECOND._replace(end=9)], True), ([SECOND._replace(end=9), SECOND], False):
        solution = solution_from_rows(Problem(MILL), [FIRST, *rows])
        solution.listed_rows = without_ends(solution.listed_rows)
        assert check(MILL, solution).valid == valid


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"machine": "M9"}, "unknown-operation"),
        ({"end": 999}, "unknown-operation"),
        ({"vertex": "o"}, "route-incompatible"),
    ],
)
def test_every_wrong_row_is_kept_and_a_flood_is_counted(changes, rule):
    jobs = [{"name": f"J{job:02}", "vertex": "v", "times": [None, job]} for job in range(MAX_REPORTED + 2)]
    instance = Instance(depot="o", edges=[("o", "v", 1)], machines=2, jobs=jobs)
    right = [TableRow(f"J{job:02}", "M2", 1000 * job + 1, 1001 * job + 1) for job in range(len(jobs))]
    wrong = [row._replace(**changes) for row in right]
    verdict = check(instance, solution_from_rows(Problem(instance), wrong + right * ("machine" in changes)))
    assert verdict.omitted == {rule: 2}
    assert [(v.jobs, v.machines, v.times) for v in verdict.violations] == [
        ([row.job], [row.machine], [row.start]) for row in wrong[:MAX_REPORTED]
    ]


def test_a_short_booking_is_named_first():
    instance = Instance(depot="o", machines=["Weld"], jobs=[{"name": "P3", "vertex": "o", "times": [43]}])
    rows = [TableRow("P3", "Weld", 14, end=40, where="line 10")]
    (violation,) = check(instance, solution_from_rows(Problem(instance), rows)).violations
    assert violation.message.startswith("line 10: job 'P3' on machine 'Weld' is booked for 26, but takes 43")
    assert violation.amount == 17
