"""Several chains, run until they agree.

Effort is counted in work, not in seconds, and the number of chains is fixed. So a seed gives one
answer on any number of cores, unless the time runs out first.
"""

import itertools
import math
import os
from dataclasses import dataclass
from operator import methodcaller

import numpy as np

from hideseek.errors import InvalidInputError
from hideseek.estimators.posterior.model import IMPOSSIBLE, Problem, lay_bins
from hideseek.estimators.posterior.sampler.chain import Batch, Draw, History, MarkovChain
from hideseek.estimators.posterior.sampler.diagnostics import TOLERANCE, Agreement, agreement
from hideseek.estimators.posterior.sampler.roots import Roots
from hideseek.estimators.posterior.sampler.sweeps import sweep
from hideseek.runtime import budget_clock, claim_memory, in_threads

CHAINS = 8
WORK_PER_SECOND = 50_000_000
"""Of the time budget. One core does about twice as much, so the clock seldom ends a run."""
_COST_OF_CONTACTS = 2
"""An arc with contacts takes so much longer to read."""
_OVERTIME = 4
"""A run may do so many times that work, if it is then likely to converge."""
_GOOD_ENOUGH = 0.1
"""The error that ends a run which has done all its work. At a quarter of it, half of this does."""
_FIRST_WORK = 60_000
_GROWTH = 1.5
_KEPT_BATCHES = 4
"""They are four fifths of a run. The rest is spent forgetting the start."""
_FEWEST_BATCHES = 5
_FEWEST_SWEEPS = 60
_WORK_OF_A_LOOK = 10_000_000


@dataclass(frozen=True, eq=False)
class Samples:
    agreement: Agreement
    draws: list[Draw]
    out_of_time: bool

    @property
    def histories(self) -> list[History]:
        return [draw.history for draw in self.draws if draw.history is not None]


class _StoppingRule:
    """A run ends once its error is small for the work done so far, or its work is spent."""

    def __init__(self, problem: Problem, is_solved: bool) -> None:
        self._most, self._overtime = problem.options.time_budget * WORK_PER_SECOND, _OVERTIME
        if len(problem.model.transmission.contacts):
            self._most /= _COST_OF_CONTACTS
        if is_solved:
            self._most, self._overtime = min(self._most, _WORK_OF_A_LOOK), 1
        self._last_error = 1.0

    def is_met(self, verdict: Agreement, kept: list[list[Batch]], done: int) -> bool:
        """It is to be asked after each batch, with the work that all the chains have `done`."""
        # Eight chains can agree by luck, so the batch before has a say.
        error = max(verdict.error, self._last_error / math.sqrt(_GROWTH))
        self._last_error = verdict.error
        is_good = (
            verdict.has_converged
            and error < _GOOD_ENOUGH * math.sqrt(min(done / self._most, 1))
            and all(sum(batch.sweeps for batch in each) >= _FEWEST_SWEEPS for each in kept)
            and all(draw.log_density > IMPOSSIBLE / 2 for each in kept for draw in each[0].draws)
        )
        return is_good or self._is_spent(verdict, done)

    def _is_spent(self, verdict: Agreement, done: int) -> bool:
        """Overtime is only for a run that has not converged, and is likely to by its end."""
        utmost = self._overtime * self._most
        has_hope = verdict.error * math.sqrt(done / utmost) <= TOLERANCE
        return done > (utmost if has_hope and not verdict.has_converged else self._most)


def sample(problem: Problem, is_solved: bool) -> Samples:
    """Where the source `is_solved` exactly, a short run gives the rest of the answer."""
    model, threads = problem.model, min(CHAINS, _cores())
    claim_memory(
        CHAINS * 160 * len(model.nodes) + threads * 60 * len(model.arcs), "sampling the posterior"
    )
    give_up = budget_clock() + problem.options.time_budget
    chains, rule = _started(problem, threads), _StoppingRule(problem, is_solved)
    work = float(_FIRST_WORK)
    for number in itertools.count(1):
        before = sum(chain.state.counts.work for chain in chains)
        in_threads(methodcaller("run", work, give_up), chains, threads)
        done = sum(chain.state.counts.work for chain in chains)
        work = _GROWTH * max(work, (done - before) / CHAINS / 1.2)
        kept, is_late = _kept_batches(chains, number), budget_clock() >= give_up
        if number >= _FEWEST_BATCHES or is_late:
            verdict = agreement(kept, _have_never_moved(problem, chains))
            if is_late or rule.is_met(verdict, kept, done):
                break
        _set_right(problem, chains)
    draws = [draw for each in kept for batch in each for draw in batch.draws]
    draws = [draw for draw in draws if draw.log_density > IMPOSSIBLE / 2]
    if not any(draw.history for draw in draws):
        raise _nothing_fits()
    return Samples(verdict, draws, is_late)


def _started(problem: Problem, threads: int) -> list[MarkovChain]:
    roots = Roots(problem)
    chains = [MarkovChain(problem, roots, 0)]
    sweep(problem.model, chains[0].state, chains[0].scratch, 0)  # This thread is to compile.
    chains += in_threads(
        lambda number: MarkovChain(problem, roots, number), range(1, CHAINS), threads
    )
    _set_right(problem, chains)
    return chains


def _set_right(problem: Problem, chains: list[MarkovChain]) -> None:
    """Renew the densities, and let a chain that has found no possible history take another's."""
    if problem.options.mixing_rate:
        lay_bins(problem.model, [chain.state for chain in chains])
    for chain in chains:
        chain.renew()
    possible = [chain for chain in chains if chain.is_possible]
    for chain in chains:
        if possible and not chain.is_possible and len(chain.batches) > 1:
            chain.take_state(possible[chain.number % len(possible)].state)


def _kept_batches(chains: list[MarkovChain], number: int) -> list[list[Batch]]:
    for chain in chains:
        del chain.batches[:-_KEPT_BATCHES]
    return [chain.batches[-max(min(number - 1, _KEPT_BATCHES), 1) :] for chain in chains]


def _have_never_moved(problem: Problem, chains: list[MarkovChain]) -> bool:
    """From a source that a neighbour could have infected."""
    model, source = problem.model, chains[0].state.counts.sources[0]
    arcs = model.arcs[model.nodes["first_arc"][source] :][: model.nodes["degree"][source]]
    rivals = model.nodes["log_source_prior"][arcs["neighbour"][arcs["incoming"] > 0]] > IMPOSSIBLE
    has_moved = any(chain.scratch.chain.source_changes for chain in chains)
    is_alone = problem.source_count == 1 and problem.seen.contacts is None
    return bool(is_alone and np.any(rivals) and not has_moved)


def _nothing_fits() -> InvalidInputError:
    return InvalidInputError(
        "No outbreak was found that fits all the evidence. Check that `prior` leaves a node that "
        "can reach the cases, and that no negative test in `healthy_at` comes too late. A "
        "`sensitivity` below 1 allows for wrong tests, and `mixing_rate` for missing contacts."
    )


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
