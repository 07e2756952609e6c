"""The network and the evidence, as the sampler reads them. Nothing here changes during a search."""

from typing import NamedTuple

from hideseek.estimators.posterior.model.observation import NodeEvidence, ObservationModel
from hideseek.estimators.posterior.model.priors import Priors
from hideseek.estimators.posterior.model.state import Parameters
from hideseek.outbreaks import DelayTable, Transmission
from hideseek.runtime import Float32, Int32, Struct, Structs, kernel


class Arc(Struct):
    """An edge as one of its ends sees it. A typical edge at the cases has a strength of 1."""

    neighbour: Int32
    kinds: Int32
    """Bit `k` is set if the edge has the kind `k`. Without kinds, all have the first."""
    outgoing: Float32
    incoming: Float32
    outgoing_contacts: Int32
    incoming_contacts: Int32


class Node(Struct):
    """Its `degree` arcs to nodes that may be infected come first.

    The rest of its arcs, one for each set of kinds, stand for its edges to all the other nodes.
    They lead to a last row of the tables, which is never infected.
    """

    first_arc: int
    stop_arc: int
    degree: int
    in_degree: int
    """Along how many of those it can be infected."""
    strength: float
    """The sum over its outgoing arcs, allowing for the share of the time that they are open."""
    log_source_prior: float


class Model(NamedTuple):
    nodes: Structs[Node]
    arcs: Structs[Arc]
    transmission: Transmission
    evidence: Structs[NodeEvidence]
    observation: ObservationModel
    incubation: DelayTable
    priors: Priors
    is_weighted: bool


@kernel(inline=True)
def edge_rate(parameters: Parameters, kinds: int) -> float:
    """The sum of the rates of an edge's kinds."""
    if kinds == 1:
        return float(parameters.rates[0])
    rate, kind = 0.0, 0
    while kinds >> kind:
        rate += parameters.rates[kind] * (kinds >> kind & 1)
        kind += 1
    return rate
