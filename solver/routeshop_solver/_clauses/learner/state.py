"""All that the clause learner knows, as flat arrays.

A *fact* `(slot, k)` says `bound[slot] >= k`, and its opposite is `(slot ^ 1, 1 - k)`. Operation `a` has slot `2a` for
its start and `2a + 1` for minus its start. Each pair of rivals has a variable from 0 to 1 with two such slots, one for
each of its orders. A difference that the instance's clauses name has such a variable too, after the rivals'. A break
counts as an operation here. A lemma is kept as the facts that cannot all hold.

An *event* is a rise of one slot. Event `i` gives slot `i` its first value.
"""

from typing import Any, NamedTuple

from routeshop_solver._clauses.model import ENDLESS

Cells = Any
"""A memoryview when the learner is interpreted, and a pointer when it is compiled. Both are only ever indexed."""

# What caused an event.
GIVEN, DECIDED, LEMMA, PUSH, ORDER, CHAIN, BEFORE, AFTER, OVERLOAD, TOURS, CYCLE, INSTANCE = range(12)

# An entry of the log of hints is `HINT_KINDS * number + kind`, with a cause as its kind. MEMBER continues a list.
MEMBER = 0
HINT_KINDS = 16

# What has changed in a job or machine.
BOUNDS, ORDERS = 1, 2

NO_BOUND = -ENDLESS

# Why a run ended.
PAUSED, RESTART, FULL, FOUND, REFUTED = range(5)

# The entries of `State.n`.
(
    OPERATIONS,
    WORKING,  # operations that are no breaks
    RIVAL_SLOTS,  # where the slots of differences begin
    SLOTS,
    JOBS,  # groups
    GROUPS,
    PLACES,
    OPEN_PAIRS,
    CHOICES,
    GIVENS,
    CIRCUITS,  # that are in use
    CIRCUIT_SIZE,
    WORDS,  # of a set of tours
    EVENTS,
    PROPAGATED,  # events
    LOGGED,  # events of level 0 that have their lemma
    REASONS,
    LEVEL,
    LEMMAS,
    FACTS,
    HINTS,
    EVENT_ROOM,
    REASON_ROOM,
    LEMMA_ROOM,
    FACT_ROOM,
    HINT_ROOM,
    CONFLICTS,
    RESTART_AT,  # conflicts
    WORK,
    PAUSE_AT,  # work
    GOAL,
    GOALS_END,
    COUNTERS,
) = range(33)


class State(NamedTuple):
    n: Cells
    # By operation.
    duration: Cells
    site: Cells
    order_of: Cells
    """At `a * operations + b`, the slot of "a before b". It is 0, which is no order's slot, if they are not rivals."""
    choices: Cells
    """The optional operations."""
    walks: Cells

    # By the slot of a start, as its machine sees it, and then all again as its job does, for which nothing is far.
    away: Cells
    """From the depot to the start, or from the start to being home."""
    round_trip: Cells
    stop_bit: Cells
    # By slot.
    bound: Cells
    latest: Cells
    """The slot's last event."""
    margin: Cells
    """An order's gap."""
    first: Cells
    """The earlier operation of an order. The later is that of the opposite slot."""
    group: Cells
    """An order's job or machine. The two slots of a start hold one each."""
    arcs_from: Cells
    watchers: Cells
    kept: Cells
    # By arc: if the order holds, the arc's target is at least its source plus the order's gap.
    arc_order: Cells
    arc_target: Cells
    # By job or machine.
    members_from: Cells
    members: Cells
    """The slots of its operations: all the even ones, and then all the odd ones."""
    changed: Cells
    """BOUNDS, ORDERS, both or 0."""
    is_settled: Cells
    """Whether it is a job whose order is known for good."""
    walks_from: Cells
    """Three for each: where its walks from the depot begin, those to it, and the column of the closed ones."""
    # For listed tours.
    circuits: Cells
    circuit_group: Cells
    tour_sets: Cells
    # By variable, which is `slot // 2`.
    activity: Cells
    """One more entry at its end says how much a conflict adds."""
    preferred: Cells
    open_pairs: Cells
    """The even slots of the rivals whose order is not known for good."""
    # By level.
    level_from: Cells
    waiting: Cells
    # By event.
    slot: Cells
    value: Cells
    previous: Cells
    level: Cells
    cause: Cells
    detail: Cells
    """The lemma that caused it, or the event that it was pushed from."""
    reasons_from: Cells
    seen: Cells
    needed: Cells
    verdict: Cells
    stack: Cells
    # Pairs of a slot and a value.
    reasons: Cells
    facts: Cells
    # By lemma.
    facts_from: Cells
    hints_from: Cells
    glue: Cells
    """The number of levels among its facts, or 0 once it no longer propagates."""
    last_used: Cells
    watch: Cells
    """Four numbers for each of its first two facts: the next watch, the value, and a fact that may be false."""
    hints: Cells
    """Each lemma's hints, the last first."""
    givens: Cells
    """The lemmas that are clauses of the instance."""
    goals: Cells
    """Lists of orders to refute one after another, each ended by 0."""
