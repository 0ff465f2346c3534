"""Which heads join which tails, and the lightest pair of them."""

import numpy as np

from routeshop_checker._certificate.crowding import costs
from routeshop_checker._certificate.crowding.claim import Claim
from routeshop_checker._certificate.crowding.heads import Followed, States
from routeshop_checker._certificate.crowding.walks import Bound, Walks, sets_of
from routeshop_checker._problem import Ints

_PAIRS_AT_ONCE = 20_000


class Join:
    """`width` is the number of delays that a head's weights have."""

    def __init__(self, claim: Claim, followed: Followed, bound: Bound, ends: tuple[States, States], width: int) -> None:
        heads, tails = ends
        count, sizes = len(tails.position), {"near": len(followed.near), "places": len(followed.events)}
        costs.join(claim.meter, heads=len(heads.position), tails=count, at_once=_PAIRS_AT_ONCE, **sizes)
        undone, done = followed.events[followed.near] - heads.done, tails.done
        found, step = [np.zeros((3, 0), dtype=np.int64)], max(1, _PAIRS_AT_ONCE // max(1, count))
        for low in range(0, len(undone), step):
            between = undone[low : low + step, None] - done
            head, tail = np.nonzero((between >= 0).all(axis=2))
            costs.middles(claim.meter, len(head), **sizes)
            through = np.tile(followed.events > 0, (len(head), 1))
            through[:, followed.near] = between[head, tail] > 0
            head += low
            limit = claim.allowance - heads.least[head] - tails.least[tail]
            middle = Walks(heads.position[head], sets_of(through), tails.position[tail], heads.begun[head])
            room = limit - bound.length(middle, limit)
            found.append(np.array([head, tail, room])[:, room >= 0])
            costs.joined_pairs(claim.meter, found[-1].shape[1], width=width)
        self._head, self._tail, self._room = np.hstack(found)[:, :, None]
        self._delay = np.minimum(np.arange(width), self._room)
        self.steps = 30_000 + 25 * self._delay.size
        """What a call of `weight` costs."""

    def weight(self, heads: Ints, tails: Ints) -> int | None:
        """Each way to share the room between the delays of head and tail is tried. None if no two join."""
        if not self._delay.size:
            return None
        rest = np.minimum(self._room - self._delay, tails.shape[1] - 1)
        return int((heads[self._head, self._delay] + tails[self._tail, rest]).min())
