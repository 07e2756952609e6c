"""Networks for the tests of the estimators, the outbreaks and the game."""

import networkx as nx
import numpy as np

from hideseek.estimators import Observation, SearchOptions, rank
from hideseek.network.graph import Graph


def as_graph(network):
    """A NetworkX graph whose nodes are 0 to n - 1, as a `Graph`."""
    edges = np.array(network.edges, int).reshape(-1, 2)
    return Graph.from_edges(len(network), edges[:, 0], edges[:, 1])


def regular_tree(degree, depth):
    """The ball of radius `depth` around node 0 in the infinite regular tree."""
    count = (degree * (degree - 1) ** depth - 2) // (degree - 2)
    children = np.arange(1, count)
    return Graph.from_edges(count, np.maximum(children - 2, 0) // (degree - 1), children)


def random_network(seed):
    """A connected network of up to 150 nodes. Every third one is a tree."""
    random = np.random.default_rng(seed)
    count = int(random.integers(2, 150))
    network = nx.random_labeled_tree(count, seed=seed)
    extra = random.integers(count, size=(seed % 3 * count // 2, 2)).tolist()
    network.add_edges_from((u, v) for u, v in extra if u != v)
    return network


def rank_sources(graph, infected, estimator, distance="network", **options):
    """An estimator's ranking, for a `Graph` and ranks."""
    seen = Observation(graph, np.unique(np.asarray(infected, np.int32)))
    return rank(estimator, seen, SearchOptions.among(options | {"distance": distance}))
