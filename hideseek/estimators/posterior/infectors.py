"""Who infected whom and when, and who else was infected, from the chains' draws.

Given a history, each possible infector is the one in proportion to its term in the hazard.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hideseek.estimators.posterior.model import (
    BY_MIXING,
    DIRECT,
    OUTSIDE,
    Model,
    Parameters,
    Problem,
    edge_rate,
)
from hideseek.estimators.posterior.sampler import History
from hideseek.network import Floats, Nodes
from hideseek.outbreaks import NEVER, contact_after, infectiousness, own_infectiousness
from hideseek.runtime import check_deadline, kernel

MOST_INFECTORS = 5
"""For each case."""
MOST_LIKELY_INFECTED = 1000
LEAST_PROBABILITY = 0.01
"""Of a row, but for each case's likeliest infector."""
_MIXING_TRIES = 50


class Infectors(NamedTuple):
    rows: tuple[Nodes, Nodes, Floats]
    contacts: tuple[Floats, Floats] | None


class _Tally(NamedTuple):
    by_arc: Floats
    by_contact: Floats
    by_nobody: Floats
    """For each case. It was a source, or was infected from outside."""


def likely_infectors(problem: Problem, histories: Sequence[History]) -> Infectors:
    model, cases = problem.model, problem.cases
    tally = _Tally(*map(np.zeros, (len(model.arcs), len(model.transmission.contacts), len(cases))))
    infections, recoveries = np.full((2, len(model.nodes)), NEVER)
    random, mixed = np.random.default_rng([problem.options.seed, 0, 1]), []
    for history in histories:
        check_deadline()
        infections[history.nodes], recoveries[history.nodes] = (
            history.infections,
            history.recoveries,
        )
        times = infections, recoveries
        _add_infectors(model, history.parameters, history.nodes, history.routes, *times, tally)
        infections[history.nodes] = NEVER
        if problem.options.mixing_rate:
            mixed.append(_infectors_by_mixing(model, history, random))

    arcs = np.flatnonzero(tally.by_arc)
    owners = np.searchsorted(model.nodes["first_arc"][:-1], arcs, side="right") - 1
    of_mixing = np.concatenate([np.empty((2, 0), np.int64), *mixed], axis=1)
    infected = np.concatenate([owners, cases, of_mixing[0]])
    by = np.concatenate([model.arcs["neighbour"][arcs], np.full(len(cases), -1), of_mixing[1]])
    weights = np.concatenate([tally.by_arc[arcs], tally.by_nobody, np.ones(of_mixing.shape[1])])
    pairs, firsts, pair = np.unique(
        infected * len(model.nodes) + by + 1, return_index=True, return_inverse=True
    )
    chances = np.bincount(pair, weights, len(pairs)) / len(histories)
    order = np.lexsort((-chances, infected[firsts]))
    rows, chances = firsts[order], chances[order].clip(0, 1)
    place = np.arange(len(rows)) - np.searchsorted(infected[rows], infected[rows])
    is_kept = (place == 0) | ((place < MOST_INFECTORS) & (chances >= LEAST_PROBABILITY))
    rows, ranks = rows[is_kept], np.append(problem.region.ranks, np.int32(-1))
    contacts = None
    if len(tally.by_contact):
        contacts = _likeliest_contacts(problem, tally.by_contact, arcs, rows)
    return Infectors((ranks[infected[rows]], ranks[by[rows]], chances[is_kept]), contacts)


@kernel(allocates=False)
def _add_infectors(
    model: Model,
    parameters: Parameters,
    infected: NDArray[np.int64],
    routes: NDArray[np.int8],
    infections: Floats,
    recoveries: Floats,
    tally: _Tally,
) -> None:
    for place in range(model.observation.case_count):
        facts, time = model.nodes[infected[place]], infections[infected[place]]
        if routes[place] != DIRECT:
            tally.by_nobody[place] += routes[place] != BY_MIXING
            continue
        total = parameters.rates[OUTSIDE]
        for is_summed in (False, True):
            for entry in range(facts.first_arc, facts.first_arc + facts.degree):
                arc = model.arcs[entry]
                contacts, other = arc.incoming_contacts, arc.neighbour
                term = arc.incoming * infectiousness(
                    model.transmission, False, contacts, infections[other], recoveries[other], time
                )
                term *= edge_rate(parameters, arc.kinds)
                if not is_summed:
                    total += term
                elif term > 0:
                    tally.by_arc[entry] += term / total
                    if contacts:
                        row = contact_after(model.transmission.contacts, contacts, time)
                        tally.by_contact[row] += term / total
        tally.by_nobody[place] += parameters.rates[OUTSIDE] / total


def _infectors_by_mixing(
    model: Model, history: History, random: np.random.Generator
) -> NDArray[np.int64]:
    """Two rows: the cases infected by mixing, and for each an infector, drawn by rejection."""
    cases = np.flatnonzero(history.routes[: model.observation.case_count] == BY_MIXING)
    order, generation_time = np.argsort(history.infections), model.transmission.generation_time
    infections, times = history.infections[order], history.infections[cases]
    stops = np.searchsorted(infections, times)
    firsts = np.searchsorted(infections, times - (generation_time.length or NEVER)).clip(
        max=stops - 1
    )
    peak = np.diff(generation_time.cumulative).max() * generation_time.cells_per_time or 1.0
    chosen, uniforms = stops - 1, random.random((len(cases), _MIXING_TRIES, 2))
    uniforms[..., 1] *= peak
    _draw_infectors(model, infections, history.recoveries[order], times, firsts, uniforms, chosen)
    return np.array([history.nodes[cases], history.nodes[order[chosen]]])


@kernel(allocates=False)
def _draw_infectors(
    model: Model,
    infections: Floats,
    recoveries: Floats,
    times: Floats,
    firsts: NDArray[np.int64],
    uniforms: Floats,
    chosen: NDArray[np.int64],
) -> None:
    """From `firsts` to `chosen`. Where every try fails, the nearest miss is taken."""
    for case in range(len(times)):
        count, best = chosen[case] + 1 - firsts[case], 0.0
        for turn in range(_MIXING_TRIES):
            other = firsts[case] + int(uniforms[case, turn, 0] * count)
            term = own_infectiousness(
                model.transmission.generation_time,
                infections[other],
                recoveries[other],
                times[case],
            )
            if term > best * uniforms[case, turn, 1]:
                chosen[case], best = other, term / uniforms[case, turn, 1]
            if best > 1:
                break


def _likeliest_contacts(
    problem: Problem, by_contact: Floats, arcs: NDArray[np.int64], rows: NDArray[np.int64]
) -> tuple[Floats, Floats]:
    """The first of `rows` stand for `arcs`. The others have no contact."""
    table, spans = problem.model.transmission.contacts, np.full((len(rows), 2), np.nan)
    for place in np.flatnonzero(rows < len(arcs)):
        first = problem.model.arcs["incoming_contacts"][arcs[rows[place]]]
        likeliest = first + by_contact[first : table["stop"][first]].argmax()
        spans[place] = table["start"][likeliest], table["end"][likeliest]
    return spans[:, 0] + problem.origin, spans[:, 1] + problem.origin


def likely_infected(problem: Problem, histories: Sequence[History]) -> dict[int, float]:
    unlisted = np.concatenate([history.nodes[len(problem.cases) :] for history in histories])
    chances = np.bincount(unlisted) / len(histories)
    nodes = np.argsort(-chances, kind="stable")[:MOST_LIKELY_INFECTED]
    nodes = nodes[chances[nodes] >= LEAST_PROBABILITY]
    return dict(zip(problem.region.ranks[nodes].tolist(), chances[nodes].tolist(), strict=True))


def infection_times(problem: Problem, histories: Sequence[History]) -> Floats:
    """Each case's median, on the model's clock."""
    times: Floats = np.median([h.infections[: len(problem.cases)] for h in histories], axis=0)
    return times
