"""Every move's change in the log density, against the plain density of the whole history."""

import math

import networkx as nx
import numpy as np
import pytest

from hideseek.estimators.posterior.model import NOBODY
from hideseek.estimators.posterior.model.density import log_density
from hideseek.estimators.posterior.model.mixing import lay_bins
from hideseek.estimators.posterior.model.observation import CASE
from hideseek.estimators.posterior.model.state import MIXING, Totals
from hideseek.estimators.posterior.sampler import (
    beginning,
    branches,
    clock,
    local,
    parameters,
    sources,
    stem,
)
from hideseek.estimators.posterior.sampler.chain import MarkovChain
from hideseek.estimators.posterior.sampler.roots import Roots
from hideseek.estimators.posterior.sampler.starts import state_with
from hideseek.estimators.posterior.sampler.sweeps import sweep
from hideseek.runtime import copy_of, kernel
from tests.hideseek.estimators.posterior.networks import problem_of, with_contacts, with_kinds

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")

GRAPH = nx.connected_watts_strogatz_graph(14, 4, 0.3, seed=1)
ARROWS = nx.DiGraph(GRAPH)
ARROWS.remove_edges_from(list(ARROWS.edges)[::5])
nx.set_edge_attributes(ARROWS, {edge: 3.0 ** (sum(edge) % 5) for edge in ARROWS.edges}, "weight")
CASES, DATES = [0, 1, 2, 4, 7], {0: 1.0, 1: 2.5, 4: 3.1, 7: 6.0}
INCUBATION, GENERATION = {"mean": 2, "sd": 1}, {"mean": 1.5, "sd": 0.8}

EVIDENCE = {
    "nothing known": (GRAPH, {"healthy": [3, 10]}),
    "dates": (GRAPH, {"infected_at": DATES, "recovered": [5], "prior": {1: 3}}),
    "strengths": (ARROWS, {"directed": True, "weighted": True, "recovery_rate": 1}),
    "sources": (
        GRAPH,
        {"sources": "auto", "observation_time": 0.3, "infection_rate": 0.5, "reporting_rate": 0.6},
    ),
    "tests": (GRAPH, {"healthy_at": {2: 1, 5: 3}, "healthy": [3], "sensitivity": 0.8}),
    "onsets": (GRAPH, {"infected_at": DATES, "incubation": INCUBATION, "observed_at": 6.5}),
    "mixing": (GRAPH, {"infected_at": DATES, "mixing_rate": "auto", "model": "sir"}),
    "kinds": (
        with_kinds(GRAPH),
        {"infected_at": DATES, "generation_time": GENERATION, "incubation": INCUBATION}
        | {"outside_rate": "auto", "mixing_rate": "auto"},
    ),
    "contacts": (with_contacts(GRAPH), {"temporal": True, "healthy": [3, 10]}),
    "contacts and generations": (
        with_contacts(GRAPH),
        {"temporal": True, "generation_time": GENERATION, "infected_at": DATES, "healthy": [3]},
    ),
}
MOVES = [
    *("retime", "turn over", "swap", "reroute", "hand over", "grow", "cut", "add or drop"),
    *("start", "branches", "beginning", "clock", "rates", "observation", "reflect", "exchange"),
]


@kernel(allocates=False)
def move(model, state, scratch, number):
    node, end = local.any_infected(state, scratch.chain), state.parameters.end
    if number == 0:
        local.retime(model, state, scratch, node, end)
    elif number == 1:
        local.turn_over(model, state, scratch)
    elif number == 2:
        local.swap_nearby(model, state, scratch)
    elif number == 3 and state.parameters.rates[MIXING]:
        local.reroute(model, state, scratch, node)
    elif number == 4:
        sources.hand_over(model, state, scratch)
    elif number == 5:
        stem.grow(model, state, scratch)
    elif number == 6:
        stem.cut(model, state, scratch)
    elif number == 7 and model.priors.unknown_source_count:
        sources.add_or_drop(model, state, scratch)
    elif number == 8 and model.priors.unknown_duration:
        sources.move_start(model, state, scratch)
    elif number == 9:
        size = branches.find_branches(model, state, scratch, end, NOBODY)
        branches.move_branches(model, state, scratch, end, size)
    elif number == 10:
        beginning.move_beginning(model, state, scratch, 0.4)
    elif number == 11:
        clock.move_clock(model, state, scratch)
    elif number == 12:
        scratch.chain.log_density = log_density(model, state, scratch.totals)
        parameters.move_rates(model, state, scratch)
    elif number == 13:
        parameters.move_observation(model, state, scratch)
    elif number == 14 and sources.grows_from_one_root(model, state):
        branches.reflect(model, state, scratch, end)
    elif number == 15 and sources.is_closed(state):
        horizon = (end + state.parameters.start) / 2
        size = branches.find_branches(model, state, scratch, horizon, NOBODY)
        scratch.chain.horizon_number += 1
        beginning.exchange(model, state, scratch, horizon, size)


def made_anew(model, state):
    """The same history, without any of the sums that the moves keep."""
    counts = state.counts
    infected, roots = state.infected[: counts.infected], counts.sources[: counts.source_count]
    fresh = state_with(model, infected, roots)._replace(parameters=copy_of(state.parameters))
    for field in "infection", "recovery", "route":
        fresh.nodes[field] = state.nodes[field]
    fresh.bins.origin, fresh.bins.width = state.bins.origin, state.bins.width
    return fresh, log_density(model, fresh, Totals.new())


def test_every_move_changes_the_density_by_what_it_reckons():
    accepted = dict.fromkeys(MOVES, 0)
    for name, (network, given) in EVIDENCE.items():
        problem = problem_of(network, CASES, **given)
        chain = MarkovChain(problem, Roots(problem), 3)
        model, state, scratch = problem.model, chain.state, chain.scratch
        lay_bins(model, [state])
        chain.renew()
        chain.run(30_000, math.inf)
        chain.renew()
        assert chain.is_possible, name
        for turn in range(40 * len(MOVES)):
            number, before = turn % len(MOVES), scratch.chain.log_density
            move(model, state, scratch, number)
            accepted[MOVES[number]] += scratch.chain.log_density != before
            fresh, plain = made_anew(model, state)
            assert scratch.chain.log_density == pytest.approx(plain, abs=1e-4), (
                name,
                MOVES[number],
            )
            infected = np.isfinite(state.nodes["infection"])
            assert sorted(state.infected[: state.counts.infected]) == list(np.flatnonzero(infected))
            assert (model.evidence["status"][state.infected[: len(problem.cases)]] == CASE).all()
            exposed = [sorted(each.exposed[: each.counts.exposed]) for each in (state, fresh)]
            assert exposed[0] == exposed[1]
            if number == 0:
                sweep(model, state, scratch, 1)
                chain.renew()
    assert min(accepted.values()) > 0, accepted
