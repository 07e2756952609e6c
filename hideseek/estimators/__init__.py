"""The ways to seek, and the observation that they all take."""

from hideseek.estimators.evidence import Evidence
from hideseek.estimators.locating import centers_by, locate_source
from hideseek.estimators.location import Location
from hideseek.estimators.observation import Observation
from hideseek.estimators.options import SearchOptions
from hideseek.estimators.ranking import Ranking, by_probability
from hideseek.estimators.registry import COMPARED, ESTIMATORS, Estimator, rank, uses
from hideseek.estimators.sampling import observe

__all__ = [
    "COMPARED",
    "ESTIMATORS",
    "Estimator",
    "Evidence",
    "Location",
    "Observation",
    "Ranking",
    "SearchOptions",
    "by_probability",
    "centers_by",
    "locate_source",
    "observe",
    "rank",
    "uses",
]
