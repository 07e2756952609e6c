"""A few nodes that together can have infected all the cases, or the refusal where none can."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hideseek.errors import InvalidInputError
from hideseek.estimators.posterior.model import IMPOSSIBLE, MOST_SOURCES, Problem, earliest
from hideseek.network import UNREACHED, Floats, Nodes, induced

_CLUSTER = 5
_SEARCHED_ARCS = 50_000_000
"""So many arcs are read in search of one root."""
_INSTANT = 1e-6

_Mask = NDArray[np.bool_]


class Roots:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._graph = problem, problem.region.graph
        arcs, model = problem.region.arcs[problem.region.inner], problem.model
        self._forward = np.where(arcs["outgoing"] > 0, _INSTANT, np.inf)
        self._backward = np.where(arcs["incoming"] > 0, 1.0, np.inf)
        self._is_one_way = bool((np.isinf(self._forward) != np.isinf(self._backward)).any())
        self.contacts = None
        self.first_moment, self.floors = 0.0, np.full(self._graph.node_count, -np.inf)
        if model.observation.sensitivity == 1:
            self.floors = model.evidence["negative_at"][:-1].copy()
        if len(model.transmission.contacts):
            self.contacts = model.transmission.contacts, arcs["outgoing_contacts"].copy()
            self.first_moment = float(self.contacts[0]["start"][1:].min(initial=problem.given.end))
            if problem.duration is not None:
                self.first_moment = problem.given.end - problem.duration
        self._most = problem.source_count or MOST_SOURCES

    def near(self, case: int, random: np.random.Generator) -> Nodes:
        """The first is as near upstream of `case` as may be. Raises if the sources are too few.

        With direction or contacts and several sources the choice is greedy, so it may not be the
        fewest.
        """
        roots: list[int] = []
        conflicting: list[int] = []
        left = np.append(case, self._problem.cases[self._problem.cases != case])
        while left.size:
            if len(roots) == self._most:
                raise self._refusal(left, conflicting)
            conflicting.append(left[0])
            root, reached = self._best_root(left, random, conflicting)
            roots.append(root)
            left = left[~reached[left]]
        found = np.array(roots, np.int32)
        more = self._with_clusters(found) if len(found) < self._most else found
        return more if len(more) <= self._most else found

    def reach_all(self, nodes: NDArray[np.int64]) -> _Mask:
        """Which of these reach every case. Those too many to search are said not to."""
        most = _SEARCHED_ARCS // (1000 + 2 * len(self._forward))
        found = [self._reached(node)[self._problem.cases].all() for node in nodes[:most]]
        return np.pad(np.array(found, bool), (0, len(nodes) - len(found)))

    def _best_root(
        self, left: Nodes, random: np.random.Generator, conflicting: list[int]
    ) -> tuple[int, _Mask]:
        """One that reaches the first of `left` and many more. It notes the cases that steer it."""
        first = int(left[0])
        if not self._is_one_way and self.contacts is None and self._may_be_source[first]:
            return first, self._reached(first)
        hops = self._upstream(first) + random.random(self._graph.node_count)
        able = np.isfinite(hops) & self._may_be_source
        left = left[self._pieces[left] == self._pieces[first]]
        best, covered = first, np.arange(len(hops)) == first
        for _ in range(10 + _SEARCHED_ARCS // (1000 + 2 * len(self._forward))):
            if not able.any():
                break
            root = int(np.where(able, hops, np.inf).argmin())
            reached, able[root] = self._reached(root), False
            if reached[first] and reached[left].sum() >= covered[left].sum():
                best, covered = root, reached
            missed = left[~reached[left]]
            if not missed.size:
                break
            if self.contacts is None:
                narrower = able & np.isfinite(self._upstream(missed[0]))
                if narrower.any() or self._most == 1:
                    able = narrower
                    conflicting += [missed[0]] if self._most == 1 else []
                else:
                    left, able[root] = left[left != missed[0]], len(missed) > 1
        return best, covered

    @cached_property
    def _may_be_source(self) -> _Mask:
        has_prior = self._problem.model.nodes["log_source_prior"][:-1] > IMPOSSIBLE
        is_start_known = self.contacts is not None and self._problem.duration is not None
        return has_prior & (self.floors < (self.first_moment if is_start_known else np.inf))

    @cached_property
    def _pieces(self) -> Nodes:
        return self._graph.pieces()

    def _upstream(self, node: int) -> Floats:
        return earliest(self._graph, self._backward, np.array([node], np.int32))[0]

    def _reached(self, root: int) -> _Mask:
        times = earliest(
            self._graph,
            self._forward,
            np.array([root], np.int32),
            at=max(self.first_moment, self.floors[root]),
            until=self._problem.cases,
            not_before=self.floors,
            contacts=self.contacts,
        )[0]
        return times < (np.inf if self.contacts is None else self._problem.given.end)

    def _with_clusters(self, roots: Nodes) -> Nodes:
        """`roots`, and a case of each other cluster if the cases lie in a few that are well apart.

        A chain that began by joining them through unlisted nodes would take very long to part them.
        """
        graph, cases = self._graph, np.sort(self._problem.cases)
        if induced(graph, cases).pieces().max() >= len(cases) // _CLUSTER:
            return roots
        near = np.flatnonzero(graph.distances(np.union1d(cases, roots), 1) != UNREACHED)
        clusters = induced(graph, near.astype(np.int32)).pieces()
        numbers, firsts = np.unique(clusters[np.searchsorted(near, cases)], return_index=True)
        rootless = ~np.isin(numbers, clusters[np.searchsorted(near, roots)])
        return np.concatenate([roots, cases[firsts[rootless]]])

    def _refusal(self, left: Nodes, conflicting: list[int]) -> InvalidInputError:
        seen, ranks, most = self._problem.seen, self._problem.region.ranks, self._most
        if self.contacts is not None:
            sources = "one source" if most == 1 else f"{most} sources"
            return InvalidInputError(
                f"No order of contacts was found that leads from {sources} to all the cases. The "
                f"best leaves out {seen.quoted(ranks[left])}. Set `mixing_rate` to auto, for "
                "contacts that were not recorded, or `outside_rate`, for infections from elsewhere."
            )
        named = ranks[list(dict.fromkeys([*conflicting, left[0]]))[::-1]]
        sources = (
            "No single source reaches" if most == 1 else f"No {most} sources were found to reach"
        )
        along = " along the edges' direction" if self._is_one_way else ""
        return InvalidInputError(
            f"{sources} all of {seen.quoted(named)}{along} without passing a healthy node. Set "
            "`outside_rate` to auto if cases can come from elsewhere, or `mixing_rate` if the "
            f"network lacks some contacts, or `sources` to auto or a higher number, up to "
            f"{MOST_SOURCES}. Or a result is wrong, or a `reporting_rate` of 1 makes an unlisted "
            "case healthy."
        )
