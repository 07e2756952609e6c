"""The case with the earliest time: the rule that other estimators have to beat."""

from dataclasses import replace

from hideseek.errors import InvalidInputError
from hideseek.estimators.observation import Observation
from hideseek.estimators.options import SearchOptions
from hideseek.estimators.ranking import Ranking, by_score


def rank(seen: Observation, options: SearchOptions) -> Ranking:
    """The score is the time since the earliest case, in days for dates. The cost is a sort."""
    cases, times, _ = seen.timed()
    if not cases.size:
        raise InvalidInputError(
            "The estimator `earliest` needs the time of at least one case in `infected_at`. "
            "The estimator `posterior` needs none."
        )
    ranking = by_score(cases, times - times.min(), options.top, highest=False)
    if len(cases) == len(seen.cases):
        return ranking
    doubt = (
        f"The estimator `earliest` ranks only the cases with a time, {len(cases):,} of "
        f"{len(seen.cases):,}. Any of the others may have been earlier."
    )
    return replace(ranking, warnings=(doubt,))
