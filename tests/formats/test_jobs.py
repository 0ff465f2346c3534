"""Tables of jobs: which columns become machines, which rows become jobs, and what is refused."""

import re
import shlex

import pytest

from routeshop import InputError

ROADS = "from,to,time\nyard,north,4\nnorth,mill,3\n"
TIMES = [[30, 45], [60, 20]]


def wide(header="", first="", second="", machines="Electrician,Plumber"):
    return f"Job,Site,{machines}{header}\nPump,north,30,45{first}\nValve,mill,60,20{second}\n"


def label(value):
    return repr(value[:70]) if isinstance(value, str) else ""


@pytest.mark.parametrize(
    ("text", "options", "times"),
    [
        (wide(",Floor,Cost (€),Asset no,Phone", ",2,80,1001,5550", ",3,95,1002,5551"), {}, TIMES),
        (wide(",ready_time,due_date,easting,northing", ",0,99,5,6", ",10,80,7,8"), {}, TIMES),
        (wide(",Plumber cost,Total time", ",90,75", ",40,80"), {}, TIMES),
        (wide(",Water (litres)", ",50", ",60"), {}, TIMES),
        (wide(",Duration", ",75", ",80"), {}, TIMES),
        (wide(",Count,Inspector", ",1,Anna", ",1,Ben"), {"ignore_column": ["count"]}, TIMES),
        (wide(",Pumps", ",3", ",2"), {"machines": 2}, TIMES),
        (wide(",Zork", ",33", ",52"), {"machines": 2}, TIMES),
        (wide(",Pumps", ",3", ",2", "Anna,Ben"), {"machines": 2}, TIMES),
        (wide(",Pumps", ",3", ",2"), {"column": ["machine=Electrician", "machine=plumber"]}, TIMES),
        (wide(",Anna", ",3", ",2"), {"machines": 3}, [[30, 45, 3], [60, 20, 2]]),
        (wide(",Scaffolder", ",3", ",-"), {}, [[30, 45, 3], [60, 20, None]]),
        (wide(",Roofer", ",", ","), {"machines": 3}, [[30, 45, None], [60, 20, None]]),
        (wide(machines="Inspector,Engineer"), {}, TIMES),
        (wide(machines="Crew 2,Crew 1"), {}, [[45, 30], [20, 60]]),
        (wide(machines="Crew H,Crew S"), {}, TIMES),
        (wide(machines="Team red,Team blue"), {}, TIMES),
        (wide(machines="電気,配管"), {}, TIMES),
        (wide(machines="Max,Order picker"), {}, TIMES),
        (wide(machines="Group A,Group B"), {}, TIMES),
        ("job,site,Hours on site\nA,north,0.5\n", {"machines": 2, "unit": "min"}, [[30, 30]]),
        (wide() + "Total,,90,65\n\nPrepared by,Anna\n* all in minutes\n", {}, TIMES),
        (wide().replace("Valve", "north total,,30,45\nValve") + "Grand total,all sites,90,65\n", {}, TIMES),
        ("Site,Fitter (h),Welder (h)\nnorth,0.5,0.75\nmill,1,0:20\nSum,1.5,\n", {"unit": "min"}, TIMES),
        ("Site,Fitter,Welder\nnorth,0.5 h,45m\nmill,1h00,PT20M\n", {}, TIMES),
        ("Site,Fitter,Welder\nnorth,0:30,45 min\nmill,1 h,20 s\n", {"unit": "s"}, [[1800, 2700], [3600, 20]]),
        (",Building,Fitter,Welder\n0,north,30,45\n1,mill,60,20\n", {}, TIMES),
        ("Name,Fitter,Welder\nnorth,30,45\nmill,60,20\n", {}, TIMES),
        ("Site,Trade,Time\nnorth,Fitter,30\nmill,welder,20\nnorth,Welder,45\nmill,Fitter,1:00\n", {}, TIMES),
        ("job,site,machine,time\nA,north,M2,45\nA,north,M1,30\n", {"machines": 3}, [[30, 45, None]]),
        ("job,site,machine,time\nA,north,1,30\nA,north,2,45\n", {}, [[30, 45]]),
        ("job,site,who,time\nA,north,Anna,30\nA,north,Ben,45\n", {"column": ["machine=who"]}, [[30, 45]]),
        ("job,site,crew\nA,north,Anna\nB,mill,Ben\n", {}, [[1, None], [None, 1]]),
        ("job,site,time,crew size\nA,north,30,2\n", {"machines": 2}, [[30, 30]]),
        ("job,site,time,crew\nA,north,30,red\n", {"machines": 2, "ignore_column": ["crew"]}, [[30, 30]]),
        ("job,site,demand,Fitter,Welder\nA,north,700,30,45\n", {}, [[30, 45]]),
        ("job,site,Aufwand\nA,north,30\n", {"machines": 2, "column": ["time=Aufwand"]}, [[30, 30]]),
        ("job,site,time (mm:ss)\nA,north,2:30\n", {"machines": 1, "unit": "s"}, [[150]]),
        ("job,site,crew,time\nA,north,red,30\nA,north,blue,-\n", {}, [[30, None]]),
        (wide(",Travel time,Setup (min)", ",4,5", ",3,5", "Anna,Ben"), {}, TIMES),
        (wide(",Roof", ",15", ",25", "Windows,Floor"), {"machines": 3}, [[30, 45, 15], [60, 20, 25]]),
        ("Trade (hours),north\nFitter,1\nWelder,2\n", {"unit": "min"}, [[60, 120]]),
        ("Only in hours of daylight\n" + wide(), {"unit": "min"}, TIMES),
        (wide(",Bob", ",15", ",25"), {}, [[30, 45, 15], [60, 20, 25]]),
        (wide(",Bob", ",0:07", ",0:12"), {}, [[30, 45, 7], [60, 20, 12]]),
        (wide(",James", ",15", ",25", "Anna,Ben"), {}, [[30, 45, 15], [60, 20, 25]]),
        (wide(",Cem", ",17", ",22", "Anna,Ben"), {}, [[30, 45, 17], [60, 20, 22]]),
        (wide(",kW,Urgent,Appointment", ",15,0,10:00", ",22,1,14:30", "Anna,Ben"), {"start": "8:00"}, TIMES),
        (wide(",", ",7", ",9"), {"ignore_column": ["#5"]}, TIMES),
        (wide() + ",,90,65\n", {}, TIMES),
        (wide() + "Workload,,1:30,1:05\n\nApproved:,J. Smith\n", {}, TIMES),
        (wide().replace("Valve", "Total north,north,30,45\nValve") + "Subtotal,mill,60,20\n", {}, TIMES),
        (wide() + "Total overhaul,mill,60,20\n", {}, [*TIMES, [60, 20]]),
        ("Job,Site,Fitter,Welder\n,,(h),min\nA,north,0.5,45\n", {}, [[30, 45]]),
        (",,Hours\nJob,Site,Fitter,Welder\nA,north,1,2\n", {"unit": "min"}, [[60, 120]]),
        ("job,site,time,unit\nA,north,2,h\nB,mill,2,min\n", {"machines": 1}, [[120], [2]]),
        ("Spring\nTrade,north,mill,Total\nFitter,30,60,90\nWelder,45,20,65\nTotal,75,80,155\n* rough\n", {}, TIMES),
        ("Site,Resource,Work\nnorth,Anna,30\nnorth,Ben,45\n", {}, [[30, 45]]),
        ("Site,Assigned to,Aufwand\nnorth,Anna,30\nnorth,Ben,45\n", {}, [[30, 45]]),
        ("ID,Site,Trade,Time\n1,north,Anna,30\n2,north,Ben,45\n", {"ignore_column": ["ID"]}, [[30, 45]]),
        ("job,site,Type,time\nA,north,Repair,30\nB,mill,Inspection,20\n", {"machines": 1}, [[30], [20]]),
        ("site,Anna,Ben\nnorth,30分,45分\nmill,1 ч,20 мин\n", {}, TIMES),
        ("site,Anna,Ben\nnorth,30,45\nmill,60,20\nRazem,90,65\nDurées en minutes\n", {}, TIMES),
        (wide(",Qty", ",2", ",1"), {"column": ["count=Qty"]}, [TIMES[0], *TIMES]),
        ("site,count,minutes\nnorth,2,30\nmill,0,5\n", {"machines": 1, "column": ["count=count"]}, [[30], [30]]),
        ("job,site,crew,time\nA,north,1,30\nB,mill,2,45\n", {"column": ["machine=crew"]}, [[30, None], [None, 45]]),
        ("job,site,Access\nA,north,office hours\n", {"machines": 2}, [None]),
        ("site\nnorth\nmill\n", {"machines": 2}, [None, None]),
        ("job,site,priority,due\nA,north,1,2024-05-01\n", {"machines": 2, "start": "8:00"}, [None]),
    ],
    ids=label,
)
def test_times(load, text, options, times):
    assert [job.times for job in load(ROADS, text, **options).instance.jobs] == times


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (wide(",Pumps", ",3", ",2"), {}, "'Pumps'.*--ignore-column Pumps.*machine=Plumber --column machine=Pumps"),
        (wide(",Anno", ",1998", ",2004", "Anna,Ben"), {}, "'Anno'.*years"),
        (wide(",Duration", ",50", ",70"), {}, "--column time=Duration or --column machine=Electrician"),
        (wide(",Roofer", ",tbd", ",later"), {}, "'Roofer'.*'tbd'"),
        (wide(",Cem", ",30-45", ",about 20", "Anna,Ben"), {}, "line 2, column 'Cem'.*line 3.*--ignore-column Cem"),
        (wide(",,Note", ",7,", ",8,"), {}, "#5 has numbers but no header"),
        (wide(",Gas meter", ",1234", ",5678"), {}, "'Gas meter' holds far larger numbers"),
        (wide(",Crew", ",2", ",3"), {}, "'Crew' may hold the sizes"),
        (wide(",Qty", ",2", ",1"), {}, "'Qty' may count jobs"),
        (wide() + "Boiler\n", {}, "line 4.*'Site' is empty"),
        (wide() + ",,90,60\n", {}, "line 4.*'Site' is empty"),
        (wide() + "Total mill,mill,5,5\n", {}, "'Total mill' may be a job or a total"),
        ("Travel in minutes and work in hours\n" + wide(), {}, "several units"),
        ("site,Fitter (min)\nnorth,12:30\n", {}, "'12:30' may be hours and minutes, or minutes and seconds"),
        ("job,site,crew\nPump,north,red\nPUMP,north,blue\n", {}, "'PUMP at north' and 'Pump at north' look alike"),
        ("yard,north,mill\n0,4,5\n4,0,3\n5,3,0\n", {}, "expected a table of jobs"),
        (wide(",Afspraak", ",10:00", ",14:30", "Anna,Ben"), {}, "'Afspraak' holds what look like times of day"),
        (wide(",Cem", ",tbd", ",?", "Anna,Ben"), {}, "line 2, column 'Cem'"),
        (wide(machines="Fitter,Fitter"), {}, "several columns are called 'Fitter'"),
        ("job,site,Type,time\nA,north,Fitter,3\nB,mill,Welder,2\n", {"machines": 2}, "--column machine=Type"),
        ("ID,Site,Trade,Time\n1,north,red,30\n2,north,blue,45\n", {}, "--column job=ID or --ignore-column ID"),
        ("job,site,crew\nA,north,red\nA,north,blue\nB,mill,red & blue\n", {}, "names several machines"),
        ("job,site,time,unit\nA,north,2,h\nB,mill,2,weeks\n", {"machines": 1}, "line 3.*'weeks' is none of the units"),
        ("job,site,time (days)\nA,north,2\n", {"machines": 1, "unit": "min"}, "cannot be converted"),
        (wide() + "Total station,norht,9,6\n", {}, "did you mean 'north'"),
        (wide() + "Total,north,90,65\n", {}, "'Total' may be a job or a total"),
        (wide() + "Boiler,harbour,9,6\n", {}, "unknown vertex 'harbour'$"),
        ("Boiler,mill,9,6\n" + wide(), {}, "line 1.*above the header"),
        ("site,number,Fitter,Welder\nnorth,2,30,45\n", {}, "--ignore-column number.*--column count=number"),
        ("job,site,Length\nA,north,30 min\n", {"machines": 2}, "holds durations; give --column time=Length"),
        ("job,site,crew\nA,north,Fitter\nB,north,Fitter.\n", {}, "look alike"),
        (wide(",Floor care", ",30", ",20", "Anna,Ben"), {}, "'Floor care'.*--ignore-column"),
        ("job,site,Fitter\nA,north,30\n", {"machines": 2}, "--column time=Fitter"),
        ("job,site,time\nA,north,30\nB,mill,\n", {"machines": 2}, "line 3.*missing"),
        ("job,site,crew,time\nA,north,red,30\n", {"machines": 2}, "--ignore-column crew"),
        ("job,site,crew,time\nA,north,red,30\nA,north,red,5\n", {}, "line 3.*twice"),
        ("Thing,Site,Trade,Time\nA,north,red,30\nB,north,blue,5\n", {}, "--column job=Thing"),
        ("Site,Rigger,Diver\n", {}, "no jobs under the header"),
        (wide(machines="Paint,Cost"), {"machines": 2}, "--column machine=Paint --column machine=Cost"),
        (wide(",Einwohner", ",900", ",340"), {}, "'Einwohner' holds far larger numbers"),
        (wide(",Cem", ",half a day", ",two hours", "Anna,Ben"), {}, "line 2, column 'Cem'"),
        (wide(",Cem", ",30분", ",20분", "Anna,Ben"), {}, "line 2, column 'Cem'"),
        (wide() + "\nNote board,mil,5,5\n", {}, "did you mean 'mill'"),
        ("job,site,Time,Minutes\nA,north,9:00,30\n", {"machines": 1}, "--start 08:00"),
        ("site,crew,time,n\nnorth,red,3,2\nnorth,blue,4,2\n", {"column": ["count=n"]}, "has no count"),
        ("site,count,time\nnorth,9999999999,3\n", {"machines": 2, "column": ["count=count"]}, "limit"),
        ("site,Fitter (h)\nnorth,2\n", {}, "in hours, but some in .*input have no unit.*--unit min"),
        ("site,Fitter\nnorth,0:20\n", {"unit": "h"}, "'0:20' is not a whole number of hours; --unit min"),
    ],
    ids=label,
)
def test_refusals(load, text, options, message):
    with pytest.raises(InputError, match=re.compile(f"jobs: .*{message}", re.DOTALL)):
        load(ROADS, text, **options)


def test_one_run_names_all_causes_in_all_files(load):
    with pytest.raises(InputError) as refusal:
        load("from,to,time\nyard,north,4.5\nnorth,mill,3.5\n", wide(",Pumps", ",3", ",2") + "Tank,weir,soon,1,1\n")
    causes = ["--round-up", "unknown vertex 'weir'", "--ignore-column Pumps", "'soon' is not a number"]
    assert [cause in line for cause, line in zip(causes, str(refusal.value).split("\n"), strict=True)] == [True] * 4


def test_the_printed_flags_settle_the_table(load):
    text = wide(",Pump's rotors,Fläche m²", ",3,1700", ",2,400", "Fitter,Welder")
    with pytest.raises(InputError) as refusal:
        load(ROADS, text)
    flags = [shlex.split(found)[0] for found in re.findall(r"--ignore-column (.*?), or", str(refusal.value))]
    assert [job.times for job in load(ROADS, text, ignore_column=flags).instance.jobs] == TIMES


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("site,number\nnorth,2\n", "'number' was taken for number of jobs"),
        ("site,count,lat,pumps\nnorth,2,52.1,7\n", "ignored the columns 'lat', 'pumps'"),
        ("Round 7\nsite,count\nnorth,2\nTotal,2\n", "line 1 (title 'Round 7'), line 4 (total 'Total 2')"),
    ],
)
def test_counts_are_accounted_for(load, text, words):
    loaded = load(ROADS, text, machines=2)
    assert loaded.instance.jobs == {"north": 2}
    assert words in " ".join(loaded.account + loaded.notes)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (wide(",Finish", ",37", ",22"), {}, "'Finish' holds numbers, but was not read"),
        (wide(",Cem", ",3 dagen", ",ask", "Anna,Ben"), {}, "'Cem' holds numbers, but was not read"),
        ("site,Fitter,Altura\nnorth,30,12\nmill,60,7\n", {}, "'Altura' is no trade that we know"),
        ("job,site,van,time\nA,north,red,30\nB,mill,blue,20\n", {"machines": 2}, "--column machine=van"),
        ("job,site,Anna,Ben\nA,north,x,x\nB,mill,,x\n", {"machines": 2}, "'Anna' holds ticks"),
        ("job,site,number\nA,north,4\n", {"machines": 2}, "--column count=number"),
        ("site,Fitter\nnorth,9:00\nmill,13:30\n", {}, "read as a length of work"),
        (wide(",Both", ",75", ",80", "Anna,Ben"), {}, "'Both' is the sum"),
        (wide(",Flow", ",7500", ",9000", "Anna,Ben"), {}, "'Flow' has numbers unlike the others"),
        (wide(",Pumps", ",3", ",2", "Anna,Ben"), {}, "'Pumps' has numbers unlike the others"),
        (wide(",Beds", ",40", ",25"), {}, "'Beds' is no trade that we know"),
        ("site,Pumps\nnorth,3\n", {}, "--ignore-column Pumps"),
        (wide(",Roof", ",15", ",25", "Windows,Floor"), {}, "'Floor' holds numbers, but was not read"),
        (wide(machines="Setup,Paint"), {}, "'Setup' holds numbers, but was not read"),
        (wide(",m2", ",120", ",85", "Anna,Ben"), {}, "'m2' is no trade"),
        ("site,count,Ben\nnorth,1,0:30\n", {"machines": 2}, "'Ben' holds numbers"),
        ("site,count\nnorth,0\n", {"machines": 2}, "there are no jobs"),
    ],
    ids=label,
)
def test_a_reading_that_may_not_be_meant_gets_a_warning(load, text, options, words):
    assert words in " ".join(load(ROADS, text, **options).findings.warnings)


def test_columns_that_are_plainly_something_else_get_no_note(load):
    loaded = load(ROADS, wide(",Year built,Total,Notes", ",1998,75,2 keys", ",2004,80,"))
    assert loaded.notes == loaded.findings.warnings == []


def test_tables_in_different_units_meet_in_minutes(load):
    loaded = load("from,to,duration_s\nyard,north,240\n", "site,Fitter (h)\nnorth,2\n")
    assert (loaded.instance.edges[0][2], loaded.instance.jobs[0].times, loaded.options.unit) == (4, [120], "min")


@pytest.mark.parametrize(("unit", "time", "doubtful"), [("s", 1800, 30), ("h", 2, 30)])
def test_bare_numbers_share_a_unit_only_if_they_make_no_sense_as_minutes(load, unit, time, doubtful):
    roads = f"from,to,time ({unit})\nyard,north,4\n"
    loaded = load(roads, f"site,Fitter\nnorth,{time}\n")
    assert (loaded.instance.jobs[0].times, loaded.options.unit) == ([time], unit)
    with pytest.raises(InputError, match=f"--unit min or --unit {unit}"):
        load(roads, f"site,Fitter\nnorth,{doubtful}\n")


def test_a_misspelt_column_is_not_ignored_in_silence(load):
    with pytest.raises(InputError, match="--ignore-column Bne: no table has such a column"):
        load(ROADS, wide(machines="Anna,Ben"), ignore_column=["Bne"])


def test_a_workbook_shows_units_and_hides_rows(load, xlsx):
    def edit(book):
        book["jobs"]["B2"].number_format = '0.0 "h"'
        book["jobs"].row_dimensions[3].hidden = True

    loaded = load(ROADS, xlsx(edit, jobs=[["site", "Fitter"], ["north", 1.5], ["mill", 20]]))
    assert [job.times for job in loaded.instance.jobs] == [[90], [20]]
    assert "hidden or filtered rows" in loaded.notes[0]


@pytest.mark.parametrize("options", [{"ignore_column": ["#4"]}, {"column": ["time=#3"]}])
def test_a_position_that_settles_the_roads_leaves_the_jobs_alone(load, options):
    loaded = load("from,to,time,time\nyard,north,4,9\nnorth,mill,3,8\n", wide(), **options)
    assert ([edge[2] for edge in loaded.instance.edges], [job.times for job in loaded.instance.jobs]) == ([4, 3], TIMES)
