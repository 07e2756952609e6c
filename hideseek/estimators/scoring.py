"""How well the estimators did, where the true source is known."""

from collections.abc import Callable, Sequence
from typing import Any

from hideseek.errors import InvalidInputError, TimeLimitError, UserFunctionError
from hideseek.estimators.location import Estimate, TrueSource
from hideseek.estimators.methods import Method
from hideseek.estimators.observation import Observation
from hideseek.estimators.options import SearchOptions
from hideseek.estimators.ranking import Ranking
from hideseek.network import UNREACHED, NamedGraph, Nodes


def hops_from_source(seen: Observation, source: int, options: SearchOptions) -> Nodes:
    """Refuses a source that has no way to any case."""
    hops = seen.graph.distances(source)
    needs_a_path = not options.mixing_rate and not options.outside_rate
    if needs_a_path and (hops[seen.cases] == UNREACHED).all():
        name = str(seen.names[source])
        raise InvalidInputError(f"No path joins the source {name!r} to the infected nodes.")
    return hops


def true_source(ranking: Ranking, source: int) -> TrueSource:
    standing = ranking.standing(source)
    probability = credible = None
    if ranking.credible_set is not None:
        nodes, chances = ranking.probabilities or (ranking.nodes, ranking.scores)
        probability = float(chances[nodes == source].sum())
        credible = bool(source in ranking.credible_set)
    return TrueSource(
        rank=standing and standing.ahead + 1,
        tied=standing and standing.tied - 1,
        probability=probability,
        credible=credible,
    )


def compare(
    network: NamedGraph, hops: Nodes, methods: Sequence[Method], rank: Callable[[Method], Ranking]
) -> tuple[list[Estimate[Any]], list[str]]:
    """How far each method lands from the source, which `hops` are from, and any warnings."""
    estimates, warnings = [], []
    for name, method in {method.name: method for method in methods}.items():
        try:
            ranking = rank(method)
        except TimeLimitError as error:
            raise TimeLimitError(f"{error} Or leave {name} out of `compare`.") from None
        except UserFunctionError:
            raise
        except InvalidInputError as error:
            warnings.append(f"The comparison leaves out `{name}`. {error}")
            continue
        warnings += [f"In the comparison, `{name}`: {text}" for text in ranking.warnings]
        away = hops[ranking.centers]
        joined, several = away[away != UNREACHED], ranking.sources > 1
        estimates.append(
            Estimate(
                estimator=name,
                centers=network.named(ranking.centers),
                hop_error=(joined.min() if several else joined.mean()) if joined.size else None,
                detection_probability=float(0 in away) if several else (away == 0).mean(),
            )
        )
    return estimates, warnings
