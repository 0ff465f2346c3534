"""A random instance in a random layout, with stray columns and rows, is read back equal, refused or warned of."""

import os
from collections import Counter
from random import Random

from routeshop import InputError
from tests.formats import layouts

DRAWS = int(os.environ.get("ROUTESHOP_LAYOUTS", "500"))


def outcome(load, seed):
    random = Random(seed)
    drawn = layouts.draw(random)
    network, named = random.choice([layouts.edge_list, layouts.matrix])(random, drawn)
    sites = drawn.sites if named else list(map(str, range(len(drawn.sites))))
    jobs, told = layouts.job_table(random, drawn, sites)
    files = layouts.saved_as(random, network), layouts.saved_as(random, jobs)
    try:
        loaded = load(*files, machines=len(drawn.machines) if told else None)
    except InputError as refusal:
        return "refused", network, jobs, str(refusal)
    problem = loaded.problem
    if "Zork" in problem.machines and any("--ignore-column Zork" in line for line in loaded.findings.warnings):
        return "warned", network, jobs, loaded.findings.warnings
    read = {
        "depot": problem.vertices[0],
        "roads": {
            (problem.vertices[u], problem.vertices[v], time) for u, v, time in zip(*problem.arcs, strict=True) if u != v
        },
        "machines": problem.machines,
        "jobs": [(job.vertex, job.times) for job in problem.instance.jobs],
    }
    meant = {
        "depot": sites[0],
        "roads": {
            (sites[u], sites[v], time) for u, row in enumerate(drawn.times) for v, time in enumerate(row) if time
        },
        "machines": drawn.machines,
        "jobs": [(sites[site], times) for site, times in drawn.jobs],
    }
    return (
        "equal" if read == meant else "changed",
        network,
        jobs,
        {key: read[key] for key in read if read[key] != meant[key]},
    )


def test_a_table_is_read_back_equal_or_refused(load):
    outcomes = {seed: outcome(load, seed) for seed in range(DRAWS)}
    assert {seed: found for seed, found in outcomes.items() if found[0] == "changed"} == {}
    assert Counter(found[0] for found in outcomes.values())["equal"] > 0.75 * DRAWS
