"""The ways to seek, and the observation that they all take."""

from hideseek.estimators.evidence import EVIDENCE_FIELDS, Evidence
from hideseek.estimators.locating import centers_by, locate_source
from hideseek.estimators.location import Location, Table
from hideseek.estimators.methods import EstimatorFunction, Method, as_methods, built_in, rank
from hideseek.estimators.observation import Observation
from hideseek.estimators.options import Level, SearchOptions
from hideseek.estimators.outliers import far_off
from hideseek.estimators.ranking import Ranking, by_probability
from hideseek.estimators.registry import COMPARED, ESTIMATORS, Estimator, uses
from hideseek.estimators.sampling import observe

__all__ = [
    "COMPARED",
    "ESTIMATORS",
    "EVIDENCE_FIELDS",
    "Estimator",
    "EstimatorFunction",
    "Evidence",
    "Level",
    "Location",
    "Method",
    "Observation",
    "Ranking",
    "SearchOptions",
    "Table",
    "as_methods",
    "built_in",
    "by_probability",
    "centers_by",
    "far_off",
    "locate_source",
    "observe",
    "rank",
    "uses",
]
