"""`fuzz` and `replay` as a user runs them."""

import itertools
import json
import re
import shlex
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import routeshop_fuzz
from routeshop_fuzz import Failure
from routeshop_fuzz._campaign.cases import Mix, cases
from routeshop_fuzz._campaign.pools import WorkerDiedError, pool_for
from tests.fuzz.helpers import GREEDY, GREEDY_LINES, ROUTESHOP, greedy, python, wait_for
from tests.reference import ROOT


def test_a_clean_campaign_reports_and_leaves_nothing_else(routeshop, tmp_path):
    ended = routeshop(
        "fuzz", "--examples", "4", "--seed", "7", "--workers", "1", "--json", "--junit", "r.xml", status=0
    )
    report = json.loads(ended.stdout)
    assert ended.stderr.startswith("seed 7\n")
    assert (report["seed"], report["judged"] + report["undecided"], report["findings"]) == (7, 4, [])
    assert ElementTree.parse(tmp_path / "r.xml").getroot().get("failures") == "0"
    assert [path.name for path in tmp_path.iterdir()] == ["r.xml"]


def test_a_campaign_that_judges_nothing_is_undecided(routeshop, tmp_path):
    routeshop("fuzz", "--time-limit", "0", "--junit", "r.xml", status=3)
    assert ElementTree.parse(tmp_path / "r.xml").getroot().get("errors") == "1"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--solver", "no-such-program-here"], "cannot start"),
        (["--shard", "3/2"], "K/N"),
        (["--time-limit", "nan"], "--time-limit"),
        (["--max-gap", "0"], "need --solver"),
        (["--solver", GREEDY, "--solver-lines"], "cannot have {instance}"),
    ],
)
def test_bad_usage_is_named(routeshop, arguments, cause):
    assert cause in routeshop("fuzz", *arguments, status=2).stderr


def test_a_finding_is_shrunk_saved_and_replayed(routeshop, tmp_path):
    ended = routeshop("fuzz", "--solver", GREEDY, "--seed", "1", "--examples", "6", "--junit", "r.xml", status=1)
    [path] = (tmp_path / "fuzz-failures").iterdir()
    saved = json.loads(path.read_text(encoding="utf-8"))
    assert ended.stdout.startswith("seed 1\n")
    assert (saved["property"], "suboptimal" in saved["message"]) == ("solver-suboptimal", True)
    assert ElementTree.parse(tmp_path / "r.xml").find("testcase/failure").get("message") == saved["message"]
    assert "still failing" in routeshop("replay", "fuzz-failures", "--solver", GREEDY, status=1).stdout
    ours = shlex.join([*ROUTESHOP, "solve", "{instance}", "--json"])
    assert "fixed" in routeshop("replay", str(path), "--solver", ours, "--solver-timeout", "60", status=0).stdout
    assert "needs --solver" in routeshop("replay", str(path), status=2).stderr
    assert path.exists()


def test_a_saved_failure_is_an_instance_and_a_solution(routeshop, tmp_path):
    path = str(ROOT / "tests" / "frozen" / "failure-2.json")
    saved = json.loads(Path(path).read_text(encoding="utf-8"))
    assert json.loads(routeshop("solve", path, "--json", status=0).stdout)["makespan"] == saved["optimal"]["makespan"]
    assert json.loads(routeshop("check", path, "--json", status=0).stdout)["makespan"] > saved["optimal"]["makespan"]
    routeshop("plot", path, "-o", "answer.svg", status=0)
    assert "<svg" in (tmp_path / "answer.svg").read_text(encoding="utf-8")


def test_replay_goes_on_where_shrinking_was_cut_short(routeshop, tmp_path):
    solver = ["--solver", GREEDY_LINES, "--solver-lines", "--solver-timeout", "60"]
    flags = ["--seed", "1", "--examples", "6", "--workers", "1", "--max-gap", "0", "--shrink-time", "0"]
    assert "shrinking was cut short" in routeshop("fuzz", *solver, *flags, status=1).stdout
    [large] = (tmp_path / "fuzz-failures").iterdir()
    ended = routeshop("replay", str(large), *solver, "--shrink", "--shrink-time", "600", "--json", status=1)
    before, after = (
        Failure.model_validate_json(Path(path).read_bytes())
        for path in (large, json.loads(ended.stdout)["failures"][0]["shrunk"])
    )
    assert (after.property, after.shrinking, after.campaign_seed) == ("solver-over-gap", "finished", 1)
    assert len(after.instance.edges) < len(before.instance.edges)


def test_a_json_report_cannot_pose_as_a_command_of_ci(routeshop):
    solver = shlex.join(python("print('###[error]x')"))
    ended = routeshop("fuzz", "--solver", solver, "--examples", "1", "--shrink-time", "0", "--json", status=1)
    assert "##" not in ended.stdout
    assert json.loads(ended.stdout)["findings"][0]["output"] == "###[error]x"


@pytest.mark.parametrize("version", [1, 2, 3])
def test_the_frozen_failures_open_whole(routeshop, version):
    path = ROOT / "tests" / "frozen" / f"failure-{version}.json"
    saved = json.loads(path.read_text(encoding="utf-8"))
    assert Failure.model_validate(saved).model_dump(mode="json", exclude_none=True) == saved
    assert "still failing" in routeshop("replay", str(path), "--solver", GREEDY, status=1).stdout


def test_the_workflow_needs_nothing_that_a_fork_lacks():
    workflow = (ROOT / "examples" / "fuzz-workflow.yml").read_text(encoding="utf-8")
    assert not re.search(r"\b(vars|secrets)\.\w", workflow)
    assert set(re.findall(r"\$([A-Z]+)", workflow)) == set(re.findall(r"^  ([A-Z]+): \S", workflow, re.MULTILINE))


def test_the_workflow_asks_for_more_than_unit_times_and_its_solver_passes():
    workflow = (ROOT / "examples" / "fuzz-workflow.yml").read_text(encoding="utf-8")
    kinds = {flag[2:].replace("-", "_"): True for flag in re.search(r"KINDS: ([^#]*)", workflow)[1].split()}
    report = routeshop_fuzz.fuzz(greedy, examples=60, seed=1, accept_suboptimal=True, solver_timeout=60, **kinds)
    assert (report.judged, report.findings, report.not_tried) == (60, [], ["constraints", "teams"])


def test_a_seed_fixes_the_cases_and_shards_split_them():
    def first(seed):
        return [case for case, _ in itertools.islice(cases(seed, Mix()), 9)]

    def shard(number):
        given = []
        keywords = {"seed": 5, "examples": 9, "shard": (number, 2), "accept_suboptimal": True}
        routeshop_fuzz.fuzz(lambda instance: given.append(instance) or greedy(instance), **keywords)
        return given

    assert first(5) != first(6)
    assert (shard(1), shard(2)) == (first(5)[::2], first(5)[1::2])


def test_a_worker_that_dies_costs_one_case():
    with pool_for(None, 1) as pool:
        with pytest.raises(WorkerDiedError):
            pool.submit(signal.raise_signal, signal.SIGKILL).result()
        assert pool.submit(abs, -2).result() == 2


def test_a_dask_cluster_finishes_the_campaign_when_a_worker_is_lost(tmp_path):
    dask, found = [sys.executable, "-m", "dask"], tmp_path / "scheduler.json"
    quiet = {"cwd": tmp_path, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", found]
    started = [subprocess.Popen([*dask, "scheduler", "--port", "0", *local], **quiet)]
    try:
        address = json.loads(wait_for(lambda: found.exists() and found.read_text()))["address"]
        started += [
            subprocess.Popen([*dask, "worker", "--nthreads", "1", "--no-nanny", *local], **quiet) for _ in range(2)
        ]
        # The program under test notes which worker ran it, so that one can be ended while it is busy.
        log, greedy = tmp_path / "parents", ROOT / "examples" / "greedy_solver.py"
        code = (
            f"import os, runpy, time; print(os.getppid(), file=open({str(log)!r}, 'a'), flush=True)\n"
            f"while not os.path.exists({str(tmp_path / 'go')!r}): time.sleep(0.02)\n"
            f"runpy.run_path({str(greedy)!r}, run_name='__main__')"
        )
        solver = ["--solver", shlex.join([sys.executable, "-c", code, "{instance}"]), "--solver-timeout", "600"]
        command = [*ROUTESHOP, "fuzz", "--scheduler", address, "--examples", "12", "--seed", "2", "--json", *solver]
        started.append(subprocess.Popen([*command, "--accept-suboptimal"], cwd=tmp_path, stdout=subprocess.PIPE))
        wait_for(lambda: log.exists() and set(log.read_text().split()) == {str(worker.pid) for worker in started[1:3]})
        started[1].kill()
        (tmp_path / "go").touch()
        report = json.loads(started[-1].communicate(timeout=300)[0])
        assert (started[-1].returncode, report["judged"] + report["undecided"], report["findings"]) == (0, 12, [])
        assert len(log.read_text().split()) == 13
    finally:
        (tmp_path / "go").touch()
        for process in started:
            process.kill()
            process.wait()
