"""Where prices alone fall short, splits on which round does a job: branch and price."""

from copy import copy

import numpy as np

from routeshop_solver._rounds.labels import Working
from routeshop_solver._rounds.pricing import Mixture, Pricing
from routeshop_solver._rounds.question import Answer, Cases, Fit, Flags, Leaf, Question, Split


def refute(question: Question, pricing: Pricing, most_steps: int, *, may_split: bool) -> Working[Answer]:
    """Depth first, in the order in which the checker takes the cases. It leaves `pricing` as it was after the root."""
    cases: Cases = []
    stack = [(question.is_open, pricing)]
    while stack:
        allowed, pricing = stack.pop()
        found = yield from pricing.leaf(question, allowed, most_steps)
        if isinstance(found, Leaf):
            cases.append(found)
            most_steps -= found.steps
            continue
        if found is None:
            return None
        if (split := _split(question, found, pricing)) is None:
            return Fit(found.walks)
        if not may_split:
            return Fit(None)
        cases.append(split)
        stack += [(side, copy(pricing)) for side in _sides(question, allowed, split)]
    return cases


def _until(question: Question) -> Flags:
    """For each round, those of its crew that are no later."""
    crew = np.array([one.crew for one in question.rounds])
    return np.asarray(np.tril(crew[:, None] == crew))


def _split(question: Question, mixture: Mixture, pricing: Pricing) -> Split | None:
    """The dearest job that is shared out evenly. None if each job has one round."""
    share = _until(question) @ mixture.shares
    fractionality = np.minimum(share, 1 - share)
    if fractionality.max() < 1e-4:
        return None
    position, job = np.unravel_index((fractionality * (pricing.centre + 1e-9)).argmax(), fractionality.shape)
    return Split(int(job), question.rounds[position])


def _sides(question: Question, allowed: Flags, split: Split) -> tuple[Flags, Flags]:
    chosen = _until(question)[question.rounds.index(split.round)]
    no, yes = allowed.copy(), allowed.copy()
    no[chosen, split.job] = yes[~chosen, split.job] = False
    return no, yes
