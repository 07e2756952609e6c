"""Simulation studies on networks in memory. Nothing here knows of Neo4j or HTTP."""

from service.experiments.cluster import require_dask
from service.experiments.networks import Network, generated_network, stored_network
from service.experiments.running import Report, run_experiment
from service.experiments.settings import (
    ALL_STRATEGIES,
    ALL_STUDIES,
    ARENA_RUNS,
    CROWD,
    CROWD_SIZES,
    ESTIMATOR_RUNS,
    ESTIMATORS,
    LONGEST_TIME,
    PAPER_NETWORKS,
    RUNS,
    STRATEGIES,
    STUDIES,
    TIME_BUDGET,
    ArenaSettings,
    Overrides,
    Settings,
    Study,
    chosen,
    levels,
)
from service.experiments.workers import RESUME

__all__ = [
    "ALL_STRATEGIES",
    "ALL_STUDIES",
    "ARENA_RUNS",
    "CROWD",
    "CROWD_SIZES",
    "ESTIMATORS",
    "ESTIMATOR_RUNS",
    "LONGEST_TIME",
    "PAPER_NETWORKS",
    "RESUME",
    "RUNS",
    "STRATEGIES",
    "STUDIES",
    "TIME_BUDGET",
    "ArenaSettings",
    "Network",
    "Overrides",
    "Report",
    "Settings",
    "Study",
    "chosen",
    "generated_network",
    "levels",
    "require_dask",
    "run_experiment",
    "stored_network",
]
