"""Random outbreaks: SI, SIR and the independent cascade."""

import heapq
import math
from collections.abc import Sequence
from typing import NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from hideseek.interface import Delay, Model
from hideseek.network import (
    Contacts,
    Floats,
    Graph,
    Nodes,
    Strengths,
    one_of,
    real_number,
    source_node,
    whole_number,
)
from hideseek.outbreaks.contacts import Contact, contact_table
from hideseek.outbreaks.delays import delay_table
from hideseek.outbreaks.transmission import NEVER, Transmission, own_delay, time_of_exposure
from hideseek.runtime import Struct, kernel

_NOBODY, _ANYBODY = -1, -2
"""The origin of a source or of an infection from outside, and a target that is yet to be drawn."""


class Spread(NamedTuple):
    """Who was infected, in order of infection. The sources come first, at time 0.

    `infected_by` is -1 for them, and for infections from outside. `recovered_at` is NaN for a node
    that had not recovered when the outbreak was stopped. `end` is that moment, or else the time of
    the last event.
    """

    nodes: Nodes
    infected_by: Nodes
    infected_at: Floats
    recovered_at: Floats
    end: float
    was_stopped: bool = False


class _Rules(Struct):
    in_rounds: bool
    probability: float
    mean_delay: float
    mean_illness: float
    outside_rate: float
    mixing_rate: float
    end: float
    most: int


def simulate(
    graph: Graph,
    source: int | Sequence[int],
    *,
    model: Model = "si",
    seed: int = 0,
    infection_rate: float = 1.0,
    recovery_rate: float = 0.5,
    probability: float = 0.1,
    max_time: float | None = None,
    max_infected: int | None = None,
    strengths: Strengths | None = None,
    generation_time: Delay | None = None,
    outside_rate: float = 0.0,
    mixing_rate: float = 0.0,
    contacts: Contacts | None = None,
    start: float = 0.0,
) -> Spread:
    """Spread at random from one source or several, exactly and without time steps.

    - `si`: crossing an edge takes an exponential time with rate `infection_rate`.
    - `sir`: the same, but a node recovers after an exponential time with rate `recovery_rate`,
      and from then on infects nobody. It is the only model in which nodes recover.
    - `ic`: a node infected in round t has one chance, `probability`, to infect each healthy
      neighbour in round t + 1. The order within a round is random.

    An edge's strength multiplies its rate, and in `ic` its number of chances. `transmission.py`
    says what `generation_time` and `contacts` do. Time 0 is `start` on the contacts' clock.

    The outbreak stops after `max_time`, at its `max_infected`th node, or when it dies out.
    Under one seed, a stopped outbreak is the beginning of the full one.
    The cost is O(m log m) for the m edges at infected nodes, and for all the contacts.
    """
    one_of("model", model, get_args(Model))
    sources = [
        source_node(graph, n) for n in (source if isinstance(source, Sequence) else [source])
    ]
    random = np.random.default_rng(whole_number("seed", seed))
    recovery_rate = real_number("recovery rate", recovery_rate, zero=False)
    end = math.inf if max_time is None else real_number("max time", max_time)
    most = None if max_infected is None else whole_number("max infected", max_infected, 1)
    rules = _Rules.new(
        in_rounds=model == "ic",
        probability=real_number("probability", probability, most=1),
        mean_delay=1 / real_number("infection rate", infection_rate, zero=False),
        mean_illness=1 / recovery_rate if model == "sir" else math.inf,
        outside_rate=real_number("outside rate", outside_rate),
        mixing_rate=real_number("mixing rate", mixing_rate),
        end=end,
        most=min(most or graph.node_count, graph.node_count),
    )
    table, first_contacts = Contact.table(0), np.empty(0, np.int64)
    if contacts is not None:
        entries = np.arange(len(graph.indices))
        table, first_contacts = contact_table(
            contacts, entries, entries, np.ones(len(entries)), start
        )

    nodes, infected_by, infected_at, recovered_at = _spread(
        graph.indptr,
        graph.indices,
        np.empty(0) if strengths is None else strengths.outgoing,
        first_contacts,
        Transmission(delay_table(generation_time), table),
        rules,
        np.array(sources, np.int64),
        random,
    )
    if len(nodes) == most:
        end = infected_at[-1]
    recovered_at[np.isinf(recovered_at) | (recovered_at > end)] = np.nan
    was_stopped = end < math.inf
    if not was_stopped:
        end = np.nanmax(recovered_at, initial=infected_at[-1])
    return Spread(nodes, infected_by, infected_at, recovered_at, float(end), bool(was_stopped))


@kernel
def _spread(
    indptr: NDArray[np.int64],
    indices: Nodes,
    strengths: Floats,
    first_contacts: NDArray[np.int64],
    transmission: Transmission,
    rules: _Rules,
    sources: NDArray[np.int64],
    random: np.random.Generator,
) -> tuple[Nodes, Nodes, Floats, Floats]:
    nodes, infected_by = np.empty(rules.most, np.int32), np.empty(rules.most, np.int32)
    infected_at, recovered_at = np.empty(rules.most), np.empty(rules.most)
    size, generation_time = len(indptr) - 1, transmission.generation_time
    longest = generation_time.length or NEVER
    places = np.full(size, -1, np.int32)
    mixed = np.zeros(rules.most)  # Each case's exposure of others, at its latest attempt by mixing.
    # Each attempt is its time, a tie-breaker, its target and its origin. The outside and each case
    # that mixes have one attempt at a time on anybody, and make the next when that is over.
    attempts = [
        (0.0, at - float(len(sources)), s, np.int64(_NOBODY)) for at, s in enumerate(sources)
    ]
    if rules.outside_rate:
        first = random.exponential() / (rules.outside_rate * size)
        heapq.heappush(attempts, (first, 0.0, np.int64(_ANYBODY), np.int64(_NOBODY)))
    count = 0
    while attempts and count < rules.most:
        now, _, node, origin = heapq.heappop(attempts)
        if now > rules.end:
            break
        if node == _ANYBODY:
            node, gap = np.int64(random.random() * size), random.exponential() / size
            if origin == _NOBODY:
                heapq.heappush(
                    attempts, (now + gap / rules.outside_rate, 0.0, np.int64(_ANYBODY), origin)
                )
            else:
                case = places[origin]
                node = node if mixed[case] else origin  # The first attempt only starts the others.
                mixed[case] += gap / rules.mixing_rate
                delay = own_delay(generation_time, mixed[case])
                if delay < longest and infected_at[case] + delay < recovered_at[case]:
                    heapq.heappush(
                        attempts, (infected_at[case] + delay, 0.0, np.int64(_ANYBODY), origin)
                    )
        if places[node] >= 0:
            continue
        illness = rules.mean_illness * random.exponential() if rules.mean_illness < NEVER else NEVER
        nodes[count], infected_by[count], places[node] = node, origin, count
        infected_at[count], recovered_at[count] = now, now + illness
        count += 1
        if rules.mixing_rate:
            heapq.heappush(attempts, (now, 0.0, np.int64(_ANYBODY), node))
        for edge in range(indptr[node], indptr[node + 1]):
            neighbour, strength = indices[edge], strengths[edge] if len(strengths) else 1.0
            if places[neighbour] >= 0 or strength == 0:
                continue
            if rules.in_rounds:
                chance = rules.probability
                chance = chance if strength == 1 else 1 - (1 - chance) ** strength
                then = now + 1.0 if random.random() < chance else NEVER
            else:
                amount = rules.mean_delay * random.exponential() / strength
                contacts = first_contacts[edge] if len(first_contacts) else 0
                then = time_of_exposure(transmission, contacts, now, amount)
            if then - now < min(illness, longest):
                heapq.heappush(attempts, (then, random.random(), np.int64(neighbour), node))
    return nodes[:count], infected_by[:count], infected_at[:count], recovered_at[:count]
