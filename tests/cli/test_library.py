"""What Python users expect: DataFrames, open files, rows, a way to stop, and a word on each parameter."""

import inspect
import io
import re
import threading

import numpy as np
import pandas as pd
import pytest

import routeshop
from routeshop import InputError, Instance, read_instance

ROADS = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "time": [2, 1]})
MATRIX = [[0, 2, 5], [3, 0, 1], [5, 1, 0]]
BARE = {"machines": 1, "jobs_per_vertex": 1}


def test_frames_and_open_files_are_read_as_their_files():
    expected = read_instance("roads.csv", jobs="jobs.csv", machines=2)
    assert read_instance(ROADS, jobs=pd.read_csv("jobs.csv"), machines=np.int64(2)) == expected
    assert (
        read_instance(ROADS.set_index(["from", "to"]), jobs=io.StringIO("vertex,count\nb,2\nc,1\n"), machines=2)
        == expected
    )
    assert read_instance(ROADS.set_axis([7, 3]), jobs="jobs.csv", machines=2) == expected
    with open("roads.csv", "rb") as roads, open("jobs.csv") as jobs:
        instance = read_instance(roads, jobs=jobs, machines=2)
    assert instance == expected
    with pytest.raises(InputError, match="overwrite"):
        routeshop.write_solution(routeshop.solve(instance), "jobs.csv")


@pytest.mark.parametrize("names", [None, list("abc"), [10, 20, 30]])
@pytest.mark.parametrize("kind", [int, float, "Int64"])
def test_a_frame_may_be_a_matrix(names, kind):
    instance = read_instance(pd.DataFrame(MATRIX, names, names).astype(kind), **BARE)
    assert (instance.vertices, instance.travel_times) == (list(map(str, names or range(3))), MATRIX)


@pytest.mark.parametrize(("time", "up"), [(1.125, 2), (2.0000000000000004, 3), (1e-7, 1), (np.float32(2.5), 3)])
def test_a_float_is_rounded_only_on_request(time, up):
    frame = ROADS.assign(time=[time, time])
    with pytest.raises(InputError, match=r"<path: DataFrame>: line 2.*fractional"):
        read_instance(frame, **BARE)
    assert read_instance(frame, round_up=True, **BARE).edges[0][2] == up


def test_missing_values_skip_a_job_and_durations_keep_their_length():
    jobs = pd.DataFrame({"job": ["X", "Y"], "site": ["b", "c"], "Plumber": [30, np.nan]})
    jobs["Electrician"] = pd.to_timedelta([None, "1h30min"])
    assert [job.times for job in read_instance(ROADS, jobs=jobs).jobs] == [[30, None], [None, 90]]


def test_what_cannot_be_read_is_named():
    with pytest.raises(InputError, match="jobs: must be a path, an open file or a DataFrame, not list"):
        read_instance(ROADS, jobs=[1])
    (closed := io.StringIO()).close()
    with pytest.raises(InputError, match="path: cannot read the file"):
        read_instance(closed)


def test_operations_are_rows_that_can_be_read_back():
    instance = read_instance("pair.json")
    frame = pd.DataFrame(routeshop.operations(instance, routeshop.read_solution("best.json")))
    assert list(frame.columns) == ["job", "machine", "vertex", "start", "end"]
    assert frame.values.tolist()[1:3] == [["b#2", "M1", "b", 3, 4], ["b#2", "M2", "b", 2, 3]]
    assert routeshop.check(instance, routeshop.read_solution(frame, instance)).makespan == 6
    with pytest.raises(InputError, match="does not fit"):
        routeshop.operations(read_instance("pumps.json"), routeshop.read_solution("best.json"))


def test_an_impossible_day_is_a_solution_like_any():
    fields = read_instance("pair.json").model_dump(exclude={"format"})
    instance = Instance.model_validate(fields | {"constraints": [{"kind": "shift", "within": [[0, 5]]}]})
    solution = routeshop.solve(instance)
    assert (solution.status, solution.conflict, solution.starts) == ("infeasible", [0], None)
    routeshop.write_solution(solution, "none.json")
    assert routeshop.check(instance, routeshop.read_solution("none.json")).no_schedule
    with pytest.raises(InputError, match="no start times"):
        routeshop.operations(instance, solution)
    assert routeshop.solve(instance, time_limit=0).status in ("unknown", "infeasible")


def test_stop_ends_a_search_that_has_no_limit():
    times = np.random.default_rng(0).integers(1, 99, (12, 12))
    jobs = [{"name": f"J{job}", "vertex": "bc"[job % 2], "times": row} for job, row in enumerate(times)]
    instance = Instance(depot="a", edges=[("a", "b", 20), ("b", "c", 30)], machines=12, jobs=jobs)
    stop, seen = threading.Event(), []

    def watch(now):
        seen.append(now)
        if now.makespan is not None:
            stop.set()

    solution = routeshop.solve(instance, time_limit=float("inf"), stop=stop, on_progress=watch)
    assert solution.status == "feasible"
    assert isinstance(seen[0], routeshop.Progress)
    assert routeshop.certify(instance, solution, time_limit=float("inf"), stop=stop).starts == solution.starts


@pytest.mark.parametrize("name", [name for name in routeshop.__all__ if name.islower()])
def test_each_function_documents_every_parameter(name):
    function = getattr(routeshop, name)
    assert set(re.findall(r"^    (\w+): ", inspect.getdoc(function), re.M)) >= set(
        inspect.signature(function).parameters
    )
