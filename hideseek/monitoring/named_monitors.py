"""A whole placement of monitors, for nodes by their owner's names."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np

from hideseek.errors import InvalidInputError
from hideseek.interface import text
from hideseek.monitoring.options import MonitorOptions
from hideseek.monitoring.placing import Standing, place_monitors
from hideseek.monitoring.results import Monitors, MonitorStep
from hideseek.network import NamedGraph, Nodes, hop_warnings


def choose_monitors(
    network: NamedGraph, existing: Iterable[Any], excluded: Iterable[Any], options: MonitorOptions
) -> Monitors[Any]:
    graph, total = network.graph, network.graph.node_count
    kept, allowed = _ranks(network, "existing", existing), np.ones(total, bool)
    allowed[kept] = allowed[_ranks(network, "excluded", excluded)] = False
    if options.count > (free := int(allowed.sum())):
        taken = f", of which {free:,} are neither `existing` nor `excluded`" * (free < total)
        raise InvalidInputError(
            f"`count` is {options.count:,}, but the network has only {total:,} nodes{taken}."
            + f" Ask for at most {free:,} monitors." * (free > 0)
        )
    nodes, standings = place_monitors(
        graph, options.count, options.against, kept, allowed, options.seed
    )
    steps = [
        MonitorStep(
            id=node,
            told_apart=after.classes / total,
            mean_hops=after.hops / after.reached,
            gain=(after.classes - before.classes) / total
            if options.against == "flood"
            else _hops_saved(before, after),
        )
        for node, (before, after) in zip(network.named(nodes), pairwise(standings), strict=True)
    ]
    return Monitors.of(
        network,
        network=network.name,
        warnings=hop_warnings(network) + _shortfalls(standings, total, len(kept) + len(nodes)),
        against=options.against,
        nodes=network.named(nodes),
        existing=network.named(kept),
        told_apart=steps[-1].told_apart,
        mean_hops=steps[-1].mean_hops,
        steps=steps,
        labels=network.labels_of(nodes, kept),
    )


def _ranks(network: NamedGraph, field: str, names: Any) -> Nodes:
    if isinstance(names, str | bytes | dict) or not isinstance(names, Iterable | None):
        raise InvalidInputError(f"`{field}` must be a list of nodes, not a {type(names).__name__}.")
    return np.unique(network.ranks(() if names is None else names))


def _hops_saved(before: Standing, after: Standing) -> float | None:
    return (before.hops - after.hops) / after.reached if before.reached == after.reached else None


def _shortfalls(standings: list[Standing], total: int, monitors: int) -> list[str]:
    warnings = []
    if monitors == 1 < total:
        warnings.append(
            "The start of an outbreak is unknown, so the time of one monitor alone says nothing "
            "about its source. Raise `count`."
        )
    if missed := total - standings[-1].reached:
        warnings.append(
            f"No path joins {text(missed)} of the nodes to a monitor, so an outbreak among them "
            "would go unseen. They do not count in `mean_hops`."
        )
    return warnings
