"""The label search through one round, backwards in time. It runs both interpreted and compiled.

Labels wait in buckets by their time, so whatever dominates a label has nearly always been taken before it. The two
tables are caches: a clash costs work, and never a label that is needed.
"""

from typing import NamedTuple

from routeshop_solver._engines.kernel import Cells

JOBS, OPEN, WORDS, INTERVALS, MODE, TOP, SHIFT, BUCKETS, ROOM, FLOOR, ENOUGH, WIDTH = range(12)
BUCKET, LABELS, TAKEN, MOVES, WORK, PAUSE_AT, NUMBERS = range(12, 19)
QUICK, COARSE, RELAXED, WHOLE = range(4)
"""The first two miss walks: any time in a bucket dominates, and in QUICK any memory. WHOLE wants all jobs in one."""
DONE, PAUSED, FULL = range(3)
BITS = 62
"""Jobs in a word of memory."""
DIGIT = 6
"""Bits of the time by which a bucket is sorted."""
_LOW = 2**31 - 1


class State(NamedTuple):
    n: Cells
    open: Cells
    """The jobs that the round can do and that have a price."""
    # By job. The depot is one more.
    price: Cells
    gap: Cells
    """At `later * JOBS + job`, the least time from the start of the job to that of the later one."""
    begins: Cells
    ends: Cells
    """At `interval * JOBS + job`, in rising order."""
    near: Cells
    own: Cells
    """Two words for each job: which word has its bit, and the bit."""
    best: Cells
    """The label of the greatest prize there, or 0."""
    fitting: Cells
    extended: Cells
    """With prices of 1, how many labels of each prize were extended. A WIDTH limits that, and makes a beam search."""
    # By label. Label 0 is the first one, and stands for none in the lists and tables.
    job: Cells
    time: Cells
    prize: Cells
    parent: Cells
    behind: Cells
    memory: Cells
    # By bucket, and by hash.
    head: Cells
    by_digit: Cells
    waiting: Cells
    taken: Cells


def run(s: State) -> int:
    n = s.n
    if n[LABELS] == 0:
        n[LABELS] = 1
        _extend(s, 0)
    while n[BUCKET] < n[BUCKETS]:
        label = s.head[n[BUCKET]]
        if label == 0:
            n[BUCKET] += 1
            if n[MODE] == RELAXED and n[SHIFT] and n[BUCKET] < n[BUCKETS]:
                _sort(s, n[BUCKET])
            continue
        if n[WORK] >= n[PAUSE_AT]:
            return PAUSED
        if n[LABELS] + n[OPEN] >= n[ROOM]:
            return FULL
        s.head[n[BUCKET]] = s.behind[label]
        n[WORK] += 3
        if n[WIDTH] and s.extended[s.prize[label]] >= n[WIDTH]:
            continue
        slot = _slot(s, label, 0)
        if _dominates(s, s.taken[slot], label):
            continue
        if not _outweighs(s, s.taken[slot], label):
            s.taken[slot] = label
        if s.prize[label] > s.prize[s.best[s.job[label]]]:
            s.best[s.job[label]] = label
            if s.prize[label] >= n[ENOUGH]:
                return DONE
        _extend(s, label)
    return DONE


def _sort(s: State, bucket: int) -> None:
    """By a further digit of the time, the latest first."""
    shift, label = max(0, s.n[SHIFT] - DIGIT), s.head[bucket]
    if label == 0 or s.behind[label] == 0:
        return
    while label:
        digit, following = max(0, s.n[TOP] - s.time[label]) >> shift & (1 << s.n[SHIFT] - shift) - 1, s.behind[label]
        s.behind[label] = s.by_digit[digit]
        s.by_digit[digit] = label
        label = following
    first = 0
    for digit in range((1 << s.n[SHIFT] - shift) - 1, -1, -1):
        while s.by_digit[digit]:
            label = s.by_digit[digit]
            s.by_digit[digit] = s.behind[label]
            s.behind[label] = first
            first = label
    s.head[bucket] = first


def _extend(s: State, label: int) -> None:
    """By every job that fits before it, unless it has no hope of a prize above the floor."""
    n = s.n
    jobs, words, time = n[JOBS], n[WORDS], s.time[label]
    row, hope, count, tightest = s.job[label] * jobs, s.prize[label], 0, 0
    for index in range(n[OPEN]):
        job = s.open[index]
        is_done = s.memory[label * words + s.own[2 * job]] & s.own[2 * job + 1]
        if time - s.gap[row + job] >= s.begins[job] and not is_done:
            if count == 0 or s.begins[job] > s.begins[tightest]:
                tightest = job
            s.fitting[count] = job
            hope += s.price[job]
            count += 1
    n[WORK] += n[OPEN] // 2
    n[TAKEN] += 1
    if hope <= n[FLOOR]:
        return
    n[WORK] += count
    if n[WIDTH]:
        s.extended[s.prize[label]] += 1
    for index in range(count):
        job = s.fitting[index]
        latest = time - s.gap[row + job]
        at = (n[INTERVALS] - 1) * jobs + job
        while s.begins[at] > latest:
            at -= jobs
        start = min(latest, s.ends[at])
        if n[MODE] != WHOLE or job == tightest or start - s.gap[job * jobs + tightest] >= s.begins[tightest]:
            _add(s, label, job, start)


def _add(s: State, parent: int, job: int, start: int) -> None:
    n = s.n
    label, words = n[LABELS], n[WORDS]
    n[MOVES] += 1
    s.job[label] = job
    s.time[label] = start
    s.prize[label] = s.prize[parent] + s.price[job]
    for word in range(words):
        s.memory[label * words + word] = s.memory[parent * words + word] & s.near[job * words + word]
    s.memory[label * words + s.own[2 * job]] |= s.own[2 * job + 1]
    bucket = _bucket(s, start)
    slot = _slot(s, label, 0 if n[MODE] == WHOLE else bucket)
    rival = s.waiting[slot]
    if _dominates(s, rival, label):
        return
    if rival and bucket > n[BUCKET] and _bucket(s, s.time[rival]) == bucket and _dominates(s, label, rival):
        s.time[rival] = start
        s.prize[rival] = s.prize[label]
        s.parent[rival] = parent
        for word in range(words):
            s.memory[rival * words + word] = s.memory[label * words + word]
        return
    if not _outweighs(s, rival, label):
        s.waiting[slot] = label
    s.parent[label] = parent
    s.behind[label] = s.head[bucket]
    s.head[bucket] = label
    n[LABELS] = label + 1
    n[WORK] += 2


def _bucket(s: State, time: int) -> int:
    return int(min(max(0, s.n[TOP] - time) >> s.n[SHIFT], s.n[BUCKETS] - 1))


def _slot(s: State, label: int, bucket: int) -> int:
    """No product reaches 2**63, so both ways of running agree. One state's buckets lie side by side."""
    code, words = (s.job[label] + 1) * 0x2545F491 & _LOW, s.n[WORDS]
    if s.n[MODE] != QUICK:
        for word in range(words):
            bits = s.memory[label * words + word]
            mixed = (code ^ bits & _LOW) * 0x5BD1E995
            mixed = ((mixed ^ mixed >> 31 ^ bits >> 31) & _LOW) * 0x6C8E9CF5
            code = (mixed ^ mixed >> 31) & _LOW
    return int((code + bucket) & (s.n[ROOM] - 1))


def _dominates(s: State, one: int, other: int) -> bool:
    if s.job[one] != s.job[other] or s.prize[one] < s.prize[other]:
        return False
    if s.time[one] < s.time[other] and (s.n[MODE] > COARSE or _bucket(s, s.time[one]) > _bucket(s, s.time[other])):
        return False
    return s.n[MODE] == QUICK or _remembers_no_more(s, one, other)


def _outweighs(s: State, one: int, other: int) -> bool:
    """Then it is worth more in a table, as it will dominate more of the labels to come."""
    return s.job[one] == s.job[other] and s.prize[one] > s.prize[other] and _remembers_no_more(s, one, other)


def _remembers_no_more(s: State, one: int, other: int) -> bool:
    words, extra = s.n[WORDS], 0
    for word in range(words):
        extra |= s.memory[one * words + word] & ~s.memory[other * words + word]
    return extra == 0
