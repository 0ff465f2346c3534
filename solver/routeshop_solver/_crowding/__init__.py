"""Finds proofs that unit-time machines crowd each other, by the rule of docs/crowding.md.

- `counting`: up to 17 places, the table of subsets gives the times at which a machine can work in a place. If they are
  fewer than m, each gets a price of 1.
- `packing`, `prices`: an LP packs machines on heads and tails that join. If fewer than m fit, its duals are the prices.
  If m fit only in fractions, it splits on a count. The unit solver's graph of plans uses the same LP.
- `walks`: where machines do fit, a second LP looks at the middle of each plan used. If that is too long, the duals
  become one of `bounds`, and the packing goes on without it.
- `views`: if the middles hold too, the gates that the machines left by become near, or the depth grows.

A choice of `near`, `first` and `last` is a view. Three views widen in turns, and the one that has cost the least goes
next. Most proofs need only a few places next to the depot. Whole plans prove crowding far from it, where few tours tie.
"""

from routeshop_solver._crowding.prover import Prover
from routeshop_solver._crowding.question import Proof, plans_rule

__all__ = ["Proof", "Prover", "plans_rule"]
