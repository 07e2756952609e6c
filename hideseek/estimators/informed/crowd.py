"""The candidates whose crowd's common set is the cases."""

import numpy as np

from hideseek.estimators.informed.scene import FITS, NEVER, RULED_OUT, UNDECIDED, UNKNOWN, Scene
from hideseek.estimators.informed.timing import expired
from hideseek.network import UNREACHED, Nodes
from hideseek.strategies import common_set, crowds_around


def judge(scene: Scene, verdicts: Nodes, stop: float) -> None:
    """Decide the undecided candidates, until `stop`.

    The common set only grows with time. So if the time is unknown, it is enough to try the least
    in which every member fills the cases.
    """
    graph, cases = scene.graph, scene.cases
    crowds = crowds_around(graph, int(cases[0]), scene.crowd_size, tight=True)
    if crowds is None:
        verdicts[:] = RULED_OUT
        return
    for number in np.flatnonzero(crowds.greatest(scene.by_rank(verdicts, 0)) == UNDECIDED).tolist():
        if expired(stop):
            return
        members = crowds.members(number)
        places = np.searchsorted(cases, members[scene.infected[members]]).astype(np.int32)
        verdict = _verdict(scene, places, stop) if len(places) == len(members) else RULED_OUT
        verdicts[places[verdicts[places] == UNDECIDED]] = verdict


def _verdict(scene: Scene, members: Nodes, stop: float) -> int:
    graph, cases = scene.graph, scene.cases
    limit = np.full(len(cases), -1, np.int32)
    limit[members] = NEVER if scene.hops is None else scene.hops
    if (scene.least_depth > limit)[members].any():
        return RULED_OUT
    depths = scene.within(limit, stop)[members]
    if depths.min() < 0:
        return UNDECIDED if depths.min() == UNKNOWN else RULED_OUT
    if scene.room[0] == NEVER:
        return FITS
    hops = int(depths.max()) if scene.hops is None else scene.hops
    reach = np.flatnonzero(graph.distances(cases[members[0]], hops) != UNREACHED).astype(np.int32)
    infected = common_set(graph, cases[members], hops, reach)
    return FITS if infected is not None and scene.is_all(infected) else RULED_OUT
