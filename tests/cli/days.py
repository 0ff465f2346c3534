"""Small days to change by hand. Steps are minutes from 08:00, and each drive takes 20 but those to the Farm."""

import json
from pathlib import Path

import openpyxl

from tests.reference import rows

SITES = ["Yard", "School", "Mill", "Dam"]


def day(jobs, *constraints, machines=("Ann", "Bob"), **more):
    """`jobs` has times by name. A job is at the site of its first word, and constraints come from D1, D2 and so on."""
    edges = [(a, b, 20) for a in SITES for b in SITES if a < b] + [("Yard", "Farm", 200)]
    return {
        "depot": "Yard",
        "edges": edges,
        "machines": list(machines),
        "jobs": [{"name": name, "vertex": name.split()[0], "times": times} for name, times in jobs.items()],
        "constraints": [{"name": f"D{number}"} | each for number, each in enumerate(constraints, 1)],
        **more,
    }


def window(job, *within, machine=None):
    return {"kind": "window", "job": job, "within": within, "machine": machine}


def shift(*within, machine=None):
    return {"kind": "shift", "within": within, "machine": machine}


def lunch(begin=240, end=270, machine=None):
    return {"kind": "break", "duration": 30, "between": (begin, end), "machine": machine}


def order(first, then, lag=0):
    first, then = (dict(zip(("job", "machine"), side.split("/"), strict=False)) for side in (first, then))
    return {"kind": "order", "first": first, "then": then, "lag": lag}


def save(name, document):
    Path(name).write_text(json.dumps(document))
    return name


def table(path, title):
    """The filled cells of each row that has any."""
    sheet = openpyxl.load_workbook(path)[title]
    return [cells for row in sheet.values if (cells := [value for value in row if value is not None])]


def feasible_lines(tier):
    return [line for (line,) in (each.values for each in rows(tier)) if line.get("starts")]
