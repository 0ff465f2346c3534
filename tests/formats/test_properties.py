"""Seeded properties of all readers."""

from contextlib import suppress

from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

import routeshop
import routeshop_fuzz
from routeshop._output.documents import instance_json

seeded = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))

SAMPLES = [
    b'{"depot": "a", "edges": [["a", "b", 4]], "vertices": null}',
    b'{"depot": 1, "vertices": [1, 2], "travel_times": [[0, 2.0], [2, 0]], "machines": ["x"], "jobs": {"2": 1}}',
    b'{"starts": {"b#1": [4]}, "routes": {"M1": [[0, "a", 0]]}, "certificate": {"bound": 9}}',
    b"from,to,time\na,b,4\nb,c,3\n",
    b";a;b\na;0;4,0\nb;4;0\n",
    b"vertex,count\nb,2\n",
    b"job,vertex,M1\nJ,b,3\n",
    b"job,machine,start,end,vertex\nb#1,M1,4,5,b\n",
    b"TYPE: CVRP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nDEMAND_SECTION\n1 0\n2 5\n",
    b"DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1\n1 0\nEOF",
    b"2 2 0\nTimes\n1 2\n3 4\nMachines\n1 2\n2 1\n",
    b"9 *9\n2 3\n1 2 3\n4 5 6\n",
]
PIECES = st.sampled_from([b"", b"\n", b",", b";", b'"', b" ", b"-", b"0", b"7", b".5", b"e99", b"9" * 30, b"[", b"#"])
INSTANCE = routeshop.Instance(depot="a", edges=[("a", "b", 4)], machines=1, jobs={"b": 1})


@st.composite
def damaged(draw):
    data = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(0, 3))):
        at = draw(st.sampled_from(range(len(data) + 1)))
        data = data[:at] + draw(PIECES | st.binary(max_size=2)) + data[at + draw(st.sampled_from([0, 1, 2, 9])) :]
    return data


@settings(seeded, max_examples=800)
@given(data=damaged() | st.binary())
def test_any_bytes_give_a_result_or_an_input_error(saved, data):
    path, roads = saved(data), saved("from,to,time\na,b,4\n", "roads")
    for options in ({}, {"machines": 1}, {"machines": 1, "jobs_per_vertex": 1, "round_up": True}):
        with suppress(routeshop.InputError):
            assert isinstance(routeshop.read_instance(path, **options), routeshop.Instance)
    with suppress(routeshop.InputError):
        assert isinstance(routeshop.read_instance(roads, jobs=path, machines=1), routeshop.Instance)
    with suppress(routeshop.InputError):
        assert isinstance(routeshop.check(INSTANCE, routeshop.read_solution(path, INSTANCE)), routeshop.Verdict)


@settings(seeded, max_examples=50)
@given(instance=routeshop_fuzz.instances() | routeshop_fuzz.instances(unit=False))
def test_writing_then_reading_changes_nothing(saved, tmp_path, instance):
    assert routeshop.read_instance(saved(b"".join(instance_json(instance)))) == instance
    solution = routeshop.solve(instance, time_limit=0.1)
    for name in ("plan.json", "plan.csv"):
        routeshop.write_solution(solution, tmp_path / name)
    assert routeshop.read_solution(tmp_path / "plan.json") == solution
    assert routeshop.read_solution(tmp_path / "plan.csv", instance).starts == solution.starts


@settings(seeded, max_examples=150)
@given(names=st.lists(st.text("aA1.=+-@' \t\n,;\"#é|", min_size=1, max_size=4), min_size=4, max_size=4, unique=True))
@example(names=["1;", "1", ";", "="])
def test_any_name_survives_a_table(tmp_path, names):
    jobs = [{"name": name, "vertex": names[0]} for name in names[:2]]
    instance = routeshop.Instance(depot=names[0], machines=names[2:], jobs=jobs)
    solution = routeshop.solve(instance)
    routeshop.write_solution(solution, tmp_path / "plan.csv")
    read = routeshop.read_solution(tmp_path / "plan.csv", instance)
    assert (read.starts, routeshop.check(instance, read).valid) == (solution.starts, True)
