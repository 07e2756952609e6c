"""The candidates whose relay gives the cases, and their times.

A relay infects a ball around its hub. The hub is dear to find, so only crowds that lie near the
center of such a ball are tried, the nearest first.
"""

import numpy as np

from hideseek.estimators.informed.scene import FITS, NEVER, RULED_OUT, UNDECIDED, UNKNOWN, Scene
from hideseek.estimators.informed.timing import Timing, expired
from hideseek.network import Floats, Mask, Nodes, bfs_tree
from hideseek.strategies import Hub, Timetable, crowds_around, stem_in


def judge(scene: Scene, verdicts: Nodes, stop: float) -> None:
    """Decide the undecided candidates, until `stop`."""
    graph, cases, radii = scene.graph, scene.cases, scene.ball_radii(stop)
    if (radii == UNKNOWN).any():
        return
    crowds = crowds_around(graph, int(cases[0]), scene.crowd_size, tight=False)
    centers, undecided = np.flatnonzero(radii >= 0), verdicts == UNDECIDED
    verdicts[:] = RULED_OUT
    if crowds is None or not centers.size:
        return
    longest_stem = int(radii.max())
    if scene.hops is not None:
        longest_stem = min(longest_stem, scene.hops - int(radii[centers].min()))
    spread = crowds.greatest(scene.by_rank(scene.inside.distances(centers), NEVER))
    for number in np.argsort(spread, kind="stable")[: (spread <= longest_stem).sum()].tolist():
        places = np.searchsorted(cases, crowds.members(number))
        places = places[undecided[places]]
        if expired(stop):
            verdicts[places] = UNDECIDED
        elif places.size and _infects_the_cases(scene, crowds.hub(graph, number), radii):
            verdicts[places] = FITS


def _infects_the_cases(scene: Scene, hub: Hub, radii: Nodes) -> bool:
    place = np.searchsorted(scene.cases, hub.node)
    if not scene.infected[hub.node] or radii[place] < 0:
        return False
    if scene.time is None:
        return True
    # One level more than the cases have shows whether the flood would have gone on.
    radius = Timetable(scene.clock, hub.longest_stem, radii[place] + 1).radius(scene.time)
    return bool(radii[place] <= radius <= scene.room[place])


def fit_times(scene: Scene, timing: Timing, fitting: Mask, stop: float) -> Floats:
    """The fit of the times of each of the `fitting` candidates, or NaN if `stop` came first."""
    graph, cases, fits = scene.graph, scene.cases, np.where(fitting, np.nan, 0)
    crowds = crowds_around(graph, int(cases[0]), scene.crowd_size, tight=False)
    assert crowds is not None
    for number in np.flatnonzero(crowds.greatest(scene.by_rank(fitting, 0))).tolist():
        if expired(stop):
            break
        hub, members = crowds.hub(graph, number), np.searchsorted(cases, crowds.members(number))
        center = int(np.searchsorted(cases, hub.node))
        levels = scene.inside.distances(center)
        timetable = Timetable(scene.clock, hub.longest_stem, int(levels.max()))
        flood, fits[members] = timetable.flood[levels], 0
        if not timing.fit(np.where(levels > hub.longest_stem, flood, np.nan)[timing.timed]):
            continue
        tree = bfs_tree(scene.inside, center, hub.longest_stem)
        for member in members[fitting[members]].tolist():
            stem, planned = tree.nodes[stem_in(tree, member)], flood.copy()
            planned[stem] = timetable.stem(len(stem) - 1)
            fits[member] = timing.fit(planned[timing.timed])
    return fits
