"""A forger of clause proofs. It tries every hint that the checker takes, until none helps, and then branches.

The rule is complete, so it must find a proof of the optimum. The rule is sound, so it must find none of more.
"""

from contextlib import suppress
from itertools import combinations, pairwise, permutations
from unittest.mock import patch

from routeshop_checker._certificate.clauses import listed
from routeshop_checker._certificate.clauses.knowledge import ContradictionError, Knowledge, StepError
from routeshop_checker._certificate.clauses.shop import Proof, Shop
from routeshop_checker._certificate.clauses.walks import AllWalks
from routeshop_checker._certificate.clauses.words import Words
from routeshop_checker._internal import Context, Problem


def _all_short_tours(places, allowance, proof, _):
    tours = [(0, *rest) for rest in permutations(range(1, len(places.distance)))]
    tours = [tour for tour in tours if proof["directed"] or tour[1] <= tour[-1]]
    return [tour for tour in tours if sum(places.distance.item(leg) for leg in pairwise((*tour, 0))) <= allowance]


def tours_by_trying_all():
    """Stands in for the proof for tours, which has tests of its own."""
    return patch.object(listed, "listed_tours", _all_short_tours)


class Forger:
    """Use it under `tours_by_trying_all`. `starts` has the optimal schedule's start of each operation."""

    def __init__(self, solved, bound, rng):
        context = Context.of(problem := Problem(solved.instance))
        jobs, machines = (rng.sample(names, len(names)) for names in (problem.table.names, problem.machines))
        self.starts = [solved.best.starts[job][problem.machines.index(name)] for job in jobs for name in machines]
        load = problem.table.times.clip(min=0).sum(axis=0).item(rng.randrange(len(machines)))
        tours = {
            "through": rng.sample(range(len(jobs)), len(jobs) - (rng.random() < 0.3)),
            "allowance": max(0, bound - 1 - load),
            "proof": {"directed": problem.directed},
        }
        stops = rng.sample(range(len(jobs)), rng.choice([len(jobs), rng.randrange(len(jobs))]))
        self.proof = {"jobs": jobs, "machines": machines, "stops": stops, "tours": tours, "lemmas": []}
        shop = Shop(context, proof := Proof(**self.proof))
        self._known = Knowledge(shop, bound - 1, context.meter)
        walks, tours = AllWalks(shop, proof, context.meter), listed.Listed(context, shop, proof.tours, bound - 1)
        self._words = Words(self._known, walks, tours, context.meter)
        self._hints = {}
        for word in _candidates(len(jobs), len(machines)):
            with suppress(StepError):
                self._hints[word] = self._words.hints[word].step
        self.rivals = [tuple(map(int, word.split("<"))) for word in self._hints if "<" in word]

    def holds(self, early, late):
        """In the optimal schedule."""
        return self.starts[late] - self.starts[early] >= self._known.shop.gap(early, late)

    def hints_for(self, literals):
        """Hints that prove the lemma of these literals, or else None and the pairs of rivals that are left open."""
        known, used = self._known, []
        if known.is_absurd:
            return [], []
        try:
            known.deny([self._words.literals[literal] for literal in literals])
            before = None
            while before != len(used):
                before = len(used)
                for word, step in self._hints.items():
                    least = known.least.copy()
                    used.append(word)
                    with suppress(StepError):
                        step()
                    del used[len(used) - (least == known.least) :]
            is_open = {pair: known.least[known.order(*pair)] < 0 for pair in self.rivals}
            return None, [(a, b) for a, b in self.rivals if is_open[a, b] and is_open[b, a]]
        except ContradictionError:
            return used, []
        finally:
            known.forget()

    def proves(self, literals=()):
        """Adds the lemma of these literals to the proof, if it can. It looks at the optimal schedule's side first."""
        (hints, undecided), lemmas = self.hints_for(literals), self.proof["lemmas"]
        if hints is None:
            if not undecided:
                return False
            early, late = undecided[0] if self.holds(*undecided[0]) else undecided[0][::-1]
            hints = []
            for order in (f"{late}<{early}", f"{early}<{late}"):
                if not self.proves((*literals, order)):
                    return False
                hints.append(str(len(lemmas) - 1))
        lemmas.append(" ".join([*literals, ":", *hints]))
        return True


def _candidates(jobs, machines):
    """Many are not well formed, and the checker is to say which."""
    every = range(jobs * machines)
    yield from (f"{early}<{late}" for early, late in permutations(every, 2))
    for size in (2, 3, 4):
        for some in combinations(every, size):
            yield "O" + ",".join(map(str, some))
            for at in range(size):
                yield from (kind + ",".join(map(str, some[at:] + some[:at])) for kind in "BA")
    yield from ("C" + ",".join(map(str, row)) for row in permutations(every, 3))
    for machine in range(machines):
        pairs = [f"{early},{late}" for early, late in permutations(every[machine::machines], 2)]
        yield from (f"T{pair}" for pair in pairs)
        yield from (f"T{claim},{given}" for claim, given in permutations(pairs, 2))
