"""Edge lists, matrices and the answers of routers: the roads that each gives, or the refusal."""

import json
import re

import pytest

from routeshop import InputError

BARE = {"machines": 2, "jobs_per_vertex": 1}
CHAIN = {"ab": 4, "ba": 4, "bc": 3, "cb": 3}
FULL = CHAIN | {"ac": 6, "ca": 6}
UNEVEN = {"ab": 4, "ba": 5, "bc": 3, "cb": 2, "ac": 6, "ca": 7}
RING = {"ab": 4, "bc": 3, "ca": 6}
SQUARE = ",a,b,c\na,0,4,6\nb,4,0,3\nc,6,3,0\n"


def roads(loaded):
    """The time of each road, with the vertices called a, b, c in their order."""
    arcs = zip(*(column.tolist() for column in loaded.problem.arcs), strict=True)
    return {"abcd"[tail] + "abcd"[head]: time for tail, head, time in arcs if tail != head}


def label(value):
    return repr(value[:40]) if isinstance(value, str) else ""


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("from,to,time\na,b,4\nb,a,5\nb,c,3\n", {}, CHAIN | {"ba": 5}),
        ("from,to,time\na,b,4\nb,c,3\nc,a,6\n", {"directed": True}, RING),
        ("from,to,time\na,b,4\nb,a,NA\nb,c,3\nc,b,\nc,a,6\na,c,inf\na,a,0\n", {}, RING),
        ("from,to,time\na,b,4\nb,a,NA\nb,c,3\n", {"symmetrise": "min"}, CHAIN),
        ("from,to,time\na,b,4\nb,c,3\nc,a,6\na,c,NULL\n", {"symmetrise": "max"}, CHAIN),
        ("from,to,time,oneway\na,b,4,yes\nb,c,3,no\na,c,6,-1\n", {}, RING | {"cb": 3}),
        ("id,source,target,cost,reverse_cost\n1,a,b,4,-1\n2,b,c,3,2\n3,a,c,-1,6\n", {}, RING | {"cb": 2}),
        ("from,to,minutes,minutes back\na,b,4,5\nb,c,3,3\n", {}, CHAIN | {"ba": 5}),
        (" start_vid | end_vid | agg_cost\n---+---+---\n 1 | 2 | 4\n 2 | 3 | 3\n(2 rows)\n", {}, CHAIN),
        (
            "ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_TravelTime,Total_Kilometers,Shape_Length\n"
            "1,a - b,1,2,2,4,9.5,0.1\n2,b - c,2,3,2,3,7.5,0.1\n",
            {},
            CHAIN,
        ),
        ('"","from_id","to_id","travel_time"\n"1","a","b",4\n"2","b","c",3\n"3","a","c",NA\n', {}, CHAIN),
        ("from,to,DURATION_H\na,b,0.066\nb,c,0.05\n", {"unit": "min", "round_up": True}, CHAIN),
        ("from,to,time\na,b,240 s\nb,c,0:03:00\n", {}, CHAIN),
        ("from,to,seconds\na,b,2\nb,c,1.5\n", {"rescale": 2}, CHAIN),
        ("Travel times in seconds\nfrom,to,time\na,b,240\nb,c,180\n", {"unit": "min"}, CHAIN),
        ("from,to,time\na,b,4\nb,c,3\nTotal,,7\n\nSource: our survey, May\n* without traffic\n", {}, CHAIN),
        ("from,to,time\nyard,Total,4\nTotal,Total station,3\n", {}, CHAIN),
        ("from,to,car time,bike time\na,b,4,9\nb,c,3,8\n", {"column": ["time=car time"]}, CHAIN),
        ("from,to,car time,bike time\na,b,4,9\nb,c,3,8\n", {"ignore_column": ["Bike Time"]}, CHAIN),
        ("from,to,time,time\na,b,9,4\nb,c,8,3\n", {"column": ["time=#4"]}, CHAIN),
        ("odkud,kam,cas\na,b,4\nb,c,3\n", {"column": ["from=odkud", "to=kam", "time=cas"]}, CHAIN),
        ("from,to,time,duration\na,b,4,4\nb,c,3,3\n", {}, CHAIN),
        ("Spring round\n# from to time\na b 4\nb c 3\n", {}, CHAIN),
        ("OID_,OriginID,DestinationID,Total_Minutes,Total_TravelTime\n1,1,2,,4\n2,2,3,,3\n", {}, CHAIN),
        ("FID,OriginID,Destinatio,Destinat_1,Total_Minu,Total_Leng\n1,1,2,2,4,900\n2,2,3,2,3,700\n", {}, CHAIN),
        ("FROM_ID,TO_ID,DURATION_H\na,b,0.0666666666666667\nb,c,0.05\n", {"unit": "min", "round_up": True}, CHAIN),
        ("FROM_ID,TO_ID,DURATION_H\na,b,0.066667\nb,c,0.0334\n", {"unit": "min", "round_up": True}, CHAIN),
        ("u,v,oneway,travel_time\na,b,False,4\nb,a,False,5\nb,c,False,3\n", {}, CHAIN | {"ba": 5}),
        ("from,to,time,direction\na,b,4,one-way\nb,c,3,two-way\nc,a,6,One way\n", {}, RING | {"cb": 3}),
        ("from,to,time,two way\na,b,4,no\nb,c,3,yes\nc,a,6,\n", {}, RING | {"cb": 3}),
        ("from,to,distance,drive\na,b,9,4\nb,c,8,3\n", {}, CHAIN),
        ("from,to,time,unit\na,b,240,s\nb,c,3,min\n", {}, CHAIN),
        ("from,to,time\na,b,4\nb,c,3\n,,7\n", {}, CHAIN),
        ("from,to,time\na,b,4\nb,c,3\nTotal:,2 roads,7\nSource: survey,May,2024\n", {}, CHAIN),
        ("a,b,4\na,c,6\nb,c,3\n", {}, FULL),
        ("1 2 4\n1 3 6\n2 3 3\n", {}, FULL),
        ("-,4,6\n4,-,3\n6,3,-\n", {}, FULL),
        (",101,102,103\n101,,4,6\n102,4,,3\n103,6,3,\n", {}, FULL),
        ("a,b,4\na,c,NA\nb,c,3\n", {}, CHAIN),
        ("0,4,6\n5,0,3\n7,2,0\n\nSource: OSRM, 2024\n", {}, UNEVEN),
        (",a,b,c,All\na,0,4,6,10\nb,4,0,3,7\nc,6,3,0,9\nAll,10,7,9,26\n", {}, FULL),
        (SQUARE + "Demand,0,2,1\n", {}, FULL),
        (SQUARE + "Pumps,0,2,1\n", {"ignore_column": ["Pumps"]}, FULL),
        (",a,b,c\na,0,4,6\nb,,0,3\n", {}, FULL),
        (",101,205,317\n101,,4,6\n205,4,,3\n317,6,3,\n", {}, FULL),
        (",5,6,7\n5,,,\n6,4,,\n7,6,3,\n", {}, FULL),
        (",4,6\n4,,3\n6,3,\n", {"column": ["time=#1"]}, FULL),
        (",a,b,c\na,0,4,6\nb,5,0,3\nc,7,2,0\n", {}, UNEVEN),
        (",c,a,b\na,6,0,4\nb,3,5,0\nc,0,7,2\n", {}, UNEVEN),
        (",a,b,c\na,0,4,\nb,4,0,3\nc,,3,0\n", {}, CHAIN),
        (",a,b,c\na,0,4,null\nb,NA,0,3\nc,6,inf,0\n", {"directed": True}, RING),
        (",a,b,c\na,0,4,\nb,,0,3\nc,6,,0\n", {"symmetrise": "max"}, FULL),
        (",a,b,c\na,0,4,6\nb,0,0,3\nc,0,0,0\n", {"symmetrise": "max"}, FULL),
        (",a,b,c\na,-,4,6\nb,-,-,3\nc,-,-,-\n", {}, FULL),
        (",a,b,c\na,9999,4,9999\nb,4,9999,3\nc,9999,3,9999\n", {}, CHAIN),
        (",a,b,c,Total\na,0,4,6,10\nb,4,0,3,7\nc,6,3,0,9\nTotal,10,7,9,26\n", {}, FULL),
        (",a,b,Total\na,0,4,6\nb,4,0,3\nTotal,6,3,0\n", {}, FULL),
        ("no,site,a,b,c,lat\n1,a,0,4,6,52.1\n2,b,4,0,3,52.2\n3,c,6,3,0,52.3\n", {}, FULL),
        (",a,b,c,pumps\na,0,4,6,1\nb,4,0,3,2\nc,6,3,0,2\n", {"ignore_column": ["pumps"]}, FULL),
        ("hours,a,b,c\na,0,0:04,0.1\nb,0:04,0,0.05\nc,0.1,0.05,0\n", {"unit": "min"}, FULL),
        ("a,b,c,site\n0,4,6,a\n5,0,3,b\n7,2,0,c\n", {}, UNEVEN),
        ("0E+00,4,6\n5E+00,0,3\n7E+00,2,0.0\n", {}, UNEVEN),
        ("from,to,Travel (km),Drive (min)\na,b,9,4\nb,c,8,3\n", {}, CHAIN),
        (",1,2,3\n0,,4,6\n1,5,,3\n2,7,2,\n", {}, UNEVEN),
        ("a,0,4,6\nb,5,0,3\nc,7,2,0\n", {}, UNEVEN),
        ("0,1,2\n0,4,6\n5,0,3\n7,2,0\n", {}, UNEVEN),
        (",0,1,2\n0,0,4,6\n1,5,0,3\n2,7,2,0\n", {}, UNEVEN),
        (",1,2,3\n1,,4,6\n2,4,,3\n3,6,3,\n", {}, FULL),
        (",101,102,205\n101,,4,6\n102,4,,3\n205,6,3,\n", {"column": ["vertex=#1"]}, FULL),
        ("# a b c\n0.0e+00 4.0e+00 6.0e+00\n5.0e+00 0.0e+00 3.0e+00\n7.0e+00 2.0e+00 0.0e+00\n", {}, UNEVEN),
        ("0\n4,0\n6,3,0\n", {}, FULL),
        ("3 3\n0 4 6\n5 0 3\n7 2 0\n", {}, UNEVEN),
        ("a,b,c\n0,4,6\n5,0,3\n7,2,0\n\nAll times in minutes\n", {}, UNEVEN),
        ('{"depot": "a", "edges": [["a", "b", 4], ["b", "c", 3], ["c", "a", 6]]}', {"directed": True}, RING),
        (
            '{"depot": "a", "directed": true, "edges": [["a", "b", 4], ["b", "a", 2], ["b", "c", 3], ["c", "b", 1]]}',
            {"symmetrise": "max"},
            CHAIN,
        ),
    ],
    ids=label,
)
def test_roads(load, text, options, expected):
    loaded = load(text, **BARE, **options)
    assert (len(loaded.problem.vertices), roads(loaded)) == (3, expected)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("from,to,car time,bike time\na,b,4,9\n", {}, "--column 'time=car time' or --column 'time=bike time'"),
        ("from,to,time,time\na,b,4,9\n", {}, "--column 'time=#3' or --column 'time=#4'"),
        ("from,to,km,cas\na,b,4,9\n", {}, "--column time=km or --column time=cas"),
        ("from,kam,time\na,b,4\n", {}, "no column 'to'.*--column to=HEADER"),
        ("from,to,road\na,b,A7\n", {}, "no column of travel times.*--column time=HEADER"),
        ("from,to,time\na,b,4\n", {"column": ["time=tiem"]}, "--column time=tiem: no table"),
        ("from,to,time\na,b,4\n", {"column": ["colour=time"]}, "ROLE=HEADER"),
        ("from,to,time\na,b,4\nb,c\n", {}, "line 3.*missing"),
        ("from,to,time\na,b,4\nEast\nb,c,3\n", {}, "line 3.*begin it with #"),
        ("from,to,time\na,b,4\nb,c,NA\n", {}, "'c' is unreachable"),
        ("from,to,time\na,b,4\nb,c,3\nb,a,4\n", {"directed": True}, "'c' cannot be left"),
        ("from,to,time\na,b,4\nb,c,#N/A\n#REF!,c,2\n", {}, "line 4.*#REF!.*line 3.*#N/A"),
        ("a,b,4\nfrom,to,time\nb,c,3\n", {}, "line 1.*above the header"),
        ("from,to,time,oneway\na,b,4,often\n", {}, "'often'.*--ignore-column oneway"),
        ("from,to,hours\na,b,0.2\n", {}, "--unit min.*--round-up"),
        ("from,to,seconds\na,b,120\n", {"unit": "min", "rescale": 1 / 60}, "leave out --rescale"),
        ("from,to,time\na,b,x1\nb,c,2.5\nc,d,-1\nd,B,1\n", {}, "letter case.*'x1'.*--round-up.*negative"),
        (",a,b,c\na,0,4,\nb,,0,3\nc,6,,0\n", {}, "--directed.*--symmetrise"),
        (",a,b,c\na,0,4,6\nb,0,0,3\nc,0,0,0\n", {}, "half of the matrix is 0"),
        (",a,b,c,pumps\na,0,4,6,1\nb,4,0,3,2\nc,6,3,0,2\n", {}, "--ignore-column pumps"),
        (",a,b,c\na,0,4,6\nb,4,0,3\n", {}, "do not share the labels 'c'"),
        (",a,b,c\na,0,4,6\nb,4,0,3\nk,6,3,0\n", {}, "a row for 'k', but a column for 'c'"),
        (",a,b,c\na,0,4,\nb,4,0,\nc,,,0\n", {}, "'c' is unreachable"),
        (",101,102,105\n101,,4,6\n102,4,,3\n105,6,3,\n", {}, "--column 'vertex=#1'.*--column 'time=#1'"),
        (",a,b,c,pumps\na,0,14,16,1\nb,,0,13,2\nc,,,0,2\n", {}, "do not fit.*--ignore-column pumps"),
        (",a,b,c\na,0\nb,14,0\nc,16,13,0\nsouls,900,20,300\n", {}, "do not fit.*--ignore-column souls"),
        ("Minutes\n" + SQUARE + "\nKilometres\n" + SQUARE, {}, "line 8: a second table"),
        ("OriginID,DestinationID,Minutes\n1,3,0\n1,4,5\n2,3,6\n2,4,0\n", {}, "same sites under different names"),
        ("from,to,time\na,b,4\nb,c,3\n,d,7\n", {}, "line 4.*'from' is empty"),
        ("from,to,time_ms\na,b,4000\n", {"unit": "s"}, "'time_ms'.*--rescale"),
        (
            "odkud,kam,cas\na,b,4\nb,a,4\nb,c,3\nc,b,3\nc,c,0\n",
            {},
            "--column from=odkud --column to=kam --column time=cas",
        ),
        ("1 10 20\n2 30 40\n3 50 60\n", {}, "these are coordinates"),
        ("[[0, 4], [4, 0]]", {}, "bare JSON matrix"),
        ('[{"from": "a"}]', {}, "list of records"),
        ("0,soon,6,7\n1,0,3,2\n2,2,0,1\n3,1,1,0\n", {}, "line 1.*'soon'"),
        ("115,9999,185\n123,185,9999\n", {}, "may have no labels"),
        ("a,b,c\n6,4,0\n3,0,5\n0,2,7\n", {}, "no matrix.*diagonal"),
        ("job,site,fitter\npump,a,3\n", {}, "table of jobs.*--jobs"),
        ("digraph roads {\n a -> b [label=4]\n}", {}, "Graphviz"),
        ('{"type": "FeatureCollection", "features": []}', {}, "GeoJSON.*--sites"),
        (b"PAR1\x15\x04", {}, "Parquet.*CSV"),
        ('{"code": "NoTable", "message": "No table found"}', {}, "failure: 'No table found'"),
        ('{"code": "Ok", "distances": [[0, 1], [1, 0]]}', {}, "distances only"),
        ('{"code": "Ok", "durations": [[0, 1, 2], [1, 0, 3]]}', {}, "square"),
        (
            '{"durations": [[3]], "sources": [{"location": [1, 2]}], "destinations": [{"location": [1, 3]}]}',
            {},
            "not the",
        ),
    ],
    ids=label,
)
def test_refusals(load, text, options, message):
    with pytest.raises(InputError, match=re.compile(message, re.DOTALL)):
        load(text, **BARE, **options)


SECONDS = [[0, 239.5, None], [300, 0, 180], [420, 120, 0]]
PAIRS = [
    [{"from_index": u, "to_index": v, "time": time} for v, time in enumerate(row)] for u, row in enumerate(SECONDS)
]


@pytest.mark.parametrize(
    "answer",
    [
        {"code": "Ok", "durations": SECONDS, "distances": [[0, 1, 1]] * 3},
        {"durations": SECONDS, "metadata": {"service": "matrix"}},
        {"sources_to_targets": PAIRS, "units": "kilometers"},
        {"sources_to_targets": [pair for row in reversed(PAIRS) for pair in row]},
        {"sources_to_targets": {"durations": SECONDS}},
    ],
)
def test_the_answers_of_routers(load, answer):
    sites = "name,lat,lon\nyard,52.5,13.4\nnorth,52.6,13.3\nmill,52.4,13.5\n"
    loaded = load(json.dumps(answer), "site,fitter\nmill,0:30\n", sites, round_up=True)
    assert roads(loaded) == {pair: time for pair, time in UNEVEN.items() if pair != "ac"}
    assert (loaded.problem.vertices, loaded.options.unit) == (["yard", "north", "mill"], "min")
    assert loaded.instance.jobs[0].times == [30]


@pytest.mark.parametrize(
    "text",
    [
        "site,lat,lon\na,52.5,-13.4\nB,52.625,13.3\nelsewhere,1,1\n",
        "Longitude;Latitude;Building\n13,4 W;52,5 N;a\n13,3;52,625;b\n;;c\n",
        "a,52.5,-13.4\nb,52.625,13.3\n",
    ],
)
def test_sites(load, text):
    loaded = load(SQUARE, sites=text, **BARE)
    assert loaded.instance.coordinates == {"a": (52.5, -13.4), "b": (52.625, 13.3)}
    assert "'c' have no coordinates" in " ".join(loaded.notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("site,x,y\na,391000,5820000\n", "line 2.*degrees"),
        ("site,lat,lon\na,1,2\na,1,3\n", "line 3.*twice"),
        ("site,lat,lon\nx,1,2\n", "none of its sites"),
        ("site,street\na,High Street\n", "--column lat=HEADER"),
    ],
)
def test_bad_sites(load, text, message):
    with pytest.raises(InputError, match=f"sites: .*{message}"):
        load(SQUARE, sites=text, **BARE)


@pytest.mark.parametrize(
    ("text", "version"),
    [
        (SQUARE, 1),
        ("from,to,time\na,b,4\nb,a,4\n", 1),
        (",a,b,c\na,0,4,inf\nb,4,0,3\nc,inf,3,0\n", 1),
        ("from,to,time\na,b,4\nb,a,5\n", 2),
        (",a,b\na,0,4\nb,5,0\n", 2),
    ],
)
def test_version_2_only_where_it_is_needed(load, text, version):
    assert load(text, **BARE).instance.format == f"routeshop-instance/{version}"


def test_zeros_get_a_note_only_where_they_contradict_other_cells(load):
    adjacency = {"depot": "a", "vertices": ["a", "b", "c"], "travel_times": [[0, 12, 0], [12, 0, 3], [0, 3, 0]]}
    assert "write null where there is no road" in load(json.dumps(adjacency), **BARE).notes[0]
    for text in (",a,b,c\na,0,5,0\nb,5,0,4\nc,0,4,0\n", "from,to,time\na,b,5\na,c,0\nb,c,4\n"):
        assert "write inf where there is no road" in load(text, **BARE).notes[0]
    one_place = load(",a,b,c\na,0,12,0\nb,12,0,12\nc,0,12,0\n", **BARE)
    assert one_place.notes == []
    assert "0 between two vertices as travel that takes no time" in one_place.account[0]
    assert load("0,0,9,9,9\n0,0,8,9,9\n9,8,0,9,9\n9,9,9,0,9\n9,9,9,9,0\n", **BARE).notes[1:] == []


def test_a_ring_of_one_way_roads_needs_no_flag_if_the_other_cells_say_no_road(load):
    assert roads(load(",a,b,c\na,0,4,inf\nb,inf,0,3\nc,6,inf,0\n", **BARE)) == RING
    with pytest.raises(InputError, match="--directed"):
        load(",a,b,c\na,0,4,\nb,,0,3\nc,6,,0\n", **BARE)


@pytest.mark.parametrize("footer", ["Draft", "単位：分", "measured by van, in May", "Suma,10,7,9"])
def test_words_and_sums_under_a_matrix_are_no_vertex(load, footer):
    loaded = load(f"{SQUARE}{footer}\n", **BARE)
    assert roads(loaded) == FULL
    assert "ignored line 5" in loaded.account[0]


def test_a_footnote_states_its_unit_in_other_languages_too(load):
    loaded = load("from,to,time\na,b,2\nTemps en heures\n", **BARE, unit="min")
    assert roads(loaded) == {"ab": 120, "ba": 120}


def test_a_letter_of_another_alphabet_gets_the_note_on_look_alikes(load):
    assert "look alike" in load("from,to,time\nyard,dam,4\nd\u0430m,mill,3\nyard,mill,9\n", **BARE).notes[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Ort;Breite;Länge\nyard;52,51;13,40\nmill;52,60;13,38\n", "these are coordinates"),
        ("a,b,c\n,4,6\n,,3\n", "no matrix: that has the same labels"),
        ('{"depot":"表","edges":[["表","能",3]]}'.encode("shift_jis"), "--encoding"),
        (
            "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n4\n"
            "DEMAND_SECTION\n1 0\n2 1\nDEPOT_SECTION\n0\n",
            "numbered from 0 to 1, and it lacks '0'",
        ),
    ],
    ids=label,
)
def test_the_refusal_names_the_first_cause_and_not_what_follows_from_it(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content, machines=2)


def test_quotes_between_blanks_are_no_part_of_a_name(load):
    loaded = load('"yard" "old mill"\n"yard" 0 4\n"old mill" 5 0\n', **BARE)
    assert (loaded.problem.vertices, roads(loaded)) == (["yard", "old mill"], {"ab": 4, "ba": 5})
