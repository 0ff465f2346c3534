"""The verdict in words. Only what the checker verified is called certified; the rest is a claim."""

from collections import Counter
from collections.abc import Iterator, Sequence

from routeshop._day.schedule import Schedule
from routeshop._judged import Judged
from routeshop._plot import measure
from routeshop._plot.glyphs import badge
from routeshop._plot.marks import Mark
from routeshop._plot.shapes import BLUE, GREEN, INK, MARGIN, MUTED, RED, WHITE, WIDTH, Box, Panel, Shape, Text
from routeshop._words import counted, listed, printable
from routeshop_checker import Verdict
from routeshop_checker._internal import Problem

_ROOM = WIDTH - 2 * MARGIN
_MOST_LISTED = 15


def title(problem: Problem) -> str:
    return printable(problem.instance.name or "Schedule")


def heading(judged: Judged, schedule: Schedule) -> Panel:
    problem = judged.problem
    label, colour, sentence = _judgement(judged)
    counts = [
        (len(problem.machines), judged.background.word),
        (problem.job_count, "job"),
        (len(schedule.sites), "site"),
    ]
    size = " · ".join(counted(*count) for count in counts)
    name = measure.fitted(title(problem), _ROOM - measure.width(size, 12) - 30, 20, bold=True)
    wide = measure.width(label, 12, bold=True) + 20
    shapes: list[Shape] = [
        Text(MARGIN, 40, name, 20, bold=True),
        Text(WIDTH - MARGIN, 40, size, 12, MUTED, "end"),
        Box(MARGIN, 54, wide, 24, colour, radius=4),
        Text(MARGIN + wide / 2, 70.5, label, 12, WHITE, "middle", bold=True),
        Text(MARGIN + wide + 12, 71, measure.fitted(sentence, _ROOM - wide - 12, 14), 14),
    ]
    said = [(printable(line[:1].upper() + line[1:], 600), INK) for line in judged.background.cautions]
    said += [(note, MUTED) for note in _notes(judged, schedule)]
    notes = [(line, ink) for note, ink in said for line in measure.wrapped(note, _ROOM, 11, 3 if ink == INK else 2)]
    shapes += [Text(MARGIN, 97 + 16 * row, note, 11, ink) for row, (note, ink) in enumerate(notes)]
    return Panel(f"{title(problem)}: {label}. {sentence}", 92 + 16 * len(notes), shapes)


def _judgement(judged: Judged) -> tuple[str, str, str]:
    verdict, times, claimed = judged.verdict, judged.times, judged.solution.makespan
    makespan, bound = verdict.makespan, verdict.certified_bound
    certified = f"certified lower bound {times.span(bound)}"
    if verdict.violations:
        faults = counted(judged.violation_count, "violation")
        if makespan is None:
            return "INVALID", RED, f"{faults}; this is not a feasible schedule"
        return (
            "INVALID",
            RED,
            f"{faults}; the start times are feasible, with makespan {times.day(makespan)}; {certified}",
        )
    if verdict.no_schedule:
        return "IMPOSSIBLE", INK, "No schedule exists, as the checker certified"
    if makespan is None and judged.solution.status in ("infeasible", "unknown"):
        return "UNKNOWN", MUTED, f"There is no schedule, and no verified proof that none exists; {certified}"
    if makespan is None:
        stated = "" if claimed is None else f"; claimed makespan {times.span(claimed)}"
        return "NO SCHEDULE", MUTED, f"The solution has no start times{stated}; {certified}"
    if verdict.optimal:
        return "OPTIMAL", GREEN, f"Makespan {times.day(makespan)}, equal to the {certified}"
    gap = times.span(makespan - bound)
    return "VALID", BLUE, f"Makespan {times.day(makespan)}; {certified}, so at most {gap} above the optimum"


def _notes(judged: Judged, schedule: Schedule) -> Iterator[str]:
    problem, solution, verdict = judged.problem, judged.solution, judged.verdict
    if solution.status == "optimal" and not verdict.optimal:
        yield "The solution claims to be optimal. That is not certified."
    elif (solution.lower_bound or 0) > verdict.certified_bound:
        claimed = judged.times.span(solution.lower_bound or 0)
        yield f"The solution claims a lower bound of {claimed}. That is not certified."
    yield from (printable(note[:1].upper() + note[1:], 400) + "." for note in verdict.notes)
    if judged.tried:
        yield printable(f"The search tried: {'; '.join(judged.tried)}.", 400)
    if schedule.rerouted and not (schedule.is_day and verdict.valid):
        names = listed([schedule.machines[row] for row in schedule.rerouted], 5)
        cause = f"no route that can be drawn for {names}" if solution.routes else "no routes"
        yield f"The solution has {cause}, so travel is shown along shortest paths."
    if 0 < len(schedule.machines) < len(problem.machines):
        yield f"Only {len(schedule.machines)} of the {len(problem.machines):,} {judged.background.word}s are drawn."


def reasons(explanation: Sequence[str]) -> Panel:
    """For a still picture."""
    shapes: list[Shape] = [Text(MARGIN, 24, explanation[0], 15, bold=True)]
    y = 48
    for paragraph in explanation[1:]:
        shapes.append(Text(MARGIN + 4, y, "•", 12))
        for line in measure.wrapped(paragraph, _ROOM - 20, 12, 12):
            shapes.append(Text(MARGIN + 20, y, line, 12))
            y += 17
        y += 4
    return Panel(explanation[0], y, shapes)


def tally(verdict: Verdict) -> str:
    """How often each rule is broken, counting the violations that the verdict leaves out."""
    counts = Counter(violation.rule for violation in verdict.violations) + Counter(verdict.omitted)
    text = ", ".join(f"{count:,} {rule}" for rule, count in counts.items())
    return f"{text}; the first {len(verdict.violations)} are numbered" if verdict.omitted else text


def violations(marks: Sequence[Mark], verdict: Verdict) -> Panel:
    """The list for a still picture. Of many, it has the first of each rule before any second."""
    seen: Counter[str] = Counter()
    rank = {}
    for mark in marks:
        rank[mark.number] = seen[mark.rule]
        seen[mark.rule] += 1
    listed = set(sorted(rank, key=rank.__getitem__)[:_MOST_LISTED])
    shapes: list[Shape] = [
        Text(MARGIN, 24, "Violations", 15, bold=True),
        Text(MARGIN + 96, 24, measure.fitted(tally(verdict), _ROOM - 96, 11), 11, MUTED),
    ]
    y = 48
    for mark in marks:
        if mark.number in listed:
            shapes += [*badge(MARGIN + 8, y - 4, mark), Text(MARGIN + 24, y, mark.rule, 11, RED, bold=True)]
            for line in measure.wrapped(mark.message, _ROOM - 160, 11, 3):
                shapes.append(Text(MARGIN + 160, y, line, 11))
                y += 15
            y += 5
    if len(marks) > len(listed):
        shapes.append(Text(MARGIN + 24, y, f"The HTML page lists the other {len(marks) - len(listed)}.", 11, MUTED))
        y += 16
    return Panel("The violations", y - 4, shapes)
