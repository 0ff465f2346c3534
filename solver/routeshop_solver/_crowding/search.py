"""Tries ever wider views of the plans, until the machines do not fit on one.

Three series of views take turns, and the one that has cost the least goes next. Work is counted, in units of about a
microsecond, so that a search is repeatable.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from routeshop_solver._crowding.graph import Graph, Path
from routeshop_solver._crowding.packing import Packing, Shares
from routeshop_solver._crowding.question import Node, Question, TooLargeError, View, plans_rule
from routeshop_solver._crowding.views import first_views, leaner, wider
from routeshop_solver._crowding.walks.lemmas import Lemmas
from routeshop_solver._run.budget import Budget, OutOfTimeError, UndecidedError
from routeshop_solver._run.incumbent import Ints

_WORK, _NODES, _LEAVES = 400_000, 1_500, 6
"""At effort 0: for a question, and in a graph and in a tree of prices."""
_MOST_NODES = 100_000
_MOST_CELLS_TO_CHECK = 10**8
"""In all leaves together. This and the limit on nodes keep a proof within about half of what the checker allows."""


@dataclass(eq=False)
class _Series:
    """`view` is the next to try, from `effort` on. The series starts again with `first` after its last view."""

    first: View
    view: View
    work: int = 0
    effort: int = 0
    share: int = 1  # of the work, against the other series
    tried: set[tuple[frozenset[int], int]] = field(default_factory=set)

    def repeats(self, others: "list[_Series]") -> bool:
        """Note the next view, and say whether another series has been there."""
        self.tried.add(key := (frozenset(self.view.near), self.view.first))
        return any(key in other.tried for other in others if other is not self)


def _most_nodes(effort: int) -> int:
    return min(_NODES << 2 * effort, _MOST_NODES)


class Search:
    def __init__(self, distance: Ints) -> None:
        self._lemmas = Lemmas(distance)
        self._series: dict[int, list[_Series]] = {}
        self._last_success: View | None = None
        self._graph_work = 0

    def refute(self, question: Question, effort: int, budget: Budget) -> dict[str, Any] | None:
        """A certificate's `crowding`."""
        if question.makespan not in self._series:
            views = first_views(question)
            if self._last_success is not None and not self._last_success.is_whole:
                views.insert(0, replace(self._last_success, question=question))
            self._series[question.makespan] = [_Series(v, v, _WORK // 4 * v.is_whole) for v in views]
        every, allowed = self._series[question.makespan], _WORK * 4**effort
        while (ready := [s for s in every if s.effort <= effort]) and sum(s.work for s in every) < allowed:
            series, before = min(ready, key=lambda s: s.work / s.share), self._work
            if not series.view.is_whole and series.repeats(every):
                every.remove(series)
                continue
            self._lemmas.limit = self._lemmas.work + allowed // 2
            try:
                if crowding := self._advance(series, effort, budget):
                    return crowding
            except OutOfTimeError:
                raise
            except TooLargeError:
                self._graph_work += 20 * _most_nodes(effort)
                if lean := leaner(series.view):
                    series.view = lean
                else:
                    series.effort = effort + 1
            except UndecidedError:
                series.effort = effort + 1
            finally:
                series.work += self._work - before
        return None

    @property
    def _work(self) -> int:
        return self._graph_work + self._lemmas.work

    def _advance(self, series: _Series, effort: int, budget: Budget) -> dict[str, Any] | None:
        view, lemmas = series.view, self._lemmas
        most_nodes = _most_nodes(effort)
        self._graph_work += 2_000
        graph = Graph(view, lemmas.pool, partial(lemmas.bound, budget=budget), most_nodes, budget)
        packing = Packing(graph.plans(), recheck=lambda paths: self._recheck(graph, paths, effort, budget))
        leaves = min(_LEAVES * 3**effort, _MOST_CELLS_TO_CHECK // (1 + graph.size))
        try:
            outcome = packing.branch(graph.split, leaves, budget)
        finally:
            self._graph_work += graph.work + packing.work
        if not isinstance(outcome, Shares):
            self._last_success = view
            return self._document(view, outcome, most_nodes, budget)
        if view.is_whole:  # if only the leaves ran out, no other view can do better
            series.share = 1 if graph.split(outcome) is None else 4
        if (following := wider(graph, outcome)) is None:
            series.effort = effort + 1
        series.view = following or series.first
        return None

    def _recheck(self, graph: Graph, paths: list[Path], effort: int, budget: Budget) -> Callable[[Path], bool] | None:
        """Seek lemmas against the middles of these paths: by the LP alone, and failing that with cases."""
        allowance = graph.view.question.allowance
        asked = [(graph.walks.pick([path.middle]), allowance - path.spent) for path in paths]
        if not self._lemmas.refute_any(asked, effort, budget):
            return None
        graph.tighten()
        return graph.fits

    def _document(self, view: View, tree: list[Node], most_nodes: int, budget: Budget) -> dict[str, Any]:
        """With only those lemmas that decide something when the graph is built once more, as the checker will."""
        pool = self._lemmas.pool
        pool.deciding.clear()
        try:
            Graph(view, pool, pool.bound, most_nodes, budget)
        except OutOfTimeError:
            pool.deciding.update(range(len(pool.lemmas)))
        ends = {"near": sorted(view.near), "first": view.depths[0], "last": view.depths[1]}
        walks = pool.document(sorted(pool.deciding))
        return plans_rule(view.tracked, tree) | ({} if view.is_whole else {"ends": ends}) | {"walks": walks}
