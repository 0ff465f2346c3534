"""Whichever way out of a refusal is pasted, the table is then read, and no column is lost without a word."""

import re
import shlex
from collections import Counter
from random import Random

from routeshop import InputError
from tests.formats.days import ROADS

_FLAG = r"--(?:column|ignore-column|start|machines) (?:'[^']*'|[^\s,;]+)"
_WAY_OUT = re.compile(rf"{_FLAG}(?: {_FLAG})*")
CREWS = ["Electrician", "Plumber", "Weld", "Wire", "Anna", "Ben", "Floor care"]
STRAYS = {
    "Pumps": lambda random: random.randint(1, 3),
    "Flow": lambda random: random.randint(5000, 9000),
    "Anno": lambda random: random.randint(1990, 2020),
    "Duration": lambda random: random.randint(20, 60),
    "Crew": lambda random: random.randint(2, 3),
    "Qty": lambda random: random.randint(1, 2),
    "Slot A": lambda random: f"{random.randint(9, 15)}:00",
    "Visit at": lambda random: f"{random.randint(9, 11)}am-4pm",
    "Seen": lambda random: f"2026-03-0{random.randint(2, 4)}",
    "Deadline": lambda random: f"{random.randint(12, 17)}:00",
    "Link": None,
}


def drawn(random):
    crews, strays = random.sample(CREWS, random.randint(2, 4)), random.sample(list(STRAYS), random.randint(1, 2))
    columns = {"Job": ["P0", "P1", "P2"], "Site": ["Mill", "School", "Mill"]}
    for header in random.sample(crews + strays, len(crews + strays)):
        cell = STRAYS.get(header, lambda random: random.randint(11, 60))
        columns[header] = [cell(random) for _ in range(3)] if cell else ["", "P0", "P1"]
    return crews, columns


def as_options(flags):
    pairs = list(zip(flags[::2], flags[1::2], strict=True))
    listed = {
        name: [value for flag, value in pairs if flag == f"--{name.replace('_', '-')}"]
        for name in ("column", "ignore_column")
    }
    return listed | {"start": dict(pairs).get("--start"), "machines": int(dict(pairs).get("--machines", 0)) or None}


def outcome(load, seed):
    random = Random(seed)
    crews, columns = drawn(random)
    text = "\n".join(";".join(map(str, row)) for row in [columns, *zip(*columns.values(), strict=True)])
    try:
        load(ROADS, text)
    except InputError as refusal:
        causes = str(refusal).split("\n")
    else:
        return "read"
    ways = [_WAY_OUT.findall(cause) for cause in causes]
    assert all(ways), (seed, text, causes)
    flags = [word for some in ways for word in shlex.split(random.choice(some))]
    options = as_options(flags)
    roles = Counter(given.partition("=")[2] for given in set(options["column"]))
    if max(roles.values(), default=0) > 1:
        return "two roles were chosen for one column"
    if {"time", "machine"} <= {given.partition("=")[0] for given in options["column"]}:
        return "the choices contradict each other"
    try:
        loaded = load(ROADS, text, **options)
    except InputError as refusal:
        raise AssertionError((seed, text, flags, str(refusal))) from None
    if any(given.startswith("time=") for given in options["column"]):
        return "one time for all"
    kept = [crew for crew in crews if crew not in options["ignore_column"]]
    times = dict(zip(loaded.instance.machines, loaded.instance.jobs[0].times, strict=True))
    assert {crew: times.get(crew) for crew in kept} == {crew: columns[crew][0] for crew in kept}, (seed, text, flags)
    said = " ".join([*loaded.findings.meanings, *loaded.findings.unused, *loaded.account])
    assert all(repr(header) in said for header in columns), (seed, text, flags)
    return "mended"


def test_pasted_advice_gives_a_whole_and_right_reading(load):
    assert Counter(outcome(load, seed) for seed in range(400))["mended"] > 200
