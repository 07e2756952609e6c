"""Small networks for the studies, and their tables without any workers or files."""

import networkx as nx
import numpy as np

from hideseek.network.graph import Graph
from service.experiments.measuring import Job, measure
from service.experiments.networks import stored_network, watched
from service.experiments.settings import Overrides
from service.experiments.studies import tabulate


def network_of(graph, name="small", **overrides):
    """`graph` is NetworkX's, on the nodes 0 to n - 1."""
    ends = np.array(graph.edges, int).reshape(-1, 2).T
    ids = [str(node) for node in range(len(graph))]
    return stored_network(name, Graph.from_edges(len(graph), *ends), ids, Overrides(**overrides))


def ragged():
    """A small world, with a short path and lone nodes beside it that have no plans."""
    parts = [nx.connected_watts_strogatz_graph(60, 4, 0.08, seed=1), nx.path_graph(4)]
    return nx.disjoint_union_all([*parts, nx.empty_graph(12)])


def tables_of(study, network, settings):
    part = study if study in ("estimators", "arena") else "game"
    venue = watched(network, settings).venue
    runs = [measure(venue, settings, Job(part, 0, run)) for run in range(settings.runs)]
    stacked = {name: np.array([run[name] for run in runs]) for name in runs[0]}
    return tabulate(study, network, settings, stacked)


def contents(folder):
    """The bytes of every file but the journal, whose order is that in which the runs finished."""
    return {
        str(path.relative_to(folder)): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file() and path.name not in ("journal.jsonl", ".lock")
    }
