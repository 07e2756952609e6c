"""An estimator that is ready to run: a built-in one, or a function of the user's."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from hideseek.estimators.evidence import EVIDENCE_FIELDS, as_evidence
from hideseek.estimators.observation import Observation
from hideseek.estimators.options import SearchOptions
from hideseek.estimators.ranking import Ranking, by_score
from hideseek.estimators.registry import ESTIMATORS
from hideseek.network import NamedGraph, UserFunction

EstimatorFunction = Callable[[Any, dict[str, Any]], Mapping[Any, float]]
"""`f(graph, evidence) -> {node: score}`, where a higher score is likelier."""


@dataclass(frozen=True)
class Method:
    """`uses` names the evidence and the options that `rank` reads."""

    name: str
    uses: frozenset[str]
    rank: Callable[[Observation, SearchOptions], Ranking]

    @property
    def is_built_in(self) -> bool:
        return self.name in ESTIMATORS


def rank(estimator: str, seen: Observation, options: SearchOptions) -> Ranking:
    """Run a built-in estimator. Its file is imported only now, since some are slow to import."""
    ranking: Ranking = import_module(f"{__package__}.{estimator}").rank(seen, options)
    return ranking


def built_in(estimator: str) -> Method:
    uses = frozenset(ESTIMATORS[estimator].uses.split())
    return Method(estimator, uses, partial(rank, estimator))


def as_methods(estimators: list[Any], graph: Any, network: NamedGraph) -> list[Method]:
    """A method for each built-in name or function. Functions get `graph`, the caller's own."""
    functions = UserFunction.among(estimators, "estimator", ESTIMATORS, network)
    return [
        Method(own.name, frozenset(EVIDENCE_FIELDS), partial(_rank_by, own, graph))
        if (own := functions.get(place))
        else built_in(estimator)
        for place, estimator in enumerate(estimators)
    ]


def _rank_by(
    function: UserFunction, graph: Any, seen: Observation, options: SearchOptions
) -> Ranking:
    """A node with a score of minus infinity is ruled out, like one that has none."""
    nodes, scores = function.by_node("score", graph, as_evidence(seen))
    if (infinite := np.isposinf(scores)).any():
        raise function.error(f"gave {seen.quoted(nodes[infinite])} an infinite score.")
    possible = np.isfinite(scores)
    if not possible.any():
        raise function.error("gave no node a finite score.")
    return by_score(nodes[possible], scores[possible], options.top, highest=True)
