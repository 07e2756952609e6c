"""The model: a history of an outbreak, and its log density given the evidence.

`density` puts together the transmission that `simulate` shares, `mixing`, the `observation` and the
`priors`, and `changes` does so for one node. `problem` builds the `tables` that they read.
"""

from hideseek.estimators.posterior.model.changes import COMMIT, TRY, change_node, change_start
from hideseek.estimators.posterior.model.density import NOBODY, hazard_on, log_density, log_evidence
from hideseek.estimators.posterior.model.mixing import lay_bins, mixing_hazard
from hideseek.estimators.posterior.model.observation import (
    CASE,
    CONTACT,
    EITHER,
    RECOVERED,
    STILL_ILL,
    STRANGER,
    WHOLE_LIST_ODDS,
    dated_infection,
    log_unlisted,
)
from hideseek.estimators.posterior.model.priors import (
    infection_rate,
    log_prior,
    log_source_count_prior,
    mean_duration,
)
from hideseek.estimators.posterior.model.problem import Problem, pose
from hideseek.estimators.posterior.model.reach import ancestors, earliest
from hideseek.estimators.posterior.model.region import Region
from hideseek.estimators.posterior.model.scales import DURATION_SLACK
from hideseek.estimators.posterior.model.state import (
    BY_MIXING,
    DIRECT,
    IMPOSSIBLE,
    MIXING,
    MOST_SOURCES,
    OUTSIDE,
    RECOVERY,
    SOURCE,
    Counts,
    MixingBins,
    NodeState,
    Parameters,
    State,
    Totals,
)
from hideseek.estimators.posterior.model.tables import Model, edge_rate

__all__ = [
    "BY_MIXING",
    "CASE",
    "COMMIT",
    "CONTACT",
    "DIRECT",
    "DURATION_SLACK",
    "EITHER",
    "IMPOSSIBLE",
    "MIXING",
    "MOST_SOURCES",
    "NOBODY",
    "OUTSIDE",
    "RECOVERED",
    "RECOVERY",
    "SOURCE",
    "STILL_ILL",
    "STRANGER",
    "TRY",
    "WHOLE_LIST_ODDS",
    "Counts",
    "MixingBins",
    "Model",
    "NodeState",
    "Parameters",
    "Problem",
    "Region",
    "State",
    "Totals",
    "ancestors",
    "change_node",
    "change_start",
    "dated_infection",
    "earliest",
    "edge_rate",
    "hazard_on",
    "infection_rate",
    "lay_bins",
    "log_density",
    "log_evidence",
    "log_prior",
    "log_source_count_prior",
    "log_unlisted",
    "mean_duration",
    "mixing_hazard",
    "pose",
]
