"""Draws lemmas that the Python checker accepts and no solver would write: it follows hints at random, and claims all
that they teach. If the proved checker accepts these too, the Python checker has learned nothing false."""

from contextlib import suppress
from itertools import pairwise, permutations, product

from routeshop_checker import Instance
from routeshop_checker._certificate.clauses.givens import LETTERS
from routeshop_checker._certificate.clauses.knowledge import ContradictionError, Knowledge, StepError
from routeshop_checker._certificate.clauses.shop import Proof, Shop
from routeshop_checker._certificate.clauses.walks import AllWalks
from routeshop_checker._certificate.clauses.words import Words
from routeshop_checker._internal import Context, Problem


def _some(items, random):
    return random.sample(items, len(items) - (len(items) > 1 and random.random() < 0.2))


def roomy_day(random):
    """It has all kinds of constraint, times of 0, and breaks that can lie on either side of a shift's ends."""
    sites, machines = ["a", "b", "c", "d"], ["M1", "M2", "M3"]
    ways = [(u, v, random.choice([0, 1, 3, 4, 7])) for u, v in permutations(sites, 2)]
    alike, first = random.random() < 0.5, {"job": "J0", "machine": "M3"}

    def job(number):
        times = [random.choice([0, 2, 5] + [None] * (number > 1)) for _ in machines]
        return {"name": f"J{number}", "vertex": random.choice(sites), "times": [times[1 if alike else 0], *times[1:]]}

    def who():
        return random.choice([None, None, "T", "M3", *["M1"] * (not alike)])

    begin, end = random.randint(0, 12), random.randint(35, 45)
    constraints = [
        {"kind": "shift", "machine": who(), "within": [[begin, end], [end + 5, random.choice([80, None])]]},
        {"kind": "window", "job": "J1", "machine": who(), "within": [[3, 20], [random.choice([20, 30]), 70]]},
        {"kind": "order", "first": first, "then": {"job": "J1"}, "lag": random.randint(0, 4)},
    ]
    for between in pairwise([0, 25, *[25] * (random.random() < 0.3), 60]):
        duration = min(random.choice([0, 3, 6, 6]), between[1] - between[0])
        constraints.append({"kind": "break", "machine": who(), "duration": duration, "between": between})
    return Instance(
        depot="a",
        edges=ways,
        directed=True,
        machines=machines,
        jobs=[job(number) for number in range(3)],
        depots={random.choice(["M3", "M3", "M1"]): random.choice(sites)},
        teams={"T": machines[: random.choice([1, 2, 2, 3])]},
        constraints=constraints,
    )


class Wanderer:
    """`head` is a proof without lemmas, `steps` has well formed hints, and `malformed` some that are not."""

    def __init__(self, instance, makespan, random):
        context = Context.of(problem := Problem(instance))
        jobs, machines = _some(problem.table.names, random), _some(problem.machines, random)
        crews = [problem.machines.index(name) for name in machines]
        breaks = [[rule.position, q] for q, crew in enumerate(crews) for rule in problem.day.breaks_of.get(crew, ())]
        stops = [_some(range(len(jobs)), random) for _ in machines]
        self.head = {"jobs": jobs, "machines": machines, "stops": [], "own_stops": stops, "breaks": breaks}
        shop = Shop(context, proof := Proof(**self.head, lemmas=[]))
        self.known, self._random = Knowledge(shop, makespan, context.meter), random
        self._words = Words(self.known, AllWalks(shop, proof, context.meter), None, context.meter)
        self._numbers = list(filter(shop.exists, range(len(shop.duration))))
        self.steps, self.malformed = {}, []
        for word in self._candidates(shop, makespan):
            try:
                self.steps[word] = self._words.hints[word].step
            except StepError:
                self.malformed.append(word)

    def _candidates(self, shop, makespan):
        random, numbers, day = self._random, self._numbers, shop.problem.day
        moments = [0, makespan or 1, *(time for rule in day.shifts for span in rule.within for time in span)]
        lists = [("X", a) for a in numbers] + [("W", *rest) for rest in product(day.rules, numbers, range(4))]
        for a, b in permutations(numbers, 2):
            yield from (f"{a}<{b}", f"{b}-{a}>={random.randint(-5, 9)}")
            lists += [(letter, a, b) for letter in "UQ"] + [("P", rule.position, a, b) for rule in day.orders]
        for a in numbers * 3:
            crew = [b for b in numbers if shop.machine(b) == shop.machine(a)]
            job = [b for b in numbers if b // shop.machines == a // shop.machines]
            breaks = _some([x for x in crew if x in shop.breaks], random)
            breaks.sort(reverse=random.random() < 0.1)
            lists += [(letter, random.choice(moments), a, *breaks) for letter in "LMRS"]
            lists.append(("D", a, *breaks, random.choice(crew)))
            for letter, group in product("ABCEOY", (crew, job)):
                lists.append((letter, *random.sample(group, random.randint(1, len(group)))))
        yield from (letter + ",".join(map(str, rest)) for letter, *rest in lists)

    def _written(self, slot, least):
        """The literal which says that a slot's difference is at least so much."""
        if slot >= 2 * len(self.known.shop.duration):
            a, b = next(pair for pair, own in self.known._slots.items() if own == slot)
            return f"{b}-{a}>={least}"
        return f"{slot // 2}<={-least}" if slot % 2 else f"{slot // 2}>={least}"

    def _literals_for(self, word):
        """Literals whose opposites give the hint a chance to teach something."""
        random, letter, time = self._random, word[0], self._random.randint(0, 40)
        if letter.isdigit():
            return []
        first, *rest = numbers = [int(number) for number in word[1:].split(",")]
        if letter in LETTERS:
            clause = [self._written(slot ^ 1, -most) for slot, most in self._words.givens.clause(letter, numbers)]
            return random.sample(clause, len(clause) - 1)
        if letter == "Y":
            return [f"{a}-{b}>={random.randint(-3, 3)}" for a, b in pairwise([*numbers, first])]
        if letter == "C":
            return [f"{b}<{a}" for a, b in pairwise(numbers)]
        early = [f"{a}<={time - random.randint(1, 6)}" for a in numbers]
        late = [f"{a}>={time + random.randint(1, 6)}" for a in numbers]
        if letter == "O":
            return early + late
        return (
            early[1:] + [f"{first}<{a}" for a in rest] if letter == "B" else late[1:] + [f"{a}<{first}" for a in rest]
        )

    def lemmas(self, word):
        """Pairs of a lemma that holds, and a near miss of it. Each has several literals, so none is kept for good."""
        known, random, used, found = self.known, self._random, [], []
        literals = [f"{a}<={random.choice([-9, -9, -1, 9])}" for a in random.choices(self._numbers, k=2)]
        literals += self._literals_for(word)

        def lemma(claims, hints):
            return " ".join([*literals, *claims, ":", *hints])

        try:
            known.deny([self._words.literals[literal] for literal in literals])
            for hint in [word, *random.choices(list(self.steps), k=10)]:
                before = known.least.copy()
                used.append(hint)
                with suppress(StepError):
                    self.steps[hint]()
                for slot, least in enumerate(known.least):
                    if least != before[slot] and abs(least) < 10**18:
                        found.append([lemma([self._written(slot, value)], used) for value in (least, least + 1)])
                del used[len(used) - (before == known.least) :]
        except ContradictionError:
            found.append([lemma([], used), lemma([], used[1:])])
        known.forget()
        return found
