"""The estimator `posterior`, from the evidence to the ranking."""

from dataclasses import replace

import numpy as np

from hideseek.estimators import Observation, Ranking, SearchOptions, by_probability
from hideseek.estimators.posterior import doubts
from hideseek.estimators.posterior.assumed import in_words, parameters_of
from hideseek.estimators.posterior.exact import solve
from hideseek.estimators.posterior.infectors import (
    infection_times,
    likely_infected,
    likely_infectors,
)
from hideseek.estimators.posterior.model import pose
from hideseek.estimators.posterior.next_tests import best_tests
from hideseek.estimators.posterior.sampler import sample
from hideseek.estimators.posterior.several import one_for_each
from hideseek.estimators.posterior.smoothing import pooled


def rank(seen: Observation, options: SearchOptions) -> Ranking:
    """The scores are the probabilities of being a source, so they add up to the sources' number."""
    problem = pose(seen, options)
    exact, ranks = solve(problem), problem.region.ranks
    samples = sample(problem, is_solved=exact is not None)
    draws, histories = samples.draws, samples.histories
    probabilities = pooled(problem, samples) if exact is None else exact
    numbers, times = parameters_of(problem, draws), infection_times(problem, histories)
    infectors = likely_infectors(problem, histories)
    count = int(np.bincount([len(draw.sources) for draw in draws]).argmax())
    ranking = by_probability(ranks, probabilities, options.top, options.level)
    timed = zip(ranks[problem.cases].tolist(), (times + problem.origin).tolist(), strict=True)
    return replace(
        ranking,
        centers=ranking.centers
        if count == 1
        else one_for_each(problem.region, probabilities, count),
        sources=count,
        warnings=(
            *problem.warnings,
            *(doubts.about_sampling(problem, samples) if exact is None else []),
            *doubts.about_priors(problem, draws, probabilities),
            *doubts.about_fit(problem, numbers, times),
        ),
        assumed=in_words(
            problem, draws, numbers, samples.agreement.error if exact is None else None
        ),
        parameters=numbers,
        test_next=best_tests(problem, draws, probabilities),
        infectors=infectors.rows,
        infecting_contacts=infectors.contacts,
        likely_infected=likely_infected(problem, histories),
        infection_times=dict(timed) if problem.model.priors.has_clock else None,
    )
