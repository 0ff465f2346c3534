"""What must hold of our own solver and checker. The names are in saved failures, so they never change."""

from collections.abc import Callable
from functools import partial

from routeshop_fuzz._case import Case
from routeshop_fuzz._kinds import rarity
from routeshop_fuzz._properties import (
    conflicts,
    false_hints,
    false_lemmas,
    false_prices,
    false_rounds,
    forgeries,
    near_misses,
    optima,
    ratios,
    reasons,
    relations,
    steps,
)

PROPERTIES: dict[str, Callable[[Case], None]] = {
    "auto-optimum": partial(optima.exhaustive_optimum, method="auto"),
    "z3-optimum": partial(optima.exhaustive_optimum, method="z3"),
    "paper-optimum": partial(optima.exhaustive_optimum, method="paper"),
    "certified": optima.certified,
    "certify-agrees": optima.certify_agrees,
    "start-from-agrees": optima.start_from_agrees,
    "reason-holds": reasons.reason_holds,
    "checker-agrees": near_misses.checker_agrees,
    "steps-alone": steps.steps_alone,
    "forgeries-fail": forgeries.forgeries_fail,
    "false-lemmas-fail": false_lemmas.false_lemmas_fail,
    "false-prices-fail": false_prices.false_prices_fail,
    "false-hints-fail": false_hints.false_hints_fail,
    "false-rounds-fail": false_rounds.false_rounds_fail,
    "one-less-is-impossible": conflicts.one_less_is_impossible,
    "false-impossibility-fails": conflicts.false_impossibility_fails,
    "methods-agree": optima.methods_agree,
    "same-optimum": relations.same_optimum,
    "less-is-no-longer": relations.less_is_no_longer,
    "reversible": relations.reversible,
    "standard-bound": ratios.standard_bound_is_certified,
    "within-ratio": ratios.within_ratio,
}

SHARES = {
    "false-prices-fail": 0.5,
    "forgeries-fail": 0.5,
    "checker-agrees": 0.4,
    "false-lemmas-fail": 0.25,
    "reversible": 0.2,
    "paper-optimum": 0.15,
    "same-optimum": 0.15,
    "z3-optimum": 0.08,
    "less-is-no-longer": 0.08,
    "certify-agrees": 0.05,
    "start-from-agrees": 0.03,
    "reason-holds": 0.03,
}
"""A campaign tries each of these costly ones on a share of the cases that the oracle has."""
SHARES_OF_DAYS = {
    "checker-agrees": 0.7,
    "reversible": 0.5,
    "forgeries-fail": 0.3,
    "false-impossibility-fails": 0.3,
    "one-less-is-impossible": 0.15,
    "reason-holds": 0.15,
    "start-from-agrees": 0.1,
}
SHARES_PAST_THE_ORACLE = {"methods-agree": 0.3, "same-optimum": 0.3, "less-is-no-longer": 0.2}


def drawn(case: Case) -> list[str]:
    methods = {method: SHARES[method] * rarity(case) for method in ("z3-optimum", "paper-optimum")}
    methods |= SHARES_OF_DAYS if case.plain.is_day else {}
    shares = SHARES | methods if case.is_tiny else SHARES_PAST_THE_ORACLE
    return [name for name in PROPERTIES if case.draws(name, shares.get(name, 1))]
