"""Each rule names its operations, its times and the amount that is missing."""

import random
from itertools import combinations, product
from types import SimpleNamespace

import pytest

from routeshop_checker import InputError, Instance, Solution, check
from routeshop_checker._internal import Problem, RoundTrip, judge

SHOP = Instance(
    depot="yard",
    edges=[("yard", "north", 4), ("north", "mill", 3), ("yard", "mill", 9), ("mill", "north", 5), ("mill", "shed", 0)],
    machines=["saw", "drill"],
    jobs=[
        {"name": "A", "vertex": "north", "times": [2, 3]},
        {"name": "B", "vertex": "north", "times": [1, None]},
        {"name": "C", "vertex": "mill", "times": [0, 2]},
    ],
)
STARTS = {"A": [4, 6], "B": [6, None], "C": [10, 12]}
SAW = [(0, "yard", 0), (4, "north", 7), (10, "mill", 10), (19, "yard", 19)]
DRILL = [(0, "yard", 0), (4, "north", 9), (12, "mill", 14), (17, "north", 17), (21, "yard", 21)]


def judged(changes=None, **fields):
    return check(SHOP, Solution(starts=STARTS | (changes or {}), **fields))


def facts(verdict):
    return [(v.rule, v.jobs, v.machines, v.times, v.amount) for v in verdict.violations]


def at_depot(times, starts, **fields):
    jobs = [{"name": f"J{number}", "vertex": "d", "times": row} for number, row in enumerate(times)]
    return check(Instance(depot="d", machines=len(times[0]), jobs=jobs), Solution(starts=starts, **fields))


def test_a_valid_schedule_with_routes_and_claims():
    verdict = judged(routes={"saw": SAW, "drill": DRILL}, makespan=21, lower_bound=21, status="optimal")
    assert verdict.model_dump() == {
        "valid": True,
        "feasible": True,
        "makespan": 21,
        "certified_bound": 19,
        "optimal": False,
        "no_schedule": False,
        "travel": 28,
        "violations": [],
        "omitted": {},
        "notes": [],
    }


@pytest.mark.parametrize("starts", [list(STARTS.values()), dict(reversed(STARTS.items())), STARTS | {"B": [6]}])
def test_other_forms_of_the_same_starts(starts):
    assert check(SHOP, Solution(starts=starts)) == judged()


@pytest.mark.parametrize(
    ("changes", "fact", "words"),
    [
        ({"C": [10, None]}, ("missing-operation", ["C"], ["drill"], [], None), "give it one"),
        ({"C": [10]}, ("missing-operation", ["C"], ["drill"], [], None), "no start time"),
        ({"Z": [1, 2]}, ("unknown-operation", ["Z"], [], [], None), "no job 'Z'"),
        ({"C": [10, 12, 20]}, ("unknown-operation", ["C"], [], [], None), "3 start times for 2 machines"),
        ({"B": [6, 30]}, ("unknown-operation", ["B"], ["drill"], [30], None), "write null"),
        ({"B": [5, None]}, ("machine-overlap", ["A", "B"], ["saw"], [5, 6], 1), "start it 1 later"),
        ({"A": [4, 5]}, ("job-overlap", ["A"], ["saw", "drill"], [5, 6], 1), "start it 1 later"),
        ({"C": [13, 12]}, ("job-overlap", ["C"], ["drill", "saw"], [13, 14], 1), "until 14"),
        ({"A": [3, 6]}, ("travel", ["A"], ["saw"], [0, 3], 1), "'yard' (the depot) at 0 and travels 4"),
        (
            {"C": [8, 12]},
            ("travel", ["B", "C"], ["saw"], [7, 8], 2),
            "in 'mill' at 8, but leaves 'north' after job 'B'",
        ),
    ],
)
def test_an_infeasible_schedule(changes, fact, words):
    verdict = judged(changes, makespan=21)
    assert facts(verdict) == [fact]
    assert words in verdict.violations[0].message
    assert (verdict.valid, verdict.feasible, verdict.makespan, verdict.optimal) == (False, False, None, False)


def test_missing_and_extra_rows():
    rows = list(STARTS.values())
    for starts in (rows[:2], {"A": rows[0], "B": rows[1]}):
        assert facts(check(SHOP, Solution(starts=starts))) == [
            ("missing-operation", ["C"], [machine], [], None) for machine in ("saw", "drill")
        ]
    (violation,) = check(SHOP, Solution(starts=[*rows, [1, 2]])).violations
    assert (violation.rule, violation.message[:5]) == ("unknown-operation", "row 4")


def test_negative_start():
    verdict = at_depot([[1, 1], [1, 1], [1, 1]], [[0, 1], [1, 2], [2, -1]])
    assert facts(verdict) == [("negative-start", ["J2"], ["M2"], [-1], 1)]
    assert not verdict.feasible


def test_a_long_operation_is_named_for_all_that_it_covers():
    assert facts(at_depot([[1], [9], [1], [0]], [[0], [1], [3], [6]])) == [
        ("machine-overlap", ["J1", "J2"], ["M1"], [3, 10], 7),
        ("machine-overlap", ["J1", "J3"], ["M1"], [6, 10], 4),
    ]
    assert facts(at_depot([[1, 9, 1, 0]], [[0, 1, 3, 6]])) == [
        ("job-overlap", ["J0"], ["M2", "M3"], [3, 10], 7),
        ("job-overlap", ["J0"], ["M2", "M4"], [6, 10], 4),
    ]


@pytest.mark.parametrize(
    ("route", "times", "words"),
    [
        ([], [0], "is empty"),
        ([(1, "yard", 1), (5, "north", 7), *SAW[2:]], [1], "begins in 'yard' at 1"),
        ([(0, "north", 7), *SAW[2:]], [0], "begins in 'north'"),
        ([*SAW[:2], (10, "mill", 11)], [11], "ends in 'mill'"),
        ([*SAW[:2], (10, "moon", 11), SAW[3]], [10], "no vertex"),
        ([*SAW[:3], (19, "yard", 18)], [19], "leave 1 later"),
        ([*SAW[:2], (10, "shed", 10), *SAW[2:]], [7], "no edge joins"),
        ([*SAW[:3], (17, "yard", 17)], [10], "the edge takes 9: arrive at 19"),
        ([*SAW[:3], (20, "yard", 20)], [10], "the edge takes 9: arrive at 19"),
    ],
)
def test_route_invalid(route, times, words):
    verdict = judged(routes={"saw": route, "drill": DRILL})
    assert facts(verdict) == [("route-invalid", [], ["saw"], times, None)]
    assert words in verdict.violations[0].message
    assert (verdict.valid, verdict.feasible, verdict.makespan) == (False, True, 21)


def test_a_fault_after_an_unknown_vertex_is_reported_too():
    route = [SAW[0], (4, "moon", 7), SAW[2], (18, "yard", 18)]
    assert [violation.times for violation in judged(routes={"saw": route}).violations] == [[4], [10]]


def test_only_given_routes_are_judged():
    assert judged(routes={"drill": DRILL}).valid
    assert facts(judged(routes={"lathe": SAW})) == [("route-invalid", [], ["lathe"], [], None)]


def test_a_wrong_step_is_held_against_the_quickest_of_parallel_edges():
    instance = Instance(depot="d", edges=[("d", "u", 3), ("d", "u", 0)], machines=1, jobs={})
    (violation,) = check(
        instance, Solution(starts={}, routes={"M1": [(0, "d", 0), (2, "u", 2), (5, "d", 5)]})
    ).violations
    assert violation.message.endswith("but the edge takes 0: arrive at 0")


def test_a_route_may_take_the_slower_of_parallel_edges():
    assert judged({"C": [12, 12]}, routes={"saw": [*SAW[:2], (12, "mill", 12), (21, "yard", 21)]}).valid


@pytest.mark.parametrize(
    ("route", "named"),
    [
        ([SAW[0], (4, "north", 6), (9, "mill", 10), SAW[3]], [("B", [6, 7])]),
        ([(0, "yard", 1), (5, "north", 7), *SAW[2:]], [("A", [4, 6])]),
        ([SAW[0], (4, "north", 8), (11, "mill", 11), (20, "yard", 20)], [("C", [10, 10])]),
        ([(0, "yard", 21)], [("A", [4, 6]), ("B", [6, 7]), ("C", [10, 10])]),
        ([*SAW[:3], (10, "shed", 11), (11, "mill", 11), (20, "yard", 20)], []),
    ],
)
def test_route_incompatible(route, named):
    verdict = judged(routes={"saw": route})
    assert facts(verdict) == [("route-incompatible", [job], ["saw"], times, None) for job, times in named]
    assert verdict.feasible


def test_a_route_covers_nothing_before_it_begins():
    verdict = at_depot([[1]], [[-1]], routes={"M1": [(0, "d", 5)]})
    assert [violation.rule for violation in verdict.violations] == ["negative-start", "route-incompatible"]


@pytest.mark.parametrize(
    ("fields", "fact"),
    [
        ({"makespan": 20}, ("makespan-claim", [], [], [20, 21], 1)),
        ({"makespan": 10**30}, ("makespan-claim", [], [], [10**30, 21], 10**30 - 21)),
        ({"routes": {"saw": [*SAW[:3], (19, "yard", 22)]}}, ("makespan-claim", [], ["saw"], [21, 22], 1)),
        (
            {"routes": {"saw": [*SAW[:2], (10, "mill", 10**30), (10**30 + 9, "yard", 10**30 + 9)]}},
            ("makespan-claim", [], ["saw"], [21, 10**30 + 9], 10**30 - 12),
        ),
        ({"lower_bound": 22}, ("bound-claim", [], [], [21, 22], 1)),
        ({"lower_bound": 20, "status": "optimal"}, ("bound-claim", [], [], [20, 21], 1)),
        ({"certificate": {"bound": 21}}, ("certificate", [], [], [], None)),
    ],
)
def test_a_false_claim(fields, fact):
    verdict = judged(**fields)
    assert facts(verdict) == [fact]
    assert (verdict.valid, verdict.feasible, verdict.makespan, verdict.optimal) == (False, True, 21, False)


@pytest.mark.parametrize("fields", [{"status": "optimal"}, {"lower_bound": 20, "status": "feasible"}, {"runtime": 0.5}])
def test_an_unproved_claim_or_a_foreign_key_is_no_violation(fields):
    assert judged(**fields) == judged()


def test_only_a_valid_solution_is_optimal():
    assert at_depot([[2]], [[0]]).optimal
    assert not at_depot([[2]], [[1]]).optimal
    assert not at_depot([[2]], [[0]], makespan=3).optimal


def test_a_bound_above_a_feasible_makespan_is_never_optimal(monkeypatch):
    assert at_depot([[2]], [[0]]).notes == []
    monkeypatch.setattr("routeshop_checker._certificate.free_bound", lambda *_: RoundTrip(3, 0, "d"))
    verdict = at_depot([[2]], [[0]])
    assert not verdict.optimal
    assert "fault of the checker" in verdict.notes[0]


@pytest.mark.parametrize("jobs", [{}, []])
def test_no_jobs(jobs):
    verdict = check(Instance(depot="d", machines=2, jobs=jobs), Solution(starts={}))
    assert (verdict.optimal, verdict.makespan) == (True, 0)


def test_a_solution_without_starts_has_only_its_bound_judged():
    with pytest.raises(InputError, match="no start times"):
        check(SHOP, Solution(makespan=21))
    verdict = check(SHOP, Solution(makespan=19, certificate={"bound": 19}))
    assert (verdict.valid, verdict.feasible, verdict.optimal, verdict.certified_bound) == (False, False, False, 19)
    assert (verdict.violations, verdict.travel) == ([], None)
    assert "only the lower bound was checked" in verdict.notes[0]
    assert facts(check(SHOP, Solution(certificate={"bound": 20})))[0][0] == "certificate"
    assert facts(check(SHOP, Solution(makespan=18, certificate={"bound": 0}))) == [
        ("makespan-claim", [], [], [18, 19], 1)
    ]


def test_advice_on_one_operation_agrees_with_itself():
    verdict = judged({"C": [10, 8]})
    assert [(v.rule, v.amount) for v in verdict.violations] == [("machine-overlap", 1), ("travel", 4)]
    assert verdict.violations[0].message.endswith(": start it 4 later, which also mends its other violations")
    assert verdict.violations[1].message.endswith(": start it 4 later")
    assert judged({"C": [10, 12]}).valid


def test_moments_and_durations_are_put_into_words():
    words = SimpleNamespace(at=lambda time: f"08:{time:02}", span=lambda steps: f"{steps} min")
    verdict = judge(Problem(SHOP), Solution(starts=STARTS | {"C": [10, 11]}), words=words).verdict
    assert verdict.violations[0].message == (
        "machine 'drill' starts job 'C' in 'mill' at 08:11, but leaves 'north' after job 'A' at 08:09 and travels "
        "3 min: start it 1 min later"
    )


def pairwise_makespan(position, sites, times, starts):
    """Definition 2 for every pair of operations, with the depot at 0 on a line. None if it is broken."""
    operations = [
        (job, machine, position[sites[job]], starts[job][machine], starts[job][machine] + time)
        for job, row in enumerate(times)
        for machine, time in enumerate(row)
        if time is not None
    ]
    for (job, machine, x, start, end), (job2, machine2, x2, start2, end2) in combinations(operations, 2):
        if (job == job2 or machine == machine2) and max(start2 - end, start - end2) < abs(x - x2):
            return None
    if any(start < x for _, _, x, start, _ in operations):
        return None
    return max((end + x for _, _, x, _, end in operations), default=0)


def test_agrees_with_a_comparison_of_all_pairs():
    rng, position, feasible = random.Random(0), [0, 1, 1, 3], 0
    edges = [(0, 1, 1), (1, 2, 0), (2, 3, 2), (0, 3, 5)]
    for jobs, machines, _ in product((1, 2, 3), (1, 2, 3), range(70)):
        sites = rng.choices(range(4), k=jobs)
        times = [rng.choices([0, 0, 1, 2, None], k=machines) for _ in sites]
        starts = [[None if time is None else rng.randrange(8) for time in row] for row in times]
        listed = [{"name": job, "vertex": sites[job], "times": times[job]} for job in range(jobs)]
        verdict = check(Instance(depot=0, edges=edges, machines=machines, jobs=listed), Solution(starts=starts))
        assert verdict.makespan == pairwise_makespan(position, sites, times, starts)
        assert not verdict.feasible or verdict.certified_bound <= verdict.makespan
        feasible += verdict.feasible
    assert 150 < feasible < 480


def test_a_matrix_has_no_loops():
    instance = Instance(depot="d", vertices=["d"], travel_times=[[0]], machines=1, jobs={})
    verdict = check(instance, Solution(starts={}, routes={"M1": [(0, "d", 0), (0, "d", 0)]}))
    assert facts(verdict) == [("route-invalid", [], ["M1"], [0], None)]


def test_travel_after_a_step_of_length_0():
    edges = [("d", "twin", 0), ("d", "v", 3)]
    instance = Instance(depot="d", edges=edges, machines=1, jobs={"d": 1, "twin": 1, "v": 1})
    assert facts(check(instance, Solution(starts=[[0], [0], [2]]))) == [
        ("machine-overlap", ["d#1", "twin#1"], ["M1"], [0, 1], 1),
        ("travel", ["twin#1", "v#1"], ["M1"], [1, 2], 2),
    ]


def test_a_step_cannot_borrow_the_time_of_another_edge():
    instance = Instance(depot="d", edges=[("d", "u", 1), ("d", "v", 2)], machines=1, jobs={})
    verdict = check(instance, Solution(starts={}, routes={"M1": [(0, "d", 0), (2, "u", 2), (3, "d", 3)]}))
    assert facts(verdict) == [("route-invalid", [], ["M1"], [0], None)]


def test_each_trip_counts_even_one_of_length_1_to_a_job_in_the_depot():
    instance = Instance(depot="d", edges=[("d", "v", 1)], machines=1, jobs={"v": 1, "d": 1})
    assert facts(check(instance, Solution(starts=[[1], [2]]))) == [("travel", ["v#1", "d#1"], ["M1"], [2, 2], 1)]


def test_an_operation_may_lie_in_the_first_stay():
    assert at_depot([[2]], [[0]], routes={"M1": [(0, "d", 2)]}).valid


def test_a_negative_start_is_advised():
    assert at_depot([[2]], [[-3]]).violations[0].message.endswith("before 0: start it 3 later")


def test_the_judgement_has_the_facts_of_its_bound():
    assert judge(Problem(SHOP), Solution(starts=STARTS)).proved.facts == RoundTrip(5, 14, "mill", machine="drill")
