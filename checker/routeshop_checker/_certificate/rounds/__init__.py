"""The rounds rule: the rounds of one machine or one team cannot collect the prices of all its jobs.

docs/rounds.md defines it, and proves that it is sound.
"""

from collections.abc import Iterator
from typing import Any

from routeshop_checker._certificate.context import Context, ProofError
from routeshop_checker._certificate.rounds.clock import Round, on_clock
from routeshop_checker._certificate.rounds.facts import Shortfall, shortfall
from routeshop_checker._certificate.rounds.proof import WHAT, Leaf, Proof, Split, read_proof
from routeshop_checker._certificate.rounds.search import Search
from routeshop_checker._certificate.rounds.starts import Starts
from routeshop_checker._day import NEVER, Intervals
from routeshop_checker._times import within

_Case = list[list[Intervals]]
"""The start times of each job on each crew, by their positions in the proof."""


def verify_rounds(context: Context, bound: int | None, data: dict[str, Any]) -> Shortfall:
    """No schedule ends before `bound`. Without one there is no schedule, since none needs to end past NEVER."""
    proof, meter = read_proof(context, data), context.meter
    starts = Starts(context, proof, NEVER if bound is None else bound - 1)
    whole = [[starts[job, crew] for crew in proof.crews] for job in proof.jobs]
    stack = [whole]
    for number, case in enumerate(proof.cases):
        if not stack:
            raise ProofError(f"rounds.cases.{number}: no case is left open")
        if isinstance(case, Split):
            stack += _sides(context, stack.pop(), case)
        else:
            with meter.scope():
                _verify_leaf(context, proof, starts, stack.pop(), case, f"rounds.cases.{number}")
    if stack:
        raise ProofError(f"rounds.cases: they end with {len(stack)} left open")
    rounds = _rounds(context, proof, starts, whole, [1] * len(proof.jobs))
    open_jobs = {stop.job for _, round_ in rounds for stop in round_.stops}
    return shortfall(context, proof, starts, None if bound is None else bound - 1, open_jobs)


def _sides(context: Context, case: _Case, split: Split) -> list[_Case]:
    size = sum(1 + len(times) for times in case[split.job])
    context.meter.spend(50 * len(case) + 2000 * size, WHAT)
    context.meter.hold(16 * len(case) + 300 * size, WHAT)
    no, yes, crews = case.copy(), case.copy(), set(split.crews)
    row = list(enumerate(case[split.job]))
    no[split.job] = [within(times, split.by + 1, NEVER) if crew in crews else times for crew, times in row]
    yes[split.job] = [within(times, 0, split.by) if crew in crews else [] for crew, times in row]
    return [no, yes]


def _verify_leaf(context: Context, proof: Proof, starts: Starts, case: _Case, leaf: Leaf, place: str) -> None:
    context.meter.spend(200 * len(proof.crews) * (1 + len(proof.jobs)), WHAT)
    if len(leaf.most) != (count := sum(len(starts.spans[crew]) for crew in proof.crews)):
        raise ProofError(f"{place}.most: it has {len(leaf.most)} numbers for {count} rounds")
    if sum(leaf.most) >= sum(leaf.prices):
        raise ProofError(
            f"{place}: the rounds may collect {sum(leaf.most)}, and the prices are only {sum(leaf.prices)}"
        )
    passed: set[tuple[Round, int]] = set()
    for number, (crew, round_) in enumerate(_rounds(context, proof, starts, case, leaf.prices)):
        most = leaf.most[number]
        if round_.stops and (round_, most) not in passed:
            with context.meter.scope():
                search = Search(round_, leaf, starts.distance, context.meter)
                if not search.passes_plain_test(most) and search.exceeds(most):
                    machine = context.problem.machines[crew]
                    raise ProofError(f"{place}.most.{number}: this round of {machine!r} may collect more than {most}")
            passed.add((round_, most))


def _rounds(
    context: Context, proof: Proof, starts: Starts, case: _Case, prices: list[int]
) -> Iterator[tuple[int, Round]]:
    """Each with its crew, and with only the jobs that have a price."""
    for column, crew in enumerate(proof.crews):
        breaks = context.problem.day.breaks_of.get(crew, [])
        jobs = {row: (job, case[row][column]) for row, job in enumerate(proof.jobs) if prices[row]}
        for span in starts.spans[crew]:
            yield crew, on_clock(starts, crew, span, breaks, jobs, context.meter)
