"""What the tables said beyond the instance, and what became of each part of them."""

from dataclasses import dataclass, field

Texts = dict[str, dict[str, str]]
"""By the name of a job or a site, its filled cells by their headers: {"Boiler": {"Notes": "ring twice"}}."""


@dataclass
class Findings:
    """Each line is a sentence of its own, and names its file."""

    meanings: list[str] = field(default_factory=list)
    """What each column of wishes became, and whether its times bound the start or the end."""
    unused: list[str] = field(default_factory=list)
    """Each column and each sheet that the plan does not use."""
    warnings: list[str] = field(default_factory=list)
    """What was read as it stands, but may well not be meant."""
    job_texts: Texts = field(default_factory=dict)
    site_texts: Texts = field(default_factory=dict)
    machine_word: str | None = None
    """What the tables call a machine, such as "crew". None if they do not say."""
    trades: dict[str, str] = field(default_factory=dict)
    """That of each crew, also of one that is in no team."""
    kinds: dict[str, str] = field(default_factory=dict)
    """By the name of a window or a shift, what its cells hold, such as "appointment" or "deadline"."""
