import json
from pathlib import Path

import pytest

import routeshop
from routeshop._commands.options import Family
from routeshop._generate import generate

DAYS = ["day", "teams", "week"]
NETWORKS = [family for family in Family if family not in ("paper", *DAYS)]


@pytest.mark.parametrize("family", NETWORKS)
def test_a_family_is_seeded_and_connected_at_any_size(run, family):
    first, again, other = (json.loads(run(f"generate {family} --seed {seed}").stdout) for seed in (1, 1, 2))
    assert first == again
    assert first["jobs"] != other["jobs"]
    for vertices in range(1, 20):
        assert len(generate(family, vertices=vertices).jobs) == vertices


@pytest.mark.parametrize(("family", "edges"), [("euclid", 36), ("tree", 8), ("star", 8), ("ring", 9), ("grid", 12)])
def test_a_family_has_its_shape(family, edges):
    assert len(generate(family, vertices=9).edges) == edges


def test_the_papers_example_needs_a_second_visit(run):
    solution = json.loads(run("solve - --json", stdin=run("generate paper").stdout).stdout)
    assert solution["makespan"] == 4 * 1 + 8
    assert any([stay[1] for stay in route].count("v2") == 2 for route in solution["routes"].values())


def test_sites_and_times(run):
    run("generate roads --vertices 50 --sites 3 --jobs 2 --times 5-9 --machines 2 -o made.json")
    jobs = routeshop.read_instance("made.json").jobs
    assert (len(jobs), len({job.vertex for job in jobs} - {"v0"})) == (6, 3)
    assert all(len(job.times) == 2 and 5 <= min(job.times) <= max(job.times) <= 9 for job in jobs)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--jobs 4-1", "--jobs"),
        ("--sites 8", "--sites"),
        ("--vertices 100000", "--vertices"),
        ("--machines 1000000000", "machines"),
        (f"--travel {10**20}", "--travel"),
        ("--jobs 1000000000 --times 1-2", "operations"),
        ("paper --vertices 3", "--vertices"),
        ("day --vertices 3", "--vertices: the family day takes only --sites"),
        ("tree --days 2", "--days"),
        ("teams --machines 2 --trades 3", "--trades"),
        ("week --sites 0", "--sites"),
    ],
)
def test_what_cannot_be_generated(run, flags, cause):
    assert cause in run(f"generate {flags}", 2).stderr


def test_convert_keeps_the_instance(run):
    run("convert roads.csv --jobs jobs.csv --machines 2 -o made.json")
    assert routeshop.read_instance("made.json") == routeshop.read_instance("roads.csv", jobs="jobs.csv", machines=2)


def test_the_schemas_describe_the_documents(run):
    schemas = json.loads(run("schema").stdout)
    assert json.loads(run("schema instance").stdout) == schemas["instance"]
    assert schemas["instance"]["required"] == ["depot", "machines", "jobs"]
    assert json.loads(run("solve pair.json --json").stdout).keys() <= schemas["solution"]["properties"].keys()
    assert "violations" in schemas["verdict"]["required"]


@pytest.mark.parametrize("family", NETWORKS)
def test_a_directed_family_can_be_toured_at_any_size(run, family):
    document = json.loads(run(f"generate {family} --directed --seed 1").stdout)
    times = {(tail, head): time for tail, head, time in document["edges"]}
    assert (document["format"], document["directed"]) == ("routeshop-instance/2", True)
    assert any(times.get((head, tail)) != time for (tail, head), time in times.items())
    assert document["jobs"] == json.loads(run(f"generate {family} --seed 1").stdout)["jobs"]
    for vertices in range(1, 20):
        assert len(generate(family, vertices=vertices, directed=True, seed=vertices).jobs) == vertices


def test_convert_says_what_it_read_and_takes_the_flags_for_tables(run):
    Path("work.csv").write_text("Thing,Where,Anna,Ben,Pumps\nP,b,0:02,1 min,7\n")
    Path("sites.csv").write_text("site,lat,lon\na,52.5,13.4\nb,52.6,13.3\nc,52.4,13.5\n")
    flags = "--column job=Thing --column site=Where --ignore-column Pumps --unit s --sites sites.csv"
    result = run(f"convert roads.csv --jobs work.csv {flags}")
    document = json.loads(result.stdout)
    assert (document["jobs"][0]["times"], document["coordinates"]["b"]) == ([120, 60], [52.6, 13.3])
    assert "read: work.csv: 1 job: 'Thing' as job, 'Where' as site, 'Anna', 'Ben' as machines' times" in result.stderr
    assert "ignored the column 'Pumps'" in result.stderr
    said = []
    keywords = {"column": {"job": "Thing", "machine": ["Anna", "Ben"]}, "unit": "s", "on_note": said.append}
    instance = routeshop.read_instance("roads.csv", jobs="work.csv", sites="sites.csv", **keywords)
    assert instance == routeshop.Instance(**document)
    assert "ignored the column 'Pumps'" in " ".join(said)


def test_a_column_flag_may_be_meant_for_the_schedule_but_must_fit_somewhere(run):
    Path("plan.csv").write_text("job,who,start\nb#1,M1,2\nb#1,M2,3\nb#2,M1,3\nb#2,M2,2\n")
    assert "'who' as machine" in run("check pair.json plan.csv --column machine=who").stdout
    assert "--column machine=woh: no table" in run("check pair.json best.json --column machine=woh", 2).stderr
    assert "--column machine=who: no table" in run("convert pair.json --column machine=who", 2).stderr


@pytest.mark.parametrize("family", DAYS)
def test_a_drawn_day_has_every_kind_of_wish_and_survives_convert(run, family):
    run(f"generate {family} --seed 3 -o made.json")
    made = routeshop.read_instance("made.json")
    assert made == generate(family, seed=3) != generate(family, seed=4)
    assert {constraint.kind for constraint in made.constraints} == {"window", "order", "shift", "break"}
    assert (len(made.depots), made.teams is not None) == (1, family == "teams")
    assert len(made.constraints[0].within) == (6 if family == "week" else 1)
    assert made.travel_times != [list(column) for column in zip(*made.travel_times, strict=True)]
    assert "constraints, 1 own depot" in run("convert made.json -o again.json").stdout
    assert Path("again.json").read_text() == Path("made.json").read_text()
    for sites in range(1, 5):
        assert len(generate(family, sites=sites, machines=sites).jobs) == sites


def test_many_jobs_need_few_trades_each_so_that_they_fit_into_a_day():
    made = generate("teams", sites=200, machines=20, trades=5)
    assert [len(team) for team in made.teams.values()] == [4] * 5
    assert 300 < sum(time or 0 for job in made.jobs for time in job.times) / 4 / 20 < 420
