"""Lists of short tours, for the machines that visit more places than the table of walks holds."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from routeshop_solver._clauses.model import Model
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._run.task import Task

_MOST_JOBS_A_PLACE = 4
_MOST_PLACES = 100


@dataclass(frozen=True)
class Listing:
    """Every tour within the allowance through the depot and the places of the jobs `through`.

    `position` has a row for each tour, in each direction that it stands for, and a column for each of these jobs.
    """

    through: list[int]
    allowance: int
    position: Ints
    proof: dict[str, Any]

    def circuits(self, model: Model) -> list[tuple[int, list[int]]]:
        """Choices of one operation for each place, each with its machine's load. The busiest machine comes first.

        A machine's first choice is its longest operation everywhere. Its others stand in at every third place of a
        tour, so that they are ordered against the first choice in the places next to theirs, and then everywhere.
        """
        job, machine = np.divmod(model.cell, model.shop.machines)
        turns = (self.position[0] if len(self.position) else np.arange(len(self.through))) % 3
        found: list[tuple[int, list[int]]] = []
        for own in np.flatnonzero((model.shop.times[self.through] >= 0).all(axis=0)):
            operations = np.flatnonzero(machine == own)
            operations = operations[np.argsort(-model.duration[operations], kind="stable")]
            at = [
                operations[model.shop.place[job[operations]] == place].tolist()
                for place in model.shop.place[self.through]
            ]
            choices = {
                tuple(here[rank if rank < len(here) and stands else 0] for here, stands in zip(at, where, strict=True))
                for rank, where in product(
                    range(_MOST_JOBS_A_PLACE), [*(turns == turn for turn in range(3)), turns >= 0]
                )
            }
            found += [(int(model.duration[operations].sum()), list(choice)) for choice in sorted(choices)]
        return sorted(found, key=lambda circuit: -circuit[0])


class Lister:
    """Lists the tours of the busiest machine, with twice the slack each time, until they are too many."""

    def __init__(self, model: Model, stops: list[int]) -> None:
        self._model, self._loads = model, model.shop.times.clip(min=0).sum(axis=0)
        jobs = np.flatnonzero((model.shop.times[:, self._loads.argmax()] >= 0) & (model.shop.place != 0))
        places, firsts = np.unique(model.shop.place[jobs], return_index=True)
        self._places, self._through = (0, *places.tolist()), jobs[firsts].tolist()
        self._is_done = not 0 < len(places) <= _MOST_PLACES or set(places.tolist()) <= set(stops)
        self._is_done |= bool(model.shop.day.features)
        self._listings: list[Listing] = []

    def listing_for(self, makespan: int) -> Listing | None:
        """The shortest list that serves as many machines as the longest does. None if it serves none."""
        widest = self._listings[-1].allowance if self._listings else -1
        served = [spare for spare in (makespan - self._loads).tolist() if spare <= widest]
        return next((listing for listing in self._listings if served and listing.allowance >= max(served)), None)

    def widen(self, task: Task, budget: Budget, branchings: int) -> bool:
        """Whether there is a new list. None is sought for makespans that are ruled out or reached already."""
        if self._is_done or task.incumbent.schedule is None:
            return False
        from routeshop_solver._tours.near import MOST_TOURS, tours_within
        from routeshop_solver._tours.shortest import shortest_tour

        distance = self._model.shop.distance[np.ix_(self._places, self._places)]
        tour = task.tours.get(self._places) or shortest_tour(distance, budget.part(0.3), tabled=3)
        task.tours.setdefault(self._places, tour)
        needed = task.incumbent.schedule.makespan - 1 - int(self._loads.min())
        before = self._listings[-1].allowance if self._listings else tour.length - 1
        least = task.incumbent.certified_bound - int(self._loads.max())
        allowance = min(max(2 * before - tour.length + 2, tour.length + tour.length // 400, least), needed)
        if tour.lower < tour.length or allowance <= max(before, -1):
            return False
        near = tours_within(distance, tour, allowance, budget.part(0.5), branchings)
        self._is_done = len(near.tours) > MOST_TOURS
        if near.proof is None:
            return False
        position = np.argsort(np.array(near.tours, dtype=np.int64).reshape(-1, len(distance)), axis=1)[:, 1:]
        if not near.proof.get("directed"):
            position = np.vstack([position, len(distance) - position])
        self._listings.append(Listing(self._through, allowance, position, near.proof))
        return True
