"""A verdict with what an auditor asks for besides: the reason in words, and the word of the proved checker."""

from pydantic import Field

from routeshop._judged import Judged
from routeshop_checker import Verdict


class Audit(Verdict):
    """Each of the two further fields is None, and left out of the JSON, unless it was asked for."""

    explanation: list[str] | None = Field(default=None, exclude_if=lambda value: value is None)
    verified: bool | None = Field(default=None, exclude_if=lambda value: value is None)


def reasons(judged: Judged, *, asked: bool) -> list[str]:
    """Why nothing ends earlier, if that was asked. Why there is no schedule is said in any case."""
    if not (asked or judged.verdict.no_schedule):
        return []

    from routeshop._explain import explanation

    return explanation(judged)


def audited(judged: Judged, *, explain: bool, verified: bool) -> Audit:
    audit = Audit(**dict(judged.verdict))
    if explain:
        audit.explanation = reasons(judged, asked=True)
    if verified:
        from routeshop._verified import reason_not_verified

        reason = reason_not_verified(judged)
        audit.verified = reason is None
        audit.notes = [*audit.notes, *([] if reason is None else [f"not verified by the proved checker: {reason}"])]
    return audit
