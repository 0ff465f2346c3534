"""The clause rule: each hint at the edge of what it proves, and each fault with its reason."""

import json

import pytest

from routeshop_checker import Instance, Solution, check
from routeshop_checker._certificate import clauses
from routeshop_checker._certificate.clauses import words
from routeshop_checker._certificate.context import Context, ProofError
from routeshop_checker._internal import Problem
from routeshop_checker._meter import Meter, TooCostlyError
from tests.checker.proofs import holds, proved
from tests.reference import ROOT


def shop(edges, jobs, directed=True):
    """`jobs` gives each job's vertex and times. They are named A, B, C and so on."""
    listed = [{"name": name, "vertex": at, "times": times} for name, (at, *times) in zip("ABCDEF", jobs, strict=False)]
    return Instance(depot="o", edges=edges, directed=directed, machines=len(jobs[0]) - 1, jobs=listed)


def verify(instance, bound, *lemmas, **keys):
    problem = Problem(instance)
    data = {"jobs": problem.table.names, "machines": problem.machines, "stops": [], "lemmas": list(lemmas)}
    return clauses.verify_clauses(Context.of(problem), bound, data | keys)


def fault(instance, bound, *lemmas, **keys):
    with pytest.raises(ProofError) as caught:
        verify(instance, bound, *lemmas, **keys)
    return str(caught.value)


UNFINISHED = "clauses.lemmas: they must end with one that has no literal"
OPEN = "its hints end without a contradiction"
RING = shop([("o", "a", 1), ("a", "b", 1), ("b", "o", 1)], [("a", 2, 2), ("b", 2, 2)])
RING_PROOF = ("0<=2 : 0<2", "1<=2 : 1<3", ": O0,1")

# A one-way ring o, a, b, c with roads of 1, 2, 4 and 8. Job D lies with A, and E at a vertex 0 from b but 14 back.
WIDE = shop(
    [("o", "a", 1), ("a", "b", 2), ("b", "c", 4), ("c", "o", 8), ("b", "e", 0), ("e", "c", 4)],
    [("a", 10, 3), ("b", 20, 5), ("c", 30, None), ("a", 0, 0), ("e", 0, 7), ("a", 0, 1)],
)


@pytest.mark.parametrize(
    ("lemma", "edge", "too_far"),
    [
        ("2>={} :", 3, 4),
        ("2<={} :", 968, 967),
        ("2<0 2>={} : 0<2", 13, 14),
        ("0<2 0>={} : 2<0", 36, 37),
        ("2<0 0<={} : 0<2", 956, 955),
        ("1<0 1>={} : 0<1", 11, 12),
        ("2<0 0<=99 2>={} : 0<2", 112, 113),
        ("4<0 4<2 4>={} : B4,0,2", 37, 38),
        ("0<2 0<4 0>={} : B0,2,4", 66, 67),
        ("0<2 0<4 2<=102 4<=206 0>={} : B0,2,4", 166, 167),
        ("2<0 4<0 0<={} : A0,2,4", 926, 925),
        ("0<4 2<4 4<={} : A4,0,2", 917, 916),
        ("0<4 2<4 0>=477 2>=369 4<={} : A4,0,2", 417, 416),
        ("0<=100 2<=102 0>=111 2>={} : O0,2", 113, 114),
        ("0<=100 1<=100 1>=105 0>={} : O0,1", 104, 105),
    ],
)
def test_a_hint_proves_so_much_and_no_more(lemma, edge, too_far):
    assert fault(WIDE, 1001, lemma.format(edge), stops=[0, 1, 2]) == UNFINISHED
    assert fault(WIDE, 1001, lemma.format(too_far), stops=[0, 1, 2]).startswith("clauses.lemmas.0: ")


@pytest.mark.parametrize(("stops", "walk"), [([], 1), ([0], 1), ([1], 16), ([2, 2], 1), ([4], 1), ([3, 1], 16)])
def test_a_walk_goes_only_through_the_stops_that_its_operations_are_at_both_ways(stops, walk):
    assert fault(WIDE, 1001, f"0<2 0>={20 + walk} : B0,2", stops=stops) == UNFINISHED
    assert fault(WIDE, 1001, f"0<2 0>={21 + walk} : B0,2", stops=stops) == f"clauses.lemmas.0: {OPEN}"


def test_overload_on_all_of_a_machine_is_the_tour_rule():
    star = shop([("o", "a", 1), ("o", "b", 2), ("o", "c", 4)], [("a", 1), ("b", 1), ("c", 1)], directed=False)
    assert verify(star, 17, ": O0,1,2", stops=[0, 1, 2]).stops == ["a", "b", "c"]
    assert fault(star, 18, ": O0,1,2", stops=[0, 1, 2]).endswith("work and travel of 17 fit between 0 and 17")
    assert verify(star, 11, ": O0,1,2").stops == []
    assert fault(star, 12, ": O0,1,2").endswith("work and travel of 11 fit between 0 and 11")


@pytest.mark.parametrize(
    "lemmas",
    [
        ["2<0 4<2 0<4 : C0,2,4"],
        ["1<0 3<1 2<3 0<2 : C0,1,3,2"],
        ["0<2 2<0 :"],
        ["0>=5 0<=4 :"],
        ["0>=36 0<2 : 2<0", "0>=30 2>=13 : 0 0<2"],
        ["0>=36 0<2 : 2<0", "0>=36 0<2 : 0"],
        ["2>=3 : 0<2 C0,2,4"],
        ["2>=3 :", "2>=2 :", "2>=3 :"],
        ["2>=35 0>=5 0<2 : 2<0"],
        ["2<=967 0<2 : 0<2"],
        ["8<2 8>=23 : 2<8"],
        ["6<0 6>=11 : 0<6"],
    ],
)
def test_lemmas_that_hold(lemmas):
    assert fault(WIDE, 1001, *lemmas) == UNFINISHED


@pytest.mark.parametrize(
    ("lemmas", "reason"),
    [
        ([""], "it has no ':' between its literals and its hints"),
        (["0<2: 0<2"], "it has no ':' between its literals and its hints"),
        ([":"], OPEN),
        (["0>=5 0<=3 :"], OPEN),
        (["0>=36 0<2 : 2<0", "0>=36 :"], OPEN),
        (["0>=36 0<2 : 2<0", "0>=37 0<2 : 0"], OPEN),
        (["0>=36 0<2 : 2<0", "0>=37 : 0"], "hint 0, '0': 2 of its literals are not refuted"),
        (["2>=3 2>=3 :", ": 0"], "hint 0, '0': 2 of its literals are not refuted"),
        (["2<0 : 0<2 2<4"], "hint 1, '2<4': it is not known, and the ranges leave room for 4<2"),
        (["0>=37 : 0<2"], "hint 0, '0<2': it is not known, and the ranges leave room for 2<0"),
        (["0>=36 : 0<2"], OPEN),
        (["2<0 0<4 : C0,2,4"], "hint 0, 'C0,2,4': 2<4 is not known"),
        (["4<2 0<4 : C0,2,4"], "hint 0, 'C0,2,4': 0<2 is not known"),
        (["4<0 2<4 : B4,0,2"], "hint 0, 'B4,0,2': 2<4 is not known"),
        (["2<0 : A0,2,4"], "hint 0, 'A0,2,4': 0<4 is not known"),
        ([": 0"], "'0': it is no earlier lemma"),
        (["2>=3 :", "2>=3 : 1"], "'1': it is no earlier lemma"),
        (["12>=0 :"], "'12>=0': there is no operation 12, or it is skipped"),
        (["5>=0 :"], "'5>=0': there is no operation 5, or it is skipped"),
        (["2>=3 : O4,5"], "'O4,5': there is no operation 5, or it is skipped"),
        (["0<3 :"], "'0<3': operations 0 and 3 are not rivals"),
        ([": 0<0"], "'0<0': operations 0 and 0 are not rivals"),
        (["6<7 :"], "'6<7': operations 6 and 7 are not rivals"),
        (["6<10 :"], "'6<10': operations 6 and 10 are not rivals"),
        ([": C0,1,3"], "'C0,1,3': operations 0 and 3 are not rivals"),
        ([": B6,0,10"], "'B6,0,10': operations 10 and 6 are not rivals"),
        *(
            ([f": {word}"], f"'{word}': its operations must all be different, and all of one job or all of one machine")
            for word in ("B0,1,2", "A0,1,2", "O0,3", "O0,2,2", "B0,2,2", "A0,2,2")
        ),
        *(
            ([f"{word} :"], f"{word!r}: it is no literal")
            for word in ("0", "0>2", "00<2", "0>=-0", "0>=" + "1" * 20, "0<2\n", "٠<2", "")
        ),
        *(([f": {word}"], f"{word!r}: it is no hint") for word in ("0<=2", "O0", "O0,", "Z0,2", ":", "", "+0")),
        ([": " + "x" * 41], f"'{'x' * 40}…': it is no hint"),
        ([": T0,2"], "'T0,2': the proof has no tours"),
    ],
)
def test_a_faulty_lemma_is_named_with_its_reason(lemmas, reason):
    assert fault(WIDE, 1001, *lemmas) == f"clauses.lemmas.{len(lemmas) - 1}: {reason}"


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"lemmas": []}, UNFINISHED),
        ({"lemmas": [*RING_PROOF, "0>=0 :"]}, UNFINISHED),
        ({"lemmas": [7]}, "clauses.lemmas.0: Input should be a valid string"),
        ({"jobs": ["A", "Z"]}, "clauses.jobs: 'Z' is no job of the instance"),
        ({"jobs": ["A", "A"]}, "clauses.jobs: 'A' is named twice"),
        ({"machines": ["M1", "M1"]}, "clauses.machines: 'M1' is named twice"),
        ({"jobs": ["B", "A"]}, "clauses.lemmas.0: hint 0, '0<2': it is not known"),
        ({"jobs": []}, "clauses.lemmas.0: '0<=2': there is no operation 0"),
        ({"stops": [2]}, "clauses.stops: 2 is no position in the 2 jobs"),
        ({"stops": [0] * 17}, "clauses.stops: List should have at most 16 items"),
        ({"atoms": []}, "clauses.atoms: Extra inputs are not permitted"),
    ],
)
def test_a_faulty_proof_is_refused_with_its_reason(keys, reason):
    assert fault(RING, 9, *RING_PROOF, **keys).startswith(reason)


def test_the_facts_of_a_proof():
    wider = shop(RING.edges, [("b", 1, 1, 1), ("a", 2, 2, 0), ("b", 2, 2, None)])
    facts = verify(wider, 9, *RING_PROOF, jobs=["B", "C", "A"], machines=["M2", "M1"], stops=[1])
    assert facts == clauses.Refutation(
        8, 3, {"order": 2, "overload": 1}, ["B", "C"], ["M2", "M1"], ["b"], 0, facts.operations, []
    )
    assert {job for job, _ in facts.operations} == {"B", "C"}
    assert fault(RING, 10, *RING_PROOF) == f"clauses.lemmas.0: {OPEN}"


def test_after_a_contradiction_for_good_every_lemma_holds_but_must_be_well_formed():
    assert verify(RING, 5, ":").lemmas == 1
    assert fault(RING, 6, ":") == f"clauses.lemmas.0: {OPEN}"
    assert verify(RING, 8, "0<=1 : 0<2", "1<=1 : 1<3", "0>=2 : O0,1", ":").lemmas == 4
    assert fault(RING, 5, ": 0<3").endswith("are not rivals")


def test_a_start_that_is_known_exactly_is_no_contradiction():
    assert fault(RING, 6, "0>=1 :", "2<=2 :", ":") == f"clauses.lemmas.2: {OPEN}"


def test_a_contradiction_for_good_stays():
    assert verify(RING, 5, "0<2 :", ":").lemmas == 2


def test_forgetting_what_words_mean_changes_nothing(monkeypatch):
    monkeypatch.setattr(words, "_REMEMBERED", 30)
    read = words._Read(str.upper, Meter(), 0)
    assert [(read[word], len(read)) for word in ("a", "b", "c", "a")] == [("A", 1), ("B", 2), ("C", 1), ("A", 2)]
    monkeypatch.setattr(words, "_REMEMBERED", 0)
    assert verify(RING, 9, *RING_PROOF).lemmas == 3


def test_a_skipped_operation_has_no_range_to_be_empty():
    far = shop([("o", "a", 50), ("a", "o", 50)], [("a", None), ("o", 3)])
    assert fault(far, 4, ":") == f"clauses.lemmas.0: {OPEN}"


SQUARE = shop(
    [("o", "a", 2), ("a", "b", 2), ("b", "c", 2), ("c", "o", 2), ("c", "x", 1)],
    [("a", 1, 1, 1), ("b", 1, 1, None), ("c", 1, 0, 9), ("a", 1, 1, 9), ("x", 0, 0, 0)],
    directed=False,
)
ONLY_TOUR = {
    "listed": [[0, 1, 2, 3]],
    "cuts": [{"tour": 0}],
    "tree": [{"scale": 1, "degrees": [2, 2, 2, 2], "cuts": [[0, 2]]}],
}
TOURS = {"through": [0, 1, 2], "allowance": 11, "proof": ONLY_TOUR}


@pytest.mark.parametrize(
    ("lemma", "changes", "reason"),
    [
        ("3<0 3<6 : T3,6,0,3", {}, UNFINISHED),
        ("3<6 3<9 : T3,9,6,3", {}, UNFINISHED),
        ("3<6 : T3,6", {}, "a listed tour has these orders and 6<3"),
        ("6<0 3<6 : T6,3,0,6", {}, "a listed tour has these orders and 3<6"),
        ("3<6 : T3,6,0,3", {}, "0<3 is not known"),
        (": T3,6,0", {}, "it needs pairs of operations, all of one machine"),
        (": T3,6,0,1", {}, "it needs pairs of operations, all of one machine"),
        (": T3,0,9,6", {}, "each of its operations needs a place of the tours to itself"),
        (": T3,12", {}, "each of its operations needs a place of the tours to itself"),
        (": T3,3", {}, "operations 3 and 3 are not rivals"),
        (": T2,8", {}, "its machine skips a job that the tours go through"),
        (": T1,4", {}, "its machine may travel 12, past the allowance 11"),
        (":", {"through": [0, 1, 1]}, "clauses.tours.through: a job is named twice"),
        (":", {"through": [0, 1, 5]}, "clauses.tours.through: 5 is no position in the 5 jobs"),
        (":", {"through": []}, "at least 1 item after validation, not 0"),
        (":", {"allowance": 12}, "clauses.tours.tree.0: its multipliers give 12, not more than 1 times 12"),
    ],
)
def test_listed_tours(lemma, changes, reason):
    assert fault(SQUARE, 16, lemma, tours=TOURS | changes).endswith(reason)


def test_a_skipped_job_adds_nothing_to_the_time_that_a_machine_may_travel():
    tours = {"through": [0, 2], "allowance": 4, "proof": {"listed": [], "cuts": [], "tree": []}}
    assert fault(SQUARE, 25, ": T2,8", tours=tours).endswith("its machine may travel 5, past the allowance 4")


def test_a_directed_list_has_each_tour_in_one_direction():
    tree = [{"edge": [0, 1]}, {"scale": 1, "degrees": [0] * 6, "cuts": []}]
    tours = {"through": [0], "allowance": 9, "proof": {"directed": True, "listed": [], "cuts": [], "tree": tree}}
    assert verify(RING, 9, *RING_PROOF, tours=tours).listed == 1


def test_a_list_that_is_not_directed_is_refused_on_one_way_roads():
    tours = {"through": [0, 1], "allowance": 9, "proof": {"listed": [], "cuts": [], "tree": []}}
    assert "holds only for symmetric travel times, but from 'o' to 'a'" in fault(RING, 9, *RING_PROOF, tours=tours)


def test_a_proof_past_a_limit_is_not_verified_and_no_fault(monkeypatch):
    monkeypatch.setattr(clauses, "MAX_PROOF_CHARACTERS", 26)
    assert verify(RING, 9, *RING_PROOF).lemmas == 3
    with pytest.raises(TooCostlyError, match="its lemmas have 27 characters, and the limit is 26"):
        verify(RING, 9, *RING_PROOF, ":")


@pytest.mark.parametrize(
    ("jobs", "limit"), [(15_000_001, "at most 30,000,000 operations"), (15_000_000, "is reached in the clause proof")]
)
def test_millions_of_compact_jobs_are_not_named(jobs, limit):
    huge = Instance(depot="o", edges=[("o", "a", 1)], machines=2, jobs={"a": jobs})
    data = {"jobs": [], "machines": [], "stops": [], "lemmas": [":"]}
    assert limit in proved(huge, {"bound": 10**10, "clauses": data}).gave_up


def test_the_distances_are_paid_for():
    names = [str(vertex) for vertex in range(12_000)]
    jobs = [{"name": name, "vertex": name} for name in names]
    star = Instance(depot="o", edges=[("o", name, 1) for name in names], machines=1, jobs=jobs)
    with pytest.raises(TooCostlyError, match="memory is reached in the distances"):
        verify(star, 10**6, ":")


def test_a_long_lemma_that_is_used_again_and_again_runs_into_the_limit_on_work():
    with pytest.raises(TooCostlyError, match="steps of work is reached in the clause proof"):
        verify(WIDE, 1001, "2>=3 " * 20_000 + ":", ":" + " 0" * 20_000)


@pytest.mark.parametrize(
    ("name", "kinds"), [("clauses", {"lemma", "order", "chain", "before", "after", "overload"}), ("listed", {"tours"})]
)
def test_frozen_files(name, kinds):
    files = (ROOT / "tests" / "frozen" / f"{name}-{kind}-2.json" for kind in ("instance", "solution"))
    instance, solution = (
        kind(**json.loads(file.read_text())) for kind, file in zip((Instance, Solution), files, strict=True)
    )
    assert check(instance, solution).optimal
    assert kinds <= proved(instance, solution.certificate).facts.hints.keys()
    assert not holds(instance, solution.certificate | {"bound": solution.makespan + 1})
