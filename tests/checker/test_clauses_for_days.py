"""The hints for depots, teams and constraints: each proves just what it should, and refuses what it should."""

import pytest

from routeshop_checker import Instance
from routeshop_checker._internal import Problem, certified_bound

SHIFT = {"kind": "shift", "within": [[0, 100], [200, 300]]}
LUNCH = {"kind": "break", "duration": 7, "between": [40, 60]}
TEA = {"kind": "break", "duration": 2, "between": [60, 70]}
OPEN = {"kind": "window", "job": "A", "machine": "M1", "within": [[20, 50], [80, None]]}
ORDER = {"kind": "order", "first": {"job": "A", "machine": "M1"}, "then": {"job": "B"}, "lag": 9}


def day(**changes):
    """Operations 0 and 1 are job A, 2 and 3 job B. Numbers 4 and 5 are the breaks of M1, and 6 is the lunch of M2."""
    given = {
        "depot": "yard",
        "edges": [("yard", "mill", 3), ("mill", "quay", 4), ("quay", "yard", 5)],
        "directed": True,
        "machines": 2,
        "jobs": [
            {"name": "A", "vertex": "mill", "times": [10, 10]},
            {"name": "B", "vertex": "quay", "times": [20, 20]},
        ],
        "constraints": [SHIFT, LUNCH, TEA, OPEN, ORDER],
    }
    return Instance(**given | changes)


DAY, AWAY = day(), day(depots={"M2": "quay"})
TEAM = day(teams={"T": ["M1", "M2"]}, constraints=[SHIFT, LUNCH, TEA])


def certificate(lemmas, bound=None, allowed=None, **keys):
    clauses = {"jobs": ["A", "B"], "machines": ["M1", "M2"], "stops": [], "breaks": [[1, 0], [2, 0], [1, 1]]}
    claim = {"no_schedule": True} if bound is None else {"bound": bound}
    claim |= {} if allowed is None else {"constraints": allowed}
    return claim | {"clauses": clauses | keys | {"lemmas": lemmas}}


def proved(instance, lemmas, **more):
    return certified_bound(Problem(instance), certificate(lemmas, **more))


def holds(instance, lemma, **more):
    return proved(instance, [lemma], **more).fault == "clauses.lemmas: they must end with one that has no literal"


TIGHT = [
    (DAY, "0>={} : W3,0,0", [20], [1]),
    (DAY, "0<={} 0>={} : W3,0,1", [40, 80], [-1, 1]),
    (DAY, "0<={} 0>={} : W0,0,1", [81, 203], [-1, 1]),
    (DAY, "2<={} : W0,2,2", [275], [-1]),
    (AWAY, "1<={} 1>={} : W0,1,1", [86, 208], [-1, 1]),
    (DAY, "3-0>={} : P4,0,3", [19], [1]),
    (DAY, "4<0 2<4 2-0>={} : D0,4,2", [21], [1]),
    (DAY, "4<0 2<5 2-0>={} : D0,4,5,2", [23], [1]),
    (DAY, "0<4 0>={} : L0,0,4", [10], []),
    (DAY, "0<={} 0<4 0-4>={} : M200,0,4", [199, 10], [-1, 1]),
    (DAY, "0>={} 4<0 0<={} : R100,0,4", [91, 74], [1, -1]),
    (TEAM, "0<={} 0>={} : X0", [-1, 3], [-1, 1]),
    (TEAM, "0>={} 1>={} : E0,1", [0, 0], [1, 1]),
    (TEAM, "0<={} 1<={} : U0,1", [-1, -1], [-1, -1]),
    (TEAM, "1<={} : Q0,1", [-1], [-1]),
    (TEAM, "3<={} 0>={} : Q2,3", [-1, 0], [-1, 1]),
    (DAY, "0<4 0>={} : B0,4", [43], []),
    (DAY, "2<0 4<0 2<4 0<=49 2>={} : B2,0,4", [54], []),
    (DAY, "2-0>=0 0-2>={} : Y0,2", [1], [1]),
    (DAY, "0-2>=-29 2>={} : 2-0>=30", [33], [1]),
]


@pytest.mark.parametrize(("instance", "lemma", "values", "stronger"), TIGHT)
def test_a_hint_proves_so_much_and_no_more(instance, lemma, values, stronger):
    assert holds(instance, lemma.format(*values))
    for at, change in enumerate(stronger):
        assert not holds(instance, lemma.format(*values[:at], values[at] + change, *values[at + 1 :]))


EARLY = day(constraints=[{"kind": "shift", "within": [[45, 55]]}, LUNCH, TEA])


def test_breaks_beside_the_ends_of_a_shift():
    assert holds(EARLY, "0<=44 0<4 4<=44 0>=55 : L45,0,4")
    assert not holds(EARLY, "0<=44 0<4 4<=43 0>=55 : L45,0,4")
    assert not holds(EARLY, "0<=44 0<4 4<=44 0>=56 : L45,0,4")
    assert holds(EARLY, "0>=46 4<0 4<=47 4-0>=19 : S55,0,4")
    assert not holds(EARLY, "0>=46 4<0 4<=46 4-0>=19 : S55,0,4")
    assert not holds(EARLY, "0>=46 4<0 4<=47 4-0>=20 : S55,0,4")


def test_a_machine_is_at_home_from_the_makespan_on():
    assert holds(DAY, "4<0 0<=54 : R80,0,4", bound=81)
    assert "before the makespan" in proved(DAY, [": R79,0,4"], bound=81).fault
    assert "before the makespan" in proved(DAY, [": R80,0,4"]).fault


def test_an_operation_that_may_not_be_done_has_no_first_start():
    assert holds(DAY, "0>=3 :")
    assert not holds(TEAM, "0>=0 :")


UNEQUAL = [
    {"depots": {"M2": "mill"}},
    {"constraints": [SHIFT, LUNCH, TEA, OPEN]},
    {"constraints": [SHIFT | {"machine": "M1"}, LUNCH, TEA]},
    {"constraints": [SHIFT, LUNCH, TEA | {"machine": "M1"}]},
    {"constraints": [SHIFT, LUNCH, TEA, ORDER]},
    {"jobs": [*DAY.jobs, {"name": "C", "vertex": "yard", "times": [1, 2]}]},
]


@pytest.mark.parametrize("change", UNEQUAL)
def test_machines_that_differ_in_anything_are_not_equal(change):
    instance = day(**{"teams": TEAM.teams, "constraints": TEAM.constraints} | change)
    assert "its two machines differ" in proved(instance, ["1<=-1 : Q0,1"]).fault


def test_machines_are_equal_only_under_the_constraints_that_are_allowed():
    instance = day(teams=TEAM.teams, constraints=[SHIFT | {"machine": "M1"}, LUNCH, TEA, SHIFT | {"machine": "M2"}])
    assert holds(instance, "1<=-1 : Q0,1")
    assert not holds(instance, "1<=-1 : Q0,1", allowed=[0, 1, 2])


NOT_GIVEN = [
    (DAY, "W3,1,0", "no window or shift that names operation 1"),
    (DAY, "W3,2,0", "no window or shift that names operation 2"),
    (DAY, "W3,0,2", "has no gap 2"),
    (DAY, "W0,0,3", "has no gap 3"),
    (DAY, "W1,0,0", "no window or shift"),
    (DAY, "W9,0,0", "there is no constraint 9"),
    (DAY, "W0,4,0", "there is no operation 4"),
    (DAY, "W0,0", "it needs 3 numbers"),
    (DAY, "P4,1,2", "is no order from operation 1 to 2"),
    (DAY, "P4,2,0", "is no order from operation 2 to 0"),
    (DAY, "D0,4,3", "must be of one machine"),
    (DAY, "D0,6,2", "needs breaks of the machine"),
    (DAY, "D0,5,4,2", "come in their order"),
    (DAY, "D0,4,4,2", "come in their order"),
    (DAY, "D0,4,0", "compared with itself"),
    (DAY, "L100,0,4", "no shift of the machine begins at 100"),
    (DAY, "S200,0,4", "no shift of the machine ends at 200"),
    (DAY, "E0,1", "each operation of one team"),
    (TEAM, "E0", "each operation of one team"),
    (TEAM, "E0,0", "each operation of one team"),
    (TEAM, "E0,3", "each operation of one team"),
    (DAY, "U0,1", "two machines of one team"),
    (TEAM, "U0,3", "two machines of one team"),
    (TEAM, "U0,0", "two machines of one team"),
    (TEAM, "Q1,0", "must come first"),
    (DAY, "4<5", "not rivals"),
    (DAY, "1<4", "not rivals"),
    (DAY, "B4,0", "is a break"),
    (DAY, "O4,5", "is a break"),
    (DAY, "O0,6", "all of one machine"),
]


@pytest.mark.parametrize(("instance", "hint", "reason"), NOT_GIVEN)
def test_a_hint_that_the_instance_does_not_give(instance, hint, reason):
    assert reason in proved(instance, [f": {hint}"]).fault


FAULTY_HEADS = [
    ({"breaks": [[1, 0], [1, 0]]}, "named twice"),
    ({"breaks": [[0, 0]]}, "is no break"),
    ({"breaks": [[1, 2]]}, "no position in the 2 machines"),
    ({"allowed": [0, 1]}, "constraint 2 is no break that the proof may use"),
    ({"own_stops": [[0]]}, "a list for each machine"),
    ({"own_stops": [[0], [1]], "stops": [0]}, "must then be empty"),
    ({"tours": {"through": [0], "allowance": 1, "proof": {}}, "bound": 99}, "no own depots, teams or constraints"),
]


@pytest.mark.parametrize(("keys", "reason"), FAULTY_HEADS)
def test_a_faulty_head(keys, reason):
    assert reason in proved(DAY, [":"], **keys).fault


def test_a_break_of_another_machine_is_refused():
    instance = day(constraints=[SHIFT, LUNCH | {"machine": "M1"}, TEA])
    assert "does not name this machine" in proved(instance, [":"]).fault


def test_the_facts_name_the_constraints_that_were_used():
    instance = day(constraints=[SHIFT, LUNCH, TEA, OPEN | {"within": [[0, 12]]}])
    result = proved(instance, [": W3,0,1"])
    assert result.no_schedule
    assert (result.facts.makespan, result.facts.constraints, result.facts.operations) == (None, [3], [("A", "M1")])
