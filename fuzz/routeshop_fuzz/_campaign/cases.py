"""The stream of cases that a seed stands for."""

import itertools
import tempfile
from collections.abc import Generator
from random import Random

import hypothesis
from hypothesis import configuration
from hypothesis.strategies import SearchStrategy

from routeshop_checker import Instance
from routeshop_fuzz import instances

_BATCH = 60


def cases(seed: int, *, general: bool, larger: bool) -> Generator[tuple[Instance, int], None, None]:
    """Instances without repeats, each with a seed of its own. `general` and `larger` mix those kinds in."""
    shares = {(True, True): 1.0, (False, True): 0.4 * general, (True, False): 0.25 * larger}
    seen: set[int] = set()
    with tempfile.TemporaryDirectory(prefix="routeshop-") as folder:
        configuration.set_hypothesis_home_dir(folder)  # it would leave its caches in the working directory
        try:
            for batch in itertools.count():
                random = Random(f"{seed}/{batch}")
                drawn = [
                    instance
                    for (unit, tiny), share in shares.items()
                    for instance in _draw(instances(unit=unit, tiny=tiny), int(share * _BATCH), random.getrandbits(64))
                ]
                for instance in random.sample(drawn, len(drawn)):
                    if (key := hash(instance.model_dump_json())) not in seen:
                        seen.add(key)
                        yield instance, random.getrandbits(32)
        finally:
            configuration.set_hypothesis_home_dir(None)


def _draw(strategy: SearchStrategy[Instance], count: int, seed: int) -> list[Instance]:
    """Hypothesis only generates here. Its defaults for deadlines, shrinking and CI do not suit a campaign."""
    drawn: list[Instance] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=max(count, 1),
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def collect(instance: Instance) -> None:
        drawn.append(instance)

    if count:
        collect()
    return drawn
