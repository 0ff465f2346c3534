"""Planners' tables and routers' answers that were once misread. Each stands for its kind."""

import io
import re
import zipfile
from pathlib import Path

import pytest

import routeshop
from routeshop import InputError
from routeshop._formats.options import ReadOptions
from routeshop._formats.read import load_instance

CASES = Path(__file__).parent / "cases"
TABLES = CASES / "tables"
ROUTER = {"machines": 2, "jobs_per_vertex": 1, "unit": "min", "round_up": True}


def table(jobs, network="travel.csv", **options):
    return load_instance(str(TABLES / network), ReadOptions(jobs=str(TABLES / jobs), start="08:00", **options))


def router(name, **options):
    return load_instance(str(CASES / "routers" / name), ReadOptions(**ROUTER, **options))


def optimum(loaded):
    solution = routeshop.solve(loaded.instance, time_limit=120)
    assert routeshop.check(loaded.instance, solution).optimal
    return solution.makespan


def orders(loaded):
    return [(*dict(each.first).values(), *dict(each.then).values()) for each in loaded.instance.constraints]


def test_windows():
    loaded = table("windows.csv")
    assert [(each.job, each.within, each.name) for each in loaded.instance.constraints] == [
        ("Boiler", [(300, 420)], "windows.csv, line 2"),
        ("Kitchen", [(0, 90)], "windows.csv, line 3"),
        ("Ward", [(120, 240)], "windows.csv, line 4"),
    ]
    assert "'Earliest' and 'Latest': the work starts and ends within" in " ".join(loaded.findings.meanings)


def test_predecessors_and_steps():
    assert orders(table("after.csv")) == [("Ward", None, "Boiler", None), ("Kitchen", None, "Ward", None)]
    assert orders(table("steps.csv")) == [
        ("Boiler", "Electrician", "Boiler", "Plumber"),
        ("Ward", "Plumber", "Ward", "Electrician"),
    ]
    loaded = table("depends-as-crew.csv")
    assert (loaded.instance.machines, orders(loaded)) == (
        ["Anna", "Ben"],
        [("10", None, "20", None), ("20", None, "30", None)],
    )


def test_opening_hours_are_no_jobs_but_bound_those_at_their_sites():
    with pytest.raises(InputError, match="no jobs; give it with --sites"):
        table("opening-hours-only.csv")
    constraints = table("jobs.csv", sites=str(TABLES / "opening-hours-only.csv")).instance.constraints
    assert [(each.job, each.within) for each in constraints] == [("Boiler", [(0, 240)]), ("Kitchen", [(60, 420)])]


@pytest.mark.parametrize(
    ("jobs", "options", "makespan"),
    [
        ("crew-type.csv", {"machines": 3}, 90),
        ("hours-format.xlsx", {"network": "roads.csv"}, 360),
        ("unknown-trades.csv", {"network": "unknown-trades-travel.csv"}, 181),
    ],
)
def test_optima(jobs, options, makespan):
    assert optimum(table(jobs, **options)) == makespan


def test_strict_times():
    assert [job.times for job in table("strict-times.xlsx", "roads.csv").instance.jobs] == [[94, 94]] * 2


@pytest.mark.parametrize(
    ("jobs", "options", "message"),
    [
        ("time-of-day.csv", {"machines": 2}, "'time' holds what look like times of day"),
        ("typed-20-in-time-cell.xlsx", {}, "D3 holds 20 days"),
        ("date-format-55.xlsx", {"network": "roads.csv"}, "'Electrician' holds what look like times of day or dates"),
        ("jobs.csv", {"network": "label-differs.csv"}, "a row for 'Old Mill', but a column for 'Mill'"),
    ],
)
def test_refusals(jobs, options, message):
    with pytest.raises(InputError, match=message):
        table(jobs, **options)


@pytest.mark.parametrize(
    ("jobs", "warning"),
    [
        ("status.csv", r"'Cancelled' or 'Done' in line 3 \('Kitchen'\), line 4 \('Ward'\)"),
        ("struck-row.xlsx", r"struck-through .* row 3 \('Kitchen'\);"),
        ("zero.csv", "an empty cell skips the job"),
    ],
)
def test_warnings(jobs, warning):
    assert re.search(warning, "\n".join(table(jobs).findings.warnings))


def test_9999_may_mean_no_road(load):
    for network in ((TABLES / "unreachable-9999.csv").read_text(), "from,to,time\na,b,4\nb,c,99999\n"):
        assert "may mean no road" in load(network, machines=1, jobs_per_vertex=1).findings.warnings[0]
    assert not load("from,to,time\na,b,700\nb,c,1000\n", machines=1, jobs_per_vertex=1).findings.warnings


def test_a_dated_schedule():
    instance = routeshop.read_instance(TABLES / "travel.csv", jobs=TABLES / "jobs.csv", start="22:30")
    verdict = routeshop.check(instance, routeshop.read_solution(TABLES / "dated-schedule.csv", instance))
    assert (verdict.valid, verdict.makespan) == (True, 186)


def test_a_house_number_is_no_count(load):
    with pytest.raises(InputError, match="'number' may count jobs, or be the number in 'street'"):
        load("from,to,time\na,b,4\n", "site,street,number\nb,High St,12\n", machines=2)


def test_a_unit_of_a_format_that_is_no_time_is_refused_only_as_a_time(load, xlsx):
    def edit(book):
        book["jobs"]["B2"].number_format = '0 "days"'

    roads = "from,to,time\na,b,4\n"
    with pytest.raises(InputError, match="B2 is shown in 'days'"):
        load(roads, xlsx(edit, jobs=[["site", "Fitter"], ["b", 2]]))
    assert load(roads, xlsx(edit, jobs=[["site", "count"], ["b", 2]]), machines=1).instance.jobs == {"b": 2}


@pytest.mark.parametrize(
    ("rename", "edit"),
    [
        (lambda name: name.replace("sharedStrings", "SharedStrings").replace("sheet1", "Sheet1"), bytes),
        (lambda name: name.replace("/", "\\"), bytes),
        (
            str,
            lambda part: part.replace(
                b"</sheets>", b'<sheet name="Macro" sheetId="9" state="veryHidden" xmlns:r="r" r:id=""/></sheets>'
            ),
        ),
    ],
    ids=["letter case", "backslashes", "a hidden sheet without a part"],
)
def test_workbooks_that_excel_opens(load, xlsx, rename, edit):
    source = zipfile.ZipFile(io.BytesIO(xlsx(roads=[["from", "to", "time"], ["a", "b", 4]])))
    with zipfile.ZipFile(data := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(rename(name), edit(source.read(name)))
    assert load(data.getvalue(), machines=1, jobs_per_vertex=1).instance.edges == [("a", "b", 4)]


def test_sites_are_matched_to_a_routers_points_by_their_coordinates(saved):
    instance = router("osrm.json", sites=str(CASES / "routers/sites-other-order.csv"), depot="Yard").instance
    assert (instance.vertices, instance.travel_times[0]) == (["Yard", "Mill", "School"], [0, 10, 15])
    with pytest.raises(InputError, match="not those that the router was asked for"):
        router("osrm.json", sites=saved("site,lat,lon\nSchool,48.1,11.5\nYard,52.51,13.40\nMill,52.45,13.52\n"))


def test_sites_off_the_routers_map_are_refused():
    with pytest.raises(InputError, match=r"912\.3 km"):
        router("osrm-off-map.json")


@pytest.mark.parametrize(
    ("name", "back"), [("google", None), ("google-routes", 12), ("graphhopper", None), ("flat-matrix", 12)]
)
def test_routers(name, back):
    assert router(f"{name}.json").instance.travel_times == [[0, 10, 15], [11, 0, back], [14, 13, 0]]


def test_a_planners_workbook_means_what_its_instance_says():
    loaded = load_instance(str(CASES / "planner/monday-longer.xlsx"), ReadOptions(round_up=True, sheet="Work orders"))
    meant = load_instance(str(CASES / "planner/monday-longer.json"), ReadOptions())

    def essence(read):
        day = read.problem.day
        shifts = {machine: [rule.within for rule in rules] for machine, rules in day.shifts_of.items()}
        breaks = {machine: [rule[2:] for rule in rules] for machine, rules in day.breaks_of.items()}
        rest = read.instance.model_dump(exclude={"name", "constraints"})
        return rest, [rule[1:] for rule in day.windows], day.orders, shifts, breaks

    assert essence(loaded) == essence(meant)
    assert loaded.findings.job_texts["Museum"] == {"Address": "9 High St", "Notes": "paint after plumbing"}
    assert (loaded.clock.text(0), loaded.findings.machine_word) == ("08:00", "crew")
    assert not any("no sheet" in note for note in loaded.notes)


@pytest.mark.parametrize("twice", [False, True])
def test_a_planners_impossible_day(twice):
    path = CASES / "planner/monday.xlsx"
    instance = routeshop.read_instance(path, jobs=path if twice else None, round_up=True)
    assert {each.within[0] for each in instance.constraints if each.kind == "shift"} == {(0, 540)}
    assert twice or routeshop.check(instance, routeshop.solve(instance, time_limit=120)).no_schedule
