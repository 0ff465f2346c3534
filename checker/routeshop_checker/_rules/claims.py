"""`makespan-claim`, `bound-claim` and `certificate`: what a solution says of itself, against what was found here."""

from collections.abc import Mapping

from routeshop_checker._certificate import Proved
from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.roads import Route
from routeshop_checker._solution import Solution


def judge_claims(
    solution: Solution, routes: Mapping[str, Route], homes: Mapping[str, int], makespan: int, findings: Findings
) -> None:
    """`homes` says when each machine can be home with the breaks that the solution gives it."""
    stated, bound = solution.makespan, solution.lower_bound
    if stated is not None and stated != makespan:
        message = f"the stated makespan is {stated}, but the start times give {makespan}: state that"
        findings.add("makespan-claim", message, times=[stated, makespan], amount=abs(stated - makespan))
    for machine, route in routes.items():
        if (length := route[-1][2]) > makespan:
            message = (
                f"the route of machine {machine!r} ends at {findings.at(length)}, "
                f"but the makespan is {findings.at(makespan)}: "
                f"shorten it by {findings.span(length - makespan)}"
            )
            findings.add(
                "makespan-claim", message, machines=[machine], times=[makespan, length], amount=length - makespan
            )
    for machine, home in homes.items():
        if home > makespan and machine not in routes:
            message = (
                f"with the breaks that it is given, machine {machine!r} is home at {findings.at(home)}, but the "
                f"makespan is {findings.at(makespan)}: take them off its way home, or leave 'breaks' out"
            )
            findings.add("makespan-claim", message, machines=[machine], times=[makespan, home], amount=home - makespan)
    if bound is not None and bound > makespan:
        message = f"the stated lower bound is {bound}, but this schedule ends at {makespan}: lower the bound"
        findings.add("bound-claim", message, times=[makespan, bound], amount=bound - makespan)
    if bound is not None and bound < makespan and solution.status == "optimal":
        message = (
            f"the status is 'optimal', but the lower bound {bound} is below the makespan {makespan}: say 'feasible'"
        )
        findings.add("bound-claim", message, times=[bound, makespan], amount=makespan - bound)
    if solution.status == "infeasible" or solution.conflict is not None:
        message = (
            f"it says that no schedule exists, but its start times are feasible, with makespan {makespan}: "
            "say 'feasible', and name no conflict"
        )
        findings.add("bound-claim", message, times=[makespan])


def judge_bare_claim(solution: Solution, proved: Proved, findings: Findings) -> None:
    """Without start times, a stated makespan can still be shown to be impossible."""
    stated, certified = solution.makespan, proved.bound
    if stated is not None and proved.no_schedule:
        findings.add("makespan-claim", f"the stated makespan is {stated}, but no schedule exists", times=[stated])
    elif stated is not None and stated < certified:
        message = f"the stated makespan is {stated}, but no schedule ends before {certified}"
        findings.add("makespan-claim", message, times=[stated, certified], amount=certified - stated)
    if proved.no_schedule and solution.status in ("optimal", "feasible"):
        findings.add("bound-claim", f"the status is {solution.status!r}, but no schedule exists: say 'infeasible'")


def judge_certificate(proved: Proved, makespan: int | None, findings: Findings) -> None:
    """A feasible schedule refutes a certificate that rules it out, also one that is too costly to verify."""
    stated = None if proved.no_schedule else proved.unverified
    if proved.fault is not None:
        findings.add("certificate", f"the certificate does not prove its claim: {proved.fault}")
    elif makespan is not None and stated is None:
        message = f"the certificate says that no schedule exists, but this one ends at {makespan}: remove it"
        findings.add("certificate", message, times=[makespan])
    elif makespan is not None and stated is not None and stated > makespan:
        message = f"the certificate's bound is {stated}, but this schedule ends at {makespan}: remove it"
        findings.add("certificate", message, times=[makespan, stated], amount=stated - makespan)
