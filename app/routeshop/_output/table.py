"""A schedule as CSV: an operation a row, machine by machine in the order of time."""

import re
from collections.abc import Iterable, Iterator

from routeshop._judged import Judged
from routeshop_checker._internal import Findings, judge_operations, of_machine, read_starts

# A spreadsheet takes these for formulas. An apostrophe in front makes them text, and our reader takes one off.
_NEEDS_APOSTROPHE = re.compile(r"'*[\s=+\-@]")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|\s$')


def schedule_csv(judged: Judged) -> Iterator[bytes]:
    """The solution must cover the instance. The byte-order mark tells Excel that this is UTF-8."""
    problem, table, ignored = judged.problem, judged.problem.table, Findings()
    operations = judge_operations(problem, read_starts(judged.solution.starts or [], table, ignored), ignored)
    jobs, vertices = csv_cells(table.names), csv_cells(problem.vertices)
    places = [vertices[vertex] for vertex in table.vertex.tolist()]
    yield "job,machine,vertex,start,end\n".encode("utf-8-sig")
    for column, machine in enumerate(csv_cells(problem.machines)):
        own = of_machine(operations, column)
        moments = [steps.tolist() for steps in (own.start, own.end)]
        if clock := judged.times.clock:
            moments = [list(map(clock.text, steps)) for steps in moments]
        rows = zip(own.index.tolist(), *moments, strict=True)
        lines = (f"{jobs[job]},{machine},{places[job]},{begin},{end}\n" for job, begin, end in rows)
        yield "".join(lines).encode("utf-8", "backslashreplace")


def csv_cells(names: Iterable[str]) -> list[str]:
    """Semicolons and tabs are quoted too, since a spreadsheet may split there and find a formula behind one."""
    texts = ("'" + name if _NEEDS_APOSTROPHE.match(name) else name for name in names)
    return ['"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text for text in texts]
