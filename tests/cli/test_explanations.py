"""`check --explain`: each rule in words, with numbers that were worked out by hand."""

import json
import re
from html import unescape
from pathlib import Path

import pytest

import routeshop
from routeshop import Instance, Solution
from tests.reference import ROOT

LANE = {
    "depot": "yard",
    "edges": [("yard", "weir", 1), ("weir", "dam", 5)],
    "machines": 3,
    "jobs": {"weir": 1, "dam": 3},
}
LANE_STARTS = [[1, 2, 14], [7, 8, 6], [8, 9, 7], [9, 10, 8]]
PLACES = ["yard", "weir", "dam"]


def why(instance, starts, certificate=None, **clock):
    return routeshop.check(
        instance, Solution(starts=starts, certificate=certificate), explain=True, **clock
    ).explanation


def test_a_crews_work_and_its_farthest_job():
    assert why(Instance(**LANE), LANE_STARTS) == [
        "Why nothing ends before 16:",
        "M1 does one job at a time, and its jobs take 4.",
        "One of them is at dam. From yard to there and back takes at least 12.",
        "Together that is 4 + 12 = 16.",
        "This schedule ends at 17, 1 later. Whether any ends in between is not proved here.",
    ]


def test_a_round_on_one_way_roads():
    edges = [("yard", "weir", 10), ("weir", "yard", 15), ("yard", "dam", 20), ("dam", "yard", 5)]
    jobs = [{"name": site, "vertex": site, "times": [None, 30]} for site in PLACES[1:]]
    instance = Instance(depot="yard", edges=edges, directed=True, machines=["Crane", "Diver"], jobs=jobs)
    said = why(instance, [[None, 10], [None, 75]], {"bound": 110, "machine": "Diver", "places": PLACES}, start="23:00")
    assert said[:2] == [
        "Why nothing ends before 00:50 +1d (110 min):",
        "Diver does one job at a time, and its jobs take 60 min.",
    ]
    assert "2 sites (weir and dam). No round from yard through them and back takes less than 50 min" in said[2]
    assert said[3:] == ["Together that is 60 + 50 = 110 min.", "This schedule ends at 00:50 +1d, so none is shorter."]


def test_too_few_start_times():
    said = why(
        Instance(**LANE), LANE_STARTS, {"bound": 17, "places": PLACES, "crowding": {"rule": "count", "place": 1}}
    )
    assert said[1:5] == [
        "Each crew's jobs take 4, and the shortest round through all sites takes 12.",
        "Suppose that all 3 crews were back by 16. Then each has 12 for travel and waiting.",
        "That leaves only 2 start times for work at weir: 1 and 14.",
        "Its job takes one crew at a time, so 3 crews need 3 different start times.",
    ]


def test_a_factor_is_multiplied_back():
    jobs = [
        {"name": f"{site}{k}", "vertex": site, "times": [30] * 3} for site, n in LANE["jobs"].items() for k in range(n)
    ]
    instance = Instance(**LANE | {"edges": [(*ends, 30 * time) for *ends, time in LANE["edges"]], "jobs": jobs})
    proof = {"format": "routeshop-certificate/2", "bound": 510, "factor": 30, "places": PLACES}
    proof["crowding"] = {"rule": "count", "place": 1}
    said = " ".join(why(instance, [[30 * start for start in row] for row in LANE_STARTS], proof, start="08:00"))
    for words in ("before 16:30", "multiple of 30 min", "take 120 min", "back by 16:00", "weir: 08:30 and 15:00"):
        assert words in said


def test_prices():
    leaf = {"slots": [[1, 1, 5], [1, 14, 6]], "splits": []}
    proof = {"bound": 17, "places": PLACES, "crowding": {"rule": "weights", "tracked": [1, 2], "tree": [leaf]}}
    said = " ".join(why(Instance(**LANE), LANE_STARTS, proof))
    assert "weir (1 job, between 1 and 14)" in said
    assert "at least 5 points, which makes 15 for all. But there is room for only 11." in said


def test_a_long_proof_says_what_it_rests_on():
    times = [[661, 6, 333], [168, 489, 343], [171, 505, 324]]
    jobs = [{"name": f"Lift {number}", "vertex": "hall", "times": row} for number, row in enumerate(times)]
    instance = Instance(depot="hall", machines=["Ann", "Bo", "Cy"], jobs=jobs)
    solution = routeshop.solve(instance)
    said = " ".join(routeshop.check(instance, solution, explain=True).explanation)
    assert "back by 1167" in said
    assert said.startswith("Why nothing ends before 1168: The plain bound, of work and driving alone, is 1000")
    assert "uses every job and every crew" in said
    assert "in each other's way: at Lift 0, Ann (661), Bo (6) and Cy (333)" in said
    instance.jobs.append(routeshop.Job(name="Door", vertex="hall", times=[1, 1, 1]))
    said = " ".join(why(instance, solution.starts | {"Door": [2000, 2001, 2002]}, solution.certificate))
    assert "forced by 3 jobs (Lift 0, Lift 1 and Lift 2) and 3 crews (Ann, Bo and Cy) alone" in said


def test_a_wrong_certificate_explains_nothing():
    said = why(
        Instance(**LANE), LANE_STARTS, {"bound": 18, "places": PLACES, "crowding": {"rule": "count", "place": 1}}
    )
    assert said[0] == "Why nothing ends before 16:"
    assert said[1].startswith("The certificate is wrong")


def test_an_infeasible_schedule_is_not_called_shortest(run):
    assert "these start times are not feasible" in run("check pair.json clash.json --explain", 1).stdout


def test_summary_json_and_page_say_the_same(run):
    Path("lane.json").write_text(json.dumps(LANE | {"jobs": {"weir": 1, "dam": 3}, "machines": ["<b>", "B", "C"]}))
    run("solve lane.json --start 08:00 -o plan.json --plot plan.html")
    said = json.loads(run("check lane.json plan.json --start 08:00 --explain --json").stdout)["explanation"]
    summary = " ".join(run("check lane.json plan.json --start 08:00 --explain").stdout.split())
    section = re.search('<section id="why">(.*?)</section>', Path("plan.html").read_text(encoding="utf-8"))[1]
    assert [unescape(text) for text in re.findall(">([^<]+)<", section)] == said
    assert all(paragraph in summary for paragraph in said)
    assert "explanation" not in json.loads(run("check lane.json plan.json --json").stdout)


@pytest.mark.parametrize("tier", ["parity", "wide"])
def test_the_solvers_own_proofs_have_words(tier):
    line = (ROOT / "benchmarks" / "reference" / "unit" / f"{tier}.jsonl").read_text().splitlines()[0]
    instance = Instance(**json.loads(line)["instance"])
    said = routeshop.check(instance, routeshop.solve(instance), explain=True).explanation
    assert said[0] == f"Why nothing ends before {json.loads(line)['optimum']}:"
    assert len(said) >= 5
