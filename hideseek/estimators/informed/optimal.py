"""The candidates from which the cases are a largest plan on the network.

The cases' Jordan centers are the same whoever the source is, and give each candidate its margin.
A healthy node within the infection range of a center could be added without losing that margin,
so the source must have had no time left to reach it. The candidates that pass are planned from,
and a larger plan that rules out one of them is tried on all the others. Where many fit,
as in social networks, most are confirmed at once.
"""

import numpy as np

from hideseek.estimators.informed.scene import FITS, RULED_OUT, TOO_DEEP, UNDECIDED, Scene
from hideseek.estimators.informed.timing import expired
from hideseek.network import LANES, UNREACHED, Graph, Mask, Nodes, induced, sweep
from hideseek.strategies import Balls, Margin, Setting, measure_margin, planner

_MANY = 32  # With fewer candidates left, it is quicker to plan from each.


def judge(scene: Scene, verdicts: Nodes, stop: float) -> None:
    """Decide the undecided candidates, none of which floods the cases, until `stop`."""
    graph, cases = scene.graph, scene.cases
    if not (centers := _centers(graph, cases, stop)).exact:
        return
    from_centers = graph.distances(centers.centers, centers.infection_range)
    margins = from_centers[cases]
    room = scene.hops_to((from_centers != UNREACHED) & ~scene.infected)
    # Only a flood is largest among the plans of margin 0.
    room[(verdicts != UNDECIDED) | (margins == 0)] = -1
    depths = scene.depths(room, stop)
    verdicts[(verdicts == UNDECIDED) & (depths == TOO_DEEP)] = RULED_OUT
    hops = depths if scene.hops is None else np.where(depths >= 0, scene.hops, depths)
    reach = graph.distances(cases[hops >= 0], int(hops.max())) != UNREACHED
    balls, grouped = Balls(graph, reach, shared=True), set()
    # A plan that keeps a large margin serves many candidates, so those come first.
    for candidate in np.argsort(-margins, kind="stable").tolist():
        if verdicts[candidate] != UNDECIDED or hops[candidate] < 0:
            continue
        if expired(stop):
            return
        time = int(hops[candidate])
        setting = Setting(graph, int(cases[candidate]), time, enough=len(cases) + 1, balls=balls)
        made = planner("optimal", setting)
        verdicts[candidate], larger = scene.compare(made, int(margins[candidate]), stop)
        if larger is not None:
            _try_on_others(scene, np.sort(larger), verdicts, margins, hops, stop)
        elif (left := (verdicts == UNDECIDED) & (hops >= 0)).sum() >= _MANY:
            flood = np.sort(setting.tree.nodes)
            if (key := hash(flood.tobytes())) not in grouped:
                grouped.add(key)
                left &= _confined(scene, flood, hops)
                verdicts[_unrivalled(scene, left, margins, flood, balls, stop)] = FITS


def _centers(graph: Graph, nodes: Nodes, stop: float) -> Margin:
    return measure_margin(graph, nodes, int(nodes[0]), graph.node_count, stop)


def _confined(scene: Scene, nodes: Nodes, hops: Nodes) -> Mask:
    """The candidates that can reach nothing but `nodes` in time."""
    outside = np.ones(scene.graph.node_count, bool)
    outside[nodes] = False
    way_out = scene.graph.distances(np.flatnonzero(outside))[scene.cases]
    confined: Mask = (way_out == UNREACHED) | (way_out > hops)
    return confined


def _unrivalled(
    scene: Scene, left: Mask, margins: Nodes, reach: Nodes, balls: Balls, stop: float
) -> Mask:
    """Those `left` that surely have no other plan as large within `reach`, with their margin.

    Such a plan would lie in the ball of its own center and range, which no node nearer to the
    source than the margin may cover. Few balls are large enough, and they are the same for all.
    """
    graph, cases, nobody = scene.graph, scene.cases, np.zeros_like(left)

    def near_to(nodes: Nodes) -> Mask:
        return graph.distances(nodes)[cases] < margins

    if left.sum() < _MANY:
        return nobody
    whole = _centers(graph, reach, stop)
    left, widest = left & near_to(whole.centers), whole.infection_range - 1
    centers = np.flatnonzero(graph.distances(cases[left], widest) != UNREACHED).astype(np.int32)
    rivals: list[tuple[int, int]] = []
    for at in range(0, len(centers), LANES):
        radii, columns = np.nonzero(balls.sizes(centers[at : at + LANES], widest) >= len(cases))
        rivals += zip(centers[at + columns].tolist(), radii.tolist(), strict=True)
        if expired(stop) or len(rivals) > 4 * left.sum():
            return nobody
    for center, radius in rivals:
        from_center = graph.distances(center, radius)
        threatened = left & (from_center[cases] >= margins)
        ball = reach[from_center[reach] != UNREACHED]
        if threatened.any() and len(ball) >= len(cases) and not scene.is_all(ball):
            left &= ~threatened | near_to(_centers(graph, ball, stop).centers)
        if expired(stop):
            return nobody
    return left


def _try_on_others(
    scene: Scene, larger: Nodes, verdicts: Nodes, margins: Nodes, hops: Nodes, stop: float
) -> None:
    """Rule out the candidates that could infect `larger` in time, and keep their margin."""
    graph, cases = scene.graph, scene.cases
    others = np.flatnonzero((verdicts == UNDECIDED) & (hops >= 0))
    others = others[np.isin(cases[others], larger)]
    if len(others) < 2 or not (centers := _centers(graph, larger, stop)).exact:
        return
    others = others[graph.distances(centers.centers)[cases[others]] >= margins[others]]
    inside, everyone = induced(graph, larger), np.ones(len(larger), bool)
    for at in range(0, len(others), LANES):
        if expired(stop):
            return
        batch = others[at : at + LANES]
        starts = np.searchsorted(larger, cases[batch]).astype(np.int32)
        counts = sweep(inside, starts, int(hops[batch].max()), everyone).counts
        verdicts[batch[counts[hops[batch], np.arange(len(batch))] == len(larger)]] = RULED_OUT
