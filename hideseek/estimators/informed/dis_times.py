"""How well the times of DIS fit. They depend on the margin asked for and on the time allowed."""

from dataclasses import replace

import numpy as np

from hideseek.estimators.informed.scene import Scene
from hideseek.estimators.informed.timing import Timing, expired
from hideseek.network import Floats, Mask, Tree, bfs_tree, depths_and_forks
from hideseek.strategies import DisPlanner, Route, set_rates, tree_margin

_FITS_TRIED = (1.0, 0.5, 0.01)


def fit_times(scene: Scene, timing: Timing, fitting: Mask, stop: float) -> Floats:
    """Each `fitting` candidate's best fit at any margin, or NaN if `stop` came first."""
    fits = np.where(fitting, np.nan, 0)
    as_flood = np.where(scene.floods(stop) >= 0, scene.full_speed_fits(stop), 0)
    fits[fitting & (as_flood == 1)] = 1
    for candidate in np.flatnonzero(np.isnan(fits)).tolist():
        if expired(stop):
            break
        source = int(scene.cases[candidate])
        hops = int(scene.inside.distances(candidate).max()) if scene.hops is None else scene.hops
        tree = bfs_tree(scene.graph, source, hops)
        route, best = Route.along(tree, scene.infected[tree.nodes]), as_flood[candidate]
        for margin in range(1, tree_margin(route.parent) + 1):
            best = max(best, _fit(scene, timing, tree, replace(route, margin=margin)))
        fits[candidate] = best
    return fits


def _fit(scene: Scene, timing: Timing, tree: Tree, route: Route) -> float:
    """It is 0 unless `route`, which holds the cases, is also a largest plan at its margin."""

    def is_largest(tree: Tree) -> bool:
        return DisPlanner(tree).choose(route.margin, np.inf).size == len(scene.cases)

    place = np.empty(scene.graph.node_count, np.int32)
    place[route.nodes] = np.arange(len(route.nodes), dtype=np.int32)
    timed, clock = place[scene.cases[timing.timed]], scene.clock

    def planned(time: float) -> Floats:
        times: Floats = np.concatenate([[0.0], set_rates(route, clock, time).infected_at])[timed]
        return times

    if scene.time is not None:
        fit = timing.fit(planned(scene.time))
        return fit if fit and is_largest(tree) else 0.0

    # Held-back times grow in proportion to the time allowed. Those of branches whose bounds
    # change from hop to hop do not, and are left out.
    depth, fork = depths_and_forks(route.parent, route.leaf)
    least = clock.time(int(depth[-1]))
    times = planned(least)
    slopes = (planned(2 * least) - times) / least
    times[((depth > fork) & (fork <= route.margin) & (fork < clock.steady))[timed]] = np.nan
    for fit in _FITS_TRIED if timing.width else _FITS_TRIED[:1]:
        extra = _least_extra_time(timing, times, slopes, fit)
        if extra is not None:
            hops = min(clock.budget(least + extra), scene.graph.node_count)
            if is_largest(bfs_tree(scene.graph, int(route.nodes[0]), hops)):
                return fit
    return 0.0


def _least_extra_time(timing: Timing, times: Floats, slopes: Floats, fit: float) -> float | None:
    """The least `x >= 0` at which `times + x * slopes` have that `fit`.

    The overshoot of the first possible start past the last is convex and piecewise linear in `x`,
    so Newton's method reaches its first zero from below, in a step for each piece.
    """
    known = ~np.isnan(times)
    first, slopes = (timing.earliest - times)[known], slopes[known]
    last, extra = (timing.latest - fit * timing.width - times)[known], 0.0
    while known.any():
        early, late = (first - extra * slopes).argmax(), (last - extra * slopes).argmin()
        fall = slopes[early] - slopes[late]
        overshoot = first[early] - last[late] - extra * fall
        if overshoot <= timing.slack:
            break
        if fall <= 1e-9:
            return None
        extra += (overshoot - timing.slack / 2) / fall
    return extra
