"""The order in which a chain makes its moves."""

from hideseek.estimators.posterior.model import CASE, MIXING, Model, State
from hideseek.estimators.posterior.sampler.beginning import move_beginning
from hideseek.estimators.posterior.sampler.clock import move_clock
from hideseek.estimators.posterior.sampler.local import (
    any_infected,
    any_neighbour,
    reroute,
    retime,
    swap_nearby,
    toggle,
    turn_over,
)
from hideseek.estimators.posterior.sampler.parameters import move_observation, move_rates
from hideseek.estimators.posterior.sampler.scratch import Scratch, uniform
from hideseek.estimators.posterior.sampler.sources import (
    add_or_drop,
    hand_over,
    move_start,
)
from hideseek.estimators.posterior.sampler.stem import cut, grow
from hideseek.outbreaks import NEVER
from hideseek.runtime import kernel

_FEWEST_EARLY = 5.0
_NARROWING = 3.0
_MORE_OFTEN = 2.3
"""A part of the beginning that is so much smaller is moved so much more often."""
_ROUNDS = 0.2
"""Of moves at the sources, for each node of such a part."""


@kernel(allocates=False)
def sweep(model: Model, state: State, scratch: Scratch, count: int) -> None:
    """So many times: move all of the history and the parameters, and then its beginning.

    The answer hangs on the beginning, so ever smaller parts of it are moved ever more often.
    """
    chain, plan = scratch.chain, scratch.plan
    for _ in range(count):
        for _ in range(int(plan.infected)):
            if state.counts.work > chain.work_limit:
                break
            node = any_infected(state, chain)
            retime(model, state, scratch, node, state.parameters.end)
            if state.parameters.rates[MIXING] > 0:
                reroute(model, state, scratch, node)
            if uniform(chain) < 0.1:
                swap_nearby(model, state, scratch)
        if plan.turnover:
            turn_over(model, state, scratch)
        move_observation(model, state, scratch)
        move_clock(model, state, scratch)
        move_rates(model, state, scratch)

        for _ in range(int(plan.stem_moves)):
            if state.counts.work < chain.work_limit:
                _try_new_source(model, state, scratch, (1 + uniform(chain)) / 2)

        part, turns = 1.0, 1.0
        while part == 1 or part * plan.infected > _FEWEST_EARLY:
            for _ in range(1 if part == 1 else int(plan.focus * turns + uniform(chain))):
                move_beginning(model, state, scratch, part)
                for _ in range(int(1 + _ROUNDS * plan.focus * part * plan.infected)):
                    _move_sources(model, state, scratch)
            part, turns = part / _NARROWING, turns * _MORE_OFTEN


@kernel(inline=True)
def _move_sources(model: Model, state: State, scratch: Scratch) -> None:
    """Move some nodes near a source, and then the sources."""
    chain, counts = scratch.chain, state.counts
    if counts.work > chain.work_limit:
        return
    node = counts.sources[int(uniform(chain) * counts.source_count)]
    for _ in range(1 + int(2 * uniform(chain))):
        node = any_neighbour(model, chain, node)
    if model.evidence[node].status != CASE and uniform(chain) < 0.5:
        toggle(model, state, scratch, node, 1.0)
    elif state.nodes[node].infection < NEVER:
        retime(model, state, scratch, node, state.parameters.end)
    if model.priors.unknown_duration and uniform(chain) * counts.source_count < 0.5:
        move_start(model, state, scratch)
    for _ in range(4):
        _try_new_source(model, state, scratch, uniform(chain))


@kernel(allocates=False)
def _try_new_source(model: Model, state: State, scratch: Scratch, choice: float) -> None:
    """One move, and then the sources are counted. A `choice` above a half moves the stem."""
    chain, counts = scratch.chain, state.counts
    first = counts.sources[0]
    if choice < 0.2 and model.priors.unknown_source_count:
        add_or_drop(model, state, scratch)
    elif choice < 0.5:
        hand_over(model, state, scratch)
    elif choice < 0.75:
        grow(model, state, scratch)
    else:
        cut(model, state, scratch)
    for place in range(counts.source_count):
        scratch.visits[counts.sources[place]] += 1
    chain.samples += 1
    chain.source_changes += counts.sources[0] != first
    counts.work += 6 + counts.source_count
