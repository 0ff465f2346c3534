"""The headers of columns that hold wishes, in tables of jobs, sites and crews."""

import re
from collections.abc import Callable, Iterable, Mapping

from routeshop._formats.dates import DAY_PATTERN, Day, from_serial
from routeshop._formats.durations import NO_VALUE, is_time
from routeshop._formats.names import words
from routeshop._formats.spans import MENTION, spans_in
from routeshop._formats.tables.headers import Header, words_in
from routeshop._formats.tables.vocabulary import TRADE_WORDS

Phrases = Mapping[str, tuple[str, bool]]
"""For a header without its fillers: the role, and whether it holds whatever the cells are."""

HOUR = re.compile(r"[01]?\d|2[0-4]|0\d[0-5]\d|(?:[5-9]|1\d|2[0-4])[0-5][05]")
"""A plain number that may be a time of day."""
TICKS = {"x", "yes", "y", "✓", "✔", "true"}

_DAYS = re.compile(rf"(?:{DAY_PATTERN}|weekdays|weekends?)(?:(?: ?[-–,/&] ?| to )(?:{DAY_PATTERN}))*(?!\w)")
_FILLERS = words(
    "time times date the of on at is be must site job jobs work task required requested preferred planned scheduled "
    "agreed customer client tenant building am pm morning afternoon first second st nd hh mm min mins minutes id "
    "timing timings"
)
_ORDER = {
    "after": "after, depends, depends upon, dependency, dependencies, predecessor, predecessors, follows, comes after, "
    "always after, always follows, follow, do after, only after, start after, blocked by, waits for, prerequisite, "
    "prerequisites, preceded by, vorganger, nach, apres",
    "before": "before, successor, successors, precedes, comes before, followed by, do before, blocks, nachfolger",
    "lag": "lag, | wait, gap, delay, drying, curing, cure, wait after, wait before, waiting, wartezeit",
}
_VISITS = {
    "hours": "opening hours, open hours, business hours, access hours, office hours, operating hours, hours open, "
    "visiting hours, offnungszeiten, offnungszeit, horaires, horario, orario, "
    "openingstijden, | hours, access, available, "
    "availability, working hours",
    "opens": "opening hours from, opens, open from, opens from, opening from, access from, "
    "offnet, geoffnet von, | open, opening",
    "closes": "opening hours to, opening hours until, opening to, "
    "closes, closing, open until, open till, open to, access until, access to, geoffnet bis, | close",
    "window": "zeitfenster, creneau, "
    "| window, windows, slot, timeslot, access window, service window, delivery window, when",
    "earliest": "earliest, earliest start, earliest arrival, not before, available from, window start, window from, "
    "window open, window opens, tw start, start from, fruhestens, fruhester beginn, | ready, ready from, release, "
    "from, von, ab, dalle, slot start, slot from, appointment from, appointment start",
    "latest": "latest, latest end, latest finish, deadline, due, due by, not after, finish by, done by, complete by, "
    "target finish, target end, target completion, must finish, sla due, "
    "completed by, end by, finished by, finish before, no later than, available until, available to, window end, "
    "window to, window until, window close, window closes, tw end, spatestens, frist, | by, until, till, to, bis, end, "
    "alle, ends, finish, ende, target, slot end, slot to, appointment to, appointment until, appointment end",
    "latest-start": "latest start, start by, latest arrival, arrive by, start before, start no later than",
    "arrival": "arrival window, arrive between, start between, start window",
    "appointment": "appointment, appt, fixed appointment, fixed start, booked for, rendez vous, | fixed, booked, "
    "booking, termin, start, starts, begin, beginn, arrival, arrive, appointment window, appointment slot",
    "closed": "| closed, closure, not available, unavailable, no access, blackout, lunch, lunch break, lunch closure, "
    "closed for lunch, closed between, closed days, geschlossen",
    "closed-from": "closed from, closed start, unavailable from, no access from, | lunch from, lunch start",
    "closed-until": "closed until, closed end, unavailable to, closed to, no access until, no access to, "
    "| lunch to, lunch until, lunch end",
    "day": "| open days, opening days, days open, day, days, weekday, visit, visit day, datum, tag",
    "step": "step, step number, schritt, | stage, phase, seq, sequence, order, op, operation, trade order, "
    "order trades, trade sequence, reihenfolge",
    **_ORDER,
}
_BREAKS = words("lunch break breaks meal dinner tea coffee pause smoko tiffin mittag mittagspause pauze pausa")
_SHIFTS = {
    "shift": "working hours, shift hours, arbeitszeit, horaires, horario, "
    "| shift, shifts, hours, available, availability, schicht, "
    "working, works, duty",
    "shift-start": "shift start, shift starts, shift from, shift begin, start shift, | start, starts, from, begin, in, "
    "available from, day start, day starts, earliest, earliest start, clock in, works from, "
    "on duty, arbeitsbeginn, von, beginn, starts from",
    "shift-end": "shift end, shift ends, shift to, shift until, shift finish, end shift, | end, ends, finish, "
    "to, until, till, out, available until, available to, day end, day ends, latest, latest finish, back by, home by, "
    "finishes, finish by, clock out, works until, off duty, knock off, arbeitsende, bis, ende",
    "break": "lunch, break, breaks, lunch break, meal, meal break",
    "break-start": "lunch start, lunch from, break start, break from",
    "break-end": "lunch end, lunch to, lunch until, break end, break to, break until",
    "break-length": "lunch length, lunch duration, break length, break duration, lunch break duration, meal duration",
    "closed": "| off, day off, days off, absent, absence, away, unavailable, not available, holiday, leave",
    "day": "working days, workdays, | day, days, weekday, datum, tag",
    "closed-from": "absent from, away from, unavailable from, not available from, off from",
    "closed-until": "absent to, absent until, away to, away until, unavailable to, unavailable until, off to",
    **_ORDER,
}


def _phrases(table: dict[str, str]) -> Phrases:
    """Those behind a bar are vague."""
    return {
        phrase.strip(): (role, not vague)
        for role, listed in table.items()
        for vague, some in enumerate(listed.split("|"))
        for phrase in some.split(",")
        if phrase.strip()
    }


VISITS, SHIFTS = _phrases(_VISITS), _phrases(_SHIFTS)


def roles_of(phrases: Phrases) -> list[str]:
    return list(dict.fromkeys(role for role, _ in phrases.values()))


def days_in(header: Header) -> tuple[tuple[tuple[Day, Day], ...], str]:
    """The days with which a header such as `Mon-Fri` or `Sat open` begins, and the rest of it."""
    match = _DAYS.match(header.text[:200].lower())
    spans = spans_in(match[0], None) if match else None
    return (spans[0].days, header.text[match.end() : 200]) if match and spans else ((), header.text[:200])


def subject_in(header: Header) -> str:
    return " ".join(word for word in header.words if word not in _FILLERS and not word.isdigit())


def wish_role(header: Header, phrases: Phrases, cells: Callable[[], Iterable[str]]) -> str | None:
    """A header may also name days or a trade, as in `Mon open` and `Plumber from`."""
    days, rest = days_in(header)
    role, is_sure = _by_words(words_in(re.split(r"[(\[]", rest)[0]), phrases, has_days=bool(days))
    if role is None:
        return None
    filled = {cell for cell in map(from_serial, cells()) if cell.casefold() not in NO_VALUE}
    if role in ("after", "before") and filled and all(MENTION.search(cell.lower()) for cell in filled):
        return phrases["earliest" if role == "after" else "latest"][0]
    if days and filled and all(cell.casefold() in TICKS | {"no", "n", "false"} for cell in filled):
        return "day"
    if role not in ("step", "lag", "break") and filled and all(map(str.isdigit, filled)) and not is_sure:
        is_hour = all(HOUR.fullmatch(cell) and int(cell) > 4 for cell in filled) and role not in (
            "hours",
            "shift",
            "day",
            "window",
        )
        is_hour &= header.key not in ("finish", "target", "fixed", "booking")
        return (
            role
            if is_hour or role in ("opens", "closes", "shift-end") or header.key in ("day", "readytime", "releasetime")
            else None
        )
    return role if is_sure or any(_fits(role, cell, is_day=bool(days)) for cell in filled) else None


def _by_words(said: list[str], phrases: Phrases, *, has_days: bool) -> tuple[str | None, bool]:
    """As the header stands, or without its fillers. Without a trade's name too, or by keywords, it is only vague."""
    key = [word for word in (said[:-1] if said[-1:] == ["no"] else said) if word not in _FILLERS and not word.isdigit()]
    if found := phrases.get(" ".join(said)) or phrases.get(" ".join(key)):
        return found
    if key:
        general = phrases.get(" ".join(word for word in key if word not in TRADE_WORDS))
        role = general[0] if general else _by_keywords(set(key))
    elif has_days or {"am", "pm", "morning", "afternoon", "timing"}.intersection(said):
        role = "shift" if phrases is SHIFTS else "window" if "timing" in said else "hours"
    else:
        role = "day" if "date" in said else None
    return (role, role == "day" and not key) if role in roles_of(phrases) else (None, False)


def _by_keywords(said: set[str]) -> str | None:
    """Whatever else a header says, one with `lunch` is about a break, and one with `drying` about a wait."""
    if said & {"lag", "drying", "curing"}:
        return "lag"
    if said.isdisjoint(_BREAKS):
        return None
    if said & {"end", "ends", "to", "until", "by", "before"} or said & {"latest", "start"} == {"latest"}:
        return "break-end"
    is_start = said & {"start", "starts", "from", "earliest", "after"}
    return None if "latest" in said else "break-start" if is_start else "break"


def _fits(role: str, cell: str, *, is_day: bool) -> bool:
    """Whether a cell bears out a vague header. `Finish` may be a trade, and `Access` say where the key is."""
    if role == "step":
        return cell[0].isdigit() or re.search(r"(?i)>|→|,|\b(?:then|after|before)\b", cell) is not None
    if role == "lag":
        return is_time(cell)
    if role == "break":
        return any(map(str.isdigit, cell))
    if is_time(cell):
        return MENTION.search(cell.lower()) is not None and (is_day or role not in ("hours", "shift"))
    return is_day or spans_in(cell, "moment") is not None
