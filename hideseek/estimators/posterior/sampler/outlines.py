"""Who infected whom and when, in a chain's first history: possible, plausible, and its own.

The higher a chain's number, the farther its source is from the one that the dates or the cases'
shape suggest.
"""

from operator import itemgetter
from typing import NamedTuple

import numpy as np

from hideseek.estimators.posterior.model import (
    CASE,
    IMPOSSIBLE,
    MOST_SOURCES,
    Problem,
    ancestors,
    earliest,
)
from hideseek.estimators.posterior.sampler.roots import Roots
from hideseek.network import Floats, Graph, Nodes, Strengths, induced

_DETOUR = 100.0
_RECENTERINGS = 3
_FEWEST_CHOICES = 4
"""A chain's source is the most central of some random nodes, and of at least so many."""


class Outline(NamedTuple):
    nodes: Nodes
    """Ascending."""
    times: Floats
    """On the model's clock where it has one. Otherwise in a typical edge's delays, from 0."""
    parents: Nodes
    """-1 for a node that was not infected along an arc."""
    sources: Nodes


def outline(problem: Problem, roots: Roots, number: int, random: np.random.Generator) -> Outline:
    hints = _hints(problem, random)
    if problem.has_background:
        return _from_anywhere(problem, hints, number, random)
    by_date = problem.cases[np.argsort(hints[problem.cases], kind="stable")]
    dated = problem.model.observation.dated_count
    case = (
        by_date[min(number // 2, dated - 1)]
        if dated
        else by_date[number and random.integers(len(by_date))]
    )
    found = roots.near(case, random)
    count = problem.source_count or min(len(found) + number % 4, len(by_date), MOST_SOURCES)
    if roots.contacts is not None:
        return _along_contacts(problem, roots, hints, _filled(found, by_date, count), random)
    return _along_paths(problem, roots.floors, hints, found, count, number, random)


def _hints(problem: Problem, random: np.random.Generator) -> Floats:
    """When each node was infected by its date, give or take a little, or NaN."""
    model, span = problem.model, problem.date_span
    dates = model.evidence["date"][:-1]
    middle = np.nanmedian(dates) if span else 0.0
    dates = dates.clip(middle - 2 * span, middle + 2 * span) - model.incubation.average
    error = model.incubation.sd or model.observation.least_date_error
    hints: Floats = dates + random.normal(0, error / 3, len(dates))
    return hints


def _filled(roots: Nodes, others: Nodes, count: int) -> Nodes:
    return np.concatenate([roots, others[~np.isin(others, roots)]])[:count]


def _delays(problem: Problem, random: np.random.Generator) -> Floats:
    strengths = problem.region.arcs["outgoing"][problem.region.inner].astype(float)
    delays = 0.05 + random.exponential(size=len(strengths))
    if problem.options.generation_time:
        delays = 0.7 + 0.3 * delays
    else:
        delays /= strengths.clip(1e-3, 1e3)
    delays[strengths == 0] = np.inf
    return delays


def _kept(times: Floats, parents: Nodes, cases: Nodes, sources: Nodes) -> Outline:
    nodes = ancestors(parents, np.concatenate([cases, sources]))
    return Outline(nodes, times[nodes], parents[nodes], sources)


def _along_paths(
    problem: Problem,
    floors: Floats,
    hints: Floats,
    roots: Nodes,
    count: int,
    number: int,
    random: np.random.Generator,
) -> Outline:
    members, beyond, graph, delays = _skeleton(problem, floors, hints, roots, random)
    hints, cases = hints[members], np.searchsorted(members, problem.cases).astype(np.int32)
    sources = np.searchsorted(members, roots).astype(np.int32)
    if count > 1 or not problem.date_span:
        banned = problem.model.nodes["log_source_prior"][members] == IMPOSSIBLE
        choices = max(
            len(members) / 2 ** (0 if problem.date_span else number), _FEWEST_CHOICES * count
        )
        passed_over = banned + (random.permutation(len(members)) >= choices) / 2
        sources = _recentered(graph, delays, sources, count, passed_over, hints)
    times, parents, _ = earliest(graph, delays, sources)
    if problem.date_span:
        unit = 0.3 * problem.date_span / (times[cases].max() + 1)
        start = np.nanmin(hints - unit * times) - unit
        floors = np.fmax(hints, floors[members] + unit * random.random(len(members)))
        times, parents, _ = earliest(graph, unit * delays, sources, at=start, not_before=floors)
    infected = np.append(cases, np.searchsorted(members, beyond).astype(np.int32))
    nodes, times, parents, sources = _kept(times, parents, infected, sources)
    return Outline(members[nodes], times, np.append(members, -1)[parents], members[sources])


def _beyond(problem: Problem, joined: Nodes, steps: Floats, random: np.random.Generator) -> Nodes:
    """Two random paths of unlisted cases that lead away from the `joined` ones.

    A chain finds the outbreak's extent slowly, so chains that all began at the least would all stay
    too small. The paths are as long as a sample of evenly drawn cases falls short of the ends.
    """
    graph, cases = problem.region.graph, len(problem.cases)
    inner = induced(graph, joined)
    diameter = inner.distances(inner.distances(0).argmax()).max()
    shortfall = min(1 / random.beta(max(cases - 1, 1), 2) - 1, 2) * min(
        2 - 2 * cases / len(joined), 1
    )
    lengths = (diameter * shortfall * random.dirichlet([1, 1])).round()
    if not lengths.any():
        return joined[:0]
    hops, parents, _ = earliest(graph, steps, joined)
    tips = [random.choice(np.flatnonzero(hops == hops[hops <= each].max())) for each in lengths]
    return ancestors(parents, np.array(tips, np.int32))


def _skeleton(
    problem: Problem, floors: Floats, hints: Floats, roots: Nodes, random: np.random.Generator
) -> tuple[Nodes, Nodes, Graph, Floats]:
    """The cases and random paths to them from `roots`, some nodes beyond, and random delays."""
    graph, delays = problem.region.graph, _delays(problem, random)
    unlisted = problem.model.evidence["status"][:-1] != CASE
    if not unlisted.any():
        return np.arange(graph.node_count, dtype=np.int32), roots[:0], graph, delays
    costs = np.where(unlisted[graph.indices], _DETOUR * delays, delays / _DETOUR)
    costs[floors[graph.indices] == np.inf] = np.inf
    if problem.date_span:
        backward = np.repeat(hints, np.diff(graph.indptr)) - hints[graph.indices]
        costs += _DETOUR * np.fmax(20 * backward / problem.date_span - 0.5, 0)
    parents = earliest(graph, costs, roots, until=problem.cases)[1]
    members = np.union1d(ancestors(parents, problem.cases), roots)
    steps = np.where(np.isinf(delays) | (floors[graph.indices] > -np.inf), np.inf, 1.0)
    beyond = _beyond(problem, members, steps, random)
    members = np.union1d(members, beyond)
    inner = induced(graph, members)
    return members, beyond, inner, Strengths(graph, delays, delays).inside(inner, members).outgoing


def _recentered(
    graph: Graph, delays: Floats, sources: Nodes, count: int, passed_over: Floats, hints: Floats
) -> Nodes:
    """Add the farthest nodes to `sources`, then move each to the beginning of the part nearest it.

    That is its earliest date, or without dates its middle, among the nodes least `passed_over`.
    """
    while len(sources) < count:
        sources = np.append(sources, earliest(graph, delays, sources)[0].argmax()).astype(np.int32)
    rows = np.repeat(np.arange(graph.node_count), np.diff(graph.indptr))
    for _ in range(_RECENTERINGS if len(sources) > 1 else 1):
        times, _, parts = earliest(graph, delays, sources)
        within = np.where(parts[rows] == parts[graph.indices], np.fmin(delays, 1e4), np.inf)
        one_end = earliest(graph, within, _least_of_each(parts, -times))[0]
        other_end = earliest(graph, within, _least_of_each(parts, -one_end))[0]
        moved = _least_of_each(parts, np.maximum(one_end, other_end), hints, passed_over)
        if earliest(graph, delays, moved)[0].max() == np.inf:
            break
        sources = moved
    return sources


def _least_of_each(parts: Nodes, *keys: Floats) -> Nodes:
    """In each part, the least node by the last key, then by those before. NaN counts as most."""
    order = np.lexsort(np.vstack([*keys, parts]))
    return order[np.diff(parts[order], prepend=-2) > 0].astype(np.int32)


def _along_contacts(
    problem: Problem, roots: Roots, hints: Floats, sources: Nodes, random: np.random.Generator
) -> Outline:
    """Through the cases alone and near their dates, or with as little more freedom as it takes."""
    model, graph = problem.model, problem.region.graph
    is_closed = problem.region.arcs["outgoing"][problem.region.inner] == 0
    shares = np.where(is_closed, np.inf, 1e-6 * random.uniform(0.5, 1, len(is_closed)))
    error = model.incubation.sd or model.observation.least_date_error
    no_unlisted = np.where(model.evidence["status"][:-1] == CASE, -np.inf, np.inf)
    start = max(roots.first_moment, -np.inf if problem.duration else roots.floors[sources].max())
    deadlines, tried = np.fmin(hints + 3 * error, problem.given.end)[problem.cases], []
    for floors in (np.fmax(hints - 2 * error, no_unlisted), hints - 2 * error, -np.inf):
        times, parents, _ = earliest(
            graph,
            shares,
            sources,
            at=start,
            until=problem.cases,
            not_before=np.fmax(floors, roots.floors),
            contacts=roots.contacts,
        )
        missed = (times[problem.cases] >= problem.given.end).sum()
        wrong = (times[problem.cases] >= deadlines).sum() + (times < hints - 4 * error).sum()
        tried.append(((missed, wrong), times, parents))
        if not wrong:
            break
    _, times, parents = min(tried, key=itemgetter(0))
    return _kept(times.clip(max=problem.given.end), parents, problem.cases, sources)


def _from_anywhere(
    problem: Problem, hints: Floats, number: int, random: np.random.Generator
) -> Outline:
    """Each case at its date, or else after a neighbour, or else at a random time."""
    cases = np.sort(problem.cases)
    whole, hints = problem.region.graph, hints[cases]
    graph, delays = induced(whole, cases), _delays(problem, random)
    delays = Strengths(whole, delays, delays).inside(graph, cases).outgoing
    span = problem.date_span or 3.0
    delays *= span / 3 if not problem.date_span else span / 20
    anytime = np.nan_to_num(hints, nan=0) + np.isnan(hints) * span * random.random(len(cases)) / 2
    starts = _least_of_each(graph.pieces(), anytime, hints)
    times = earliest(graph, delays, starts, at=anytime[starts], not_before=np.fmax(hints, -np.inf))[
        0
    ]
    times = np.where(np.isnan(hints) & np.isfinite(times), times, anytime)
    banned = problem.model.nodes["log_source_prior"][cases] == IMPOSSIBLE
    count = problem.source_count or 1
    order = np.lexsort((times, banned))
    sources = order[
        min(number // 2, int((~banned).sum()) - count) if banned.sum() < len(cases) - count else 0 :
    ][:count]
    times[sources] = times.min() - (np.ptp(times) + span) / 30
    times -= 0 if problem.date_span else times.min()
    return Outline(cases, times, np.full(len(cases), -1, np.int32), cases[sources])
