"""What only a real process shows: signals, terminals, pipes, encodings and the modules loaded."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from routeshop._generate import generate

pty = pytest.importorskip("pty")
ROUTESHOP = [sys.executable, "-m", "routeshop"]


def routeshop(line, **settings):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | settings
    return subprocess.run([*ROUTESHOP, *line.split()], text=True, timeout=300, **streams)


def script(code, line=""):
    return subprocess.run([sys.executable, "-c", code, *line.split()], capture_output=True, text=True, timeout=300)


def loaded_by(line):
    report = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    done = script(f"{report}\nfrom routeshop.__main__ import main; main()", line)
    assert done.returncode == 0
    return {module.split(".")[0] for module in done.stderr.split()}


def test_check_loads_no_solver_and_no_engine(run):
    run("solve pumps.json -o plan.json")
    loaded = loaded_by("check pumps.json plan.json --require-optimal")
    engines = {
        "routeshop_solver",
        "routeshop_fuzz",
        "z3",
        "highspy",
        "ortools",
        "scipy",
        "pyvrp",
        "numba",
        "llvmlite",
        "hypothesis",
    }
    assert "routeshop_checker" in loaded
    assert not loaded & {*engines, "matplotlib", "openpyxl", "rich"}


def test_help_loads_nothing_heavy():
    loaded = loaded_by("--help")
    assert "typer" in loaded
    assert not loaded & {"numpy", "pydantic", "rich", "routeshop_checker"}


def test_a_terminal_shows_the_bounds_and_ctrl_c_writes_the_best(run):
    Path("hard.json").write_text(generate("euclid", vertices=40, machines=8, times=(1, 99)).model_dump_json())
    screen, terminal = pty.openpty()
    command = [*ROUTESHOP, "solve", "hard.json", "-o", "plan.json", "--json", "--time-limit", "250"]
    with (
        open("printed.json", "wb") as printed,
        subprocess.Popen(
            command,
            stdout=printed,
            stderr=terminal,
            env=os.environ | {"TERM": "xterm"},
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process,
    ):
        os.close(terminal)
        shown = b""
        while b"lower bound" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        while b"best so far" not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    assert process.returncode == 130
    assert json.loads(Path("printed.json").read_text()) == json.loads(Path("plan.json").read_text())
    run("check hard.json plan.json")


def test_ctrl_c_while_writing_lets_the_file_be_finished(run, monkeypatch):
    from routeshop._commands import outputs

    real = outputs.solution_file
    monkeypatch.setattr(outputs, "solution_file", lambda *given: signal.raise_signal(signal.SIGINT) or real(*given))
    run("solve pair.json -o plan.json", 130)
    run("check pair.json plan.json")


def test_a_stuck_thread_does_not_hold_the_process():
    stuck = "import threading; threading.Thread(target=threading.Event().wait).start()"
    done = script(f"{stuck}\nfrom routeshop.__main__ import main; main()", "check pair.json clash.json")
    assert (done.returncode, done.stderr) == (1, "")


@pytest.mark.parametrize(("line", "status"), [("solve pair.json --json", 0), ("check pair.json clash.json", 1)])
def test_a_closed_pipe_changes_no_status(line, status):
    reader, writer = os.pipe()
    os.close(reader)
    done = routeshop(line, stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (status, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this system has no /dev/full")
def test_a_full_disk_is_no_success():
    with open("/dev/full", "w") as full:
        done = routeshop("convert pair.json", stdout=full)
    assert done.returncode == 2
    assert done.stderr.startswith("routeshop: standard output: cannot write")


def test_an_ascii_terminal_gets_escapes_but_json_stays_utf8():
    Path("far.json").write_text('{"name": "東京", "depot": "é", "machines": 1, "jobs": {"é": 1}}', encoding="utf-8")
    done = routeshop("solve far.json -o /dev/stdout", env=os.environ | {"PYTHONIOENCODING": "ascii"}, encoding="utf-8")
    assert json.loads(done.stdout)["starts"] == {"é#1": [0]}
    assert done.stderr.startswith(r"\u6771\u4eac: 1 job")


def test_a_file_on_standard_input_is_an_input_too():
    with open("pair.json") as file:
        done = routeshop("solve - -o pair.json", stdin=file)
    assert done.returncode == 2
    assert "overwrite standard input" in done.stderr


def test_the_api_is_silent_in_an_unguarded_script():
    Path("solver.py").write_text("raise SystemExit('a file of the user shadowed one of ours')")
    done = script("import routeshop as r; i = r.read_instance('pumps.json'); assert r.check(i, r.solve(i)).optimal")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
