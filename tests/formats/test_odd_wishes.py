"""Workbooks with any headers over any cells are read or refused in the tables' own words, and never break a reader."""

import os
from collections import Counter
from random import Random

from routeshop import InputError
from routeshop._formats.tables.wish_columns import SHIFTS, VISITS
from tests.formats.days import MATRIX, rows, wide

DRAWS = int(os.environ.get("ROUTESHOP_LAYOUTS", "150"))
TIMES = ["9:00", "14:30", "9-12", "8-12, 1-5", "22:00-06:00", "after 2", "by noon", "AM", "closed", "0900", "8", "30"]
DAYS = [
    "Tue",
    "Mon-Fri 8-17",
    "Sat closed",
    "day 0",
    "day 999",
    "2026-03-02",
    "1999-01-01 9:00",
    "03/04/2026",
    "29 Feb",
]
NAMES = ["Boiler", "Kitchen", "Mill", "Ann", "Plumber", "Plumber, Electrician", "Boiler (Plumber) + 1 h", "1", "2", "x"]
BREAKS = ["30 min", "45 min 12-14", "0:30", "0", "12:00-12:30, 12:15-13:00", "10:00 or 10:10", "Mon 9:00 - Wed 8:00"]


def with_columns(random, table, phrases):
    header, *body = table
    for _ in range(random.choice([0, 1, 1, 2, 3])):
        header.append(random.choice([*phrases, *phrases, "Mon", "Date", "Crew", "Plumber from", "Lunch (min)"]))
        pool = random.choice([TIMES, TIMES, DAYS, NAMES, BREAKS])
        for row in body:
            row.append(random.choice([None, *random.sample(pool, 2)]))
    return [header, *body]


def outcome(load, xlsx, seed):
    random = Random(seed)
    long = "Job;Site;Trade;Minutes\nBoiler;Mill;Plumber;5\nBoiler;Mill;Electrician;9\nKitchen;School;Plumber;0"
    sheets = {
        "Jobs": (random.choice([wide().replace(";\n", "\n"), long]), VISITS),
        "Crews": ("Name;Trade\nAnn;Electrician\nBob;Electrician\nCy;Plumber", SHIFTS),
        "Sites": ("Site;Address\nMill;Weir Lane\nMill;", VISITS),
        "Rules": (random.choice(["Job", "Trade"]) + "\n" + random.choice(NAMES), VISITS),
    }
    chosen = ["Jobs", *random.sample(list(sheets)[1:], random.randint(0, 2))]
    tables = {name: with_columns(random, rows(sheets[name][0]), list(sheets[name][1])) for name in chosen}
    options = {"start": random.choice(["08:00", "22:00", "2026-03-02 07:00", None]), "days": random.choice([None, 3])}
    try:
        load(xlsx(Travel=MATRIX, **tables), **options)
    except InputError as refusal:
        return str(refusal) if "constraints[" in str(refusal) else "refused"
    return "read"


def test_odd_wishes_are_read_or_refused(load, xlsx):
    outcomes = Counter(outcome(load, xlsx, seed) for seed in range(DRAWS))
    assert outcomes.keys() == {"read", "refused"}
    assert outcomes["read"] > DRAWS / 6
