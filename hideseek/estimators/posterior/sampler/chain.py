"""One Markov chain, run in batches, and the draws that it leaves."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hideseek.estimators.posterior.model import (
    IMPOSSIBLE,
    RECOVERY,
    Parameters,
    Problem,
    State,
    log_density,
)
from hideseek.estimators.posterior.sampler.outlines import outline
from hideseek.estimators.posterior.sampler.roots import Roots
from hideseek.estimators.posterior.sampler.scratch import STEM, new_scratch
from hideseek.estimators.posterior.sampler.starts import first_state
from hideseek.estimators.posterior.sampler.sweeps import sweep
from hideseek.network import Floats
from hideseek.runtime import budget_clock, check_deadline, copy_of

_DRAW_WORK = 30_000
_FEWEST_DRAWS = 4
_MOST_DRAWS = 64
_CALL_WORK = 10_000_000
"""The most that one call of the kernels is planned to do, since nothing can interrupt it."""
_MOST_MOVED = 10_000
_MOVED_PER_SECOND = 300
"""The most nodes that one sweep moves: in any case, and for each second of the time budget."""
_KEPT_TIMES = 100_000
"""The most infections that a chain's draws keep from one batch."""
_SETTLING_BATCHES = 2
_STEM_MOVES = 6
"""In a sweep, for each unlisted case."""
_AT_HOME = np.array([0.35, 0.7, 0.3, 0.03])
"""How often each of the moves that suit only some networks is accepted on those."""


class History(NamedTuple):
    """The infected nodes, with the cases first, and their values."""

    parameters: Parameters
    nodes: NDArray[np.int64]
    infections: Floats
    recoveries: Floats
    routes: NDArray[np.int8]


class Draw(NamedTuple):
    """A chain's state at one moment."""

    chain: int
    parameters: Parameters
    log_density: float
    """In a form that can be compared between chains."""
    sources: NDArray[np.int64]
    infected_count: int
    history: History | None
    """Left out where it would fill the memory."""


class Batch(NamedTuple):
    visited: NDArray[np.int64]
    visits: Floats
    """In how many of the `samples` each of the `visited` nodes was a source."""
    samples: int
    sweeps: int
    draws: list[Draw]


class MarkovChain:
    def __init__(self, problem: Problem, roots: Roots, number: int) -> None:
        random = np.random.default_rng([problem.options.seed, number])
        self.number, self.problem, self.model = number, problem, problem.model
        self.state = first_state(problem, outline(problem, roots, number, random), random)
        self.scratch = new_scratch(len(problem.model.nodes), int(random.integers(2**63)))
        self._most_moved = min(_MOVED_PER_SECOND * (1 + problem.options.time_budget), _MOST_MOVED)
        self.scratch.plan.infected = min(self.state.counts.infected, self._most_moved)
        self.batches: list[Batch] = []
        self._sweep_work = np.inf

    @property
    def is_possible(self) -> bool:
        return bool(self.scratch.chain.log_density > IMPOSSIBLE / 2)

    def renew(self) -> None:
        """After its state was changed from outside."""
        self.scratch.chain.log_density = log_density(self.model, self.state, self.scratch.totals)

    def take_state(self, state: State) -> None:
        work = self.state.counts.work
        self.state = State(
            copy_of(state.parameters),
            state.nodes.copy(),
            copy_of(state.counts),
            state.infected.copy(),
            state.exposed.copy(),
            copy_of(state.bins),
        )
        self.state.counts.work = work
        self.renew()

    def run(self, work: float, give_up: float) -> None:
        """One more batch, of about so much work. It ends early at the time `give_up`."""
        counts, chain = self.state.counts, self.scratch.chain
        calls = min(max(work / _DRAW_WORK, _FEWEST_DRAWS), _MOST_DRAWS)
        begun, call_work = int(counts.work), min(work / calls, _CALL_WORK)
        is_settling = len(self.batches) < _SETTLING_BATCHES
        draws: list[Draw] = []
        exposed = sweeps = kept = chain.samples = 0
        while counts.work < begun + work or len(draws) < _FEWEST_DRAWS:
            check_deadline()
            if draws and budget_clock() >= give_up:
                break
            count, chain.work_limit = (
                max(1, int(call_work / self._sweep_work)),
                counts.work + 5 * _CALL_WORK,
            )
            sweep(self.model, self.state, self.scratch, count)
            sweeps, exposed = sweeps + count, exposed + counts.exposed
            draws.append(self._draw(kept <= _KEPT_TIMES * (counts.work - begun) / work))
            kept += 0 if draws[-1].history is None else counts.infected
            if is_settling:
                self._plan(counts.infected, counts.exposed, (counts.work - begun) / sweeps)
        infected = float(np.mean([draw.infected_count for draw in draws]))
        self._plan(infected, exposed / len(draws), (counts.work - begun) / sweeps)
        visits = self.scratch.visits
        visited = np.flatnonzero(visits)
        self.batches.append(Batch(visited, visits[visited], int(chain.samples), sweeps, draws))
        visits[visited] = 0

    def _plan(self, infected: float, exposed: float, sweep_work: float) -> None:
        """For a history of about this size. Once settled, a chain plans only between batches."""
        plan, chain, cases = self.scratch.plan, self.scratch.chain, len(self.problem.cases)
        self._sweep_work, unlisted = sweep_work, infected - cases + 1
        plan.infected = min(infected, self._most_moved)
        plan.exposed_birth_rate = min(2 * unlisted / (exposed + 1), 1)
        plan.stray_birth_rate = self.problem.has_background * unlisted / 2 / len(self.model.nodes)
        if len(self.model.nodes) - 1 > cases:
            plan.turnover = min(1.5 * plan.infected / unlisted, 4)
        # Where most cases are unlisted, it is the outbreak's extent that changes most slowly.
        plan.focus = max(cases / infected, 0.2)
        plan.shares = (((chain.accepted + 1) / (chain.tried + 1) / _AT_HOME) ** 2).clip(0.02, 1)
        plan.stem_moves = _STEM_MOVES * plan.shares[STEM] * min(unlisted - 1, plan.infected)

    def _draw(self, with_history: bool) -> Draw:
        state, counts, history = self.state, self.state.counts, None
        parameters, nodes = copy_of(state.parameters), state.infected[: counts.infected]
        if with_history:
            times = state.nodes["infection"][nodes], state.nodes["recovery"][nodes]
            routes = state.nodes["route"][nodes].astype(np.int8)
            history = History(parameters, nodes.copy(), *times, routes)
        sources = counts.sources[: counts.source_count].copy()
        return Draw(
            self.number, parameters, self._comparable_density(), sources, len(nodes), history
        )

    def _comparable_density(self) -> float:
        """Without the terms that only count the events: the recoveries', and the unit of time's.

        Otherwise SI and SIR would always seem to be modes of very different density.
        """
        totals, rates = self.scratch.totals, self.state.parameters.rates
        density = log_density(self.model, self.state, totals)
        if rates[RECOVERY]:
            density -= totals.events[RECOVERY] * np.log(rates[RECOVERY])
            density += totals.exposures[RECOVERY] * rates[RECOVERY]
        unit = self.model.transmission.generation_time.average or 1 / rates[0]
        return float(density + self.state.counts.infected * np.log(unit))
