"""The hints of docs/clause-proofs.md. Each function checks that its hint is well formed, and gives the step to take."""

from collections.abc import Callable
from itertools import pairwise

from routeshop_checker._certificate.clauses.knowledge import ContradictionError, Knowledge, Literal, StepError
from routeshop_checker._certificate.clauses.walks import AllWalks, Walks

Step = Callable[[], None]


def lemma(known: Knowledge, literals: list[Literal]) -> Step:
    least = known.least

    def step() -> None:
        left = [(slot, most) for slot, most in literals if least[slot] <= most]
        if not left:
            raise ContradictionError
        if len(left) > 1:
            raise StepError(f"{len(left)} of its literals are not refuted")
        ((slot, most),) = left
        known.learn(slot ^ 1, -most)

    return step


def order(known: Knowledge, early: int, late: int) -> Step:
    slot = known.order(early, late)
    return _push(known, early, late, known.gaps[slot], known.gaps[slot ^ 1], f"{late}<{early}")


def difference(known: Knowledge, early: int, late: int, gap: int) -> Step:
    return _push(known, early, late, gap, 1 - gap, "its opposite")


def _push(known: Knowledge, early: int, late: int, gap: int, back: int, opposite: str) -> Step:
    """`late` starts at least `gap` after `early`, or else `early` at least `back` after `late`."""
    slot, least, learn = known.difference(early, late), known.least, known.learn
    early_start, minus_early, late_start, minus_late = 2 * early, 2 * early + 1, 2 * late, 2 * late + 1

    def step() -> None:
        if least[slot] < gap:
            if least[late_start] + back <= -least[minus_early]:
                raise StepError(f"it is not known, and the ranges leave room for {opposite}")
            learn(slot, gap)
        if (value := least[early_start] + gap) > least[late_start]:  # most calls would change nothing
            learn(late_start, value)
        if (value := least[minus_late] + gap) > least[minus_early]:
            learn(minus_early, value)

    return step


def chain(known: Knowledge, operations: list[int]) -> Step:
    links, whole = [known.order(*pair) for pair in pairwise(operations)], known.order(operations[0], operations[-1])

    def step() -> None:
        known.require(links)
        known.learn_order(whole)

    return step


def cycle(known: Knowledge, numbers: list[int]) -> Step:
    links = [known.difference(*pair) for pair in pairwise([*numbers, numbers[0]])]

    def step() -> None:
        if sum(known.least[link] for link in links) <= 0:
            raise StepError("the differences that are known add up to no more than 0")
        raise ContradictionError

    return step


def before(known: Knowledge, walks: AllWalks, numbers: list[int]) -> Step:
    (out, _), (last, *others) = _of_one_group(known, walks, numbers), numbers
    orders, leave = [known.order(other, last) for other in others], _leave(known, out, others)
    busy = _work(known, others) + out.through(others, known.shop.site[last])

    def step() -> None:
        known.require(orders)
        known.learn(2 * last, leave() + busy)

    return step


def after(known: Knowledge, walks: AllWalks, numbers: list[int]) -> Step:
    (_, back), (first, *others) = _of_one_group(known, walks, numbers), numbers
    orders, home = [known.order(first, other) for other in others], _home(known, back, others)
    busy = _work(known, numbers) + back.through(others, known.shop.site[first])

    def step() -> None:
        known.require(orders)
        known.learn(2 * first + 1, busy - home())

    return step


def overload(known: Knowledge, walks: AllWalks, numbers: list[int]) -> Step:
    shop, numbers = known.shop, sorted(numbers, key=lambda number: number >= known.shop.size)
    out, back = _of_one_group(known, walks, numbers)
    leave, home = _leave(known, out, numbers), _home(known, back, numbers)
    round_trips = [out.way(number) + back.way(number) for number in numbers if number < shop.size]
    busy = _work(known, numbers) + max(out.through(numbers, shop.depot.item(shop.machine(numbers[0]))), *round_trips)

    def step() -> None:
        if leave() + busy <= home():
            raise StepError(f"work and travel of {busy} fit between {leave()} and {home()}")
        raise ContradictionError

    return step


def _of_one_group(known: Knowledge, walks: AllWalks, numbers: list[int]) -> tuple[Walks, Walks]:
    """The walks of the first one's machine. For the operations of one job, any depot gives the same."""
    if not known.shop.share(numbers):
        raise StepError("its operations must all be different, and all of one job or all of one machine")
    if numbers[0] >= known.shop.size:
        raise StepError(f"{numbers[0]} is a break, and an operation is needed here")
    return walks[known.shop.machine(numbers[0])]


def _work(known: Knowledge, numbers: list[int]) -> int:
    return sum(known.shop.duration[number] for number in numbers)


def _leave(known: Knowledge, out: Walks, numbers: list[int]) -> Callable[[], int]:
    """None of them starts before a machine that leaves the depot at this time could be there."""
    least, trips = known.least, [(2 * number, out.way(number)) for number in numbers]
    return lambda: min([least[start] - trip for start, trip in trips])


def _home(known: Knowledge, back: Walks, numbers: list[int]) -> Callable[[], int]:
    """From the end of any of them, a machine could be home by this time."""
    least, rests = known.least, [(2 * number + 1, known.shop.duration[number] + back.way(number)) for number in numbers]
    return lambda: max([rest - least[minus_start] for minus_start, rest in rests])
