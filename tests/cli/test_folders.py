import csv
import json
import os
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def cases(folder):
    os.mkdir("cases")
    shutil.copy("pair.json", "cases")
    shutil.copy("pumps.json", "cases")


def results(output):
    return {row["instance"]: row for row in json.loads(output.stdout)["results"]}


def test_a_folder_is_solved_and_checked(run):
    Path("cases/README.md").write_text("Two cases.")
    table = run("solve cases -o plans").stdout
    assert re.search(r"^pumps.json +optimal +20 +20 +20 ", table, re.MULTILINE)
    assert "2 instances: 2 optimal\nnote: skipped README.md" in table
    assert sorted(os.listdir("plans")) == ["pair.json", "pumps.json"]
    assert results(run("check cases plans --require-optimal --json"))["pair.json"]["verdict"]["makespan"] == 6


def test_solutions_can_lie_beside_their_instances(run):
    for _ in range(2):
        assert "2 instances" in run("solve cases -o cases").stdout
    assert Path("cases/pair.json").read_text() == Path("pair.json").read_text()
    assert "2 instances: 2 optimal" in run("check cases cases").stdout


def test_files_of_one_stem_get_a_solution_each(run):
    shutil.copy("pumps.json", "cases/pair.txt")
    run("solve cases -o plans")
    assert [row["makespan"] for row in results(run("check cases plans --json")).values()] == [6, 20, 20]


def test_a_bad_file_does_not_stop_the_others(run):
    Path("cases/broken.json").write_text('{"depot": ')
    rows = results(run("solve cases --json", 2))
    assert "broken.json" in rows["broken.json"]["error"]
    assert rows["pumps.json"]["solution"]["makespan"] == 20


def test_the_status_is_the_worst(run):
    run("solve cases -o plans")
    shutil.copy("slow.json", "plans/pair.json")
    run("check cases plans --require-optimal", 3)
    shutil.copy("slow.json", "plans/pumps.json")
    assert "1 valid, 1 invalid" in run("check cases plans --require-optimal", 1).stdout
    os.remove("plans/pair.json")
    assert "no solution" in run("check cases plans", 2).stderr


def test_two_solutions_for_one_instance_are_refused(run):
    run("solve cases -o plans")
    run("solve pair.json -o plans/pair.csv")
    assert "several solutions" in run("check cases plans", 2).stderr


def test_no_solution_goes_over_another_instance(run):
    os.mkdir("plans")
    os.symlink("../cases/pumps.json", "plans/pair.json")
    assert "overwrite" in run("solve cases -o plans", 2).stderr
    assert Path("cases/pumps.json").read_text() == Path("pumps.json").read_text()


def test_ctrl_c_ends_the_whole_folder(run, doctor):
    doctor("solve", lambda result: replace(result, interrupted=True))
    assert "1 instance to go" in run("solve cases -o plans", 130).stdout
    assert os.listdir("plans") == ["pair.json"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve empty", "no instance"),
        ("check empty empty", "no instance"),
        ("check cases best.json", "not a folder"),
        ("solve cases -o best.json", "needs a folder"),
        ("solve cases --plot a.svg", "one schedule"),
    ],
)
def test_what_a_folder_cannot_do(run, line, cause):
    os.mkdir("empty")
    assert cause in run(line, 2).stderr


SHUT = {"depot": "a", "edges": [["a", "b", 2]], "machines": 1, "jobs": {"b": 1}}
SHUT["constraints"] = [{"kind": "shift", "within": [[0, 4]]}]


def table_of(path):
    rows = csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines())
    return [(row["instance"], row["result"], row["makespan"], row["exit"]) for row in rows]


def test_the_table_has_impossible_instances_and_may_lie_among_them(run):
    Path("cases/=shut.json").write_text(json.dumps(SHUT))
    expected = [("'=shut.json", "infeasible", "", "5"), ("pair.json", "optimal", "6", "0")]
    for line in "solve cases -o plans", "check cases plans":
        run(f"{line} --table cases/results.csv", 5)
        assert table_of("cases/results.csv") == [*expected, ("pumps.json", "optimal", "20", "0")]


def test_a_file_name_makes_no_folder_and_the_table_goes_over_no_input(run):
    assert "--table" in run("solve cases -o results.csv", 2).stderr
    assert not Path("results.csv").exists()
    shutil.copy("roads.csv", "cases")
    assert "overwrite" in run("solve cases --table cases/roads.csv", 2).stderr
    assert "is none" in run("solve pair.json --table results.csv", 2).stderr


def test_a_cluster_without_our_files_does_a_folder_though_a_worker_is_lost(run, tmp_path):
    distributed = pytest.importorskip("distributed")
    Path("cases/shut.json").write_text(json.dumps(SHUT))
    Path("cases/broken.json").write_text("{")
    elsewhere, marker = tmp_path / "elsewhere", tmp_path / "lost"
    elsewhere.mkdir()

    def move_and_plan_to_die_once():
        from routeshop._commands import solving

        os.chdir(elsewhere)
        real = solving.solve_file

        def solve_file(source, request):
            if "pumps" in source and not marker.exists():
                marker.touch()
                os._exit(9)
            return real(source, request)

        solving.solve_file = solve_file

    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path, "silence_logs": 100}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        cluster.get_client() as client,
    ):
        client.register_worker_callbacks(move_and_plan_to_die_once)
        for line in "solve cases -o plans", "check cases plans":
            run(f"{line} --table results.csv --scheduler {cluster.scheduler_address}", 2)
            assert [row[1] for row in table_of("results.csv")] == ["bad input", "optimal", "optimal", "infeasible"]
    assert marker.exists()
    run("check pumps.json plans/pumps.json --require-optimal")
