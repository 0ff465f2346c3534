"""Job shops and TSPs with time windows."""

import csv

import pytest

from routeshop import InputError, Solution, read_instance
from routeshop._commands.published import beside_verdict
from routeshop._judged import Judged
from tests.reference import SHARED, needs_shared

PAIRS = "2 3\n1 7 0 3 2 0\n2 6 0 4 1 9\n"
TAILLARD = "Nb of jobs, Nb of Machines\n2 3 0 0 0 0\nTimes\n7 3 0\n6 4 9\nMachines\n2 1 3\n3 1 2\n"
TSPTW = "3\n0 1.5 9\n1.50 10.125 2.25\n9 2.25 10\n0 100\n2 4.1\n0 50\n# Sum of service times: 20\n"


@pytest.mark.parametrize("text", [PAIRS, TAILLARD, "2 3\n2 7 1 3 3 0\n3 6 1 4 2 9\n"])
def test_a_job_shop_keeps_its_order(load, text):
    instance = load(text, job_shop=True).instance
    assert [job.times for job in instance.jobs] == [[3, 7, 0], [4, 9, 6]]
    orders = [(each.first.job, each.first.machine, each.then.job, each.then.machine) for each in instance.constraints]
    assert [" ".join(order) for order in orders] == ["J1 M2 J1 M1", "J1 M1 J1 M3", "J2 M3 J2 M1", "J2 M1 J2 M2"]


def test_a_tsptw_is_scaled_exactly(load):
    loaded = load(TSPTW)
    assert loaded.instance.travel_times == [[0, 150, 900], [150, 0, 225], [900, 225, 0]]
    assert [(job.vertex, job.times) for job in loaded.instance.jobs] == [("1", [0]), ("2", [0])]
    rules = [(each.kind, each.within) for each in loaded.instance.constraints]
    assert rules == [("shift", [(0, 10000)]), ("window", [(200, 410)]), ("window", [(0, 5000)])]
    assert loaded.tour_scale == 100


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (PAIRS, {}, "--job-shop reads it with .* --open-shop without"),
        (PAIRS, {"job_shop": True, "open_shop": True}, "not both"),
        (PAIRS.replace("2 6", "0 6"), {"job_shop": True}, "line 3: each machine must be listed exactly once"),
        ("2 3\n1 2 3\n4 5 6\n", {"job_shop": True}, "line 2: 3 numbers, but --job-shop wants pairs"),
        (TSPTW, {"job_shop": True}, "--job-shop does not apply"),
        (TSPTW, {"round_up": True}, "read exactly"),
        (TSPTW, {"start": "08:00"}, "a step is 1/100"),
        (TSPTW.replace("0 50\n", ""), {}, "3 nodes, each with a row and a window, but 5 lines"),
        (TSPTW.replace("9 2.25 10", "9 2.25"), {}, "line 4: 2 numbers"),
        (TSPTW.replace("2 4.1", "5 4.1"), {}, "line 6: the window closes at 4.1"),
        (TSPTW.replace("2 4.1", "-2 4.1"), {}, "line 6: the time -2 is negative"),
        (TSPTW.replace("4.1", "4.0000000000000001"), {}, "above the limit"),
    ],
)
def test_refusals(load, text, options, message):
    with pytest.raises(InputError, match=message):
        load(text, **options)


def remarks(loaded, starts):
    judged = Judged.of(loaded.problem, Solution(starts=[[start] for start in starts]))
    assert judged.verdict.valid
    return "\n".join(beside_verdict(judged, loaded.tour_scale))


def test_the_summary_has_the_files_units_and_says_that_a_machine_may_pass_through(load):
    said = remarks(load(TSPTW), [200, 425])
    assert "own units: makespan 8," in said
    assert "is not metric" in said
    assert "may be longer" in said


@pytest.mark.parametrize(("starts", "direct"), [([2, 1], True), ([2, 3], False)])
def test_the_summary_says_when_all_roads_are_direct(load, starts, direct):
    said = remarks(load("3\n0 9 1\n1 0 1\n9 1 0\n0 99\n0 99\n0 99\n"), starts)
    assert ("only direct roads" in said) == direct


def test_jobs_that_start_together_may_be_done_in_either_order(load):
    assert "only direct roads" in remarks(load("3\n0 9 1\n1 0 0\n9 0 0\n0 99\n0 99\n0 99\n"), [1, 1])


def test_a_metric_matrix_needs_no_remark(load):
    assert not remarks(load("2\n0 5\n5 0\n0 99\n0 99\n"), [5])


@needs_shared
def test_the_public_files_have_their_listed_sizes_and_scales(load):
    folder = SHARED / "public-data"
    for row in list(csv.DictReader((folder / "tsptw/optima.csv").read_text(encoding="utf-8").splitlines()))[::6]:
        loaded = load((folder / "tsptw" / row["set"] / row["file"]).read_bytes())
        assert (len(loaded.instance.vertices), loaded.tour_scale) == (int(row["nodes"]), int(row["scale"]))
    for path in (folder / "jobshop").glob("*[0-9]"):
        shop = read_instance(path, job_shop=True)
        assert len(shop.constraints) == len(shop.jobs) * (shop.machines - 1)
