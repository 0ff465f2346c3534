"""`python -m routeshop_checker` reads JSON as `routeshop check` does, and ends with the same codes."""

import errno
import json
import runpy
import subprocess
import sys

import pytest

from tests.reference import ROOT

MILL = '{"depot": "yard", "edges": [["yard", "mill", 4.0]], "machines": 2, "jobs": {"mill": 1}}'


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run(solution, *flags, instance=MILL, encoding="utf-8"):
        (tmp_path / "i.json").write_text(instance, encoding=encoding)
        (tmp_path / "s.json").write_text(solution, encoding="utf-8")
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", ["", "i.json", "s.json", *flags])
        with pytest.raises(SystemExit) as ended:
            runpy.run_module("routeshop_checker", run_name="__main__")
        return ended.value.code, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize(
    ("solution", "flags", "code", "words"),
    [
        ('{"starts": [[4, 5]]}', ["--require-optimal"], 0, "valid, makespan 10: optimal"),
        ('{"starts": [[4, 6]]}', [], 0, "optimality is not certified"),
        ('{"starts": [[4, 6]]}', ["--require-optimal"], 3, "certified lower bound: 10"),
        ('{"starts": [[4, 4]]}', [], 1, "job-overlap: machine 'M2'"),
        ('{"starts": [[4, 5]], "certificate": {"bound": 11}}', [], 1, "the start times are feasible"),
        ('{"makespan": 10, "certificate": {"bound": 10}}', [], 3, "only the lower bound was checked"),
        ('{"starts": [[4, 4]], "starts": [[4, 5]]}', [], 2, "s.json: line 1, column 22: duplicate key 'starts'"),
        ('{"starts": [[4, 5.5]]}', [], 2, "starts[0][1]: must be a valid integer, not 5.5"),
        ('{"starts": [[4, NaN]]}', [], 2, "NaN is not a number"),
        ('{"starts": [[4, 5]]', [], 2, "broken JSON"),
        ("[]", [], 2, "it must be an object"),
        ('{"x": ' + "[" * 200 + "]" * 200 + "}", [], 2, "nested deeper"),
        ('{"makespan": ' + "9" * 5000 + "}", [], 2, "more digits"),
        (MILL, [], 2, "this looks like an instance"),
    ],
    ids=range(14),
)
def test_exit_codes_and_words(run, solution, flags, code, words):
    ended, said = run(solution, *flags)
    assert ended == code
    assert words in said


def test_that_no_schedule_exists_is_exit_5_only_with_a_proof(run):
    names = "impossible-instance-3", "impossible-answer-3", "breaks-instance-3"
    day, proof, possible = ((ROOT / "tests" / "frozen" / f"{name}.json").read_text(encoding="utf-8") for name in names)
    code, said = run(proof, "--require-optimal", instance=day)
    assert (code, said.splitlines()[-1][-6:]) == (5, ": 0, 2")
    assert run(proof, instance=possible)[0] == 1
    assert [run(f'{{"status": "{status}"}}', instance=day)[0] for status in ("infeasible", "unknown")] == [3, 3]


@pytest.mark.parametrize(("number", "code"), [(errno.EPIPE, 0), (errno.EINVAL, 0), (errno.ENOSPC, 2)])
def test_a_closed_pipe_leaves_the_exit_code_as_it_is_but_a_full_disk_does_not(run, monkeypatch, tmp_path, number, code):
    def fail(_):
        raise OSError(number, "it cannot be written")

    with (tmp_path / "out").open("w", encoding="utf-8") as out, monkeypatch.context() as patch:
        patch.setattr(out, "write", fail)
        patch.setattr(sys, "stdout", out)
        assert run('{"starts": [[4, 5]]}')[0] == code


def test_json_and_encodings(run):
    for encoding in ("utf-8-sig", "utf-16"):
        assert json.loads(run('{"starts": [[4, 5]]}', "--json", encoding=encoding)[1])["travel"] == 16
    assert run("{}", instance='{"depot": "é"}', encoding="cp1252")[0] == 2
    assert "this looks like a solution" in run("{}", instance='{"starts": []}')[1]


def test_it_loads_nothing_else_of_routeshop():
    code = "import sys, routeshop_checker.__main__; print(*{name.split('.')[0] for name in sys.modules})"
    loaded = set(
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    )
    assert "routeshop_checker" in loaded
    assert not loaded & {"routeshop", "routeshop_solver", "routeshop_fuzz", "typer", "orjson", "scipy", "z3"}
