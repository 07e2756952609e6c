"""The graph type, node order, conversions, searches and distances."""

from hideseek.network.centers import Centers, disconnected, jordan_centers, suspects
from hideseek.network.checks import (
    duration,
    node_set,
    one_of,
    real_number,
    source_node,
    whole_number,
)
from hideseek.network.contact_times import (
    ContactTimes,
    from_unix_milliseconds,
    to_datetime,
    to_unix_milliseconds,
)
from hideseek.network.contacts import Contacts, PairContacts
from hideseek.network.conversion import (
    Conversion,
    convert,
    is_adjacency_table,
    is_missing,
    is_table,
)
from hideseek.network.eccentricity import FREE_STEPS, Search, least_eccentric
from hideseek.network.entries import ranges
from hideseek.network.graph import UNREACHED, Floats, Graph, Nodes
from hideseek.network.kinds import MAX_KINDS, OTHER_KIND, EdgeKinds
from hideseek.network.many_trees import Arrivals, arrivals, pop_lane
from hideseek.network.named_graph import ROW_BYTES, NamedGraph
from hideseek.network.named_trees import TreeOptions, TreeReader, hop_warnings, tree_from
from hideseek.network.pairs import Pairs, edge_keys, fold_edges
from hideseek.network.searches import (
    BITS,
    LANES,
    Words,
    all_lanes,
    hops_between,
    induced,
    sweep,
)
from hideseek.network.steiner_tree import connect
from hideseek.network.strengths import Strengths
from hideseek.network.tree_result import BfsTree
from hideseek.network.trees import Mask, Tree, bfs_tree, depths_and_forks, level, tree_distances
from hideseek.network.user_functions import UserFunction

__all__ = [
    "BITS",
    "FREE_STEPS",
    "LANES",
    "MAX_KINDS",
    "OTHER_KIND",
    "ROW_BYTES",
    "UNREACHED",
    "Arrivals",
    "BfsTree",
    "Centers",
    "ContactTimes",
    "Contacts",
    "Conversion",
    "EdgeKinds",
    "Floats",
    "Graph",
    "Mask",
    "NamedGraph",
    "Nodes",
    "PairContacts",
    "Pairs",
    "Search",
    "Strengths",
    "Tree",
    "TreeOptions",
    "TreeReader",
    "UserFunction",
    "Words",
    "all_lanes",
    "arrivals",
    "bfs_tree",
    "connect",
    "convert",
    "depths_and_forks",
    "disconnected",
    "duration",
    "edge_keys",
    "fold_edges",
    "from_unix_milliseconds",
    "hop_warnings",
    "hops_between",
    "induced",
    "is_adjacency_table",
    "is_missing",
    "is_table",
    "jordan_centers",
    "least_eccentric",
    "level",
    "node_set",
    "one_of",
    "pop_lane",
    "ranges",
    "real_number",
    "source_node",
    "suspects",
    "sweep",
    "to_datetime",
    "to_unix_milliseconds",
    "tree_distances",
    "tree_from",
    "whole_number",
]
