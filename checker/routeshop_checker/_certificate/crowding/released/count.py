"""The count rule: a place in which machines can work at fewer than m different times.

Its form is `{"rule": "count", "place": v}`. It needs the table, and `n_v > 0`. Let `O` be the places other than the
depot and `v`. For each `U ⊆ O` with `P(U, v) + P(O∖U, v) ≤ A`, let `R(U)` hold those `u ∈ U` with
`P(U, v) + P(O∖U ∪ {u}, v) ≤ A`. The window of `U` is

    P(U, v) + n(U∖R(U))  ≤  t  ≤  L − 1 − P(O∖U, v) − n(O∖U).

If the windows together hold fewer than `m` times, `L` is refuted.

Here `n(X)` is the number of jobs in the places of `X`.

Proof. Take a machine that works in `(v, t)`, and let `U` be the places of `O` where it worked before. It has travelled
at least `P(U, v)`. All of `O∖U` lies ahead, which takes `P(O∖U, v)` of travel, as paths can be reversed, and `n(O∖U)`
of work after `t + 1`. The allowance lets it come back only to places in `R(U)`, so it has finished the others. So `t`
is in the window of `U`. The machines work `m·n_v` times in `v`, and each time gives at most `n_v` of these.
"""

import numpy as np

from routeshop_checker._certificate.context import ProofError
from routeshop_checker._certificate.crowding.claim import WHAT, Bottleneck, Claim, Crowding
from routeshop_checker._certificate.crowding.table import Table


def verify_count(claim: Claim, table: Table, place: int) -> Crowding:
    jobs, path = claim.places.jobs, table.home[:, place]
    claim.meter.spend(len(path) * (500 + 20 * len(jobs)), WHAT)
    claim.meter.hold(100 * len(path), WHAT)
    bits = {other: 1 << (other - 1) for other in range(1, len(jobs)) if other != place}
    others = sum(bits.values())
    before = np.flatnonzero(np.arange(len(path)) & ~others == 0)
    before = before[path[before] + path[others - before] <= claim.allowance]
    after = others - before
    first, last = path[before], claim.makespan - 1 - path[after]
    for other, bit in bits.items():
        finished = (before & bit > 0) & (path[before] + path[after | bit] > claim.allowance)
        first = first + jobs[other] * finished
        last = last - jobs[other] * (after & bit > 0)
    windows, uncounted = [], 0  # no time from `uncounted` on is in a window yet
    for low, high in sorted(zip(first.tolist(), last.tolist(), strict=True)):
        windows.append(range(max(low, uncounted), high + 1))
        uncounted = max(uncounted, high + 1)
    if (count := sum(map(len, windows))) >= claim.machines:
        raise ProofError(f"crowding: place {place} has {count} times, enough for all {claim.machines} machines")
    found = Bottleneck(claim.places.names[place], jobs[place], [time for window in windows for time in window])
    return Crowding(claim.machines, claim.makespan, claim.allowance, [found], 1, found.jobs, count * found.jobs, True)
