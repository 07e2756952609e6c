"""Compiling the loops and queries ahead of their first use."""

import hideseek
from hideseek.estimators import COMPARED
from service import store
from service.operations.context import Service

_RING = [(node, (node + 1) % 12) for node in range(12)]


def warm_up() -> None:
    """Compile, or load from the cache, the loops that plans and the quick estimators use.

    It is safe in a thread of its own, so it can fill the wait for something else.
    """
    ring = hideseek.Network(_RING)
    hideseek.plan(ring, 0, safety_margin=1, observation_time=4)
    for infected in (range(12), [0, 3]):
        for estimator in COMPARED:
            hideseek.locate(ring, infected, estimator=estimator)


def warm_up_posterior() -> None:
    """The same for the posterior, whose loops take longest. Stating the model keeps it short."""
    hideseek.locate(
        _RING,
        [0, 1, 3],
        estimator="posterior",
        model="si",
        reporting_rate=0.5,
        infection_rate=1,
        observation_time=2,
    )


def prepare_queries(service: Service) -> None:
    """Have Neo4j compile the queries of a stored plan. It stores nothing and raises nothing."""
    store.prepare_queries(service.database)
