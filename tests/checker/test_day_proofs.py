"""What the older rules make of own depots, teams and constraints, and solutions that say that no schedule exists."""

import json

import pytest

from routeshop_checker import Instance, Solution, check
from routeshop_checker._internal import MAX_START, Problem, RoundTrip, TooCostlyError, certified_bound, solution_of
from tests.checker.days import DAY, facts, judged, with_constraint

LINE = {"depot": "o", "edges": [["w", "o", 3], ["o", "e", 5]], "machines": ["A", "B"]}
TEAM = {"teams": {"both": ["A", "B"]}}
NO_SCHEDULE = {"format": "routeshop-certificate/3", "no_schedule": True, "clauses": {"lemmas": [":"]}}
CLOSED = {"depot": "o", "machines": 1, "jobs": {"o": 1}}
CLOSED["constraints"] = [{"kind": "shift", "within": [[0, 9]]}, {"kind": "window", "job": "o#1", "within": []}]


def proved(jobs, certificate=None, **keys):
    listed = [{"name": vertex, "vertex": vertex, "times": times} for vertex, times in jobs.items()]
    return certified_bound(Problem(Instance(**LINE | keys, jobs=listed)), certificate)


def test_the_free_rule_starts_from_each_machines_own_depot():
    assert proved({"e": [1, 1]}, depots={"A": "w"}).facts == RoundTrip(1, 16, "e", machine="A")
    assert proved({"e": [9, 9]}, depots={"A": "e"}).facts == RoundTrip(9, 10, "e", machine="B")
    assert proved({"e": [20, 20]}, depots={"A": "w"}).facts == RoundTrip(40, 10, "e", job="e")
    assert proved({"e": [1, None]}, depots={"A": "e"}).bound == 1


def test_one_machine_may_have_the_shortest_way_out_and_another_the_shortest_way_home():
    ring = {"directed": True, "edges": [["o", "e", 1], ["e", "w", 2], ["w", "o", 4]]}
    assert proved({"e": [9, 9]}, depots={"B": "w"}, **ring).facts == RoundTrip(18, 3, "e", job="e")


def test_the_free_rule_counts_the_quickest_of_a_team_and_no_load_that_another_can_take():
    assert proved({"e": [7, 4], "w": [9, 5]}, **TEAM).facts == RoundTrip(4, 10, "e", job="e")
    assert proved({"e": [1, 1], "w": [9, None], "o": [2, None]}, **TEAM).facts == RoundTrip(11, 6, "w", machine="A")


def test_a_tour_begins_in_the_machines_own_depot():
    jobs, depots = {"o": [1, None], "e": [1, None], "w": [None, 1]}, {"A": "n"}
    keys = {"edges": [*LINE["edges"], ["n", "w", 1], ["n", "e", 7]], "depots": depots}
    assert proved(jobs, {"bound": 18, "places": ["n", "o", "e"]}, **keys).bound == 18
    assert "a tour of length 16 fits" in proved(jobs, {"bound": 19, "places": ["n", "o", "e"]}, **keys).fault
    assert "the depot 'n'" in proved(jobs, {"bound": 18, "places": ["o", "e"]}, **keys).fault


def test_a_tour_counts_only_the_jobs_that_no_other_machine_can_take():
    tour = {"bound": 18, "places": ["o", "w", "e"]}
    assert proved({"w": [1, None], "e": [1, None], "o": [5, 5]}, tour, **TEAM).bound == 18
    assert proved({"w": [1, None], "e": [1, None], "o": [5, 5]}, tour | {"bound": 19}, **TEAM).fault
    assert "has no job in 'e'" in proved({"w": [1, None], "e": [1, 1]}, tour, **TEAM).fault


@pytest.mark.parametrize("keys", [TEAM, {"depots": {"A": "e"}}, {"constraints": [{"kind": "shift", "within": []}]}])
@pytest.mark.parametrize("rule", [{"factor": 2}, {"crowding": {"rule": "count"}}])
def test_crowding_and_a_factor_refuse_them(keys, rule):
    places = ["e" if "depots" in keys else "o", "w"]
    fault = proved({"w": [1, None]}, {"bound": 98, "places": places} | rule, **keys).fault
    assert fault.startswith(next(iter(rule)))
    assert "without own depots, teams or constraints" in fault


@pytest.fixture
def window_refutes(monkeypatch):
    """Stands in for a rule that needs the window."""

    def verify(context, bound, data):
        if not context.problem.day.windows:
            raise TooCostlyError("the limit is reached")

    monkeypatch.setattr("routeshop_checker._certificate.clauses.verify_clauses", verify)


@pytest.mark.usefixtures("window_refutes")
@pytest.mark.parametrize(
    ("conflict", "allowed", "found"),
    [(None, None, [0, 1]), ([1], None, [1]), (None, [1], [1]), ([1, 0], [1], [1]), ([0], None, None), ([0], [1], None)],
)
def test_a_proof_may_use_only_the_constraints_that_it_and_the_conflict_name(conflict, allowed, found):
    solution = Solution(status="infeasible", conflict=conflict, certificate=NO_SCHEDULE | {"constraints": allowed})
    verdict = check(Instance(**CLOSED), solution)
    assert (verdict.no_schedule, verdict.conflict, verdict.violations) == (found is not None, found, [])
    assert (verdict.valid, verdict.feasible, verdict.optimal) == (False, False, False)


@pytest.mark.parametrize(
    ("certificate", "conflict", "words"),
    [
        (NO_SCHEDULE | {"bound": 3}, None, "either a bound, or else no_schedule"),
        ({"clauses": {}}, None, "either a bound, or else no_schedule"),
        ({"no_schedule": True, "places": ["o"]}, None, "only clauses or rounds"),
        (NO_SCHEDULE | {"factor": 2}, None, "factor"),
        (NO_SCHEDULE | {"rounds": {}}, None, "a proof by themselves"),
        (NO_SCHEDULE | {"constraints": [2]}, None, "constraints: there is no constraint 2"),
        (NO_SCHEDULE, [-1], "conflict: there is no constraint -1"),
        (NO_SCHEDULE, [0], "clauses"),
        ({"bound": MAX_START + 1}, None, "that has any schedule"),
    ],
    ids=range(9),
)
def test_a_wrong_proof_that_no_schedule_exists(certificate, conflict, words):
    verdict = check(Instance(**CLOSED), Solution(status="infeasible", conflict=conflict, certificate=certificate))
    assert (verdict.no_schedule, facts(verdict)) == (False, [("certificate", None, None)])
    assert words in verdict.violations[0].message


@pytest.mark.parametrize("status", ["infeasible", "unknown"])
def test_a_status_proves_nothing(status):
    verdict = check(Instance(**CLOSED), solution_of(json.loads(f'{{"status": "{status}"}}')))
    assert (verdict.no_schedule, verdict.valid, verdict.violations, len(verdict.notes)) == (False, False, [], 1)


@pytest.mark.usefixtures("window_refutes")
def test_claims_that_contradict_what_was_found():
    assert facts(judged(status="infeasible")) == facts(judged(conflict=[0])) == [("bound-claim", None, None)]
    verdict = check(Instance(**CLOSED), Solution(status="optimal", makespan=1, certificate=NO_SCHEDULE))
    assert [violation.rule for violation in verdict.violations] == ["makespan-claim", "bound-claim"]
    for day in with_constraint(0), {"constraints": DAY["constraints"][1:]}:  # verified wrongly, and past a limit
        verdict = judged(day, certificate=NO_SCHEDULE)
        assert (verdict.feasible, verdict.no_schedule, facts(verdict)) == (True, False, [("certificate", None, None)])


def test_a_bound_above_the_makespan_is_wrong_even_if_its_proof_is_past_a_limit():
    crowding = {"rule": "plans", "tracked": [1], "tree": [{"slots": [[1, 2, 2**59]], "splits": []}]}
    solution = Solution(starts=[[2]], certificate={"bound": 6, "places": ["a", "b"], "crowding": crowding})
    verdict = check(Instance(depot="a", edges=[("a", "b", 2)], machines=1, jobs={"b": 1}), solution)
    assert (verdict.makespan, facts(verdict)) == (5, [("certificate", None, 1)])
    assert "not verified" in verdict.notes[0]
