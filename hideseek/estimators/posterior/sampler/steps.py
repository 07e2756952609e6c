"""A Metropolis-Hastings move as a few steps, which are then all kept or all undone."""

import math

from hideseek.estimators.posterior.model import COMMIT, TRY, Model, State, change_node, change_start
from hideseek.estimators.posterior.sampler.scratch import Scratch, accepts
from hideseek.runtime import kernel


@kernel(inline=True)
def step(
    model: Model,
    state: State,
    scratch: Scratch,
    node: int,
    infection: float,
    recovery: float,
    route: int,
) -> None:
    chain, own = scratch.chain, state.nodes[node]
    saved = scratch.saved[chain.steps]
    saved.node, saved.infection = node, own.infection
    saved.recovery, saved.route = own.recovery, own.route
    chain.steps += 1
    chain.pending += change_node(model, state, node, infection, recovery, route, COMMIT)


@kernel(inline=True)
def step_start(model: Model, state: State, scratch: Scratch, start: float) -> None:
    scratch.chain.start_before = state.parameters.start
    scratch.chain.pending += change_start(model, state, start)


@kernel(allocates=False)
def settle(model: Model, state: State, scratch: Scratch, log_odds: float) -> bool:
    """Keep the steps or undo them. `log_odds` is the Hastings ratio, with any Jacobian."""
    chain = scratch.chain
    accepted = accepts(chain, chain.pending + log_odds)
    if accepted:
        chain.log_density += chain.pending
    else:
        for place in range(chain.steps - 1, -1, -1):
            saved = scratch.saved[place]
            change_node(
                model, state, saved.node, saved.infection, saved.recovery, saved.route, COMMIT
            )
        if not math.isnan(chain.start_before):
            state.parameters.start = chain.start_before
    chain.steps, chain.pending, chain.start_before = 0, 0.0, math.nan
    return accepted


@kernel(allocates=False)
def settle_with(
    model: Model,
    state: State,
    scratch: Scratch,
    node: int,
    infection: float,
    recovery: float,
    route: int,
    log_odds: float,
) -> bool:
    """As `step` and then `settle`, but the last step is made only if it is to be kept."""
    chain, change = scratch.chain, -math.inf
    if log_odds > -math.inf:
        change = change_node(model, state, node, infection, recovery, route, TRY)
    accepted = accepts(chain, chain.pending + change + log_odds)
    if accepted:
        chain.pending += change_node(model, state, node, infection, recovery, route, COMMIT)
    return settle(model, state, scratch, math.inf if accepted else -math.inf)
