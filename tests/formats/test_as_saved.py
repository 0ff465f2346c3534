"""A file as people save it gives the same result as a clean one."""

import io
import re
import unicodedata

import openpyxl
import pytest

from routeshop import Instance, check, read_solution

EDGES = "from,to,time\nDépôt,Süd,4\nSüd,Mill Lane,3\nDépôt,Mill Lane,6\n"
MATRIX = ",Dépôt,Süd,Mill Lane\nDépôt,0,4,6\nSüd,4,0,3\nMill Lane,6,3,0\n"
COUNTS = "vertex,count\nSüd,2\nMill Lane,1\n"
TIMED = "job,vertex,M1,M2\nPümp,Süd,3,0\nValve,Mill Lane,12,null\n"
SCHEDULE = "job,machine,vertex,start,end\nSüd#1,M1,Süd,4,5\nSüd#2,M1,Süd,5,6\nMill Lane#1,M1,Mill Lane,9,10\n"
ROADS = [("Dépôt", "Süd", 4), ("Süd", "Mill Lane", 3), ("Dépôt", "Mill Lane", 6)]
BARE = {"machines": 2, "jobs_per_vertex": 1}


def workbook(*sheets):
    book = openpyxl.Workbook()
    for text in sheets:
        sheet = book.create_sheet()
        for line in text.splitlines():
            sheet.append([float(cell) if cell.isdigit() else cell or None for cell in line.split(",")])
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def decimals(text, mark):
    return re.sub(r"(?<=[,;])(\d+)(?=[,;\n])", rf"\1{mark}0", text)


ENCODINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "empty lines": lambda text: "\n" + text.replace("\n", "\n\n"),
}
TABLES = ENCODINGS | {
    "semicolons": lambda text: text.replace(",", ";"),
    "tabs": lambda text: text.replace(",", "\t"),
    "declared separator": lambda text: "sep=;\n" + text.replace(",", ";"),
    "4.0": lambda text: decimals(text, "."),
    "4,0": lambda text: decimals(text.replace(",", ";"), ","),
    "spaces": lambda text: text.replace(",", " , "),
    "empty rows": lambda text: text.replace("\n", "\n,,\n"),
    "a title": lambda text: "Round 7, spring\n\n" + text,
    "an extra column": lambda text: text.replace("\n", ",remark\n"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "xlsx": workbook,
}


@pytest.mark.parametrize("way", TABLES)
def test_tables(load, saved, way):
    change = TABLES[way]
    assert load(change(EDGES), **BARE).instance.edges == ROADS
    assert load(change(MATRIX), **BARE).instance.travel_times == [[0, 4, 6], [4, 0, 3], [6, 3, 0]]
    instance = load(EDGES, change(COUNTS), machines=1).instance
    assert instance.jobs == {"Süd": 2, "Mill Lane": 1}
    timed = load(EDGES, change(TIMED)).instance
    assert (timed.machines, [job.times for job in timed.jobs]) == (2, [[3, 0], [12, None]])
    verdict = check(instance, read_solution(saved(change(SCHEDULE)), instance))
    assert (verdict.valid, verdict.makespan) == (True, 16)


@pytest.mark.parametrize("way", ENCODINGS)
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ('{"depot": "Dépôt",\n"edges": [["Dépôt", "Süd", 4.0]],\n"machines": 2, "jobs": {"Süd": 1}}\n', {}),
        ("NAME: é\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nEOF\n", BARE),
        ("# é\n2 3\n1 2 3\n4 5 6\n", {}),
    ],
    ids=["JSON", "TSPLIB", "open shop"],
)
def test_other_formats(load, way, text, options):
    assert load(ENCODINGS[way](text), **options).instance == load(text, **options).instance


@pytest.mark.parametrize("header", ["FROM,To,Time", "Origin,Destination,Travel time (min)", "von,nach,Fahrzeit"])
def test_headers_in_other_words(load, header):
    assert load(EDGES.replace("from,to,time", header), **BARE).instance.edges == ROADS


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0\nb,4,0\nc,6,3,0\n",
        ",a,b,c\na,,4,6\nb,,,3\nc,,,\n",
        ",a,b\nb,4\nc,6,3\n",
        "a,b,c\na,0,4,6\nb,4,0,3\nc,6,3,0",
    ],
)
def test_triangles_and_a_missing_corner(load, text):
    instance = load(text, **BARE).instance
    assert (instance.vertices, instance.travel_times) == (["a", "b", "c"], [[0, 4, 6], [4, 0, 3], [6, 3, 0]])


def test_one_workbook_can_hold_the_network_and_the_jobs(load):
    both = workbook(EDGES, COUNTS)
    expected = Instance(depot="Dépôt", edges=ROADS, machines=3, jobs={"Süd": 2, "Mill Lane": 1})
    assert load(both, both, machines=3).instance == expected


@pytest.mark.parametrize(
    ("text", "options", "times", "word"),
    [
        ("from,to,time\na,b,2.5\n", {"round_up": True}, [3], "--round-up"),
        ("from,to,time\na,b,0.29\n", {"rescale": 100}, [29], "--rescale"),
        ("from,to,time\na,b,2\nb,a,5\n", {"symmetrise": "max"}, [5, 5], "--symmetrise max"),
        ("from,to,time\na,b,2\nb,a,5\n", {"symmetrise": "min"}, [2, 2], "--symmetrise min"),
        ("from,to,time\nKraków,b,1\n".encode("cp1252"), {}, [1], "--encoding"),
    ],
)
def test_a_note_says_what_was_done_to_a_file(load, text, options, times, word):
    loaded = load(text, **BARE, **options)
    assert [time for _, _, time in loaded.instance.edges] == times
    assert word in " ".join(loaded.notes)


@pytest.mark.parametrize(
    "text",
    [
        "2 3\n1 2 3\n4 5 6\n",
        "2\n3\n1\t2\t3\n4\t5\t6\n",
        "2 3\n1 4\n2 5\n3 6\n",
        "#! 1ST LINE=M, 2ND=N, OTHERS=MATRIX P MXN\n3 2\n1 4\n2 5\n3 6\n",
        "15 *15\n2 3\n1 2 3\n4 5 6\n",
        "2 3\n1 2 3\n4 5 6\n15 15\n",
        "nb_jobs nb_machines\n2 3 0 0 0 0\nTimes\n3 1 2\n5 6 4\nMachines\n3 1 2\n2 3 1\n15\n",
    ],
)
def test_no_open_shop_layout_swaps_jobs_and_machines(load, text):
    assert [job.times for job in load(text).instance.jobs] == [[1, 2, 3], [4, 5, 6]]


def test_a_stray_space_in_a_json_edge_is_noted(load):
    loaded = load('{"depot": "a", "edges": [["a", "b", 1], ["b ", "a", 9]]}', **BARE)
    assert "'b ' and 'b' look alike" in loaded.notes[0]


def test_a_job_shop_is_read_only_on_request(load):
    loaded = load("2 2\n1 7 0 3\n0 4 1 9\n", open_shop=True)
    assert [job.times for job in loaded.instance.jobs] == [[3, 7], [4, 9]]
    assert "job shop" in loaded.notes[0]


@pytest.mark.parametrize(
    ("change", "rule", "words"),
    [
        (("4,5", "4,7"), "unknown-operation", "end at 7"),
        (("M1,Süd,4", "M1,Dépôt,4"), "route-incompatible", "'Dépôt'"),
        (("9,10\n", "9,10\nSüd#1,M1,Süd,20,21\n"), "unknown-operation", "second time"),
        (("9,10\n", "9,10\nSüd#1,M7,Süd,20,21\n"), "unknown-operation", "no machine 'M7'"),
    ],
)
def test_every_column_of_a_schedule_is_checked(load, saved, change, rule, words):
    instance = load(EDGES, COUNTS, machines=1).instance
    verdict = check(instance, read_solution(saved(SCHEDULE.replace(*change)), instance))
    assert (verdict.valid, [violation.rule for violation in verdict.violations]) == (False, [rule])
    assert words in verdict.violations[0].message
