"""A whole search: evidence in, the chosen estimator's answer out."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hideseek.errors import DisconnectedError
from hideseek.estimators import scoring, transmissions
from hideseek.estimators.cautions import against_times, left_unused
from hideseek.estimators.evidence import Evidence, observe_evidence
from hideseek.estimators.location import Interval, Location, NextTest, Ranked
from hideseek.estimators.methods import Method, built_in, rank
from hideseek.estimators.observation import Observation
from hideseek.estimators.options import SearchOptions
from hideseek.estimators.ranking import Ranking
from hideseek.estimators.sampling import observe
from hideseek.network import NamedGraph, Nodes, suspects
from hideseek.runtime import temporary_claims


def locate_source(
    network: NamedGraph,
    evidence: Evidence,
    options: SearchOptions,
    source: Any = None,
    methods: Sequence[Method] | None = None,
) -> Location[Any]:
    """Search by `options.estimator`. With the true `source`, also score those in `compare`.

    `methods` stands in for both, with the chosen one first. It may hold the user's functions.
    """
    method, *compared = methods or map(built_in, [options.estimator, *options.compare])
    seen, warnings = observe_evidence(network, evidence, options)
    true = network.ranks([] if source is None else [source])
    if options.fraction < 1:
        seen = seen.of_cases(observe(seen.cases, options.fraction, options.seed))
    ranking = _rank(method, seen, options)
    warnings += [
        *ranking.warnings,
        *left_unused(network, seen, options, method),
        *against_times(seen, options, ranking),
    ]
    found = _location(network, seen, options, method, ranking, true)
    if true.size:
        briefly = options.model_copy(update={"top": 1})

        def rank_once(other: Method) -> Ranking:
            if other.name == method.name:
                return replace(ranking, warnings=())
            return _rank(other, seen, briefly)

        hops = scoring.hops_from_source(seen, int(true[0]), options)
        found.true_source = scoring.true_source(ranking, int(true[0]))
        found.estimates, doubts = scoring.compare(network, hops, compared, rank_once)
        warnings += doubts
    found.warnings = warnings
    return found


def centers_by(estimator: str, seen: Observation) -> Nodes:
    """The nodes that tie for an estimator's first place, under its default options."""
    return rank(estimator, seen, SearchOptions(top=1)).centers


def _rank(method: Method, seen: Observation, options: SearchOptions) -> Ranking:
    if "directed" not in method.uses:
        seen = replace(seen, strengths=None)
    try:
        with temporary_claims():
            return method.rank(seen, options)
    except DisconnectedError as error:
        raise DisconnectedError(_explained(error, seen), error.pieces, error.nodes) from None


def _explained(error: DisconnectedError, seen: Observation) -> str:
    """The refusal, with an example and the options that would explain such cases."""
    cause, stop, advice = str(error).partition(". ")
    sentences = [cause + stop.strip()]
    if len(error.nodes) >= 2:
        apart = " and ".join(seen.quoted(np.array([node], np.int32)) for node in error.nodes)
        sentences.append(f"For example, {apart} are in different pieces.")
    sentences += filter(None, [advice])
    if "`mixing_rate`" not in str(error):
        sentences.append(
            "For cases from outside the network, or contacts that it lacks, set `outside_rate` or "
            "`mixing_rate` to auto with the estimator `posterior`."
        )
    return " ".join(sentences)


def _location(
    network: NamedGraph,
    seen: Observation,
    options: SearchOptions,
    method: Method,
    ranking: Ranking,
    true: Nodes,
) -> Location[Any]:
    """The ranking in the owner's names for the nodes, as yet without warnings or scores."""
    graph, centers = network.graph, ranking.centers
    distance = options.distance if "distance" in method.uses else "network"
    if ranking.suspects is None:
        near, hops = suspects(graph, seen.cases, centers, options.radius, distance)
    else:
        near, hops = suspects(graph, ranking.suspects, centers, graph.node_count, "network")
    origins = centers if ranking.sources > 1 else centers[:1]
    reach = suspects(graph, seen.cases, origins, graph.node_count, distance)[1]
    credible, tests = ranking.credible_set, ranking.test_next
    shown = [centers, ranking.nodes, near, true, np.array(list(tests or ()), np.int32)]
    shown += transmissions.nodes_named(seen, ranking)
    return Location.of(
        (network, seen.cases, seen.healthy),
        network=network.name,
        estimator=method.name,
        distance=distance,
        radius=options.radius,
        observed_count=len(seen.cases),
        observed=network.named(seen.cases) if options.fraction < 1 else None,
        centers=network.named(centers),
        sources=ranking.sources,
        infection_range=int(reach.max(initial=0)),
        suspects=network.named(near),
        suspect_hops=hops.tolist(),
        ranking=[
            Ranked(id=node, score=score, probability=None if credible is None else score)
            for node, score in zip(network.named(ranking.nodes), ranking.scores, strict=True)
        ],
        level=None if credible is None else options.level,
        credible_set=None if credible is None else network.named(credible),
        assumed=None if ranking.assumed is None else dict(ranking.assumed),
        parameters=None
        if ranking.parameters is None
        else {
            name: Interval(median=median, low=low, high=high)
            for name, (median, low, high) in ranking.parameters.items()
        },
        test_next=None
        if credible is None
        else [NextTest(id=network.nodes[v], information=b) for v, b in (tests or {}).items()],
        infectors=transmissions.infectors(seen, ranking),
        likely_infected=transmissions.likely_infected(seen, ranking),
        timeline=transmissions.timeline(seen, ranking),
        source=network.nodes[true[0]] if true.size else None,
        estimates=None,
        labels=network.labels_of(*shown, centers if credible is None else credible),
    )
