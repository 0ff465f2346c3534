"""The proved checker's reader is trusted, so it must read every file as the other checker does."""

import copy
import json
import os
import subprocess
from random import Random

import pytest

import routeshop
from tests.verified.both import FIELDS, PROGRAM

_PAIR = {"depot": "a", "edges": [["a", "b", 2]], "machines": 2, "jobs": {"b": 2}}
_STARTS = {"starts": [[2, 3], [3, 2]]}
_FULL = {
    "format": "routeshop-instance/2",
    "name": "ring",
    "depot": 7,
    "directed": False,
    "vertices": ["é\N{WRENCH}", "7", 'a "b"\\'],
    "travel_times": [[0, None, 2], [3, None, None], [None, 4, 0]],
    "machines": ["x", 2],
    "jobs": [{"name": 1, "vertex": "é\N{WRENCH}", "times": [5, None]}, {"name": "K", "vertex": 'a "b"\\'}],
    "coordinates": {"7": [48.5, -180]},
}
_FULL_SOLUTION = {
    "format": "routeshop-solution/1",
    "status": "feasible",
    "makespan": 15,
    "lower_bound": 9,
    "bound_step": "by hand",
    "a key of another program": [0.5, {"x": None}],
    "starts": {"K": [10, 5], "1": [3, None]},
    "routes": {"2": [[0, 7, 0], [3, "é\N{WRENCH}", 3], [5, 'a "b"\\', 6], [10, "7", 10]]},
    "certificate": {"bound": 15},
}
_DAY = {
    "depot": "a",
    "edges": [["a", "b", 2], ["b", "c", 1]],
    "machines": ["x", "y", 7],
    "jobs": {"b": 2},
    "depots": {"y": "c"},
    "teams": {"vans": ["y", "x"]},
    "constraints": [
        {"kind": "window", "job": "b#1", "machine": "vans", "within": [[0, 1], [1, 3], [9, None]], "name": "door"},
        {"kind": "order", "first": {"job": "b#1", "machine": "y"}, "then": {"job": "b#1", "machine": 7}, "lag": 1},
        {"kind": "shift", "within": [[0, 8], [10, 30]]},
        {"kind": "break", "machine": "7", "duration": 2, "between": [3, 6]},
        {"kind": "break", "duration": 0, "between": [6, 6]},
    ],
}
_DAY_SOLUTION = {
    "status": "feasible",
    "starts": [[None, 1, 3], [12, None, 2]],
    "breaks": {"7": [[6, 6], [4, 6]], "x": [[6, 6]]},
    "routes": {"7": [[0, "a", 0], [2, "b", 4], [8, "a", 8]], "y": [[0, "c", 0], [1, "b", 2], [3, "c", 3]]},
    "certificate": {"format": "routeshop-certificate/3", "bound": 6, "constraints": [0, 2]},
}
_VALUES = [None, True, 0, 1, -1, 2, 0.5, 3.0, 10**16 + 1, 10**19, 10**101, "", "a", "7", "b#1", [], [0], [[]], {}]
_VALUES += ["x", "vans", "shift", "infeasible"]


@pytest.mark.parametrize("escaped", [True, False])
def test_every_key_is_read(checkers, escaped):
    texts = (json.dumps(document, ensure_ascii=escaped) for document in (_FULL, _FULL_SOLUTION))
    assert checkers.agreed(*texts)["optimal"]


def test_compact_jobs_are_named_and_ordered_as_written(checkers):
    instance = {"depot": "a", "edges": [["a", "c", 5], ["a", "b", 1]], "machines": 1, "jobs": {"b": 2, "a": 0, "c": 1}}
    assert checkers.agreed(instance, {"starts": [[1], [2], [9]]})["makespan"] == 15
    assert checkers.agreed(instance, {"starts": {"c#1": [9], "b#2": [1], "b#1": [2]}})["makespan"] == 15
    assert not checkers.agreed(instance, {"starts": [[9], [1], [2]]})["feasible"]


@pytest.mark.parametrize(
    ("written", "makespan"),
    [
        *((two, 6) for two in ("2.0", "2e0", "20E-1", "0.02e+2")),
        *((zero, 4) for zero in ("-0", "0.0", "0e5", "0e99")),
        *(
            (other, None)
            for other in ("2.0000000000000000001", "1e-400", "1e400", "02", "+2", "2.", "0x2", "NaN", '"2"')
        ),
    ],
)
def test_no_number_is_rounded(checkers, written, makespan):
    verdict = checkers.agreed(json.dumps(_PAIR).replace('"b", 2]', f'"b", {written}]'), _STARTS)
    assert (verdict and verdict["makespan"]) == makespan


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b'"machines"', b'"machines": 1, "machines"', "line 1, column 67: duplicate key 'machines'"),
        (b'{"b": 2}', b'{"b": 1, "\\u0062": 1}', "duplicate key 'b'"),
        (b'"machines"', b'"crews": 1, "machines"', "unknown key 'crews'"),
        (b'"machines"', b'"starts": [], "machines"', "this looks like a solution"),
        (b'"machines"', b'"\\u001b[2J": 1, "machines"', "unknown key '?[2J'"),
        (b'{"depot"', b'from,to\n"depot"', "line 1, column 1: expected a JSON object"),
        (b'"machines"', b"machines", "expected a key in double quotes"),
        (b'"machines"', b'/* two */ "machines"', "expected a key in double quotes"),
        (b"2]]", b"2],]", "expected a JSON value"),
        (b"2]]", b"-2]]", "edges[0][2]: must lie between 0 and"),
        (b"}}", b"}} {}", "text after the end"),
        (b"}}", b"}}\0", "text after the end"),
        (b"}}", b"}", "expected ',' or '}'"),
        (b'"b", 2', b'"\xe9", 2', "not UTF-8"),
        (b'"b", 2', b'"\xc1\xa2", 2', "not UTF-8"),
        (b'"b", 2', b'"\\ud800", 2', "surrogate"),
        (b'{"b": 2}', b'{"c": 2}', "jobs.c: unknown vertex 'c'"),
        (b'{"b": 2}', b"[" * 200, "nested too deeply"),
        (b'"edges"', b'"directed": true, "edges"', "no way leads from vertex 'b' back"),
    ],
)
def test_bad_input_is_named(checkers, old, new, cause):
    answer = checkers.proved(json.dumps(_PAIR).encode().replace(old, new), _STARTS)
    assert (answer.code, answer.verdict) == (2, None)
    assert "instance.json: " in answer.error
    assert cause in answer.error


def _changed(document, random):
    holder = document = copy.deepcopy(document)
    while True:
        key = random.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not isinstance(holder[key], list | dict) or random.random() < 0.3:
            break
        holder = holder[key]
    if random.random() < 0.2:
        del holder[key]
    else:
        holder[key] = random.choice(_VALUES)
    return document


@pytest.mark.parametrize(
    ("instance", "solution"),
    [(_FULL, _FULL_SOLUTION), (_PAIR, _STARTS), (_DAY, _DAY_SOLUTION)],
    ids=["full", "compact", "day"],
)
def test_both_read_or_refuse_changed_files_alike(checkers, instance, solution):
    assert checkers.agreed(instance, solution)["valid"]
    random, refused = Random(1), set()
    for _ in range(150):
        refused.add(checkers.agreed(_changed(instance, random), solution) is None)
        refused.add(checkers.agreed(instance, _changed(solution, random)) is None)
    assert refused == {True, False}


_PIECES = [
    *(bytes([byte]) for byte in b' \t\n\f\0"\\/,:-+.0179eE[]{}\x7f\xa0\xff'),
    b"\\u0037",
    b"\xef\xbb\xbf",
    b".0",
    b"",
]


def _damaged(text, random):
    at = random.randrange(len(text) + 1)
    return text[:at] + random.choice(_PIECES) + text[at + random.randrange(2) :]


def test_it_judges_no_damaged_file_otherwise_than_routeshop_check(checkers):
    """It may refuse more, such as other encodings."""
    random, codes = Random(1), set()
    for _ in range(500):
        texts = [json.dumps(part, ensure_ascii=random.random() < 0.5).encode() for part in (_FULL, _FULL_SOLUTION)]
        which = random.randrange(2)
        texts[which] = _damaged(texts[which], random)
        answer = checkers.proved(*texts)
        codes.add(answer.code)
        if answer.code != 2:
            instance, solution = checkers.files(*texts)
            verdict = routeshop.check(routeshop.read_instance(instance), routeshop.read_solution(solution))
            assert [answer.verdict[key] for key in FIELDS] == [getattr(verdict, key) for key in FIELDS], texts
    assert codes >= {0, 1, 2}


@pytest.mark.parametrize(("depth", "read"), [(99, True), (100, False)])
def test_both_allow_the_same_depth(checkers, depth, read):
    text = json.dumps(_STARTS | {"other": "here"}).replace('"here"', "[" * depth + "]" * depth)
    assert (checkers.agreed(_PAIR, text) is not None) == read


@pytest.mark.parametrize(
    ("instance", "solution"),
    [
        (_PAIR | {"jobs": {"b": 10**15}}, _STARTS),
        (_PAIR, _STARTS | {"listed_rows": [{"job": "b#1", "machine": "M1", "start": 2}]}),
    ],
)
def test_what_it_does_not_cover_is_not_verified(checkers, instance, solution):
    answer = checkers.proved(instance, solution)
    assert (answer.code, answer.verdict["valid"]) == (3, None)
    assert answer.verdict["not_verified"]


@pytest.mark.parametrize(
    ("starts", "flags", "code", "words"),
    [
        ([[2, 3], [3, 2]], ["--require-optimal"], 0, "valid, makespan 6: proved optimal"),
        ([[2, 3], [4, 2]], [], 0, "valid, makespan 7; proved: nothing ends before 6"),
        ([[2, 3], [4, 2]], ["--require-optimal"], 3, "valid, makespan 7"),
        ([[2, 2], [3, 3]], [], 1, "invalid: machine number"),
        ([[2, 3], [3, 2]], ["--fast"], 2, "unknown option '--fast'"),
        ([[2, 3], [3, 2]], ["--time-limit", "nan"], 2, "--time-limit: must lie between"),
    ],
)
def test_the_command_line(checkers, starts, flags, code, words):
    done = subprocess.run([PROGRAM, *checkers.files(_PAIR, {"starts": starts}), *flags], capture_output=True, text=True)
    assert done.returncode == code
    assert words in done.stdout + done.stderr


def test_a_file_may_come_from_standard_input(checkers):
    instance, solution = checkers.files(_PAIR, _STARTS)
    done = subprocess.run([PROGRAM, instance, "-"], input=solution.read_text(), capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "valid, makespan 6: proved optimal\n")


def test_routeshop_check_asks_it(checkers, monkeypatch):
    monkeypatch.setenv("PATH", str(PROGRAM.parent), prepend=os.pathsep)
    verdict = routeshop.check(routeshop.Instance(**_FULL), routeshop.Solution(**_FULL_SOLUTION), verified=True)
    assert (verdict.optimal, verdict.verified) == (True, True)
