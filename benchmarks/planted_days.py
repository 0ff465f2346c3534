"""The planted faults for constraints, own depots, teams and impossibility: a file, a right text and a wrong one."""

SOLVER = {
    "days: a lag is forgotten": ("_shop/calendar.py", "+ first, rule.lag))", "+ first, 0))"),
    "days: only the last window holds": ("_shop/calendar.py", "found.get(operation, _ALWAYS)", "_ALWAYS"),
    "teams: crews with other depots are equal to the solver": ("_clauses/equal.py", "shop.day.depots[machine], ", ""),
    "impossible: a conflict loses a member": (
        "_reasons/conflict.py",
        "sorted(conflict), is",
        "sorted(conflict)[1:], is",
    ),
    "impossible: a conflict is not shrunk": (
        "_reasons/conflict.py",
        "irreducible(suspects(), suffice, budget)",
        "suspects(), True",
    ),
    "impossible: advice is 1 too small": ("_reasons/advice.py", "amount=least, makespan", "amount=least - 1, makespan"),
}

SCHEDULES = {
    "days: a window bounds only the start": ("_rules/intervals.py", "start and end <= closes", "start <= closes"),
    "days: a lag is 1 too lenient": ("_rules/orders.py", "if start < end + rule.lag", "if start + 1 < end + rule.lag"),
    "days: an order waits only for the first to end": ("_rules/orders.py", "max(firsts,", "min(firsts,"),
    "days: no way home for the night": ("_rules/trips.py", "shift.closes[:-1] < start[1:]", "shift.closes[:-1] < 0"),
    "days: a machine sets out before its shift": ("_rules/trips.py", "= shift.opens.item(0),", "= 0,"),
    "days: a break on the way home is free": ("_rules/room.py", "home += rule.duration", "pass"),
    "days: two breaks share the slack of a drive": (
        "_rules/room.py",
        "tasks.take(start, start + rule.duration)",
        "pass",
    ),
    "days: given breaks are not held against the makespan": (
        "_rules/claims.py",
        "if home > makespan and",
        "if False and",
    ),
    "days: every machine has the first one's depot": ("_rules/schedule.py", "[machines[at_home]]", "[0]"),
    "teams: two crews may do a job": ("_rules/teams.py", "(counts != 1)", "(counts < 1)"),
}

PROOFS = {
    "teams: a tour counts jobs that another crew may do": ("places.py", "problem.required()[:, machine]", "times >= 0"),
    "days: a tour begins in the common depot": ("places.py", "problem.day.depots[number]", "problem.vertices[0]"),
    "teams: the free rule takes the slowest crew": (
        "free.py",
        "by_team(np.minimum, np.where(problem.optional, table.times, NEVER))",
        "by_team(np.maximum, np.where(problem.optional, table.times, 0))",
    ),
    "teams: crews with other depots are equal": ("equal.py", " or day.depots[one] != day.depots[other]", ""),
    "teams: crews with other constraints are equal": ("equal.py", "renamed.get(machine, machine)", "machine"),
    "teams: some of the crews must do a job": (
        "clauses/givens.py",
        "if sorted(operations) != [",
        "if sorted(operations) > [",
    ),
    "impossible: the conflict does not restrict the proof": (
        "__init__.py",
        'context, conflict, "c',
        'context, None, "c',
    ),
    "days, clauses: a window closes 1 too early": (
        "clauses/givens.py",
        "[a] - home if index",
        "[a] - home - 1 if index",
    ),
    "days, clauses: a window binds every machine": (
        "clauses/givens.py",
        "rule.job == job and self._names(rule.machines, crew)",
        "rule.job == job",
    ),
    "days, clauses: a break before dawn delays the way out": (
        "clauses/givens.py",
        "at_most(breaks[0], moment - 1), ",
        "",
    ),
    "days, clauses: a break after dusk delays the way home": (
        "clauses/givens.py",
        "at_least(breaks[-1], moment - last + 1), ",
        "",
    ),
    "days, clauses: a break may count twice": (
        "clauses/givens.py",
        "late.begin < early.end",
        "late.begin < early.begin",
    ),
    "days, rounds: a break cannot reach past dusk": (
        "rounds/clock.py",
        "end - rule.end + rule.duration",
        "end - rule.begin",
    ),
    "days, rounds: a window closes 1 too early": (
        "rounds/starts.py",
        "(begin, end - work) for",
        "(begin, end - work - 1) for",
    ),
    "teams, rounds: an order binds a crew that may not do the job": (
        "rounds/starts.py",
        "if named.issuperset(group):",
        "if group := [machine for machine in group if machine in named]:",
    ),
    "days, rounds: a split loses a time": ("rounds/__init__.py", "split.by + 1", "split.by + 2"),
    "days, rounds: prices that only meet what is collected": (
        "rounds/__init__.py",
        ">= sum(leaf.prices)",
        "> sum(leaf.prices)",
    ),
}
