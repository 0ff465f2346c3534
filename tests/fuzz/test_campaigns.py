"""`fuzz` and `replay` as a user runs them."""

import itertools
import json
import shlex
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import psutil
import pytest

from routeshop import Instance
from routeshop_checker._rules import travel
from routeshop_fuzz._campaign import engine
from routeshop_fuzz._campaign.cases import cases
from routeshop_fuzz._campaign.pools import WorkerDiedError, local_pool
from routeshop_fuzz._campaign.shrinking import shrink
from routeshop_fuzz._failure import Failure
from routeshop_fuzz._properties import Foreign, judge
from tests.reference import ROOT

ROUTESHOP = [sys.executable, "-m", "routeshop"]
GREEDY = shlex.join([sys.executable, str(ROOT / "examples" / "greedy_solver.py"), "{instance}"])
TWO_JOBS = Instance(depot="d", edges=[("d", "a", 3)], machines=2, jobs={"a": 2})


@pytest.fixture
def routeshop(tmp_path):
    def run(*arguments, status):
        ended = subprocess.run([*ROUTESHOP, *arguments], cwd=tmp_path, capture_output=True, text=True, check=False)
        assert ended.returncode == status, ended.stdout + ended.stderr
        return ended

    return run


def program(code, **options):
    return Foreign((sys.executable, "-c", code), f"test-{time.time_ns()}", **{"seconds": 60} | options)


def prints(solution):
    return f"print({json.dumps(solution)!r})"


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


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
        (["--accept-suboptimal"], "need --solver"),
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


def test_a_heuristic_is_accepted_on_request(routeshop):
    routeshop("fuzz", "--solver", GREEDY, "--accept-suboptimal", "--examples", "5", "--solver-timeout", "60", status=0)


def test_the_frozen_failure_opens_whole(routeshop):
    path = ROOT / "tests" / "frozen" / "failure-1.json"
    saved = json.loads(path.read_text(encoding="utf-8"))
    assert Failure.model_validate(saved).model_dump(mode="json", exclude_none=True) == saved
    assert "still failing" in routeshop("replay", str(path), "--solver", GREEDY, status=1).stdout


BEST = {"starts": [[3, 4], [4, 3]]}
LATE = {"starts": [[3, 4], [4, 9]]}


@pytest.mark.parametrize(
    ("code", "options", "finding"),
    [
        (prints(BEST), {}, None),
        ("raise SystemExit(3)", {}, "crash"),
        ("import os; os.abort()", {}, "crash"),
        ("import time; time.sleep(600)", {"seconds": 0.3}, "hang"),
        ("print('<b>hello')", {}, "junk-output"),
        (prints({"makespan": 8}), {}, "junk-output"),
        (prints({"starts": [[3.5, 4], [4, 3]]}), {}, "junk-output"),
        ("while True: print('x' * 9999)", {}, "endless-output"),
        (prints({"starts": [[3, 3], [4, 4]]}), {}, "infeasible"),
        (prints(BEST | {"makespan": 7}), {}, "false-claim"),
        (prints(LATE | {"status": "optimal"}), {"accept_suboptimal": True}, "false-claim"),
        (prints(LATE | {"lower_bound": 9}), {"accept_suboptimal": True}, "false-claim"),
        (prints(LATE), {}, "suboptimal"),
        (prints(LATE), {"accept_suboptimal": True}, None),
        (prints(LATE), {"accept_suboptimal": True, "hold_to_ratios": True}, "over-ratio"),
        (f"assert 'travel_times' in input(); {prints(BEST)}", {"matrix": True}, None),
        (f"assert '\"vertex\"' in input(); {prints(BEST)}", {"listed_jobs": True}, None),
    ],
)
def test_each_way_of_going_wrong_is_a_finding_of_its_own(code, options, finding):
    judgement = judge(TWO_JOBS, 0, program(code, **options))
    assert [failure.property for failure in judgement.failures] == ([f"solver-{finding}"] if finding else [])
    assert judgement.passed == ([] if finding else ["solver"])


def spawning(path):
    """A program that starts a sleeper in a session of its own, and writes down which."""
    sleeper = "subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(600)'], start_new_session=True)"
    return f"import subprocess, sys, time; print({sleeper}.pid, file=open({str(path)!r}, 'w'), flush=True)"


def test_no_child_is_left_behind(tmp_path):
    assert judge(TWO_JOBS, 0, program(f"{spawning(tmp_path / 'pid')}; {prints(BEST)}")).passed
    assert wait_for(lambda: has_ended(int((tmp_path / "pid").read_text())))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_campaign_leaves_no_child(tmp_path, stop):
    pid = tmp_path / "pid"
    solver = shlex.join([sys.executable, "-c", f"{spawning(pid)}; time.sleep(600)"])
    command = [*ROUTESHOP, "fuzz", "--solver", solver, "--solver-timeout", "600", "--workers", "1"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as campaign:
        wait_for(lambda: pid.exists() and pid.read_text())
        family = psutil.Process(campaign.pid).children(recursive=True)
        campaign.send_signal(stop)
        assert campaign.wait(120) == 130
    assert wait_for(lambda: all(has_ended(process.pid) for process in family))


def test_a_seed_fixes_the_cases_and_shards_split_them(monkeypatch):
    def first(seed):
        return list(itertools.islice(cases(seed, general=True, larger=True), 9))

    def shard(number):
        taken = []
        monkeypatch.setattr(engine._Campaign, "run", lambda _, stream: taken.extend(stream))
        engine.run(engine.Settings(5, 60, 9, 1, (number, 2)), print)
        return taken

    assert first(5) != first(6)
    assert (shard(1), shard(2)) == (first(5)[::2], first(5)[1::2])


def test_a_planted_fault_is_found_and_shrunk(monkeypatch):
    right = travel.judge_travel
    monkeypatch.setattr(travel, "judge_travel", lambda *arguments: right(*arguments) - 1)
    instance = Instance(depot="d", edges=[("d", "a", 30), ("a", "b", 7)], machines=3, jobs={"a": 1, "b": 2})
    [failure] = judge(instance, 0, None, only="checker-agrees").failures
    assert shrink(failure, None, 60).instance == Instance(depot="d", edges=[], machines=1, jobs={})
    assert shrink(failure, None, 0) == failure


def test_a_worker_that_dies_costs_one_case():
    with local_pool(1) as pool:
        with pytest.raises(WorkerDiedError):
            pool.submit(signal.raise_signal, signal.SIGKILL).result()
        assert pool.submit(abs, -2).result() == 2


def test_a_dask_cluster_finishes_the_campaign_when_a_worker_is_lost(tmp_path):
    dask, found = shutil.which("dask", path=Path(sys.executable).parent), tmp_path / "scheduler.json"
    quiet = {"cwd": tmp_path, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", found]
    started = [subprocess.Popen([dask, "scheduler", "--port", "0", *local], **quiet)]
    try:
        address = json.loads(wait_for(lambda: found.exists() and found.read_text()))["address"]
        started += [
            subprocess.Popen([dask, "worker", "--nthreads", "1", "--no-nanny", *local], **quiet) for _ in range(2)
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
