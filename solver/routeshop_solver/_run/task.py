"""What every step of a search is given."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

from routeshop_checker._internal import Problem
from routeshop_solver._network import Network, metric_network
from routeshop_solver._run.budget import UndecidedError
from routeshop_solver._run.gate import gate_for
from routeshop_solver._run.incumbent import Incumbent, Ints

if TYPE_CHECKING:
    from routeshop_solver._tours.shortest import Tour

_Shared = TypeVar("_Shared")


@dataclass(frozen=True)
class Task:
    """A step reports its schedules and bounds to `incumbent`, and may keep `workers` cores busy."""

    problem: Problem
    network: Network
    incumbent: Incumbent
    seed: int = 0
    workers: int = 1
    tours: dict[tuple[int, ...], "Tour"] = field(default_factory=dict)
    """The best tour known through each sorted tuple of places, so that none is sought twice."""
    walks: dict[tuple[int, ...], Ints] = field(default_factory=dict)
    """The clause prover's tables of walks, by a depot and its stops, for the same reason."""
    failures: list[Exception] = field(default_factory=list)
    """The errors of steps that the search went on without."""
    notes: list[str] = field(default_factory=list)
    """What the user asked for and the search could not do."""
    tried: list[str] = field(default_factory=list)
    """In words, what has looked for a schedule. It is all that the user learns if none is found."""
    shared: dict[type, Any] = field(default_factory=dict)
    """What the steps of one kind of search have in common, by its type."""
    facts: frozenset[int] = frozenset()
    """The positions of the constraints that say what has happened, on a day that is planned again."""
    steps_a_day: int | None = None
    """Where that is known, advice may be to work a further day."""

    @classmethod
    def of(cls, problem: Problem, *, seed: int = 0, workers: int = 1) -> "Task":
        return cls(problem, metric_network(problem), Incumbent(gate=gate_for(problem)), seed, workers)

    def on(self, problem: Problem) -> "Task":
        """A fresh task for a problem with the same network, jobs and depots, such as one with fewer constraints."""
        return Task(
            problem, self.network, Incumbent(gate=gate_for(problem)), self.seed, self.workers, self.tours, self.walks
        )

    def share(self, kind: type[_Shared], make: Callable[[], _Shared]) -> _Shared:
        """The same object for every step of the task."""
        if kind not in self.shared:
            self.shared.setdefault(kind, make())
        found: _Shared = self.shared[kind]
        return found

    def note_tried(self, words: str) -> None:
        if words not in self.tried:
            self.tried.append(words)

    @contextmanager
    def optional(self) -> Iterator[None]:
        """Around a step that the result can do without. If it gives up or fails, the search goes on."""
        try:
            yield
        except UndecidedError:
            pass
        except Exception as failure:
            self.failures.append(failure.with_traceback(None) if isinstance(failure, MemoryError) else failure)
